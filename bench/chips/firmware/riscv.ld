/* QEMU's virt, which starts at the first address of its RAM. */
ENTRY(reset)
SECTIONS {
    .text 0x80000000 : { KEEP(*(.reset)) *(.text .text.*) }
    .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }
    /DISCARD/ : { *(.eh_frame*) }
}
