//! Checked reads of a word at any bit position.
//!
//! A read may take in up to four bytes past the bits that it wants; a section's slice runs to the end of the blob, whose
//! checksum supplies them.

use super::bits::{LOADS_UNALIGNED_WORDS, funnel};
use super::bytes::Bytes;

/// The number of bits that [`window`] always gives.
pub(crate) const WINDOW_BITS: u32 = 25;

/// At least [`WINDOW_BITS`] bits from `position` on.
#[inline(always)]
pub(crate) fn window<'a>(bytes: impl Bytes<'a>, position: usize) -> Option<u32> {
    let chunk @ [a, b, c, d] = bytes.array(position >> 3)?;
    // Where bytes are loaded one by one anyway, naming each lets the compiler skip those that a narrow column does not use.
    let word = match LOADS_UNALIGNED_WORDS {
        true => u32::from_le_bytes(*chunk),
        false => u32::from(*a) | u32::from(*b) << 8 | u32::from(*c) << 16 | u32::from(*d) << 24,
    };
    Some(word >> (position & 7))
}

/// The 32 bits from `position` on.
#[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
#[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
pub(crate) fn word<'a>(bytes: impl Bytes<'a>, position: usize) -> Option<u32> {
    let [low @ .., high] = *bytes.array::<5>(position >> 3)?;
    Some(funnel(u32::from_le_bytes(low), high.into(), position))
}

/// Announces reads by [`window`] or [`word`] that lie within `length` bits from `position` on.
#[inline(always)]
pub(crate) fn prefetch_bits<'a>(bytes: impl Bytes<'a>, position: usize, length: usize) {
    bytes.prefetch(position >> 3..(position.wrapping_add(length) >> 3).wrapping_add(5));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_stop_at_the_end() {
        let bytes = &0x0123_4567_89ab_cdef_u64.to_le_bytes()[..];
        assert_eq!((word(bytes, 12), window(bytes, 36)), (Some(0x5678_9abc), Some(0x0012_3456)));
        assert_eq!((word(bytes, 32), window(bytes, 40), window(bytes, usize::MAX)), (None, None, None));
    }
}
