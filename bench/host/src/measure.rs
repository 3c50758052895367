//! Times builds and lookups, and checks the answers.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::heap;

/// A timed pass of lookups makes about this many, which reach all parts of a table of any size here.
const LOOKUPS: usize = 2_000_000;

/// Work is repeated this often, but not once it has taken this long.
const REPEATS: (usize, Duration) = (7, Duration::from_millis(2500));

/// A contender's figures; times are nanoseconds a key.
#[derive(Default)]
pub struct Figures {
    pub bytes: usize,
    pub peak_bytes: usize,
    pub build: f64,
    pub command: Option<f64>,
    pub lookup: f64,
    pub batch: Option<f64>,
}

/// The last result, and the least time for each of `keys`: noise from the machine only ever adds time. `prepare` is not
/// timed.
pub fn fastest<I, T>(keys: usize, prepare: impl Fn() -> I, mut work: impl FnMut(I) -> Result<T>) -> Result<(T, f64)> {
    let (mut runs, mut total, mut least) = (0, Duration::ZERO, Duration::MAX);
    loop {
        let input = prepare();
        let start = Instant::now();
        let result = black_box(work(input)?);
        let time = start.elapsed();
        (runs, total, least) = (runs + 1, total + time, least.min(time));
        if runs == REPEATS.0 || total > REPEATS.1 {
            return Ok((result, least.as_secs_f64() * 1e9 / keys as f64));
        }
    }
}

/// Builds a table, and fills in its time and its peak memory beyond its input.
pub fn build<I, T>(keys: usize, input: impl Fn() -> I, build: impl Fn(I) -> Result<T>) -> Result<(T, Figures)> {
    let ((table, peak_bytes), build) = fastest(keys, input, |input| {
        let (table, peak_bytes) = heap::peak_of(|| build(input));
        Ok((table?, peak_bytes))
    })?;
    Ok((table, Figures { build, peak_bytes, ..Figures::default() }))
}

/// Checks that the keys map one-to-one onto their indices, then times lookups that do not depend on each other.
pub fn lookups<K>(keys: &[K], index_of: impl Fn(&K) -> usize) -> Result<f64> {
    let mut taken = vec![false; keys.len()];
    for (row, key) in keys.iter().enumerate() {
        let index = index_of(key);
        ensure!(taken.get(index) == Some(&false), "key {row} has the index {index}, which is taken or out of range");
        taken[index] = true;
    }
    passes(keys, |keys| keys.iter().map(&index_of).sum())
}

/// The keys whose lookups are timed.
pub fn timed_keys<K>(keys: &[K]) -> &[K] {
    &keys[..keys.len().min(LOOKUPS)]
}

/// Times a function that looks up many keys and sums their indices.
pub fn passes<K>(keys: &[K], sum_of: impl Fn(&[K]) -> usize) -> Result<f64> {
    let keys = timed_keys(keys);
    let rounds = LOOKUPS / keys.len();
    let pass = |keys| Ok((0..rounds).map(|_| sum_of(black_box(keys))).sum::<usize>());
    Ok(fastest(rounds * keys.len(), || keys, pass)?.1)
}
