//! The choices that shape a table.

use std::fmt;
use std::num::NonZero;
use std::sync::Arc;

use morphishash::raw::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};

use crate::{Error, ErrorKind};

/// What a table stores to tell absent keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// The keys: every answer is right, and the table can be iterated. Open it with [`morphishash::Exact`].
    #[default]
    Exact,
    /// This many bits of each key's hash, 1 to 32. Open it with [`morphishash::Fingerprint`].
    Fingerprint(u8),
    /// Nothing: an absent key gets some member's answer. Open it with [`morphishash::Unchecked`].
    None,
}

impl Check {
    /// The code for a header.
    pub(crate) fn code(self) -> Result<u8, Error> {
        match self {
            Self::Exact => Ok(EXACT),
            Self::Fingerprint(bits @ 1..=MAX_FINGERPRINT_BITS) => Ok(bits),
            Self::Fingerprint(bits) => Err(Error::new(
                ErrorKind::Options,
                format!("a fingerprint cannot have {bits} bits: choose 1 to {MAX_FINGERPRINT_BITS}"),
            )),
            Self::None => Ok(UNCHECKED),
        }
    }
}

/// How the index sends a key to its leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// The fastest lookups. Open it with [`morphishash::Flat`].
    #[default]
    Flat,
    /// The smallest index for large tables. Open it with [`morphishash::Rs`].
    Rs,
}

/// How much build time to spend on a smaller [`Layout::Rs`] index. [`Layout::Flat`] has one setting only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// The quickest build.
    Fast,
    /// Most of the gain.
    #[default]
    Default,
    /// The smallest index, with slower lookups too.
    Max,
}

/// What to do when rows have the same key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnDuplicate {
    /// Fail, naming the key and its first two rows.
    #[default]
    Error,
    /// Keep the first such row.
    First,
    /// Keep the last such row.
    Last,
}

/// Hears the leaves solved so far and their total, from any thread.
#[derive(Clone)]
pub(crate) struct Progress(pub(crate) Arc<dyn Fn(u64, u64) + Send + Sync>);

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Progress")
    }
}

/// Builds tables. The same rows and options give the same bytes, on any CPU and with any number of threads.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    pub(crate) check: Check,
    pub(crate) layout: Layout,
    pub(crate) effort: Effort,
    pub(crate) leaf_size: Option<u32>,
    pub(crate) retrieval_bits: Option<u32>,
    pub(crate) keep_order: bool,
    pub(crate) ignore_case: bool,
    pub(crate) on_duplicate: OnDuplicate,
    /// A symbol table keeps every duplicate unless this is set.
    pub(crate) chose_on_duplicate: bool,
    pub(crate) max_bytes: Option<u64>,
    pub(crate) progress: Option<Progress>,
    threads: usize,
}

impl Builder {
    /// A builder of flat tables with stored keys, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses what is stored to tell absent keys.
    pub fn check(self, check: Check) -> Self {
        Self { check, ..self }
    }

    /// Chooses the layout of the index.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Chooses between build time and size, for [`Layout::Rs`].
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets the keys of a leaf, the paper's n, for [`Layout::Rs`]: an even number from 8 to 64, which is the default.
    pub fn leaf_size(self, keys: u32) -> Self {
        Self { leaf_size: Some(keys), ..self }
    }

    /// Sets the bits of a leaf's retrieval vector, the paper's b, for [`Layout::Rs`]: from n - 6 to n.
    pub fn retrieval_bits(self, bits: u32) -> Self {
        Self { retrieval_bits: Some(bits), ..self }
    }

    /// Makes each key's index its row number, counted from 0 over the rows that are kept. It costs log2(rows) bits a key.
    pub fn keep_order(self, keep_order: bool) -> Self {
        Self { keep_order, ..self }
    }

    /// Ignores ASCII letter case in the strings of keys. Open the table with [`morphishash::IgnoreCase`].
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }
    }

    /// Chooses what to do when rows have the same key.
    pub fn on_duplicate(self, on_duplicate: OnDuplicate) -> Self {
        Self { on_duplicate, chose_on_duplicate: true, ..self }
    }

    /// Fails the build if the blob is larger than this, saying by how much.
    pub fn max_bytes(self, bytes: u64) -> Self {
        Self { max_bytes: Some(bytes), ..self }
    }

    /// Sets the most threads to use; 0, the default, means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Calls `report` now and then, from any thread, with the steps of the search that are done and their total.
    pub fn progress(self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Progress(Arc::new(report))), ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        NonZero::new(self.threads).or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    }
}
