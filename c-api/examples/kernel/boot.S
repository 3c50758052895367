/* From the 32-bit entry of the PVH boot protocol to kernel_main. The FPU and SSE stay off, so any use of them faults. */

    .section .note.pvh, "a", @note
    .balign 4
    .long 4, 8, 18 /* XEN_ELFNOTE_PHYS32_ENTRY */
    .asciz "Xen"
    .quad boot

    .section .boot, "ax"
    .code32
    .globl boot
boot:
    lgdt gdt
    lidt gdt /* too short for any handler */
    mov $0x20, %eax /* PAE */
    mov %eax, %cr4
    mov $level4, %eax
    mov %eax, %cr3
    mov $0xc0000080, %ecx /* EFER */
    rdmsr
    or $0x100, %eax /* long mode */
    wrmsr
    mov $0x80000005, %eax /* paging, no FPU, protection */
    mov %eax, %cr0
    ljmp $8, $1f
    .code64
1:  mov $stack_top, %rsp
    mov $kernel_main, %rax
    call *%rax
    ud2 /* With no handler this resets the machine, which ends QEMU. */

    .balign 8
gdt: /* Its unused first entry holds its own limit and address. */
    .word 15
    .long gdt
    .word 0
    .quad 0x00af9b000000ffff /* 64-bit code */

/* The first 2 MiB, mapped at 0 and at -2 GiB. */
    .balign 4096
level4:
    .quad level3 + 0x23
    .fill 510, 8
    .quad level3 + 0x23
level3:
    .quad level2 + 0x23
    .fill 509, 8
    .quad level2 + 0x23, 0
level2:
    .quad 0xe3
    .fill 511, 8

    .bss
    .balign 16
    .skip 16384
stack_top:
