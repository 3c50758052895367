//! Finds the records that make one leaf a bijection under one salt.
//!
//! 1. For each value of each seed field, note the slots that its class of keys hits.
//! 2. On each side, keep the pairs of fields that hit every slot between them: the *candidates*.
//! 3. Drop each pair of candidates in which some key is alone on its slot on both sides.
//! 4. Test the rest for being a pseudoforest, and solve those for the retrieval vector.

use morphishash::raw::{Edge, MAX_LEAF_SIZE, Signature, seed_field};

use super::{gf2, pseudoforest};

/// The most keys of a leaf.
pub(super) const KEYS: usize = MAX_LEAF_SIZE as usize;
/// The most slots of a side.
pub(super) const SLOTS: usize = KEYS / 2;
/// The values of a seed field that a kernel takes at once.
pub(super) const BLOCK: usize = 32;
/// The values of a field of a 32-bit seed, which is the widest.
const MAX_FIELDS: usize = 256;
/// More solutions of one system than this add next to nothing to a chain's chances.
const MAX_SOLUTIONS: usize = 64;

/// The widths of a leaf's record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeafShape {
    pub(crate) seed_bits: u32,
    pub(crate) retrieval_bits: u32,
}

/// A solution of a leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) seed: u32,
    pub(crate) vector: u64,
}

impl Record {
    /// The slot that this record gives a key in a leaf of `size` keys.
    pub(crate) fn slot(self, edge: Edge, shape: LeafShape, size: usize) -> u32 {
        let side = edge.side(self.vector as u32, (self.vector >> 32) as u32);
        let (start, width) = seed_field(shape.seed_bits, side, edge.class());
        edge.slot(side, self.seed >> start & ((1 << width) - 1), size as u32 / 2)
    }
}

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
    fn new(keys: &[Signature], salt: u32) -> (Self, [u64; KEYS]) {
        let mut edges = Self { starts: [0; KEYS], steps: [0; KEYS], border: 0, count: keys.len() };
        let (mut rows, mut back) = ([0; KEYS], keys.len());
        for &key in keys {
            let edge = Edge::new(key, salt);
            let class = edge.class() as usize;
            back -= class;
            let at = std::hint::select_unpredictable(class == 0, edges.border, back);
            edges.border += 1 - class;
            (edges.starts[at], edges.steps[at], rows[at]) = (edge.start, edge.step, edge.row());
        }
        (edges, rows)
    }

    /// The slots of a side.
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

/// The steps that have a version for each instruction set. They are closures so that they can carry its features.
pub(super) struct Kernels<M, C, H> {
    /// `(edges, class, side, first)`: the slots that the class hits, for each of a block of fields from `first` on.
    pub(super) masks: M,
    /// `(masks, slots)`: a bit for each of a block of masks that has all of `slots`.
    pub(super) covering: C,
    /// `(edges, side, fields)`: the hits under one field for each class.
    pub(super) hits: H,
}

/// The candidates of one side.
#[derive(Default)]
struct Side {
    /// Their part of the seed.
    seeds: Vec<u32>,
    hits: Vec<Hits>,
    /// The keys that are alone on a slot.
    alone: Vec<u64>,
}

/// The memory of a search, kept from one to the next.
#[derive(Default)]
pub(crate) struct LeafSearch {
    sides: [Side; 2],
    pairs: Vec<[u32; 2]>,
}

impl LeafSearch {
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        keys: &[Signature],
        shape: LeafShape,
        salt: u32,
        found: &mut Vec<Record>,
        kernels: Kernels<
            impl Fn(&Edges, usize, u32, u32) -> [u32; BLOCK],
            impl Fn(&[u32; BLOCK], u32) -> u32,
            impl Fn(&Edges, u32, [u32; 2]) -> Hits,
        >,
    ) {
        let (edges, rows) = Edges::new(keys, salt);
        let mut masks = [[[0; BLOCK]; MAX_FIELDS / BLOCK]; 2];
        for (side, candidates) in (0..).zip(&mut self.sides) {
            let fields = [seed_field(shape.seed_bits, side, 0), seed_field(shape.seed_bits, side, 1)];
            let counts = fields.map(|(_, width)| 1_usize << width);
            for class in 0..2 {
                for (block, masks) in masks[class][..counts[class].div_ceil(BLOCK)].iter_mut().enumerate() {
                    *masks = (kernels.masks)(&edges, class, side, (block * BLOCK) as u32);
                }
            }

            self.pairs.clear();
            let (every_slot, in_range) = (u32::MAX >> (32 - edges.half()), u32::MAX >> BLOCK.saturating_sub(counts[1]));
            for (first, &mask) in (0..).zip(&masks[0].as_flattened()[..counts[0]]) {
                let mut covers = [0; MAX_FIELDS / BLOCK];
                for (covers, block) in covers.iter_mut().zip(&masks[1][..counts[1].div_ceil(BLOCK)]) {
                    *covers = (kernels.covering)(block, every_slot & !mask) & in_range;
                }
                let covers: [u128; 2] = zerocopy::transmute!(covers.map(u32::to_le));
                for (mut covers, base) in covers.map(u128::from_le).into_iter().zip([0, u128::BITS]) {
                    while covers != 0 {
                        self.pairs.push([first, base + covers.trailing_zeros()]);
                        covers &= covers - 1;
                    }
                }
            }

            candidates.seeds.clear();
            candidates.hits.clear();
            candidates.alone.clear();
            for &pair in &self.pairs {
                let hits = (kernels.hits)(&edges, side, pair);
                candidates.seeds.push(pair[0] << fields[0].0 | pair[1] << fields[1].0);
                candidates.alone.push(pseudoforest::alone(&hits));
                candidates.hits.push(hits);
            }
        }

        // A full-sized leaf gets loops of a fixed length.
        if keys.len() == KEYS {
            self.join_sides(SLOTS, &rows, shape, found);
        } else {
            self.join_sides(keys.len() / 2, &rows, shape, found);
        }
    }

    #[inline(always)]
    fn join_sides(&mut self, half: usize, rows: &[u64; KEYS], shape: LeafShape, found: &mut Vec<Record>) {
        let [left, right] = &self.sides;
        // Listing the pairs first keeps this filter free of branches that cannot be predicted.
        let mut count = 0;
        self.pairs.resize(left.alone.len() * right.alone.len(), [0; 2]);
        for (a, &left_alone) in (0..).zip(&left.alone) {
            for (b, &right_alone) in (0..).zip(&right.alone) {
                self.pairs[count] = [a, b];
                count += usize::from(left_alone & right_alone == 0);
            }
        }
        for &[a, b] in &self.pairs[..count] {
            let hits = [&left.hits[a as usize][..half], &right.hits[b as usize][..half]];
            if pseudoforest::is_pseudoforest(hits) {
                let (seed, limit) = (left.seeds[a as usize] | right.seeds[b as usize], found.len() + MAX_SOLUTIONS);
                gf2::orient(hits, &rows[..2 * half], shape.retrieval_bits, |vector| {
                    found.push(Record { seed, vector });
                    found.len() < limit
                });
            }
        }
    }
}
