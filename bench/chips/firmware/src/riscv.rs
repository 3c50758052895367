//! RV32, on QEMU's `virt`.

use core::arch::{asm, global_asm};

/// Where the host loads the queries.
pub const QUERIES: *const u32 = 0x8100_0000_usize as _;

global_asm!(".section .reset, \"ax\"", ".global reset", "reset:", "li sp, 0x80800000", "j _start");

/// The count of retired instructions runs from reset.
pub fn start_counter() {}

#[inline(always)]
pub fn counter() -> u32 {
    let count;
    // SAFETY: this only reads a register.
    unsafe { asm!("csrr {}, minstret", out(reg) count) };
    count
}

#[inline(always)]
pub fn ticks(start: u32, end: u32) -> u32 {
    end.wrapping_sub(start)
}

#[inline(always)]
pub fn stack_pointer() -> *mut u32 {
    let pointer;
    // SAFETY: this only reads a register.
    unsafe { asm!("mv {}, sp", out(reg) pointer) };
    pointer
}

/// # Safety
///
/// `argument` must be what the semihosting operation expects.
pub unsafe fn semihost(mut operation: usize, argument: usize) -> usize {
    // SAFETY: the caller's promise. The three instructions must be uncompressed and in one page.
    unsafe {
        asm!(
            ".balign 16", ".option push", ".option norvc", "slli x0, x0, 0x1f", "ebreak", "srai x0, x0, 7", ".option pop",
            inout("a0") operation, in("a1") argument,
        );
    }
    operation
}
