//! Hashes that stand in for the truly random functions that the paper assumes.

/// The output for counter `seed` of a SplitMix64 generator (Steele, Lea and Flood) that starts from `key`.
#[inline(always)]
pub(crate) fn hash(key: u64, seed: u64) -> u64 {
    let word = key.wrapping_add(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// A hash below `range`.
#[inline(always)]
pub(crate) fn hash_below(key: u64, seed: u64, range: usize) -> usize {
    (((hash(key, seed) >> 32) * range as u64) >> 32) as usize
}

/// The key's row of `H`. Complementing the key makes this independent of the key's other hashes.
pub(crate) fn row(key: u64, seed: u64) -> u128 {
    u128::from(hash(!key, 2 * seed)) << 64 | u128::from(hash(!key, 2 * seed + 1))
}

/// The bit that a retrieval vector holds for a key.
pub(crate) fn retrieve(key: u64, seed: u64, vector: u128) -> usize {
    (row(key, seed) & vector).count_ones() as usize & 1
}

/// Random keys, the same for the same `stream`.
pub(crate) fn keys(stream: u64, count: usize) -> Vec<u64> {
    (0..count as u64).map(|at| hash(hash(stream, 1), at)).collect()
}
