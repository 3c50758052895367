/* A shell's help, from a gperf file, and a USB host's device list, from a CSV file. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "devices.h"
#include "morphishash.h"

static mph_table commands, devices;

static void require(mph_status status) {
    if (status != MPH_OK) {
        printf("%s\n", mph_status_name(status));
        exit(1);
    }
}

static void explain(const char *command) {
    uint32_t index;
    const char *help;
    size_t size;

    mph_status status = mph_find_bytes(&commands, command, strlen(command), &index);
    if (status == MPH_NOT_FOUND) {
        printf("%s: no such command\n", command);
        return;
    }
    require(status);
    require(mph_value_string(&commands, index, &help, &size));
    printf("%s: %.*s\n", command, (int)size, help);
}

static void attach(uint16_t vendor, uint16_t product) {
    mph_part key[] = {mph_part_uint(MPH_TYPE_U16, vendor), mph_part_uint(MPH_TYPE_U16, product)};
    uint32_t index;
    struct devices_row device;

    mph_status status = mph_find_parts(&devices, key, 2, &index);
    if (status == MPH_NOT_FOUND) {
        printf("%04x:%04x: no driver\n", vendor, product);
        return;
    }
    require(status);
    require(mph_value_record(&devices, index, DEVICES_VALUE_TYPE, &device, sizeof device));
    printf("%04x:%04x: driver %d, %d mA\n", vendor, product, device.driver, device.milliamps);
}

int main(void) {
    require(mph_open(&commands, commands_blob, sizeof commands_blob));
    /* A table in a section of its own may have been flashed apart from the code, so it is worth verifying. */
    require(mph_verify(devices_blob, sizeof devices_blob));
    require(mph_open(&devices, devices_blob, sizeof devices_blob));

    explain("reboot");
    explain("LED On");
    explain("format");
    attach(0x0781, 0x5567);
    attach(0x0781, 0x5568);
    return 0;
}
