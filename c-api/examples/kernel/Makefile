# `make` builds the kernel, on an x86-64 Linux machine, and `make run` boots it in QEMU.
MPH_TARGET = x86_64-unknown-none
include ../../morphishash.mk

MORPHIS ?= morphis
BUILD ?= build
CFLAGS = -std=c99 -O2 -Wall -Wextra -ffreestanding -fno-pie -fno-stack-protector -mcmodel=kernel -mno-red-zone \
    -mgeneral-regs-only $(MPH_CFLAGS)
LDFLAGS = -T kernel.ld -nostdlib -static -Wl,--gc-sections,--build-id=none,-z,noexecstack
PARTS = boot.S kernel.c string.c $(MPH_LIBRARY)

# The kernel is linked twice: to learn its symbols, and then with their table, which comes last and so moves none of them.
$(BUILD)/kernel.elf: $(PARTS) $(BUILD)/symbols.c
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

$(BUILD)/symbols.c: $(PARTS)
	mkdir -p $(BUILD)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $(BUILD)/first.elf
	$(MORPHIS) build $(BUILD)/first.elf --format elf --emit-c $(BUILD)/symbols --section .symbols

run: $(BUILD)/kernel.elf
	@qemu-system-x86_64 -nic none -display none -no-reboot -debugcon stdio -kernel $<

.PHONY: run
