//! Fields of bits, and the arithmetic that small cores lack. Bit `i` of a stream is bit `i % 8` of byte `i / 8`.

/// Whether to prefer one general path to several fast ones: in the C library, on a small core.
pub(crate) const IS_COMPACT: bool = cfg!(all(feature = "_compact", not(target_pointer_width = "64")));

/// Whether the target is a processor that runs instructions out of order, and not a microcontroller.
pub(crate) const IS_HOST: bool = cfg!(target_pointer_width = "64");

/// Whether one instruction loads a word from any address. Stable Rust cannot ask that, but most Arm cores with atomics can.
pub(crate) const LOADS_UNALIGNED_WORDS: bool =
    cfg!(any(target_pointer_width = "64", target_arch = "x86", all(target_arch = "arm", target_has_atomic = "32")));

/// Keeps the compiler from unrolling the loop that calls this, and takes no instructions.
///
/// For Cortex-M, LLVM unrolls small loops four times. On short keys that is slower, and it takes several times the flash.
/// In one arm of a branch, it also keeps the branch from becoming conditional moves, which cost a Cortex-M0 more.
#[inline(always)]
pub(crate) fn prevent_unrolling() {
    if cfg!(target_arch = "arm") {
        core::hint::black_box(());
    }
}

/// Tells the compiler that a condition is rarely true, so that it keeps a cheap branch and computes only the usual case.
#[inline(always)]
pub(crate) fn unlikely(condition: bool) -> bool {
    #[cold]
    #[inline]
    fn cold() {}
    if condition {
        cold();
    }
    condition
}

/// Up to 32 bits from `position` on, without a read of any byte after them. Bits past the end are 0.
#[inline(never)]
pub(crate) fn field(bytes: &[u8], position: usize, width: u8) -> u32 {
    let Some([first, rest @ ..]) = bytes.get(position >> 3..) else { return 0 };
    let (mut field, mut filled) = (u32::from(*first) >> (position & 7), 8_u32.wrapping_sub(position as u32 & 7));
    for &byte in rest {
        prevent_unrolling();
        if filled >= width.into() {
            break;
        }
        (field, filled) = (field | u32::from(byte).wrapping_shl(filled), filled.wrapping_add(8));
    }
    field & mask(width.into())
}

/// The 32 bits from bit `position % 8` on, of the 64 bits `high:low`.
#[inline(always)]
pub(crate) fn funnel(low: u32, high: u32, position: usize) -> u32 {
    let shift = position & 7;
    low >> shift | high << 1 << (shift ^ 31)
}

/// The lowest `width` bits set; all of them from 32 up.
#[inline(always)]
pub(crate) const fn mask(width: u32) -> u32 {
    match u32::MAX.checked_shl(width) {
        Some(above) => !above,
        None => u32::MAX,
    }
}

/// 2^32 over the golden ratio, made odd: Knuth's multiplier, which spreads evenly spaced inputs best.
pub const MULTIPLIER: u32 = 0x9e37_79b1;

/// A permutation whose upper bits depend on every input bit.
#[inline]
pub const fn mix(word: u32) -> u32 {
    (word ^ word >> 16).wrapping_mul(MULTIPLIER)
}

/// `hash * range / 2^32`: maps a hash to `0..range`, in order.
#[inline(always)]
pub fn scale(hash: u32, range: u32) -> u32 {
    // Of Arm's cores, those without atomics are those without a long multiply, where it is a slow library call.
    if cfg!(all(target_arch = "arm", not(target_has_atomic = "32"))) && range >> 16 == 0 {
        scale_by_halves(hash, range)
    } else {
        (u64::from(hash).wrapping_mul(range.into()) >> 32) as u32
    }
}

/// [`scale`] for a `range` below 2^16.
#[inline(always)]
fn scale_by_halves(hash: u32, range: u32) -> u32 {
    (hash >> 16).wrapping_mul(range).wrapping_add((hash & 0xffff).wrapping_mul(range) >> 16) >> 16
}

/// `hash * range / 2^32` from the hash's upper half alone, for a `range` of at most 2^16.
#[inline]
pub fn scale_short(hash: u32, range: u32) -> u32 {
    (hash >> 16).wrapping_mul(range) >> 16
}

/// The sum of the bits, mod 2.
#[inline(always)]
pub(crate) fn parity(word: u32) -> u32 {
    if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        word.count_ones() & 1
    } else {
        parity_by_multiply(word)
    }
}

/// Folds each four bits into one, then adds the eight up in the top four bits.
#[inline(always)]
fn parity_by_multiply(word: u32) -> u32 {
    const NIBBLES: u32 = 0x1111_1111;
    let pairs = word ^ word >> 1;
    ((pairs ^ pairs >> 2) & NIBBLES).wrapping_mul(NIBBLES << 3) >> 31
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples() -> impl Iterator<Item = u32> {
        [0, 1, 0xffff, 0x1_0000, 0xffff_0000, u32::MAX].into_iter().chain((1..300).map(|i| mix(mix(i)) >> (i % 32)))
    }

    #[test]
    fn small_core_arithmetic_matches_wide_arithmetic() {
        for a in samples() {
            assert_eq!(parity_by_multiply(a), a.count_ones() & 1, "{a:#x}");
            for b in samples().map(|b| b & 0xffff) {
                assert_eq!(u64::from(scale_by_halves(a, b)), (u64::from(a) * u64::from(b)) >> 32, "{a:#x} {b:#x}");
            }
        }
    }

    #[test]
    fn bits_past_the_end_are_zero() {
        let bytes = &0x0123_4567_89ab_cdef_u64.to_le_bytes()[..];
        assert_eq!(
            [(12, 32), (13, 0), (54, 32), (64, 8)].map(|(at, width)| field(bytes, at, width)),
            [0x5678_9abc, 0, 4, 0]
        );
    }
}
