/* The first and only process of the virtual machine in tests/parts/linux. It loads the example module, and powers off. */

#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <sys/reboot.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(void) {
    /* Outside that machine, this must neither load a module nor power off. */
    if (getpid() != 1) return 1;
    if (syscall(SYS_finit_module, open("/lookup.ko", O_RDONLY), "names=ssh,gopher,https", 0) != 0) perror("lookup");
    return reboot(RB_POWER_OFF);
}
