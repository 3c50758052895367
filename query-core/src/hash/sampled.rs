//! The cheap hash of small tables in the fast layout: a polynomial in the seed, mod 2^32.
//!
//! Like gperf, it reads only a string's length and the bytes that tell the table's keys apart. It is safe to use because
//! the builder checks that it separates the keys, and takes a strong hash if it does not. It cannot make fingerprints.

use super::Signature;
use crate::format::bits::mix;
use crate::key::case::CASE_BIT;

#[inline]
const fn step(hash: u32, seed: u32, term: u32) -> u32 {
    hash.wrapping_mul(seed | 1).wrapping_add(term)
}

/// Without the mix, evenly spaced keys would fill all buckets equally, and the search for pilots needs small buckets too.
#[inline(always)]
const fn finish(hash: u32, seed: u32) -> Signature {
    let hash = mix(step(hash, seed, 0));
    Signature { high: hash, low: hash }
}

#[inline(always)]
pub(super) const fn of_integer(key: u64, seed: u32) -> Signature {
    finish(step((key >> 32) as u32, seed, key as u32), seed)
}

/// The positions are in rising order, and `byte_at` gives `None` past the string's end.
#[inline(always)]
pub(super) fn of_string(
    length: usize,
    byte_at: impl Fn(usize) -> Option<u8>,
    seed: u32,
    positions: &[u8],
    ignore_case: bool,
) -> Signature {
    let mut hash = length as u32;
    for &position in positions {
        let Some(byte) = byte_at(position.into()) else { break };
        hash = step(hash, seed, if ignore_case { byte | CASE_BIT } else { byte }.into());
    }
    finish(hash, seed)
}
