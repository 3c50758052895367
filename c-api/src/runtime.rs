//! What a library without `std` must supply itself.

/// Nothing calls this: a release build has no path that panics, and so drops it.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

// On Arm the compiler calls these variants of `memcpy` and `memset`, which a kernel's or a small firmware's own string
// functions do not include. The definitions are local to this object, so they cannot clash with those of a C library.
#[cfg(all(target_arch = "arm", target_os = "none"))]
core::arch::global_asm!(
    ".macro mph_local name",
    ".type \\name, %function",
    "\\name:",
    ".endm",
    ".pushsection .text.mph_copy, \"ax\", %progbits",
    ".balign 4",
    "mph_local __aeabi_memcpy",
    "mph_local __aeabi_memcpy4",
    "mph_local __aeabi_memcpy8",
    "push {{r4, lr}}",
    "bl memcpy",
    "pop {{r4, pc}}",
    ".popsection",
    ".pushsection .text.mph_clear, \"ax\", %progbits",
    ".balign 4",
    "mph_local __aeabi_memclr",
    "mph_local __aeabi_memclr4",
    "mph_local __aeabi_memclr8",
    "push {{r4, lr}}",
    "movs r2, r1",
    "movs r1, #0",
    "bl memset",
    "pop {{r4, pc}}",
    ".popsection",
);

// For Linux the compiler calls `bcmp` in place of `memcmp`. This definition is local too.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
core::arch::global_asm!(".pushsection .text.mph_compare, \"ax\"", "bcmp: jmp memcmp@PLT", ".popsection");
#[cfg(all(target_os = "linux", target_arch = "aarch64"))]
core::arch::global_asm!(".pushsection .text.mph_compare, \"ax\"", ".balign 4", "bcmp: b memcmp", ".popsection");

// The compiler adds a `.note.GNU-stack` section, which the objects of arm-none-eabi-gcc and newlib lack. GNU ld warns about
// an executable stack if only some objects have it. Declaring the section first, with the type SHT_NULL, marks it inactive.
#[cfg(all(target_arch = "arm", target_os = "none"))]
core::arch::global_asm!(".pushsection .note.GNU-stack, \"\", %0", ".popsection");
