//! A key's 64-bit signature, from which every later hash is derived, and the three hash functions that can produce it.

mod marvin;
mod sampled;
mod wide;

use crate::format::bits::mix;
use crate::key::KeyParts;
use crate::key::case::fold_case;
use crate::key::format::parts_of;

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
}
