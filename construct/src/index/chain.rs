//! Chains of leaf records. Each record salts the next, so a leaf with no solution sends the search back a leaf.

use std::sync::atomic::Ordering;

use morphishash::raw::{Edge, Signature};

use super::Work;
use crate::parallel;
use crate::search::{LeafSearch, LeafShape, Solution};

/// After this many searches for each leaf, a chain fails and the build tries its next seed. The setting with the least
/// slack needs about 20.
const MAX_SEARCHES_PER_LEAF: usize = 500;
/// Short chains vary more, and so get this many extra searches.
const SPARE_SEARCHES: usize = 20_000;

/// A solved segment.
pub(super) struct Chain {
    /// The salt of each leaf. The first is stored before the records.
    pub(super) salts: Vec<u32>,
    pub(super) records: Vec<Solution>,
}

/// How a layout chains its leaves. A leaf's salt is the last `salt_bits` of a stream that holds the segment's first salt
/// and then each record's seed and vector.
pub(super) struct Chains<'a> {
    pub(super) leaf_size: usize,
    pub(super) segment_leaves: usize,
    pub(super) salt_bits: u32,
    /// The shape of a leaf, by its place in its segment.
    pub(super) shape_of: &'a (dyn Fn(usize) -> LeafShape + Sync),
}

impl Chains<'_> {
    /// Solves the leaves, which are runs of keys in `segments`. Also returns the slots that the dummy keys get, whose
    /// positions in the segments are `holes`.
    #[inline]
    pub(super) fn solve(
        &self,
        work: &Work<'_>,
        segments: &[&[Signature]],
        holes: &[u32],
    ) -> Option<(Vec<Chain>, Vec<u32>)> {
        let slots = segments.iter().map(|segment| segment.len()).sum();
        let chains = parallel::map(work.threads, segments.iter(), |segment| {
            let chain = self.solve_segment(work, segment);
            work.advance(segment.len(), slots);
            chain
        });
        let chains: Vec<Chain> = chains.into_iter().collect::<Option<_>>()?;
        let slot_of = |&place: &u32| {
            let leaf = place as usize / self.leaf_size;
            let (segment, at) = (leaf / self.segment_leaves, leaf % self.segment_leaves);
            let chain = &chains[segment];
            let edge =
                Edge::new(segments[segment][place as usize % (self.segment_leaves * self.leaf_size)], chain.salts[at]);
            (leaf * self.leaf_size) as u32 + chain.records[at].slot(edge, (self.shape_of)(at), self.leaf_size)
        };
        let empty = holes.iter().map(slot_of).collect();
        Some((chains, empty))
    }

    #[inline]
    fn solve_segment(&self, work: &Work<'_>, keys: &[Signature]) -> Option<Chain> {
        let leaves = keys.len() / self.leaf_size;
        let mut search = LeafSearch::default();
        let (mut records, mut salts) = (vec![Solution::default(); leaves], vec![0; leaves + 1]);
        // A stack of the solutions that have not been tried, and the position in it at which each leaf's solutions
        // begin.
        let (mut untried, mut marks) = (Vec::new(), Vec::new());
        for searches in 0..=leaves * MAX_SEARCHES_PER_LEAF + SPARE_SEARCHES {
            let leaf = marks.len();
            if leaf == leaves {
                work.searches.fetch_add(searches, Ordering::Relaxed);
                return Some(Chain { salts, records });
            }
            marks.push(untried.len());
            let leaf_keys = &keys[leaf * self.leaf_size..][..self.leaf_size];
            work.cpu.solve_leaf(&mut search, leaf_keys, (self.shape_of)(leaf), salts[leaf], &mut untried);
            while marks.last() == Some(&untried.len()) {
                marks.pop();
            }
            if let Some(record) = untried.pop() {
                let leaf = marks.len() - 1;
                records[leaf] = record;
                salts[leaf + 1] = next_salt(salts[leaf], self.salt_bits, record, (self.shape_of)(leaf));
            } else {
                salts[0] = Some(salts[0] + 1).filter(|start| start >> self.salt_bits == 0)?;
            }
        }
        None
    }
}

#[inline]
fn next_salt(salt: u32, salt_bits: u32, record: Solution, shape: LeafShape) -> u32 {
    let bits = u128::from(record.vector) << shape.seed_bits | u128::from(record.seed);
    ((bits << salt_bits | u128::from(salt)) >> (shape.seed_bits + shape.retrieval_bits)) as u32
}
