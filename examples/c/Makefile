CFLAGS += $(shell pkg-config --cflags smith)
LDLIBS += $(shell pkg-config --libs smith)

all: words sparse flint
sparse: LDLIBS += -lgmp
flint: LDLIBS += -lflint -lgmp
