//! Times builds and lookups, and checks the answers.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::heap;

/// A timed pass of lookups makes about this many, which reach all parts of a table of any size here. An unoptimised
/// build is only for checking the answers.
const LOOKUPS: usize = if cfg!(debug_assertions) { 1_000 } else { 2_000_000 };
/// The most times that a job runs.
const ROUNDS: usize = 9;
/// A job does not run again once it has taken this long in all.
const BUDGET: Duration = Duration::from_millis(2500);

/// Work that is timed again and again.
pub struct Job<'k> {
    run: Box<dyn FnMut() -> Result<Duration> + 'k>,
    keys: usize,
    least: Duration,
    total: Duration,
}

impl<'k> Job<'k> {
    /// A job that handles this many keys. `prepare` is not timed, and neither is dropping the result.
    pub fn new<I, T>(keys: usize, prepare: impl Fn() -> I + 'k, work: impl Fn(I) -> Result<T> + 'k) -> Self {
        let run = move || {
            let input = prepare();
            let start = Instant::now();
            let _result = black_box(work(input)?);
            Ok(start.elapsed())
        };
        Self { run: Box::new(run), keys, least: Duration::MAX, total: Duration::ZERO }
    }

    /// The nanoseconds for each key in the fastest run. Noise from the machine only ever adds time.
    pub fn nanoseconds(&self) -> f64 {
        self.least.as_secs_f64() * 1e9 / self.keys as f64
    }
}

/// Runs the jobs in turn, so that a slow spell of the machine affects them all alike.
pub fn interleave<'j, 'k: 'j>(jobs: impl Iterator<Item = &'j mut Job<'k>>) -> Result<()> {
    let mut jobs: Vec<_> = jobs.collect();
    for _ in 0..ROUNDS {
        for job in jobs.iter_mut().filter(|job| job.total < BUDGET) {
            let time = (job.run)()?;
            (job.least, job.total) = (job.least.min(time), job.total + time);
        }
    }
    Ok(())
}

/// A contender whose answers have been checked, and what there is to time.
pub struct Entry<'k> {
    /// Without this, the size is what dropping `lookup` frees, as that owns the table.
    pub bytes: Option<usize>,
    pub peak_bytes: usize,
    pub build: Job<'k>,
    pub command: Option<Job<'k>>,
    pub lookup: Job<'k>,
    pub batch: Option<Job<'k>>,
}

/// Builds a table. Also gives the peak memory beyond its input, and the job of building it again.
pub fn build<'k, I, T>(
    keys: usize,
    input: impl Fn() -> I + 'k,
    build: impl Fn(I) -> Result<T> + 'k,
) -> Result<(T, usize, Job<'k>)> {
    let first_input = input();
    let (table, peak_bytes) = heap::peak_of(|| build(first_input));
    Ok((table?, peak_bytes, Job::new(keys, input, build)))
}

/// Checks that the keys map one-to-one onto their indices.
pub fn check<K>(keys: &[K], index_of: impl Fn(&K) -> usize) -> Result<()> {
    let mut taken = vec![false; keys.len()];
    for (row, key) in keys.iter().enumerate() {
        let index = index_of(key);
        ensure!(taken.get(index) == Some(&false), "key {row} has the index {index}, which is taken or out of range");
        taken[index] = true;
    }
    Ok(())
}

/// The keys whose lookups are timed.
pub fn timed_keys<K>(keys: &[K]) -> &[K] {
    &keys[..keys.len().min(LOOKUPS)]
}

/// The job of calling a function that looks up many keys and sums their indices.
pub fn passes<'k, K>(keys: &'k [K], sum_of: impl Fn(&[K]) -> usize + 'k) -> Job<'k> {
    let keys = timed_keys(keys);
    let rounds = LOOKUPS / keys.len();
    Job::new(rounds * keys.len(), || (), move |()| Ok((0..rounds).map(|_| sum_of(black_box(keys))).sum::<usize>()))
}
