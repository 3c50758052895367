//! Integer keys stored as quotients: without the bits that their slots imply.
//!
//! A key is permuted and split into a quotient and a low part. Only the quotient is hashed, and the low part is added to
//! the slot. The slot and the quotient therefore give the key back, so comparing quotients is an exact check.

use super::Pilots;
use crate::format::Bytes;
use crate::hash::{Hash, Signature};

/// How a table splits its keys.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    /// Odd, so that multiplying by it permutes the keys.
    multiplier: u64,
    key_mask: u64,
    low_bits: u32,
}

impl Split {
    /// Splits keys of 1 to 64 bits, with a low part of fewer than 32.
    #[inline(always)]
    pub const fn new(seed: u32, key_bits: u8, low_bits: u8) -> Self {
        Self {
            multiplier: (seed as u64) << 32 | seed as u64 | 1,
            key_mask: u64::MAX.wrapping_shr((key_bits as u32).wrapping_neg()),
            low_bits: low_bits as u32 % u32::BITS,
        }
    }

    /// The quotient and the low part. A key that is wider than any member gets a quotient that no member has.
    #[inline(always)]
    pub const fn of(self, key: u64) -> (u64, u32) {
        // The first case gives the same bits as the second, without a 64-bit product, which is slow on a small core.
        let permuted = match self.key_mask >> 32 {
            0 => (key as u32).wrapping_mul(self.multiplier as u32) as u64 & self.key_mask,
            _ => key.wrapping_mul(self.multiplier) & self.key_mask,
        };
        let low = permuted as u32 & !u32::MAX.wrapping_shl(self.low_bits);
        (permuted.wrapping_shr(self.low_bits) | key & !self.key_mask, low)
    }

    /// The key that has this quotient and this low part.
    #[inline]
    fn join(self, quotient: u64, low: u32) -> u64 {
        // Newton's method doubles the correct bits in each step, and an odd number is its own inverse mod 8.
        let mut inverse = self.multiplier;
        for _ in 0..5 {
            inverse = inverse.wrapping_mul(2_u64.wrapping_sub(inverse.wrapping_mul(self.multiplier)));
        }
        (quotient.wrapping_shl(self.low_bits) | u64::from(low)).wrapping_mul(inverse) & self.key_mask
    }
}

/// The index of a table whose keys are stored as quotients.
#[derive(Clone, Copy, Debug)]
pub struct Quotients<'i, 'a, B = &'a [u8]> {
    split: Split,
    hash: Hash<'a>,
    pilots: &'i Pilots<'a, B>,
    keys: u32,
}

impl<'i, 'a, B: Bytes<'a>> Quotients<'i, 'a, B> {
    /// `None` if the table stores whole keys. Keys have `key_size` bytes; up to 4 need no 64-bit arithmetic.
    #[inline(always)]
    pub(crate) fn new(pilots: &'i Pilots<'a, B>, hash: Hash<'a>, keys: u32, key_size: u8) -> Option<Self> {
        let mut split = Split::new(hash.seed(), pilots.key_bits, pilots.low_bits);
        if key_size <= 4 {
            split.key_mask &= u64::from(u32::MAX);
        }
        (pilots.low_bits != 0).then_some(Self { split, hash, pilots, keys })
    }

    /// The signature of a key, which is that of its quotient.
    #[inline(always)]
    pub fn signature(&self, key: u64) -> Signature {
        self.hash.of_integer(self.split.of(key).0)
    }

    /// The slot of a key that has this signature, and the quotient that is stored there if the key is a member.
    #[inline(always)]
    pub fn slot(&self, key: u64, signature: Signature) -> Option<(u32, u64)> {
        let (quotient, low) = self.split.of(key);
        let (slot, _) = self.pilots.slot_and_range(signature, Some(low), self.keys)?;
        (slot < self.keys).then_some((slot, quotient))
    }

    /// The key whose quotient is stored in a slot.
    #[inline]
    pub fn key(&self, slot: u32, quotient: u64) -> Option<u64> {
        let (unshifted, range) = self.pilots.slot_and_range(self.hash.of_integer(quotient), None, self.keys)?;
        let low = slot.wrapping_sub(unshifted).wrapping_add(if slot < unshifted { range } else { 0 });
        Some(self.split.join(quotient, low))
    }
}
