//! The steps of the leaf search that are written separately for each instruction set, and the data that they work on.

use morphishash::raw::{Edge, MAX_LEAF_SIZE, Signature};

use super::record::LeafShape;

/// The maximum number of keys in a leaf.
pub(super) const KEYS: usize = MAX_LEAF_SIZE as usize;
/// The maximum number of slots on a side.
pub(super) const SLOTS: usize = KEYS / 2;
/// The number of values of a seed field that a kernel handles at once.
pub(super) const BLOCK: usize = 32;

/// A leaf's keys under one salt, those of class 0 first.
pub(super) struct Edges {
    pub(super) starts: [u32; KEYS],
    pub(super) steps: [u32; KEYS],
    /// The number of keys of class 0.
    pub(super) border: usize,
    pub(super) count: usize,
}

impl Edges {
    #[inline(always)]
    pub(super) fn new(keys: &[Signature], salt: u32) -> Self {
        let mut edges = Self { starts: [0; KEYS], steps: [0; KEYS], border: 0, count: keys.len() };
        let mut back = keys.len();
        for &key in keys {
            let edge = Edge::new(key, salt);
            let class = edge.class() as usize;
            back -= class;
            let at = std::hint::select_unpredictable(class == 0, edges.border, back);
            edges.border += 1 - class;
            (edges.starts[at], edges.steps[at]) = (edge.start, edge.step);
        }
        edges
    }

    #[inline(always)]
    pub(super) fn edge(&self, key: usize) -> Edge {
        Edge { start: self.starts[key], step: self.steps[key] }
    }

    /// Each key's slot in the leaf if it chooses this side.
    #[inline(always)]
    pub(super) fn slots(&self, side: u32, seed: u32, shape: LeafShape) -> [u32; KEYS] {
        let (first, second) = (shape.field(seed, side, 0), shape.field(seed, side, 1));
        let mut slots = [0; KEYS];
        for (key, slot) in slots.iter_mut().enumerate() {
            let edge = self.edge(key);
            *slot = edge.slot(side, if edge.class() == 0 { first } else { second }, self.half());
        }
        slots
    }

    /// The number of slots on a side.
    #[inline(always)]
    pub(super) fn half(&self) -> u32 {
        self.count as u32 / 2
    }

    #[inline(always)]
    pub(super) fn class(&self, class: usize) -> std::ops::Range<usize> {
        if class == 0 { 0..self.border } else { self.border..self.count }
    }
}

/// For each slot of a side, the set of the keys that hit it.
pub(super) type Hits = [u64; SLOTS];

/// One instruction set's version of each step. They are closures because a closure inherits the target features of the
/// function that defines it.
pub(super) struct Kernels<M, C, H, S, D, T> {
    /// `(edges, class, side, first)`: the slots that the class hits, for each of a block of fields from `first` on.
    pub(super) masks: M,
    /// `(masks, slots)`: a bit for each of a block of masks that has all of `slots`.
    pub(super) covering: C,
    /// `(edges, side, fields)`: the hits under one field for each class.
    pub(super) hits: H,
    /// `(hits, placed)`: [`survey`](super::pseudoforest::survey) over all of [`Hits`].
    pub(super) survey: S,
    /// `(sets, keys)`: a bit for each of a block of sets that has none of `keys`.
    pub(super) disjoint: D,
    /// `(rows, rhs)`: [`gf2::triangulate`].
    pub(super) triangulate: T,
}
