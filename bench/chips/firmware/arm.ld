/* QEMU's mps2-an385. */
ENTRY(_start)
SECTIONS {
    /* The stack, then the reset, NMI and hard fault vectors. */
    .vectors 0 : { LONG(0x20400000) LONG(_start) LONG(fail) LONG(fail) }
    .text : { *(.text .text.*) }
    .rodata : { *(.rodata .rodata.*) }
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}
EXTERN(fail)
