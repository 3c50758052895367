//! The least that a program needs to start, print and end on each emulator. A program defines `_start`.

#![no_std]

#[cfg(target_arch = "riscv32")]
core::arch::global_asm!(".section .reset, \"ax\"", ".global reset", "reset:", "la sp, stack_top", "j _start");

#[cfg(not(target_arch = "x86_64"))]
pub use semihosting::{println, process::exit};

#[cfg(target_arch = "x86_64")]
pub use linux::*;

/// A kernel's target has no semihosting, so its programs run as Linux processes.
#[cfg(target_arch = "x86_64")]
mod linux {
    use core::fmt;

    const WRITE: usize = 1;
    const EXIT: usize = 60;

    fn call(number: usize, first: usize, bytes: &[u8]) {
        // SAFETY: neither call does more to memory than read `bytes`.
        unsafe {
            core::arch::asm!(
                "syscall", inout("rax") number => _, in("rdi") first, in("rsi") bytes.as_ptr(), in("rdx") bytes.len(),
                out("rcx") _, out("r11") _,
            );
        }
    }

    /// Ends the program.
    pub fn exit(status: i32) -> ! {
        loop {
            call(EXIT, status as usize, &[]);
        }
    }

    /// The standard output.
    pub struct Stdout;

    impl fmt::Write for Stdout {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            call(WRITE, 1, text.as_bytes());
            Ok(())
        }
    }

    /// Prints a line.
    #[macro_export]
    macro_rules! println {
        ($($argument:tt)*) => {{
            use core::fmt::Write;
            _ = writeln!($crate::Stdout, $($argument)*);
        }};
    }
}
