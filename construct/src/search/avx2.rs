//! The search's kernels in AVX2. A test checks them against the portable ones, which call the reader's own hashes.

use std::arch::x86_64::*;

use morphishash::raw::{Edge, Signature};
use zerocopy::transmute;

use super::kernels::{BLOCK, Edges, Hits, KEYS, Kernels, SLOTS};
use super::leaf::LeafSearch;
use super::record::{LeafShape, Solution};
use super::{gf2, portable};

/// The number of 32-bit lanes in a vector.
const LANES: usize = 8;

#[inline]
pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn solve_leaf(
    search: &mut LeafSearch,
    keys: &[Signature],
    shape: LeafShape,
    salt: u32,
    found: &mut Vec<Solution>,
) {
    let full = keys.len() == KEYS;
    let kernels = Kernels {
        masks: |edges: &Edges, class, side, first| {
            if full { masks::<true>(edges, class, side, first) } else { masks::<false>(edges, class, side, first) }
        },
        covering: |masks: &[u32; BLOCK], slots| covering(masks, slots),
        hits: |edges: &Edges, side, fields| {
            if full { hits::<true>(edges, side, fields) } else { hits::<false>(edges, side, fields) }
        },
        survey: |hits: &Hits, placed| survey(hits, placed),
        disjoint: |sets: &[u64; BLOCK], keys| disjoint(sets, keys),
        triangulate: |rows: &mut [u64], rhs: &mut [u64]| gf2::triangulate(rows, rhs),
    };
    search.run(keys, shape, salt, found, kernels);
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn count_below(highs: &[u32], lows: &[u32], seed: u32, bound: u32) -> u32 {
    portable::count_below(highs, lows, seed, bound)
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(word: u32) -> __m256i {
    _mm256_set1_epi32(word as i32)
}

/// Scales each hash to a slot of a side, whose size is in each lane of `half`. A full-sized leaf needs only a shift.
#[inline]
#[target_feature(enable = "avx2")]
fn slots<const FULL: bool>(hashes: __m256i, half: __m256i) -> __m256i {
    if FULL {
        _mm256_srli_epi32::<{ 32 - SLOTS.ilog2() as i32 }>(hashes)
    } else {
        _mm256_srli_epi32::<16>(_mm256_mullo_epi32(_mm256_srli_epi32::<16>(hashes), half))
    }
}

/// Packs four vectors of small signed words into one of bytes, in order.
#[inline]
#[target_feature(enable = "avx2")]
fn to_bytes(a: __m256i, b: __m256i, c: __m256i, d: __m256i) -> __m256i {
    let packed = _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
    _mm256_permutevar8x32_epi32(packed, const { transmute!([0_u32, 4, 1, 5, 2, 6, 3, 7]) })
}

/// Uses one lane for each field. A key's hashes under successive fields are evenly spaced, so one
/// multiplication is enough.
#[inline]
#[target_feature(enable = "avx2")]
fn masks<const FULL: bool>(edges: &Edges, class: usize, side: u32, first: u32) -> [u32; BLOCK] {
    const FIELD: u32 = Edge::steps(0, 1) - Edge::steps(0, 0);
    let lanes = const { transmute!([0, FIELD, 2 * FIELD, 3 * FIELD, 4 * FIELD, 5 * FIELD, 6 * FIELD, 7 * FIELD]) };
    let steps = _mm256_add_epi32(splat(Edge::steps(side, first)), lanes);
    let (one, half) = (splat(1), splat(edges.half()));
    let [mut a, mut b, mut c, mut d] = [_mm256_setzero_si256(); BLOCK / LANES];
    for key in edges.class(class) {
        let step = splat(edges.steps[key]);
        let stride = _mm256_slli_epi32::<{ (FIELD * LANES as u32).ilog2() as i32 }>(step);
        let mut hashes = _mm256_add_epi32(_mm256_mullo_epi32(step, steps), splat(edges.starts[key]));
        let mut add_to = |masks: &mut __m256i| {
            *masks = _mm256_or_si256(*masks, _mm256_sllv_epi32(one, slots::<FULL>(hashes, half)));
            hashes = _mm256_add_epi32(hashes, stride);
        };
        add_to(&mut a);
        add_to(&mut b);
        add_to(&mut c);
        add_to(&mut d);
    }
    transmute!([a, b, c, d])
}

#[inline]
#[target_feature(enable = "avx2")]
fn covering(masks: &[u32; BLOCK], slots: u32) -> u32 {
    let [a, b, c, d]: [__m256i; BLOCK / LANES] = transmute!(*masks);
    let (slots, none) = (splat(slots), _mm256_setzero_si256());
    let covers = |masks| _mm256_cmpeq_epi32(_mm256_andnot_si256(masks, slots), none);
    _mm256_movemask_epi8(to_bytes(covers(a), covers(b), covers(c), covers(d))) as u32
}

/// Turns each key's slot into five sets of keys, one for each bit of the slot, and intersects those for each slot.
#[inline]
#[target_feature(enable = "avx2")]
fn hits<const FULL: bool>(edges: &Edges, side: u32, fields: [u32; 2]) -> Hits {
    let starts: [__m256i; KEYS / LANES] = transmute!(edges.starts);
    let steps: [__m256i; KEYS / LANES] = transmute!(edges.steps);
    let (first, second) = (splat(Edge::steps(side, fields[0])), splat(Edge::steps(side, fields[1])));
    let half = splat(edges.half());
    let slots_of = |at: usize| {
        // The class is the top bit of the start, which is the bit that this blend reads.
        let (first, second) = (_mm256_castsi256_ps(first), _mm256_castsi256_ps(second));
        let count = _mm256_castps_si256(_mm256_blendv_ps(first, second, _mm256_castsi256_ps(starts[at])));
        slots::<FULL>(_mm256_add_epi32(_mm256_mullo_epi32(steps[at], count), starts[at]), half)
    };
    let low = to_bytes(slots_of(0), slots_of(1), slots_of(2), slots_of(3));
    let high = to_bytes(slots_of(4), slots_of(5), slots_of(6), slots_of(7));
    let keys_with = |bit: u32| {
        let top_bits = |bytes| u64::from(_mm256_movemask_epi8(_mm256_sllv_epi32(bytes, splat(7 - bit))) as u32);
        _mm256_set1_epi64x((top_bits(low) | top_bits(high) << 32) as i64)
    };

    let every_key = _mm256_set1_epi64x((u64::MAX >> (KEYS - edges.count)) as i64);
    let bit_0 = _mm256_xor_si256(keys_with(0), const { transmute!([-1_i64, 0, -1, 0]) });
    let bit_1 = _mm256_xor_si256(keys_with(1), const { transmute!([-1_i64, -1, 0, 0]) });
    let divide = |keys, bit| [_mm256_andnot_si256(bit, keys), _mm256_and_si256(bit, keys)];
    let (bit_2, bit_3) = (keys_with(2), keys_with(3));
    let quarters = |keys| {
        let [lower, upper] = divide(keys, bit_3);
        [divide(lower, bit_2), divide(upper, bit_2)]
    };
    let [lower, upper] = divide(_mm256_and_si256(_mm256_and_si256(bit_0, bit_1), every_key), keys_with(4));
    transmute!([quarters(lower), quarters(upper)])
}

#[inline]
#[target_feature(enable = "avx2")]
fn survey(hits: &Hits, placed: u64) -> (u64, u32) {
    let hits: [__m256i; SLOTS / 4] = transmute!(*hits);
    let (placed, none) = (_mm256_set1_epi64x(placed as i64), _mm256_setzero_si256());
    let (mut alone, mut empty) = (none, none);
    for keys in hits {
        let keys = _mm256_andnot_si256(placed, keys);
        let others = _mm256_and_si256(keys, _mm256_add_epi64(keys, _mm256_set1_epi64x(-1)));
        alone = _mm256_or_si256(alone, _mm256_and_si256(keys, _mm256_cmpeq_epi64(others, none)));
        empty = _mm256_sub_epi64(empty, _mm256_cmpeq_epi64(keys, none));
    }
    // A key has one slot on a side, so adding the lanes gives the union of their sets. One sum computes both results.
    let sums = _mm256_add_epi64(_mm256_unpacklo_epi64(alone, empty), _mm256_unpackhi_epi64(alone, empty));
    let [alone, empty]: [u64; 2] =
        transmute!(_mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums)));
    (alone, empty as u32)
}

#[inline]
#[target_feature(enable = "avx2")]
fn disjoint(sets: &[u64; BLOCK], keys: u64) -> u32 {
    let sets: [__m256i; BLOCK / 4] = transmute!(*sets);
    let (keys, mut bits) = (_mm256_set1_epi64x(keys as i64), 0);
    for (at, sets) in sets.into_iter().enumerate() {
        let apart = _mm256_cmpeq_epi64(_mm256_and_si256(sets, keys), _mm256_setzero_si256());
        bits |= (_mm256_movemask_pd(_mm256_castsi256_pd(apart)) as u32) << (4 * at);
    }
    bits
}
