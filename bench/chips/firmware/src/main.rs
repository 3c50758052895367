//! Runs a contender's lookup on each query that the host has loaded, and writes the answers and costs to `results`.
//!
//! The queries are a count, then two words each: an integer key and 0, or a string's address and length. The results are
//! the bytes of stack used, then three words each: whether the key was found, its value, and the ticks taken.
//!
//! There is no runtime, formatting or `memcpy` here, so whatever of those a contender needs counts as its own code.

#![no_std]
#![no_main]

use core::hint::black_box;

#[cfg_attr(target_arch = "arm", path = "arm.rs")]
#[cfg_attr(target_arch = "riscv32", path = "riscv.rs")]
mod chip;

#[allow(unused, reason = "no contender needs all that its template defines")]
mod contender {
    include!(env!("CONTENDER"));
}

const RESULTS: *mut u32 = chip::QUERIES.wrapping_byte_add(8 << 20).cast_mut();

/// The stack is filled with this before the lookups, to find the deepest word that they write.
const PAINT: u32 = 0xa5c3_965a;
const PAINTED_WORDS: usize = 4096;

// From Arm's semihosting specification, which RISC-V shares.
const SYS_OPEN: usize = 0x01;
const SYS_WRITE: usize = 0x05;
const SYS_EXIT: usize = 0x18;
const MODE_WRITE_BINARY: usize = 5;
const APPLICATION_EXIT: usize = 0x20026;
const RUN_TIME_ERROR: usize = 0x20023;

trait FromQuery {
    /// # Safety
    ///
    /// The words must be a query of this type.
    unsafe fn from_query(first: u32, second: u32) -> Self;
}

impl FromQuery for u16 {
    unsafe fn from_query(key: u32, _: u32) -> Self {
        key as u16
    }
}

impl FromQuery for u32 {
    unsafe fn from_query(key: u32, _: u32) -> Self {
        key
    }
}

impl FromQuery for &'static str {
    unsafe fn from_query(address: u32, length: u32) -> Self {
        // SAFETY: the host has loaded UTF-8 there.
        unsafe { core::str::from_utf8_unchecked(core::slice::from_raw_parts(address as *const u8, length as usize)) }
    }
}

/// Compiles to the same instructions for every contender of a key type, and calls nothing but `lookup`.
#[inline(never)]
fn measure<K: FromQuery, T>(lookup: fn(K, &T) -> Option<u32>, table: &T) -> usize {
    // SAFETY: the host has loaded the queries; nothing else uses the results' memory, or the stack below its pointer.
    unsafe {
        let top = chip::stack_pointer();
        (1..=PAINTED_WORDS).for_each(|depth| top.sub(depth).write_volatile(PAINT));
        let count = chip::QUERIES.read_volatile() as usize;
        for at in 0..count {
            let query = chip::QUERIES.add(1 + 2 * at);
            let key = K::from_query(query.read_volatile(), query.add(1).read_volatile());
            let start = chip::counter();
            let answer = lookup(key, table);
            let end = chip::counter();
            let result = RESULTS.add(1 + 3 * at);
            result.write_volatile(answer.is_some().into());
            result.add(1).write_volatile(answer.unwrap_or(0));
            result.add(2).write_volatile(chip::ticks(start, end));
        }
        let mut depth = PAINTED_WORDS;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        RESULTS.write_volatile(4 * depth as u32);
        4 * (1 + 3 * count)
    }
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    chip::start_counter();
    let Some(table) = contender::open() else { fail() };
    let bytes = measure(black_box(contender::lookup), black_box(&table));
    let name = c"results";
    // SAFETY: each block holds its operation's arguments.
    unsafe {
        let open = [name.as_ptr() as usize, MODE_WRITE_BINARY, name.count_bytes()];
        let write = [chip::semihost(SYS_OPEN, open.as_ptr() as usize), RESULTS as usize, bytes];
        chip::semihost(SYS_WRITE, write.as_ptr() as usize);
    }
    exit(APPLICATION_EXIT)
}

#[inline(never)]
fn exit(reason: usize) -> ! {
    loop {
        // SAFETY: the argument is the reason itself.
        unsafe { chip::semihost(SYS_EXIT, reason) };
    }
}

#[unsafe(no_mangle)]
extern "C" fn fail() -> ! {
    exit(RUN_TIME_ERROR)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    fail()
}
