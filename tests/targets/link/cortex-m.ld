/* The memory of a micro:bit, which the MPS2 board also has. */
MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(_start)

SECTIONS {
    .text : { LONG(ORIGIN(RAM) + LENGTH(RAM)) LONG(_start | 1) *(.text .text.* .rodata .rodata.*) } > FLASH
    .bss : { *(.bss .bss.* .data .data.*) } > RAM
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.bss) == 0, "nothing initialises RAM")
