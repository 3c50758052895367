//! Builds the minimal perfect hash. Each layout has a module whose `build` turns an [`Input`] into a [`BuiltIndex`].

mod built;
mod chain;
mod fast;
mod flat;
mod remap;
mod rs;
mod signatures;
mod sort;
mod splits;
#[cfg(test)]
mod tests;
mod thresholds;
mod tuning;

use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use built::BuiltIndex;
use morphishash::raw::{MAX_KEYS, Signature};
use remap::Solved;
use signatures::{Input, MAX_SEEDS};

use crate::keys::Keys;
use crate::options::Progress;
use crate::search::Cpu;
use crate::values::Values;
use crate::{Error, Layout, Options, Setting};

/// What the steps of a build share.
struct Work<'a> {
    threads: usize,
    cpu: Cpu,
    progress: Option<&'a Progress>,
    solved: AtomicUsize,
    /// The number of leaf searches so far: a measure of work that does not depend on the machine.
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

/// The signature of a dummy key that fills the empty slot at this position. It uses the seed 0, which no build does.
#[inline]
fn padding(place: usize) -> Signature {
    Signature::of_integer(place as u64, 0)
}

impl BuiltIndex {
    /// Builds an index with the options' layout, effort, threads and rule for duplicates, which may compare `values`.
    #[inline]
    pub(crate) fn new(options: &Options, keys: Keys<'_>, values: Option<&Values>) -> Result<Self, Error> {
        Self::with(options, keys, values, &Work::new(options))
    }

    /// Builds an index in the fast layout, which the options must name. A caller that uses only this function does not
    /// compile the other layouts.
    #[inline]
    pub(crate) fn fast(options: &Options, keys: Keys<'_>) -> Result<Self, Error> {
        Self::solve(&Input { options, keys, values: None, work: &Work::new(options) }, fast::build)
    }

    #[inline]
    fn with(options: &Options, keys: Keys<'_>, values: Option<&Values>, work: &Work<'_>) -> Result<Self, Error> {
        Self::solve(&Input { options, keys, values, work }, |input| match options.layout {
            Layout::Flat => flat::build(input),
            Layout::Rs => rs::build(input),
            Layout::Fast => fast::build(input),
            Layout::Sorted => unreachable!("a sorted table has no perfect hash"),
        })
    }

    fn solve(input: &Input<'_>, build: impl FnOnce(&Input<'_>) -> Result<Option<Self>, Error>) -> Result<Self, Error> {
        if input.keys.len() > MAX_KEYS as usize {
            return Err(Error::TooManyKeys(input.keys.len()));
        }
        check_options(input.options, input.keys.len())?;
        build(input)?.ok_or(Error::NoIndex(MAX_SEEDS))
    }
}

/// Refuses options that cannot build an index of this many keys, before any work is done.
///
/// # Errors
///
/// If an option is out of range, does not apply to the layout, or would make the search take hours.
#[inline]
pub fn check_options(options: &Options, keys: usize) -> Result<(), Error> {
    options.check_block_size()?;
    match options.layout {
        Layout::Flat => options.refuse("the flat layout", &[Setting::LeafShape]),
        Layout::Rs => {
            options.refuse("the rs layout", &[Setting::WideHash]).and(tuning::tree_header(options, keys).map(drop))
        }
        Layout::Fast => options.refuse("the fast layout", &[Setting::LeafShape]),
        Layout::Sorted => options.refuse(
            "the sorted layout",
            &[Setting::InexactCheck, Setting::KeepOrder, Setting::WideHash, Setting::LeafShape, Setting::BlockSize],
        ),
    }
}
