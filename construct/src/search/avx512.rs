//! The search's kernels in AVX-512, for leaves of the full size. A test checks them against the portable ones.

use std::arch::x86_64::*;

use morphishash::raw::{Edge, Signature};
use zerocopy::transmute;

use super::kernels::{BLOCK, Edges, Hits, KEYS, Kernels, SLOTS};
use super::leaf::LeafSearch;
use super::record::{LeafShape, Solution};

/// The number of 32-bit lanes in a vector.
const LANES: usize = 16;
/// The shift that turns a hash into a slot of a side.
const TO_SLOT: u32 = u32::BITS - SLOTS.ilog2();

#[inline]
pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,popcnt")]
pub(super) fn solve_leaf(
    search: &mut LeafSearch,
    keys: &[Signature; KEYS],
    shape: LeafShape,
    salt: u32,
    found: &mut Vec<Solution>,
) {
    let kernels = Kernels {
        masks: |edges: &Edges, class, side, first| masks(edges, class, side, first),
        covering: |masks: &[u32; BLOCK], slots| covering(masks, slots),
        hits: |edges: &Edges, side, fields| hits(edges, side, fields),
        survey: |hits: &Hits, placed| survey(hits, placed),
        disjoint: |sets: &[u64; BLOCK], keys| disjoint(sets, keys),
        triangulate: |rows: &mut [u64], rhs: &mut [u64]| triangulate(rows, rhs),
    };
    search.run(keys, shape, salt, found, kernels);
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(word: u32) -> __m512i {
    _mm512_set1_epi32(word as i32)
}

/// Uses one lane for each field. A key's hashes under successive fields are evenly spaced, so one
/// multiplication is enough.
#[inline]
#[target_feature(enable = "avx512f")]
fn masks(edges: &Edges, class: usize, side: u32, first: u32) -> [u32; BLOCK] {
    const FIELD: u32 = Edge::steps(0, 1) - Edge::steps(0, 0);
    let lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    let steps = _mm512_add_epi32(splat(Edge::steps(side, first)), _mm512_mullo_epi32(lanes, splat(FIELD)));
    let mask_of = |hashes| _mm512_sllv_epi32(splat(1), _mm512_srli_epi32::<TO_SLOT>(hashes));
    let [mut low, mut high] = [_mm512_setzero_si512(); BLOCK / LANES];
    for key in edges.class(class) {
        let step = splat(edges.steps[key]);
        let stride = _mm512_slli_epi32::<{ (FIELD * LANES as u32).ilog2() }>(step);
        let hashes = _mm512_add_epi32(_mm512_mullo_epi32(step, steps), splat(edges.starts[key]));
        low = _mm512_or_si512(low, mask_of(hashes));
        high = _mm512_or_si512(high, mask_of(_mm512_add_epi32(hashes, stride)));
    }
    transmute!([low, high])
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn covering(masks: &[u32; BLOCK], slots: u32) -> u32 {
    let [low, high]: [__m512i; BLOCK / LANES] = transmute!(*masks);
    let covers = |masks| u32::from(_mm512_testn_epi32_mask(_mm512_xor_si512(masks, splat(u32::MAX)), splat(slots)));
    _mm512_kunpackw(covers(high), covers(low))
}

/// Turns each key's slot into five sets of keys, one for each bit of the slot, and intersects those for each slot.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512dq")]
fn hits(edges: &Edges, side: u32, fields: [u32; 2]) -> Hits {
    let starts: [__m512i; KEYS / LANES] = transmute!(edges.starts);
    let steps: [__m512i; KEYS / LANES] = transmute!(edges.steps);
    let (first, second) = (splat(Edge::steps(side, fields[0])), splat(Edge::steps(side, fields[1])));
    let slots_of = |at: usize| {
        // The class is the top bit of the start.
        let count = _mm512_mask_blend_epi32(_mm512_movepi32_mask(starts[at]), first, second);
        _mm512_srli_epi32::<TO_SLOT>(_mm512_add_epi32(_mm512_mullo_epi32(steps[at], count), starts[at]))
    };
    // Packing interleaves the four vectors in runs of four keys, which the permutation undoes.
    let packed =
        _mm512_packs_epi16(_mm512_packs_epi32(slots_of(0), slots_of(1)), _mm512_packs_epi32(slots_of(2), slots_of(3)));
    let slots =
        _mm512_permutexvar_epi32(_mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), packed);
    let keys_with = |bit: u32| _mm512_set1_epi64(_mm512_test_epi8_mask(slots, _mm512_set1_epi8(1 << bit)) as i64);

    // Lane `i` keeps the keys whose slot has `i` in its lowest three bits.
    let bit_0 = _mm512_xor_si512(keys_with(0), _mm512_setr_epi64(-1, 0, -1, 0, -1, 0, -1, 0));
    let bit_1 = _mm512_xor_si512(keys_with(1), _mm512_setr_epi64(-1, -1, 0, 0, -1, -1, 0, 0));
    let bit_2 = _mm512_xor_si512(keys_with(2), _mm512_setr_epi64(-1, -1, -1, -1, 0, 0, 0, 0));
    let divide = |keys, bit| [_mm512_andnot_si512(bit, keys), _mm512_and_si512(bit, keys)];
    let [lower, upper] = divide(_mm512_and_si512(_mm512_and_si512(bit_0, bit_1), bit_2), keys_with(4));
    transmute!([divide(lower, keys_with(3)), divide(upper, keys_with(3))])
}

#[inline]
#[target_feature(enable = "avx512f")]
fn survey(hits: &Hits, placed: u64) -> (u64, u32) {
    let hits: [__m512i; SLOTS / 8] = transmute!(*hits);
    let (placed, minus_one) = (_mm512_set1_epi64(placed as i64), _mm512_set1_epi64(-1));
    let [mut alone, mut empty] = [_mm512_setzero_si512(); 2];
    for keys in hits {
        let keys = _mm512_andnot_si512(placed, keys);
        let is_single = _mm512_testn_epi64_mask(keys, _mm512_add_epi64(keys, minus_one));
        alone = _mm512_mask_or_epi64(alone, is_single, alone, keys);
        empty = _mm512_mask_sub_epi64(empty, _mm512_testn_epi64_mask(keys, keys), empty, minus_one);
    }
    // A key has one slot on a side, so adding the lanes gives the union of their sets. One sum computes both results.
    let sums = _mm512_add_epi64(_mm512_unpacklo_epi64(alone, empty), _mm512_unpackhi_epi64(alone, empty));
    let sums = _mm256_add_epi64(_mm512_castsi512_si256(sums), _mm512_extracti64x4_epi64::<1>(sums));
    let [alone, empty]: [u64; 2] =
        transmute!(_mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums)));
    (alone, empty as u32)
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn disjoint(sets: &[u64; BLOCK], keys: u64) -> u32 {
    let [a, b, c, d]: [__m512i; BLOCK / 8] = transmute!(*sets);
    let apart = |sets| u16::from(_mm512_testn_epi64_mask(sets, _mm512_set1_epi64(keys as i64)));
    _mm512_kunpackw(_mm512_kunpackb(apart(d), apart(c)).into(), _mm512_kunpackb(apart(b), apart(a)).into())
}

/// The whole system stays in registers, eight equations to each.
#[inline]
#[target_feature(enable = "avx512f")]
fn triangulate(rows: &mut [u64], rhs: &mut [u64]) {
    let load =
        |words: &[u64]| -> [__m512i; KEYS / 8] { transmute!(*words.first_chunk::<KEYS>().expect("a full leaf")) };
    let words = |vectors: [__m512i; KEYS / 8]| -> [u64; KEYS] { transmute!(vectors) };
    let (mut all_rows, mut all_rhs) = (load(rows), load(rhs));
    for vector in 0..KEYS / 8 {
        for lane in 0..8 {
            let pick = |words| _mm512_permutexvar_epi64(_mm512_set1_epi64(lane), words);
            let (row, value) = (pick(all_rows[vector]), pick(all_rhs[vector]));
            let pivot = _mm512_and_si512(row, _mm512_sub_epi64(_mm512_setzero_si512(), row));
            for below in vector..KEYS / 8 {
                let later_lanes = if below == vector { 0xfe << lane } else { 0xff };
                let has_pivot = _mm512_mask_test_epi64_mask(later_lanes, all_rows[below], pivot);
                all_rows[below] = _mm512_mask_xor_epi64(all_rows[below], has_pivot, all_rows[below], row);
                all_rhs[below] = _mm512_mask_xor_epi64(all_rhs[below], has_pivot, all_rhs[below], value);
            }
        }
    }
    rows.copy_from_slice(&words(all_rows));
    rhs.copy_from_slice(&words(all_rhs));
}
