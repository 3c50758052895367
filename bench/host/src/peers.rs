//! The peers, each with its default settings.

use std::collections::HashMap;

use anyhow::Result;
use ph::BuildDefaultSeededHasher;
use ph::phast::{DefaultCompressedArray, Function, Params, SeedOnly, bits_per_seed_to_100_bucket_size};
use ph::seeds::Bits8;
use ptr_hash::{DefaultPtrHash, PtrHashParams};

use crate::heap;
use crate::keys::Key;
use crate::measure::{self, Figures};

/// The value that boomphf's documentation suggests.
const BOOMPHF_GAMMA: f64 = 1.7;

fn run<K, T>(keys: &[K], build: impl Fn() -> T, index_of: impl Fn(&T, &K) -> usize) -> Result<Figures> {
    let (table, figures) = measure::build(keys.len(), || (), |()| Ok(build()))?;
    let lookup = measure::lookups(keys, |key| index_of(&table, key))?;
    Ok(Figures { lookup, bytes: heap::size_of(table), ..figures })
}

pub fn phast<'a>(keys: &[impl Key<'a>], threads: usize) -> Result<Figures> {
    let params = Params::new(Bits8, bits_per_seed_to_100_bucket_size(8));
    let build = || -> Function<Bits8, SeedOnly, DefaultCompressedArray> {
        Function::with_slice_p_threads_hash_sc(keys, &params, threads, BuildDefaultSeededHasher::default(), SeedOnly)
    };
    run(keys, build, |table, key| table.get(key))
}

pub fn ptrhash<'a, K: Key<'a>>(keys: &[K]) -> Result<Figures> {
    run(keys, || DefaultPtrHash::<K::PtrHasher, K>::new(keys, PtrHashParams::default()), |table, key| table.index(key))
}

pub fn boomphf<'a>(keys: &[impl Key<'a>], threads: usize) -> Result<Figures> {
    let build = || match threads {
        1 => boomphf::Mphf::new(BOOMPHF_GAMMA, keys),
        _ => boomphf::Mphf::new_parallel(BOOMPHF_GAMMA, keys, None),
    };
    run(keys, build, |table, key| table.hash(key) as usize)
}

/// Only its hash function, without the array of entries.
pub fn phf<'a>(keys: &[impl Key<'a>]) -> Result<Figures> {
    let build = || {
        let state = phf_generator::generate_hash(keys);
        (state.key, state.disps)
    };
    run(keys, build, |(seed, displacements), key| {
        phf_shared::get_index(&phf_shared::hash(key, seed), displacements, keys.len()) as usize
    })
}

/// It borrows string keys, so their text is not in its size.
pub fn hashmap<'a, K: Key<'a>>(keys: &[K]) -> Result<Figures> {
    run(keys, || keys.iter().copied().zip(0..).collect::<HashMap<K, u32>>(), |table, key| table[key] as usize)
}
