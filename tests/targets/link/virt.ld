/* QEMU's virt board starts at the first byte of its RAM. */
ENTRY(reset)

SECTIONS {
    . = 0x80000000;
    .text : { KEEP(*(.reset)) *(.text .text.* .rodata .rodata.* .srodata .srodata.*) }
    /DISCARD/ : { *(.eh_frame) }
    stack_top = 0x81000000;
}
