//! Rows that are read back from a table, so that `inspect` can build them again with other options.

use morphishash::raw::mix;
use morphishash_construct::cells::{Cell, Cells};
use morphishash_construct::{Blob, Options};

/// The bytes of text that a sample may hold. Compressing them takes about a second.
const MAX_BYTES: usize = 2 << 20;
/// Longer strings are truncated, so that a sample always has room for several rows.
const MAX_STRING_BYTES: usize = MAX_BYTES / 32;
/// Rows are taken in this many runs, because the size of sorted addresses depends on the distances between neighbours.
const RUNS: u32 = 64;

/// Builds a table from a sample of rows. It returns `None` if this kind of table does not support the options.
pub(in crate::cli) type Sample = Box<dyn Fn(&Options) -> Option<Blob>>;

/// Chooses about one row in `step`, and limits the bytes that they hold.
pub(in crate::cli) struct Sampler {
    /// A power of two.
    step: u32,
    bytes_left: usize,
}

impl Sampler {
    /// Calls `take` with ever larger steps, until the sample of a table with this many rows fits.
    pub(in crate::cli) fn fit(rows: usize, max_rows: usize, take: impl Fn(Self) -> Option<Sample>) -> Option<Sample> {
        let [least, most] = [rows.div_ceil(max_rows), rows].map(|step| step.next_power_of_two().ilog2());
        (least..=most.min(u32::BITS - 1)).find_map(|log| take(Self { step: 1 << log, bytes_left: MAX_BYTES }))
    }

    /// The rows to take, of this many.
    pub(super) fn rows(&self, count: u32) -> impl Iterator<Item = u32> + use<> {
        let (step, run) = (self.step, (count / self.step / RUNS).max(1));
        (0..count).filter(move |row| row / run % step == 0)
    }

    /// The key that stands for an integer key in the sample, or `None` if the key is left out.
    ///
    /// The fast layout stores fewer bits of a key the denser the keys are. So each group of `step` consecutive integers
    /// becomes one integer, which is a key if one pseudo-random member of the group is. That preserves the density.
    pub(super) fn integer_key(&self, key: u64) -> Option<u64> {
        let (group, member) = (key / u64::from(self.step), key as u32 % self.step);
        let hash = mix(mix(group as u32) ^ (group >> 32) as u32);
        (u64::from(member) == (u64::from(hash) * u64::from(self.step)) >> 32).then_some(group)
    }

    /// Counts bytes against the limit, and returns `None` if they exceed it.
    pub(super) fn spend(&mut self, bytes: usize) -> Option<()> {
        self.bytes_left = self.bytes_left.checked_sub(bytes)?;
        Some(())
    }

    /// Adds a cell to a column of the sample, and returns `None` if it exceeds the limit.
    pub(super) fn push(&mut self, cells: &mut Cells, mut cell: Cell<'_>) -> Option<()> {
        if let Cell::String(string) = &mut cell {
            *string = &string[..string.len().min(MAX_STRING_BYTES)];
            self.spend(string.len())?;
        }
        cells.try_push(cell).ok()
    }
}
