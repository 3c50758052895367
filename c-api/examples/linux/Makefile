# `make` builds lookup.ko for the running kernel, or for the one whose headers are in KERNEL.
KERNEL ?= /lib/modules/$(shell uname -r)/build

modules clean:
	$(MAKE) -C $(KERNEL) M=$(CURDIR) $@

.PHONY: modules clean
