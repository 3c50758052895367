/* A kernel that names its callers, as a backtrace does, and calls a function by name, as a module loader does. */

#include "morphishash.h"

extern const unsigned char symbols_start[], symbols_end[];
static mph_symbols symbols;

/* Writes to QEMU's debug console, up to a NUL or `size` bytes. */
static void write_text(const char *text, size_t size) {
    for (; size != 0 && *text != 0; text++, size--) __asm__ volatile("outb %0, $0xe9" : : "a"(*text));
}

static void print(const char *text) {
    write_text(text, SIZE_MAX);
}

__attribute__((noinline)) static void name_caller(void) {
    mph_symbol caller;
    /* The byte before a return address is in the caller, even if the call was its last instruction. */
    mph_status status = mph_symbols_resolve(&symbols, (uintptr_t)__builtin_return_address(0) - 1, 0, &caller);
    print("called from ");
    if (status == MPH_OK) {
        write_text(caller.name, caller.name_size);
    } else {
        print(mph_status_name(status));
    }
    print("\n");
}

__attribute__((used, noinline)) void start_driver(void) {
    name_caller();
    print("driver started\n");
}

static void call(const char *name, size_t size) {
    mph_symbol symbol;
    mph_status status = mph_symbols_find(&symbols, name, size, 0, &symbol);
    write_text(name, size);
    print(": ");
    print(mph_status_name(status));
    print("\n");
    if (status == MPH_OK && symbol.kind == MPH_KIND_CODE) ((void (*)(void))(uintptr_t)symbol.address)();
}

void kernel_main(void) {
    mph_status status = mph_symbols_open(&symbols, symbols_start, (size_t)(symbols_end - symbols_start));
    print(mph_status_name(status));
    print("\n");
    name_caller();
    call("start_driver", 12);
    call("stop_driver", 11);
}
