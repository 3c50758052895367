/* What differs between the machines that run the questions: where constant data is stored, and how to print and stop. */

#if defined(__AVR__)

#include <avr/io.h>
#include <avr/pgmspace.h>

#define IN_FLASH PROGMEM
#define FLASH_BYTE(at) pgm_read_byte(at)

static void put(char letter) {
    UCSR0B = 1 << TXEN0;
    while (!(UCSR0A & 1 << UDRE0)) {}
    UDR0 = (uint8_t)letter;
}

/* The emulator has no way to exit, so the test ends it once a line has been printed. */
__attribute__((noreturn)) static void stop(void) {
    for (;;) {}
}

#elif defined(__ARMEB__)

/* A big-endian Arm program for qemu-armeb. It has no C library, and makes Linux's system calls itself. */
#define IN_FLASH
#define FLASH_BYTE(at) (*(at))

static void system_call(int number, int first, const char *second, int third) {
    register int r7 __asm__("r7") = number, r0 __asm__("r0") = first, r2 __asm__("r2") = third;
    register const char *r1 __asm__("r1") = second;
    __asm__ volatile("svc 0" : "+r"(r0) : "r"(r7), "r"(r1), "r"(r2) : "memory");
}

enum { EXIT = 1, WRITE = 4 };

static void put(char letter) {
    system_call(WRITE, 1, &letter, 1);
}

__attribute__((noreturn)) static void stop(void) {
    for (;;) system_call(EXIT, 0, 0, 0);
}

#else

#include <stdio.h>
#include <stdlib.h>

#define IN_FLASH
#define FLASH_BYTE(at) (*(at))

static void put(char letter) {
    putchar(letter);
}

__attribute__((noreturn)) static void stop(void) {
    exit(0);
}

#endif
