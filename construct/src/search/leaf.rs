//! Finds the records that make one leaf a bijection under one salt.
//!
//! 1. For each value of each seed field, note the slots that its class of keys hits.
//! 2. On each side, keep the pairs of fields that hit every slot between them: the *candidates*.
//! 3. Drop each pair of candidates in which some key is alone on its slot on both sides.
//! 4. Test the rest for being a pseudoforest, and solve those for the retrieval vector.

use morphishash::raw::{Signature, seed_field};

use super::gf2;
use super::kernels::{BLOCK, Edges, Hits, Kernels, SLOTS};
use super::pseudoforest::{Peeling, Verdict};
use super::record::{LeafShape, Solution};

/// The number of values of one field of the widest seed, which has 32 bits.
const MAX_FIELDS: usize = 256;
/// The number of solutions to keep from one linear system. More would hardly improve the chances of a chain. The 9,972
/// public suffixes take the same size with 8 or 256.
const MAX_SOLUTIONS: usize = 64;

/// For each value of a seed field, the set of the slots that its class of keys hits.
type Masks = [[u32; BLOCK]; MAX_FIELDS / BLOCK];

/// The candidates of one side.
#[derive(Default)]
struct Side {
    /// Their part of the seed.
    seeds: Vec<u32>,
    hits: Vec<Hits>,
    /// The keys that are alone on a slot.
    alone: Vec<u64>,
}

/// Collects pairs of numbers without branching. Each entry is a first number and a bit set of second numbers.
#[derive(Default)]
struct Pairs {
    /// The first number, what the set's lowest bit stands for, and the set. Only `count` of them are in use.
    sets: Vec<(u32, u32, u32)>,
    count: usize,
    list: Vec<[u32; 2]>,
}

impl Pairs {
    #[inline(always)]
    fn start(&mut self, most_sets: usize) {
        self.sets.resize(self.sets.len().max(most_sets), (0, 0, 0));
        self.count = 0;
    }

    #[inline(always)]
    fn note(&mut self, first: usize, block: usize, set: u32) {
        self.sets[self.count] = (first as u32, (block * BLOCK) as u32, set);
        self.count += usize::from(set != 0);
    }

    /// Takes one pair from each set in turn, so that no branch depends on the size of a set.
    #[inline(always)]
    fn finish(&mut self) -> &[[u32; 2]] {
        self.list.clear();
        while self.count > 0 {
            for at in 0..std::mem::take(&mut self.count) {
                let (first, base, set) = self.sets[at];
                self.list.push([first, base + set.trailing_zeros()]);
                self.note(first as usize, base as usize / BLOCK, set & (set - 1));
            }
        }
        &self.list
    }
}

/// The buffers of a search, which the next search reuses.
#[derive(Default)]
pub(crate) struct LeafSearch {
    masks: [Masks; 2],
    pairs: Pairs,
    sides: [Side; 2],
    /// The pairs of candidates that may still be pseudoforests.
    tests: Vec<([u32; 2], Peeling<u64>)>,
    forests: Vec<[u32; 2]>,
}

impl LeafSearch {
    #[inline(always)]
    pub(super) fn run<M, C, H, S, D, T>(
        &mut self,
        keys: &[Signature],
        shape: LeafShape,
        salt: u32,
        found: &mut Vec<Solution>,
        kernels: Kernels<M, C, H, S, D, T>,
    ) where
        M: Fn(&Edges, usize, u32, u32) -> [u32; BLOCK],
        C: Fn(&[u32; BLOCK], u32) -> u32,
        H: Fn(&Edges, u32, [u32; 2]) -> Hits,
        S: Fn(&Hits, u64) -> (u64, u32),
        D: Fn(&[u64; BLOCK], u64) -> u32,
        T: Fn(&mut [u64], &mut [u64]),
    {
        let edges = Edges::new(keys, salt);
        let half = keys.len() / 2;
        for side in 0..2 {
            let fields = [seed_field(shape.seed_bits, side, 0), seed_field(shape.seed_bits, side, 1)];
            self.pair_fields(&edges, side, [1 << fields[0].1, 1 << fields[1].1], &kernels.masks, &kernels.covering);
            let Side { seeds, hits, alone } = &mut self.sides[side as usize];
            let pairs = self.pairs.finish();
            seeds.clear();
            hits.clear();
            alone.clear();
            for &pair in pairs {
                seeds.push(pair[0] << fields[0].0 | pair[1] << fields[1].0);
                hits.push((kernels.hits)(&edges, side, pair));
            }
            for hits in hits {
                alone.push((kernels.survey)(hits, 0).0);
            }
        }
        self.pair_sides(&kernels.disjoint);
        self.keep_pseudoforests((SLOTS - half) as u32, &kernels.survey);

        let [left, right] = &self.sides;
        for &[a, b] in &self.forests {
            let (seed, limit) = (left.seeds[a as usize] | right.seeds[b as usize], found.len() + MAX_SOLUTIONS);
            let slots = [0, 1].map(|side| edges.slots(side, seed, shape));
            let keys =
                (0..keys.len()).map(|key| (edges.edge(key).row(), slots.each_ref().map(|side| side[key] as usize)));
            gf2::orient(keys, shape.retrieval_bits, &kernels.triangulate, |vector| {
                found.push(Solution { seed, vector });
                found.len() < limit
            });
        }
    }

    /// Collects the pairs of field values that hit every slot of a side. `counts` is the number of values of each
    /// field.
    #[inline(always)]
    fn pair_fields(
        &mut self,
        edges: &Edges,
        side: u32,
        counts: [usize; 2],
        masks: &impl Fn(&Edges, usize, u32, u32) -> [u32; BLOCK],
        covering: &impl Fn(&[u32; BLOCK], u32) -> u32,
    ) {
        for (class, count) in counts.into_iter().enumerate() {
            for block in 0..count.div_ceil(BLOCK) {
                self.masks[class][block] = masks(edges, class, side, (block * BLOCK) as u32);
            }
        }
        let every_slot = u32::MAX >> (32 - edges.half());
        let in_range = counts.map(|count| u32::MAX >> BLOCK.saturating_sub(count));
        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.start(counts[0] * counts[1].div_ceil(BLOCK));
        for block in 0..counts[1].div_ceil(BLOCK) {
            let seconds = self.masks[1][block];
            for (run, firsts) in self.masks[0][..counts[0].div_ceil(BLOCK)].iter().enumerate() {
                // For each first field, the second ones that fail to complete it. Most first fields have no partner.
                let mut failing = [u32::MAX; BLOCK];
                for (failing, &mask) in failing.iter_mut().zip(firsts) {
                    *failing = !covering(&seconds, every_slot & !mask);
                }
                let mut paired = !covering(&failing, in_range[1]) & in_range[0];
                while paired != 0 {
                    let first = paired.trailing_zeros() as usize;
                    pairs.note(run * BLOCK + first, block, !failing[first] & in_range[1]);
                    paired &= paired - 1;
                }
            }
        }
        self.pairs = pairs;
    }

    /// Starts a test for each pair of candidates in which no key is alone on both sides.
    #[inline(always)]
    fn pair_sides(&mut self, disjoint: &impl Fn(&[u64; BLOCK], u64) -> u32) {
        let [left, right] = &self.sides;
        self.pairs.start(left.alone.len() * right.alone.len().div_ceil(BLOCK));
        for (block, sets) in right.alone.chunks(BLOCK).enumerate() {
            let mut padded = [0; BLOCK];
            padded[..sets.len()].copy_from_slice(sets);
            for (first, &keys) in left.alone.iter().enumerate() {
                self.pairs.note(first, block, disjoint(&padded, keys) & u32::MAX >> (BLOCK - sets.len()));
            }
        }
        self.tests.clear();
        for &[a, b] in self.pairs.finish() {
            self.tests.push(([a, b], Peeling::new([left.alone[a as usize], right.alone[b as usize]])));
        }
    }

    /// Advances all the tests together, one step at a time. A single test would stall on its own results and mispredict
    /// its branches.
    #[inline(always)]
    fn keep_pseudoforests(&mut self, unused_slots: u32, survey: &impl Fn(&Hits, u64) -> (u64, u32)) {
        self.forests.clear();
        let (mut tests, mut side) = (&mut self.tests[..], 0);
        while !tests.is_empty() {
            let (hits, mut kept) = (&self.sides[side].hits[..], 0);
            for at in 0..tests.len() {
                let (pair, mut peeling) = tests[at];
                let candidate = if side == 0 { pair[0] } else { pair[1] };
                let (alone, empty) = survey(&hits[candidate as usize], peeling.placed);
                let Verdict { possible, certain } = peeling.step((alone, empty - unused_slots));
                if possible & certain {
                    self.forests.push(pair);
                }
                tests[kept] = (pair, peeling);
                kept += usize::from(possible & !certain);
            }
            (tests, side) = (&mut tests[..kept], side ^ 1);
        }
    }
}
