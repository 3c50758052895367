/* A device over bytes in memory, which checks each read and can fail one. Include check.h first. */

#include <string.h>

enum { BROKEN = -5 };

static struct chip {
    const unsigned char *bytes;
    size_t size;
    uint64_t start;   /* Where the bytes are on the device. Everything else there is erased. */
    unsigned reads;
    unsigned fail_at; /* The number of the read that fails, counted from 1. */
} chip;

static unsigned char chip_buffer[2048];
static mph_device device;

static int read_chip(void *context, uint64_t offset, void *bytes, size_t size) {
    CHECK(context == &chip && bytes == chip_buffer && size > 0 && size <= device.buffer_size);
    CHECK(offset % device.read_size == 0 && size % device.read_size == 0);
    CHECK(offset + device.read_size > chip.start && offset + size < chip.start + chip.size + device.read_size);
    if (++chip.reads == chip.fail_at) return BROKEN;
    for (size_t i = 0; i < size; i++) {
        uint64_t at = offset + i - chip.start;
        ((unsigned char *)bytes)[i] = at < chip.size ? chip.bytes[at] : 0xff;
    }
    return 0;
}

/* Puts a blob on the device, at an odd offset past 4 GiB. */
static void flash(const unsigned char *bytes, size_t size, size_t read_size) {
    struct chip fresh = {bytes, size, 0x100000003, 0, 0};
    mph_device connected = {read_chip, &chip, read_size, chip_buffer, sizeof chip_buffer, 0};
    chip = fresh;
    device = connected;
}
