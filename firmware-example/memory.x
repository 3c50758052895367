/* The micro:bit's nRF51822. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 192K
    /* For a table that is flashed separately from the code. */
    SYMBOLS : ORIGIN = 0x00030000, LENGTH = 64K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

_symbols = ORIGIN(SYMBOLS);
