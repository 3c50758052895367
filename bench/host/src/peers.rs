//! The peers, each with its default settings.

use std::collections::HashMap;

use anyhow::Result;
use dsi_progress_logger::no_logs;
use ph::BuildDefaultSeededHasher;
use ph::phast::{DefaultCompressedArray, Function, Params, SeedOnly, bits_per_seed_to_100_bucket_size};
use ph::seeds::Bits8;
use ptr_hash::{DefaultPtrHash, PtrHashParams};
use sux::func::PHastR;
use sux::traits::TryIntoUnaligned;

use crate::keys::Key;
use crate::measure::{self, Entry};

/// The value that boomphf's documentation suggests.
const BOOMPHF_GAMMA: f64 = 1.7;

fn enter<'k, K, T: 'k>(
    keys: &'k [K],
    build: impl Fn() -> Result<T> + 'k,
    index_of: impl Fn(&T, &K) -> usize + 'k,
) -> Result<Entry<'k>> {
    let (table, peak_bytes, build) = measure::build(keys.len(), || (), move |()| build())?;
    measure::check(keys, |key| index_of(&table, key))?;
    let lookup = measure::passes(keys, move |keys| keys.iter().map(|key| index_of(&table, key)).sum());
    Ok(Entry { bytes: None, peak_bytes, build, command: None, lookup, batch: None })
}

pub fn phastr<'k, K: Key<'k>>(keys: &'k [K]) -> Result<Entry<'k>> {
    let build = || Ok(PHastR::<K>::try_par_new(keys, no_logs![])?.try_into_unaligned()?);
    enter(keys, build, |table, key| table.get(key))
}

/// Its minimal perfect hash takes 64-bit hashes, so integer keys go in as they are.
pub fn lexindex<'k>(keys: &'k [impl Key<'k>], threads: usize) -> Result<Entry<'k>> {
    let build = move || {
        let hashes: Vec<u64> = keys.iter().map(|key| key.lexindex_hash()).collect();
        Ok(lexindex::Mphf::build_with_threads(&hashes, threads)?)
    };
    enter(keys, build, |table, key| table.index(key.lexindex_hash()) as usize)
}

pub fn phast<'k>(keys: &'k [impl Key<'k>], threads: usize) -> Result<Entry<'k>> {
    let params = Params::new(Bits8, bits_per_seed_to_100_bucket_size(8));
    let build = move || -> Function<Bits8, SeedOnly, DefaultCompressedArray> {
        Function::with_slice_p_threads_hash_sc(keys, &params, threads, BuildDefaultSeededHasher::default(), SeedOnly)
    };
    enter(keys, move || Ok(build()), |table, key| table.get(key))
}

pub fn ptrhash<'k, K: Key<'k>>(keys: &'k [K]) -> Result<Entry<'k>> {
    enter(
        keys,
        || Ok(DefaultPtrHash::<K::PtrHasher, K>::new(keys, PtrHashParams::default())),
        |table, key| table.index(key),
    )
}

pub fn boomphf<'k>(keys: &'k [impl Key<'k>], threads: usize) -> Result<Entry<'k>> {
    let build = move || match threads {
        1 => boomphf::Mphf::new(BOOMPHF_GAMMA, keys),
        _ => boomphf::Mphf::new_parallel(BOOMPHF_GAMMA, keys, None),
    };
    enter(keys, move || Ok(build()), |table, key| table.hash(key) as usize)
}

/// Only its hash function, without the array of entries.
pub fn phf<'k>(keys: &'k [impl Key<'k>]) -> Result<Entry<'k>> {
    let build = || {
        let state = phf_generator::generate_hash(keys);
        (state.key, state.disps)
    };
    enter(
        keys,
        move || Ok(build()),
        |(seed, displacements), key| {
            phf_shared::get_index(&phf_shared::hash(key, seed), displacements, keys.len()) as usize
        },
    )
}

/// It borrows string keys, so their text is not in its size.
pub fn hashmap<'k, K: Key<'k>>(keys: &'k [K]) -> Result<Entry<'k>> {
    enter(keys, || Ok(keys.iter().copied().zip(0..).collect::<HashMap<K, u32>>()), |table, key| table[key] as usize)
}
