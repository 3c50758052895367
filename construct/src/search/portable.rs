//! The search's kernels as plain loops, which the compiler vectorises for the target's baseline.

use morphishash::raw::{Signature, rs};

use super::gf2::triangulate;
use super::kernels::{BLOCK, Edges, Hits, Kernels, SLOTS};
use super::leaf::LeafSearch;
use super::pseudoforest;
use super::record::{LeafShape, Solution};

#[inline]
pub(super) fn solve_leaf(
    search: &mut LeafSearch,
    keys: &[Signature],
    shape: LeafShape,
    salt: u32,
    found: &mut Vec<Solution>,
) {
    let survey = |hits: &Hits, placed| pseudoforest::survey(hits, placed);
    search.run(keys, shape, salt, found, Kernels { masks, covering, hits, survey, disjoint, triangulate });
}

#[inline(always)]
fn slot(edges: &Edges, key: usize, side: u32, field: u32) -> u32 {
    edges.edge(key).slot_on_side(side, field, edges.half()) % SLOTS as u32
}

#[inline]
fn masks(edges: &Edges, class: usize, side: u32, first: u32) -> [u32; BLOCK] {
    let mut masks = [0; BLOCK];
    for key in edges.class(class) {
        for (lane, mask) in masks.iter_mut().enumerate() {
            *mask |= 1 << slot(edges, key, side, first + lane as u32);
        }
    }
    masks
}

#[inline]
fn covering(masks: &[u32; BLOCK], slots: u32) -> u32 {
    let mut bits = 0;
    for (lane, mask) in masks.iter().enumerate() {
        bits |= u32::from(slots & !mask == 0) << lane;
    }
    bits
}

#[inline]
fn disjoint(sets: &[u64; BLOCK], keys: u64) -> u32 {
    let mut bits = 0;
    for (lane, set) in sets.iter().enumerate() {
        bits |= u32::from(set & keys == 0) << lane;
    }
    bits
}

#[inline]
fn hits(edges: &Edges, side: u32, fields: [u32; 2]) -> Hits {
    let mut hits = [0; SLOTS];
    for (class, field) in fields.into_iter().enumerate() {
        for key in edges.class(class) {
            hits[slot(edges, key, side, field) as usize] |= 1 << key;
        }
    }
    hits
}

#[inline(always)]
pub(super) fn count_below(highs: &[u32], lows: &[u32], seed: u32, bound: u32) -> u32 {
    let mut count = 0;
    for (&high, &low) in highs.iter().zip(lows) {
        count += u32::from(rs::split_hash(Signature { high, low }, seed) < bound);
    }
    count
}
