//! Finds the chain of split seeds for a segment of buckets, and so brings each leaf's keys together.

use morphishash::raw::Signature;
use morphishash::raw::rs::{Geometry, Node, SALT_BITS, split_hash};

use crate::encode::bits::BitWriter;
use crate::search::Cpu;

/// After this many tries for each split, a chain fails and the build tries its next seed. The setting with the least
/// slack needs a few hundred.
const MAX_TRIES_PER_SPLIT: usize = 100_000;

/// A node to split, and the bits of its seed that no earlier seed has fixed.
struct Split {
    node: Node,
    /// The number of keys that go left.
    left: u32,
    fresh_bits: u32,
}

/// The seeds of a segment, in stream order.
pub(super) struct Seeds {
    splits: Vec<Split>,
    seeds: Vec<u32>,
}

impl Seeds {
    #[inline]
    pub(super) fn write(&self, stream: &mut BitWriter) {
        for (split, seed) in self.splits.iter().zip(&self.seeds) {
            let inherited = SALT_BITS - split.fresh_bits;
            stream.pad_to(split.node.seed_position() + inherited as usize);
            stream.push((seed >> inherited).into(), split.fresh_bits);
        }
    }
}

#[inline]
fn plan(geometry: &Geometry, node: Node, splits: &mut Vec<Split>) {
    if node.borders > 0 {
        let [left, right] = geometry.children(node);
        let advance = splits.last().map_or(usize::MAX, |last| node.seed_position() - last.node.seed_position());
        splits.push(Split { node, left: left.size(), fresh_bits: advance.min(SALT_BITS as usize) as u32 });
        plan(geometry, left, splits);
        plan(geometry, right, splits);
    }
}

/// Splits the buckets `roots`, whose keys are `keys` from rank `first_rank` on, and reorders the keys to match.
#[inline]
pub(super) fn solve(
    cpu: Cpu,
    geometry: &Geometry,
    roots: &[Node],
    first_rank: u32,
    keys: &mut [Signature],
) -> Option<Seeds> {
    let mut splits = Vec::new();
    roots.iter().for_each(|&root| plan(geometry, root, &mut splits));
    let (mut highs, mut lows): (Vec<u32>, Vec<u32>) = keys.iter().map(|key| (key.high, key.low)).unzip();
    let mut spill = vec![Signature::default(); roots.iter().map(Node::size).max().unwrap_or(0) as usize];
    // For each split on the path, its seed and the next value of its fresh bits to try.
    let (mut seeds, mut next) = (vec![0; splits.len()], vec![0; splits.len() + 1]);
    let (mut at, mut budget) = (0, (splits.len() + 1) * MAX_TRIES_PER_SPLIT);
    while let Some(&Split { node, left, fresh_bits }) = splits.get(at) {
        let ranks = (node.start - first_rank) as usize..(node.end - first_rank) as usize;
        let (highs, lows) = (&mut highs[ranks.clone()], &mut lows[ranks]);
        // The hashes below this are those that the reader scales to less than `left`.
        let bound = (left << 16).div_ceil(node.size()) << 16;
        let inherited = at.checked_sub(1).map_or(0, |before| seeds[before] >> fresh_bits);
        let seed_with = |fresh: u32| inherited | fresh << (SALT_BITS - fresh_bits);
        let found =
            (next[at]..1 << fresh_bits).find(|&fresh| cpu.count_below(highs, lows, seed_with(fresh), bound) == left);
        budget = budget.checked_sub((found.unwrap_or(1 << fresh_bits) - next[at]) as usize + 1)?;
        if let Some(fresh) = found {
            seeds[at] = seed_with(fresh);
            partition(highs, lows, seeds[at], bound, &mut spill);
            (next[at], next[at + 1]) = (fresh + 1, 0);
            at += 1;
        } else {
            at = at.checked_sub(1)?;
        }
    }
    for (key, (high, low)) in keys.iter_mut().zip(highs.into_iter().zip(lows)) {
        *key = Signature { high, low };
    }
    Some(Seeds { splits, seeds })
}

/// Moves the keys that go left to the front, with no branch to mispredict.
#[inline]
fn partition(highs: &mut [u32], lows: &mut [u32], seed: u32, bound: u32, spill: &mut [Signature]) {
    let mut left = 0;
    for at in 0..highs.len() {
        let key = Signature { high: highs[at], low: lows[at] };
        (highs[left], lows[left], spill[at - left]) = (key.high, key.low, key);
        left += usize::from(split_hash(key, seed) < bound);
    }
    for ((high, low), key) in highs[left..].iter_mut().zip(&mut lows[left..]).zip(spill) {
        (*high, *low) = (key.high, key.low);
    }
}
