//! Cortex-M, on QEMU's `mps2-an385`.

use core::arch::asm;

/// Where the host loads the queries.
pub const QUERIES: *const u32 = 0x2100_0000 as _;

/// SysTick's control, reload and current registers.
const SYSTICK: *mut u32 = 0xe000_e010_usize as _;
const SYSTICK_MASK: u32 = 0xff_ffff;
const ENABLED_ON_CPU_CLOCK: u32 = 0b101;

pub fn start_counter() {
    // SAFETY: these are the architecture's SysTick registers.
    unsafe {
        SYSTICK.add(1).write_volatile(SYSTICK_MASK);
        SYSTICK.add(2).write_volatile(0);
        SYSTICK.write_volatile(ENABLED_ON_CPU_CLOCK);
    }
}

#[inline(always)]
pub fn counter() -> u32 {
    // SAFETY: as above.
    unsafe { SYSTICK.add(2).read_volatile() }
}

/// SysTick counts down.
#[inline(always)]
pub fn ticks(start: u32, end: u32) -> u32 {
    start.wrapping_sub(end) & SYSTICK_MASK
}

#[inline(always)]
pub fn stack_pointer() -> *mut u32 {
    let pointer;
    // SAFETY: this only reads a register.
    unsafe { asm!("mov {}, sp", out(reg) pointer) };
    pointer
}

/// # Safety
///
/// `argument` must be what the semihosting operation expects.
pub unsafe fn semihost(mut operation: usize, argument: usize) -> usize {
    // SAFETY: the caller's promise.
    unsafe { asm!("bkpt 0xab", inout("r0") operation, in("r1") argument) };
    operation
}
