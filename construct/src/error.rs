//! Why a build failed. An error states only its cause, because the remedy depends on how the user called the build.

use std::fmt;
use std::ops::RangeInclusive;

use morphishash::raw::MAX_KEYS;

/// An option that some kinds of table do not support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Any check other than the exact one.
    InexactCheck,
    /// No check for missing keys.
    NoCheck,
    /// The fast layout.
    FastLayout,
    /// The sorted layout.
    SortedLayout,
    /// The hash of 64-bit products.
    WideHash,
    /// Keeping the order of the input.
    KeepOrder,
    /// Ignoring letter case.
    IgnoreCase,
    /// Packing text.
    Compress,
    /// Keeping rows together, in blocks of some size.
    BlockSize,
    /// A leaf size or a number of retrieval bits.
    LeafShape,
    /// The rs or the sorted layout, or the shape of a leaf.
    Index,
}

/// Why a build failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// Two rows have the same key.
    DuplicateKey {
        /// The key, ready to print.
        key: String,
        /// The earlier row and the later one, counted from 0.
        rows: [usize; 2],
    },
    /// A range ends before it starts.
    EmptyRange {
        /// The range, ready to print.
        range: String,
        /// Its row.
        row: usize,
    },
    /// A range has an IPv4 address at one end and an IPv6 address at the other.
    MixedRange {
        /// The range, ready to print.
        range: String,
        /// Its row.
        row: usize,
    },
    /// Two ranges overlap, and neither lies inside the other.
    Overlap {
        /// The ranges, ready to print.
        ranges: [String; 2],
        /// The earlier row and the later one.
        rows: [usize; 2],
    },
    /// The symbol in this row has an empty name.
    UnnamedSymbol(usize),
    /// postcard cannot encode a value.
    Unencodable {
        /// The value's row.
        row: usize,
        /// What postcard reported.
        cause: String,
    },
    /// An option does not apply to the table that is being built.
    Unsupported {
        /// The table, such as "a routing table".
        table: &'static str,
        /// The option.
        setting: Setting,
    },
    /// A fingerprint cannot have this many bits.
    FingerprintBits(u8),
    /// A block cannot have this many bytes.
    BlockSize(u32),
    /// The largest row does not fit in a block.
    RowTooLarge {
        /// Its key, ready to print.
        key: String,
        /// Its row in the input.
        row: usize,
        /// Its size in bytes.
        size: usize,
        /// The size of a block.
        block_size: usize,
    },
    /// The leaf size is odd or out of range.
    LeafSize {
        /// The size that was asked for.
        size: u32,
        /// The range of the even sizes that work.
        allowed: RangeInclusive<u32>,
    },
    /// The number of retrieval bits is out of range.
    RetrievalBits {
        /// The number that was asked for.
        bits: u32,
        /// The numbers that work. The last is the leaf size.
        allowed: RangeInclusive<u32>,
    },
    /// The search would take this many seconds on one core.
    TooSlow(u64),
    /// There are this many keys, which is more than a table holds.
    TooManyKeys(usize),
    /// The blob would have this many bytes, which is more than the format allows.
    TooManyBytes(usize),
    /// The blob is larger than [`Options::max_bytes`](crate::Options::max_bytes).
    OverMaxBytes {
        /// The size of the blob.
        size: u64,
        /// The limit.
        limit: u64,
    },
    /// No index was found under this many seeds.
    NoIndex(u32),
    /// The finished table gives a wrong answer for this many keys.
    WrongKeys(usize),
    /// The finished table gives a wrong answer for what this describes, such as "the symbol main".
    WrongAnswer(String),
    /// The reader refuses the finished table.
    Unreadable(morphishash::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DuplicateKey { key, rows: [first, second] } => {
                write!(f, "items {first} and {second} (counted from 0) have the same key, {key}")
            }
            Self::EmptyRange { range, row } => {
                write!(f, "item {row} (counted from 0), {range}, ends before it starts")
            }
            Self::MixedRange { range, row } => {
                write!(f, "item {row} (counted from 0), {range}, has both an IPv4 and an IPv6 end")
            }
            Self::Overlap { ranges: [one, other], rows: [first, second] } => {
                write!(f, "items {first} and {second} (counted from 0), {one} and {other}, overlap in part")
            }
            Self::UnnamedSymbol(row) => write!(f, "item {row} (counted from 0) has no name"),
            Self::Unencodable { row, cause } => write!(f, "the value of item {row} cannot be encoded ({cause})"),
            Self::Unsupported { table, setting } => match setting {
                Setting::InexactCheck => write!(f, "{table} is always exact"),
                Setting::NoCheck => write!(f, "{table} needs a check for missing keys"),
                Setting::FastLayout => write!(f, "{table} cannot have the fast layout"),
                Setting::SortedLayout => write!(f, "{table} cannot have the sorted layout"),
                Setting::WideHash => write!(f, "{table} cannot use the wide hash"),
                Setting::KeepOrder => write!(f, "{table} cannot keep the input's order"),
                Setting::IgnoreCase => write!(f, "{table} cannot ignore letter case"),
                Setting::Compress => write!(f, "{table} has no text to compress"),
                Setting::BlockSize => write!(f, "{table} cannot keep its rows together in blocks"),
                Setting::Index => {
                    write!(f, "{table} has no hash index and no leaves, and its layout is either flat or fast")
                }
                Setting::LeafShape => write!(f, "{table} has a fixed leaf size and fixed retrieval bits"),
            },
            Self::FingerprintBits(bits) => write!(f, "a fingerprint cannot have {bits} bits"),
            Self::BlockSize(size) => write!(f, "a block cannot have {size} bytes"),
            Self::RowTooLarge { key, size, block_size, .. } => {
                write!(f, "the row of the key {key} takes {size} bytes, and a block has only {block_size}")
            }
            Self::LeafSize { size, allowed } if size > allowed.end() => write!(
                f,
                "a leaf size of {size} is too large, because the search grows exponentially and a leaf's keys must fit \
                 a 64-bit word"
            ),
            Self::LeafSize { size, .. } => write!(f, "a leaf cannot hold {size} keys"),
            Self::RetrievalBits { bits, allowed } => write!(
                f,
                "a leaf of {} keys cannot have {bits} retrieval bits, because each bit less doubles the search, and it \
                 never uses more than one for each key",
                allowed.end()
            ),
            Self::TooSlow(seconds) => {
                write!(f, "the search would take about {:.1} hours on one core", *seconds as f64 / 3600.0)
            }
            Self::TooManyKeys(keys) => write!(f, "{keys} keys are more than the {MAX_KEYS} that a table holds"),
            Self::TooManyBytes(size) => write!(f, "the table takes {size} bytes, over 4 GiB"),
            Self::OverMaxBytes { size, limit } => {
                write!(f, "the table takes {size} bytes, {} more than the limit of {limit}", size - limit)
            }
            Self::NoIndex(seeds) => write!(f, "no index was found under {seeds} seeds"),
            Self::WrongKeys(keys) => write!(f, "the new table gives a wrong answer for {keys} of its keys"),
            Self::WrongAnswer(question) => write!(f, "the new table gives a wrong answer for {question}"),
            Self::Unreadable(cause) => write!(f, "the new table does not open ({cause})"),
        }
    }
}

impl std::error::Error for Error {}
