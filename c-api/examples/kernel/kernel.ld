/* Loaded at 1 MiB, and run in the top 2 GiB of the address space. */
HIGH = 0xffffffff80000000;

ENTRY(boot)

SECTIONS {
    . = 1M;
    .note : { KEEP(*(.note.pvh)) }
    .boot : { *(.boot) }
    . = ALIGN(4K) + HIGH;
    .text : AT(ADDR(.text) - HIGH) { *(.text .text.*) }
    .rodata ALIGN(4K) : AT(ADDR(.rodata) - HIGH) { *(.rodata .rodata.*) }
    .data ALIGN(4K) : AT(ADDR(.data) - HIGH) { *(.got .got.* .data .data.*) }
    .bss : AT(ADDR(.bss) - HIGH) { *(.bss .bss.*) }
    .symbols ALIGN(4K) : AT(ADDR(.symbols) - HIGH) { symbols_start = .; KEEP(*(.symbols)) symbols_end = .; }
    /DISCARD/ : { *(.eh_frame .note.* .comment) }
}
