//! Compares a key with a stored string. On a chip, `==` would call a `memcmp` that goes a byte at a time.

use super::case::CASE_BIT;
use crate::format::bits::{IS_COMPACT, LOADS_UNALIGNED_WORDS, prevent_unrolling};

#[inline(always)]
pub(crate) fn strings_equal(a: &[u8], b: &[u8], ignore_case: bool) -> bool {
    if a.len() != b.len() {
        false
    } else if ignore_case || IS_COMPACT {
        let case_bit = if ignore_case { CASE_BIT } else { 0 };
        for (a, b) in a.iter().zip(b) {
            prevent_unrolling();
            if a != b && !(a ^ b == case_bit && a.is_ascii_alphabetic()) {
                return false;
            }
        }
        true
    } else if cfg!(target_pointer_width = "64") {
        a == b
    } else if LOADS_UNALIGNED_WORDS {
        equal_by_words(a, b)
    } else {
        equal_by_bytes(a, b)
    }
}

/// Compares strings of one length by words. The first and the last may overlap, and are all that a short key needs.
#[inline(always)]
fn equal_by_words(a: &[u8], b: &[u8]) -> bool {
    let (Some((a_first, a_rest)), Some((b_first, b_rest))) = (a.split_first_chunk::<4>(), b.split_first_chunk()) else {
        return equal_up_to_three(a, b);
    };
    if a_first != b_first || a.last_chunk::<4>() != b.last_chunk() {
        return false;
    }
    if a_rest.len() > 4 {
        for (a, b) in a_rest.as_chunks::<4>().0.iter().zip(b_rest.as_chunks().0) {
            prevent_unrolling();
            if a != b {
                return false;
            }
        }
    }
    true
}

/// Compares strings of one length by bytes, four in each round.
#[inline]
fn equal_by_bytes(mut a: &[u8], b: &[u8]) -> bool {
    // This tells the compiler that one counter serves both.
    let Some(mut b) = b.get(..a.len()) else { return false };
    while let ([a0, a1, a2, a3, a_rest @ ..], [b0, b1, b2, b3, b_rest @ ..]) = (a, b) {
        if a0 != b0 || a1 != b1 || a2 != b2 || a3 != b3 {
            return false;
        }
        prevent_unrolling();
        (a, b) = (a_rest, b_rest);
    }
    equal_up_to_three(a, b)
}

#[inline(always)]
fn equal_up_to_three(a: &[u8], b: &[u8]) -> bool {
    if let ([a0, a1, ..], [b0, b1, ..]) = (a, b)
        && (a0 != b0 || a1 != b1)
    {
        return false;
    }
    a.len() & 1 == 0 || a.last() == b.last()
}

#[cfg(test)]
mod tests {
    use super::{equal_by_bytes, equal_by_words};

    #[test]
    fn both_ways_to_compare_see_every_byte() {
        let key = b"a key that is more than three rounds long";
        for (length, equal) in
            (0..=key.len()).flat_map(|length| [equal_by_bytes, equal_by_words].map(|way| (length, way)))
        {
            assert!(equal(&key[..length], &key[..length]));
            for changed in 0..length {
                let mut other = *key;
                other[changed] ^= 0x80;
                assert!(!equal(&key[..length], &other[..length]), "byte {changed} of {length}");
            }
        }
    }
}
