/* Starts a Cortex-M0, with newlib's standard streams going to the debugger or the emulator. */

#include <stdlib.h>
#include <string.h>

extern char data_start[], data_end[], data_image[], bss_start[], bss_end[];
void initialise_monitor_handles(void);
int main(void);

void reset(void) {
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    initialise_monitor_handles();
    exit(main());
}

/* After the stack pointer, which the linker script gives: reset, NMI and hard fault. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, abort, abort};
