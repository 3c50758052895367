//! Builds the minimal perfect hash: signatures, a partition into leaves, their chains, and the remap list.

mod chain;
mod flat;
mod rs;
mod signatures;
mod sort;
mod splits;
#[cfg(test)]
mod tests;
mod thresholds;
mod tuning;

use std::sync::atomic::{AtomicUsize, Ordering};

use morphishash::AnyLayout;
use morphishash::raw::{self, Frame, Index, IndexHeader, MAX_KEYS, MULTIPLIER, Signature, Subject, mix};
use zerocopy::IntoBytes;

use crate::encode::{Contents, Sections};
use crate::keys::Keys;
use crate::options::Progress;
use crate::parallel::{self, BATCH};
use crate::search::Cpu;
use crate::values::Values;
use crate::{Error, Layout, Options, Setting};

/// The seeds after which a build gives up. One fails about once in 4,000 builds of 100 million keys.
const MAX_SEEDS: u32 = 64;
/// A small flat table is placed under several seeds, of which the best is solved: up to this many, and this many keys in all.
const MAX_PLACEMENTS: (usize, usize) = (16, 100_000);

/// What the steps of a build share.
struct Work<'a> {
    threads: usize,
    cpu: Cpu,
    progress: Option<&'a Progress>,
    solved: AtomicUsize,
    /// The leaf searches so far: a measure of work that does not depend on the machine.
    searches: AtomicUsize,
}

impl<'a> Work<'a> {
    #[inline]
    fn new(options: &'a Options) -> Self {
        let (threads, progress) = (options.thread_count(), options.progress.as_ref());
        Self { threads, cpu: Cpu::detect(), progress, solved: 0.into(), searches: 0.into() }
    }

    #[inline]
    fn advance(&self, slots: usize, total: usize) {
        let solved = self.solved.fetch_add(slots, Ordering::Relaxed) + slots;
        if let Some(Progress(report)) = self.progress {
            report(solved.min(total) as u64, total as u64);
        }
    }
}

/// A layout's sections, which give each key its own slot.
struct Solved {
    sections: Sections,
    slots: u32,
    /// The slots that no key has.
    empty: Vec<u32>,
}

#[inline]
fn seed_of(attempt: u32) -> u32 {
    mix(attempt.wrapping_mul(MULTIPLIER))
}

/// A made-up key for the hole at this place among all slots. No build has the seed 0.
#[inline]
fn padding(place: usize) -> Signature {
    Signature::of_integer(place as u64, 0)
}

/// An encoded index.
pub(crate) struct BuiltIndex {
    pub(crate) sections: Sections,
    /// The number of keys that it holds.
    pub(crate) keys: usize,
    /// The seed of their signatures.
    pub(crate) seed: u32,
    /// The rows that repeat a key and are left out, rising.
    dropped: Vec<u32>,
}

impl BuiltIndex {
    /// Builds an index with the options' layout, effort, threads and rule for duplicates, which may compare `values`.
    #[inline]
    pub(crate) fn new(options: &Options, keys: Keys<'_>, values: Option<&Values>) -> Result<Self, Error> {
        Self::with(options, keys, values, &Work::new(options))
    }

    #[inline]
    fn with(options: &Options, keys: Keys<'_>, values: Option<&Values>, work: &Work<'_>) -> Result<Self, Error> {
        if keys.len() > MAX_KEYS as usize {
            return Err(Error::TooManyKeys(keys.len()));
        }
        check_options(options, keys.len())?;
        let placements = (MAX_PLACEMENTS.1 / keys.len().max(1)).clamp(1, MAX_PLACEMENTS.0);
        let mut placed = Vec::new();
        for seed in (1..=MAX_SEEDS).map(seed_of) {
            let Some(signatures) =
                signatures::collect(keys, values, seed, options.on_duplicate.unwrap_or_default(), work.threads)?
            else {
                continue;
            };
            let count = signatures.sorted.len();
            let (seed, layout, solved) = match options.layout {
                Layout::Rs => {
                    (seed, raw::rs::CODE, rs::solve(work, &tuning::tree_header(options, count)?, signatures.sorted))
                }
                Layout::Flat => {
                    placed.extend(flat::Layers::new(signatures.sorted, work.threads).map(|layers| (seed, layers)));
                    if placed.len() < placements && !placed.last().is_some_and(|(_, layers)| layers.is_one_layer()) {
                        continue;
                    }
                    let Some((seed, best)) = placed.drain(..).min_by_key(|(_, layers)| layers.cost()) else { continue };
                    (seed, raw::flat::CODE, best.solve(work))
                }
            };
            if let Some(solved) = solved {
                let header = IndexHeader { keys: (count as u32).into(), seed: seed.into() };
                return Ok(Self {
                    sections: encode(header, layout, solved),
                    keys: count,
                    seed,
                    dropped: signatures.dropped,
                });
            }
        }
        Err(Error::NoIndex(MAX_SEEDS))
    }

    /// Calls `work` on batches of the rows that are kept, to append a result for each, and gives the results in order.
    pub(crate) fn map_rows(
        &self,
        threads: usize,
        work: impl Fn(&[u32], &mut Vec<u32>) + Sync,
    ) -> impl Iterator<Item = u32> {
        let batches = parallel::map(threads, parallel::ranges(self.keys, BATCH), |ranks| {
            let rows: Vec<u32> = self.rows_from(ranks.start).take(ranks.len()).map(|row| row as u32).collect();
            let mut results = Vec::with_capacity(rows.len());
            work(&rows, &mut results);
            results
        });
        batches.into_iter().flatten()
    }

    /// The rows that are kept, rising, less the first `skip` of them.
    #[inline]
    pub(crate) fn rows_from(&self, skip: usize) -> impl Iterator<Item = usize> {
        // The dropped row at place `at` has `row - at` kept rows before it, and that never falls.
        let (mut before, mut after) = (0, self.dropped.len());
        while before < after {
            let at = before.midpoint(after);
            if self.dropped[at] as usize - at <= skip { before = at + 1 } else { after = at }
        }
        let mut dropped = self.dropped[before..].iter().peekable();
        (skip + before..self.keys + self.dropped.len()).filter(move |&row| dropped.next_if_eq(&&(row as u32)).is_none())
    }

    /// The number of kept rows before this one.
    #[inline]
    pub(crate) fn rank_of(&self, row: u32) -> u32 {
        row - self.dropped.partition_point(|&dropped| dropped < row) as u32
    }

    /// The index alone, framed so that the reader opens it.
    #[inline]
    fn bare_blob(&self) -> Result<Vec<u8>, Error> {
        let none = raw::NO_VALUES;
        let contents = Contents { kind: raw::kind::TABLE, key_type: none, value_type: none, key_format: 0, check: 0 };
        self.sections.clone().into_blob(contents)
    }

    /// For each slot, the row of the key that has it, as the reader finds.
    #[inline]
    pub(crate) fn rows_by_slot(&self, keys: Keys<'_>, threads: usize) -> Result<Vec<u32>, Error> {
        let blob = self.bare_blob()?;
        let index =
            Frame::open(&blob).and_then(|mut frame| Index::open::<AnyLayout>(&mut frame)).map_err(Error::Unreadable)?;
        let slots = self.map_rows(threads, |rows, slots| {
            let signature = |at: usize| keys.signature(rows[at] as usize, self.seed);
            index.prefetching::<AnyLayout>(rows.len(), signature, |_, key| {
                slots.push(index.slot::<AnyLayout>(key).unwrap_or(0))
            });
        });
        let mut rows = vec![0; self.keys];
        slots.zip(self.rows_from(0)).for_each(|(slot, row)| rows[slot as usize] = row as u32);
        Ok(rows)
    }
}

/// Refuses options that cannot build an index of this many keys, before any work is done.
///
/// # Errors
///
/// If an option is out of range, does not apply to the layout, or would make the search take hours.
#[inline]
pub fn check_options(options: &Options, keys: usize) -> Result<(), Error> {
    match options.layout {
        Layout::Rs => tuning::tree_header(options, keys).map(drop),
        Layout::Flat => options.refuse("the flat layout", &[Setting::LeafShape]),
    }
}

/// Puts the header before a layout's sections and the remap list after them.
#[inline]
fn encode(header: IndexHeader, layout: u8, Solved { sections: partition, slots, mut empty }: Solved) -> Sections {
    let keys = header.keys.get();
    empty.sort_unstable();
    let (free, unused) = empty.split_at(empty.partition_point(|&slot| slot < keys));
    let mut next_free = free.iter();
    // A slot that no key has may lead anywhere, so it takes a value that does not widen the list.
    let target = |slot| if unused.binary_search(&slot).is_ok() { free.first() } else { next_free.next() };
    let remap: Vec<u64> = (keys..slots).map(target).map(|slot| slot.map_or(0, |&slot| slot.into())).collect();

    let mut sections = Sections::default();
    sections.bytes(Subject::INDEX, layout, header.as_bytes());
    sections.append(&partition);
    sections.integers(Subject::REMAP, remap.iter().copied());
    sections
}
