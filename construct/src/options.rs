//! The choices that shape a table.

use std::fmt;
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::sync::Arc;

use morphishash::raw::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};

use crate::duplicates::OnDuplicate;
use crate::error::{Error, Setting};

/// What a table stores to detect missing keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// The keys: every answer is right, and the table can be iterated. Open it with [`morphishash::Exact`].
    #[default]
    Exact,
    /// This many bits of each key's hash, 1 to 32. Open it with [`morphishash::Fingerprint`].
    Fingerprint(u8),
    /// Nothing: a missing key gets some member's answer. Open it with [`morphishash::Unchecked`].
    None,
}

impl Check {
    /// The code for a header.
    #[inline]
    pub(crate) fn code(self) -> Result<u8, Error> {
        match self {
            Self::Exact => Ok(EXACT),
            Self::Fingerprint(bits @ 1..=MAX_FINGERPRINT_BITS) => Ok(bits),
            Self::Fingerprint(bits) => Err(Error::FingerprintBits(bits)),
            Self::None => Ok(UNCHECKED),
        }
    }
}

/// How the index sends a key to its slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A small index with quick lookups. Open it with [`morphishash::Flat`].
    #[default]
    Flat,
    /// The smallest index for large tables. Open it with [`morphishash::Rs`].
    Rs,
    /// The fastest lookups, for about one more bit a key, or a little more for a range. Open it with [`morphishash::Fast`].
    Fast,
    /// The keys in order, for dense integers and for strings that share prefixes. Open it with [`morphishash::Sorted`].
    Sorted,
}

/// How much build time to spend on a smaller [`Layout::Rs`] index. The other layouts have one setting only.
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

/// What to choose the layout and the compression for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The least flash on a 32-bit microcontroller, for the data and the reader's code together.
    Size,
    /// The fewest instructions there to find a key that is present.
    Speed,
}

/// Which of the options that a [`Goal`] chooses the user has given, and so are kept.
#[derive(Clone, Copy, Debug, Default)]
pub struct Given {
    /// [`Options::layout`].
    pub layout: bool,
    /// [`Options::compress`].
    pub compress: bool,
}

/// The options that a [`Goal`] chooses. See [`Options`] for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are those of `Options`")]
pub struct Choice {
    pub layout: Layout,
    pub compress: bool,
    pub plain_keys: bool,
    pub plain_values: bool,
}

/// Called with the steps of the search that are done and with their total, from any thread.
#[derive(Clone)]
pub struct Progress(pub Arc<dyn Fn(u64, u64) + Send + Sync>);

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Progress")
    }
}

/// The choices that shape a table. The same rows and options give the same bytes, whatever the CPU and the threads.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What the functions of [`choose`](crate::choose) pick the layout and the compression for. Others ignore it.
    pub goal: Option<Goal>,
    /// What the goal must not change.
    pub given: Given,
    /// Whether the goal is for standalone C, which has other costs than the reader and no rs layout.
    pub standalone: bool,
    /// How missing keys are detected.
    pub check: Check,
    /// The layout of the index.
    pub layout: Layout,
    /// Whether keys are hashed with 64-bit products.
    pub wide_hash: bool,
    /// How much time to spend on a smaller rs index.
    pub effort: Effort,
    /// The keys of an rs leaf: the paper's n.
    pub leaf_size: Option<u32>,
    /// The bits of an rs leaf's retrieval vector: the paper's b.
    pub retrieval_bits: Option<u32>,
    /// Whether each key's index is its row number.
    pub keep_order: bool,
    /// Whether ASCII letter case is ignored in the strings of keys.
    pub ignore_case: bool,
    /// Whether text is packed.
    pub compress: bool,
    /// Whether keys stay plain even so.
    pub plain_keys: bool,
    /// Whether values stay plain even so.
    pub plain_values: bool,
    /// If it is set, each key or fingerprint is stored beside its value, inside one block of this many bytes.
    pub block_size: Option<u32>,
    /// Without a rule, a symbol table keeps every duplicate and the other kinds refuse them.
    pub on_duplicate: Option<OnDuplicate>,
    /// The largest blob to accept.
    pub max_bytes: Option<u64>,
    /// What to tell about the search's progress.
    pub progress: Option<Progress>,
    /// The most threads to use, or 0 for one on each core.
    pub threads: usize,
}

impl Options {
    /// The sizes of the blocks that rows are kept in. The format counts a block's rows and its padding in 16 bits.
    pub const BLOCK_SIZES: RangeInclusive<u32> = 16..=1 << 15;

    /// The number of threads to use.
    #[inline]
    pub fn thread_count(&self) -> usize {
        NonZero::new(self.threads).or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    }

    /// The options that a goal chooses.
    #[inline]
    pub fn choice(&self) -> Choice {
        let Self { layout, compress, plain_keys, plain_values, .. } = *self;
        Choice { layout, compress, plain_keys, plain_values }
    }

    /// Whether stored keys are packed, if they are text.
    #[inline]
    pub(crate) fn packs_keys(&self) -> bool {
        self.compress && !self.plain_keys
    }

    /// Whether values are packed, if they hold text.
    #[inline]
    pub(crate) fn packs_values(&self) -> bool {
        self.compress && !self.plain_values
    }

    /// Fails if the block size is out of range.
    #[inline]
    pub(crate) fn check_block_size(&self) -> Result<(), Error> {
        match self.block_size {
            Some(size) if !size.is_power_of_two() || !Self::BLOCK_SIZES.contains(&size) => Err(Error::BlockSize(size)),
            _ => Ok(()),
        }
    }

    /// Fails if one of these settings is on, because `table` does not support them.
    #[inline]
    pub(crate) fn refuse(&self, table: &'static str, settings: &[Setting]) -> Result<(), Error> {
        let is_on = |setting: &&Setting| match setting {
            Setting::InexactCheck => self.check != Check::Exact,
            Setting::NoCheck => self.check == Check::None,
            Setting::FastLayout => self.layout == Layout::Fast,
            Setting::SortedLayout => self.layout == Layout::Sorted,
            Setting::WideHash => self.wide_hash,
            Setting::KeepOrder => self.keep_order,
            Setting::IgnoreCase => self.ignore_case,
            Setting::Compress => self.compress,
            Setting::BlockSize => self.block_size.is_some(),
            Setting::LeafShape => self.leaf_size.is_some() || self.retrieval_bits.is_some(),
            Setting::Index => {
                matches!(self.layout, Layout::Rs | Layout::Sorted) || self.leaf_size.or(self.retrieval_bits).is_some()
            }
        };
        settings.iter().find(is_on).map_or(Ok(()), |&setting| Err(Error::Unsupported { table, setting }))
    }
}
