CFLAGS += $(shell pkg-config --cflags smith)
LDLIBS += $(shell pkg-config --libs smith)

all: words flint
flint: LDLIBS += -lflint -lgmp
