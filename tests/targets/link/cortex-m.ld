/* The memory of a micro:bit, with the larger flash that `emulate` gives it. The MPS2 board has as much. */
MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 1024K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(_start)

SECTIONS {
    .text : { LONG(ORIGIN(RAM) + LENGTH(RAM)) LONG(_start | 1) *(.text .text.* .rodata .rodata.*) } > FLASH
    .bss : { *(.bss .bss.* .data .data.*) } > RAM
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.bss) == 0, "nothing initialises RAM")
