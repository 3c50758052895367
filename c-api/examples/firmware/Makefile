# `make` builds the firmware, and `make run` boots it on QEMU's micro:bit.
MPH_TARGET = thumbv6m-none-eabi
include ../../morphishash.mk

CC = arm-none-eabi-gcc
AR = arm-none-eabi-ar
MORPHIS ?= morphis
BUILD ?= build
CFLAGS = -mcpu=cortex-m0 -mthumb -std=c99 -Os -Wall -Wextra -ffunction-sections -fdata-sections $(MPH_CFLAGS) -I$(BUILD)
LDFLAGS = -T microbit.ld -nostartfiles --specs=nano.specs --specs=rdimon.specs -Wl,--gc-sections

$(BUILD)/firmware.elf: main.c startup.c $(BUILD)/commands.c $(BUILD)/devices.c $(MPH_LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

$(BUILD)/commands.c: commands.gperf | $(BUILD)
	$(MORPHIS) build $< --emit-c $(BUILD)/commands

$(BUILD)/devices.c: devices.csv | $(BUILD)
	$(MORPHIS) build $< --key vendor --key product --key-type u16 --value driver --value milliamps \
	    --value-type u8 --value-type u16 --emit-c $(BUILD)/devices --section .tables

$(BUILD):
	mkdir -p $@

run: $(BUILD)/firmware.elf
	@qemu-system-arm -M microbit -nic none -display none -semihosting-config enable=on,target=native -kernel $<

.PHONY: run
