# Builds the kernel extension: make [GAPPATH=the folder of sysinfo.gap].
GAPPATH ?= $(firstword $(dir $(wildcard ../../sysinfo.gap /usr/local/lib/gap/sysinfo.gap /usr/lib/gap/sysinfo.gap)))
SMITH_CFLAGS ?= $(shell pkg-config --cflags smith)
SMITH_LIBS ?= $(shell pkg-config --libs smith) -Wl,-rpath,$(shell pkg-config --variable=libdir smith)

include $(GAPPATH)/sysinfo.gap

# The values in sysinfo.gap are quoted, for the shell.
unquoted = $(subst ",,$(1))
extension := bin/$(call unquoted,$(GAParch))/smithform.so

$(extension): src/smithform.c
	mkdir -p $(@D)
	$(call unquoted,$(GAP_CC) $(GAP_CPPFLAGS) $(GAP_CFLAGS) $(GAC_CFLAGS)) $(SMITH_CFLAGS) $< -o $@ \
	  $(call unquoted,$(GAP_LDFLAGS) $(GAC_LDFLAGS)) $(SMITH_LIBS)

clean:
	rm -rf bin

.PHONY: clean
