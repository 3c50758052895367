//! A key's 64-bit signature, from which every later hash is derived, and the three hash functions that can produce it.

mod marvin;
mod sampled;
mod wide;

use crate::key::KeyParts;
use crate::key::format::parts_of;

/// 2^32 over the golden ratio, made odd: Knuth's multiplier, which spreads evenly spaced inputs best.
pub const MULTIPLIER: u32 = 0x9e37_79b1;

/// A permutation whose upper bits depend on every input bit.
#[inline(always)]
pub const fn mix(word: u32) -> u32 {
    (word ^ word >> 16).wrapping_mul(MULTIPLIER)
}

/// All that an index sees of a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, zerocopy::FromZeros)]
pub struct Signature {
    /// Picks the key's bucket.
    pub high: u32,
    /// Distinguishes the keys of a bucket.
    pub low: u32,
}

impl Signature {
    /// A hash of 1 to 32 bits that no layout uses, so that it is independent of the key's slot.
    #[inline(always)]
    pub const fn fingerprint(self, bits: u32) -> u32 {
        mix(mix(self.high) ^ self.low).wrapping_shr(bits.wrapping_neg())
    }
}

/// The hash function of an index, with its seed.
#[derive(Clone, Copy, Debug)]
pub enum Hash<'a> {
    /// The default: a strong hash of 32-bit operations.
    Marvin(u32),
    /// A strong hash of 64-bit products, for [`WideHash`](crate::WideHash).
    Wide(u32),
    /// A cheap 32-bit hash, which reads a string only at these positions. The builder has checked that it separates the keys.
    Sampled(u32, &'a [u8]),
}

impl Hash<'_> {
    /// The seed.
    #[inline(always)]
    pub const fn seed(self) -> u32 {
        let (Self::Marvin(seed) | Self::Wide(seed) | Self::Sampled(seed, _)) = self;
        seed
    }

    /// The signature of a key in the integer form.
    #[inline(always)]
    pub fn of_integer(self, key: u64) -> Signature {
        match self {
            Self::Marvin(seed) => Signature::of_integer(key, seed),
            Self::Wide(seed) => wide::of_integer(key, seed),
            Self::Sampled(seed, _) => sampled::of_integer(key, seed),
        }
    }

    /// The signature of a key in the string form.
    #[inline(always)]
    pub fn of_string(self, key: &[u8], ignore_case: bool) -> Signature {
        match self {
            Self::Marvin(seed) => Signature::of_bytes(key, seed, ignore_case),
            Self::Wide(seed) => wide::of_bytes(key, seed, ignore_case),
            Self::Sampled(seed, positions) => {
                sampled::of_string(key.len(), |at| key.get(at).copied(), seed, positions, ignore_case)
            }
        }
    }

    /// The signature of the string that these pieces make when joined.
    #[inline(always)]
    pub(crate) fn of_pieces(self, pieces: &[&[u8]], ignore_case: bool) -> Signature {
        let bytes = || pieces.iter().copied().flatten().map(|&byte| fold_case(byte, ignore_case));
        match self {
            Self::Marvin(seed) => {
                let mut hasher = marvin::Hasher::new(seed);
                for byte in bytes() {
                    hasher.push(byte);
                }
                hasher.finish()
            }
            Self::Wide(seed) => {
                let mut hasher = wide::Hasher::new(seed);
                bytes().for_each(|byte| hasher.push(byte));
                hasher.finish()
            }
            Self::Sampled(seed, positions) => {
                let length = pieces.iter().fold(0_usize, |length, piece| length.wrapping_add(piece.len()));
                let byte_at = |at| pieces.iter().copied().flatten().nth(at).copied();
                sampled::of_string(length, byte_at, seed, positions, ignore_case)
            }
        }
    }

    /// The signature of a key in the parts form. Such keys are never sampled.
    #[inline(always)]
    pub(crate) fn of_parts(self, key: &(impl KeyParts + ?Sized), ignore_case: bool) -> Signature {
        match self {
            Self::Marvin(seed) | Self::Sampled(seed, _) => {
                let mut hasher = marvin::Hasher::new(seed);
                parts_of(key, |byte, text| hasher.push(fold_case(byte, text && ignore_case)));
                hasher.finish()
            }
            Self::Wide(seed) => {
                let mut hasher = wide::Hasher::new(seed);
                parts_of(key, |byte, text| hasher.push(fold_case(byte, text && ignore_case)));
                hasher.finish()
            }
        }
    }
}

/// The bit in which an ASCII letter's two cases differ.
pub(crate) const CASE_BIT: u8 = b'a' ^ b'A';

/// The byte in lower case if `ignore_case` is set, and otherwise unchanged.
#[inline(always)]
pub(crate) fn fold_case(byte: u8, ignore_case: bool) -> u8 {
    if ignore_case { byte.to_ascii_lowercase() } else { byte }
}

/// Turns each of four bytes from `A` to `Z` to lower case.
#[inline(always)]
const fn lower_case(word: u32) -> u32 {
    const EACH: u32 = 0x0101_0101;
    // A sum carries into a byte's top bit when its lower seven bits reach the letter.
    let seven_bits = word & (0x7f * EACH);
    let from_a = seven_bits.wrapping_add(const { (0x80 - b'A' as u32) * EACH });
    let past_z = seven_bits.wrapping_add(const { (0x7f - b'Z' as u32) * EACH });
    word | (from_a & !past_z & !word & (0x80 * EACH)) >> 2
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn a_string_has_the_same_signature_in_pieces_and_in_either_case() {
        let bytes: Vec<u8> = (0..=255_u8).map(|at| at.wrapping_mul(7)).collect();
        for hash in [Hash::Marvin(7), Hash::Wide(7), Hash::Sampled(7, &[0, 3, 14, 40, 200])] {
            for key in (0..bytes.len()).map(|length| &bytes[..length]) {
                let (front, back) = key.split_at(key.len() / 3);
                for ignore_case in [false, true] {
                    assert_eq!(hash.of_pieces(&[front, &[], back], ignore_case), hash.of_string(key, ignore_case));
                }
                assert_eq!(hash.of_string(&key.to_ascii_uppercase(), true), hash.of_string(key, true));
            }
        }
    }

    #[test]
    fn folding_changes_only_ascii_capitals() {
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let bytes: [u8; 4] = [a, b, b, a];
            assert_eq!(lower_case(u32::from_le_bytes(bytes)).to_le_bytes(), bytes.map(|c| c.to_ascii_lowercase()));
        }
    }
}
