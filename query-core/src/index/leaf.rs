//! The leaf: bipartite MorphisHash over at most 64 keys.
//!
//! A leaf's slots lie on two sides, and each key is an edge between one slot on each. The record's retrieval vector
//! picks the key's side. Its seed has a field for each side and each of two classes of keys, and that field picks the slot.

use crate::format::bits::{MULTIPLIER, mix, parity, scale_short};
use crate::hash::Signature;

/// The most keys that a leaf holds.
pub const MAX_LEAF_SIZE: u32 = 64;

/// A key as one leaf sees it under one salt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    /// Where the key's slot hashes start. Also the upper half of its row, and its top bit is the key's class.
    pub start: u32,
    /// How far each seed moves them. Also the lower half of its row.
    pub step: u32,
}

impl Edge {
    /// Hashes a key with the bits that come before its leaf's record.
    #[inline(always)]
    pub const fn new(key: Signature, salt: u32) -> Self {
        let start = mix((key.low ^ salt).wrapping_mul(MULTIPLIER)).wrapping_add(key.high);
        Self { start, step: mix(start).wrapping_add(key.low) }
    }

    /// The key's class, 0 or 1.
    #[inline]
    pub const fn class(self) -> u32 {
        self.start >> 31
    }

    /// The key's row of the retrieval matrix.
    #[inline]
    pub const fn row(self) -> u64 {
        (self.start as u64) << 32 | self.step as u64
    }

    /// The product of the key's row and the retrieval vector, given as its low and high word.
    #[inline(always)]
    pub fn side(self, low: u32, high: u32) -> u32 {
        parity(self.step & low ^ self.start & high)
    }

    /// The number of steps that a seed field stands for on a side. It is never 0, because the slot would then depend on the class.
    #[inline]
    pub const fn steps(side: u32, field: u32) -> u32 {
        (field << 1 | side).wrapping_add(255)
    }

    /// The key's slot among the `half` slots of a side.
    #[inline(always)]
    pub fn slot_on_side(self, side: u32, field: u32, half: u32) -> u32 {
        scale_short(self.step.wrapping_mul(Self::steps(side, field)).wrapping_add(self.start), half)
    }

    /// The key's slot in the leaf.
    #[inline(always)]
    pub fn slot(self, side: u32, field: u32, half: u32) -> u32 {
        side.wrapping_mul(half).wrapping_add(self.slot_on_side(side, field, half))
    }
}

/// The first bit and the width of one of the four fields of a seed of at most 32 bits.
#[inline(always)]
pub const fn seed_field(seed_bits: u32, side: u32, class: u32) -> (u32, u32) {
    let quarters = (side << 1 | class).wrapping_mul(seed_bits);
    (quarters >> 2, (quarters & 3).wrapping_add(seed_bits) >> 2)
}
