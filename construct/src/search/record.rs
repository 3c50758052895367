//! What a leaf stores: a seed and a retrieval vector.

use morphishash::raw::{Edge, seed_field};

/// The widths of a leaf's record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeafShape {
    pub(crate) seed_bits: u32,
    pub(crate) retrieval_bits: u32,
}

impl LeafShape {
    /// The field of a seed that a class of keys uses on a side.
    #[inline(always)]
    pub(super) fn field(self, seed: u32, side: u32, class: u32) -> u32 {
        let (start, width) = seed_field(self.seed_bits, side, class);
        seed >> start & ((1 << width) - 1)
    }
}

/// A solution of a leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Solution {
    pub(crate) seed: u32,
    pub(crate) vector: u64,
}

impl Solution {
    /// The slot that this record gives a key in a leaf of `size` keys.
    #[inline]
    pub(crate) fn slot(self, edge: Edge, shape: LeafShape, size: usize) -> u32 {
        let side = edge.side(self.vector as u32, (self.vector >> 32) as u32);
        edge.slot(side, shape.field(self.seed, side, edge.class()), size as u32 / 2)
    }
}
