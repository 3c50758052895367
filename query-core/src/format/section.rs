//! The header of a section, which says what the section is about and how it is encoded.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

/// What a section is about: the upper six bits of its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subject(pub u8);

macro_rules! subjects {
    ($($(#[$doc:meta])* $constant:ident = $code:literal, $name:literal;)*) => {
        impl Subject {
            $($(#[$doc])* pub const $constant: Self = Self($code);)*

            /// A name to show to people.
            pub const fn name(self) -> &'static str {
                match self.0 {
                    $($code => $name,)*
                    _ => "unknown",
                }
            }
        }
    };
}

subjects! {
    /// The key count, the seed and the layout of an index.
    INDEX = 1, "index";
    /// The sizes of a flat index's layers.
    LAYERS = 2, "layers";
    /// The parameters of an rs index.
    TREE = 3, "tree";
    /// The first rank of each bucket of an rs index.
    DIRECTORY = 4, "directory";
    /// The split seeds of an rs index.
    SPLITS = 5, "splits";
    /// The leaf records of an index.
    LEAVES = 6, "leaves";
    /// Where the slots past the key count go.
    REMAP = 7, "remap";
    /// The row of each slot, in a table that keeps its input's order.
    ORDER = 8, "order";
    /// The keys.
    KEYS = 9, "keys";
    /// A fingerprint of each key.
    FINGERPRINTS = 10, "fingerprints";
    /// The values.
    VALUES = 11, "values";
    /// Column names and types for host tools. Readers skip it.
    SCHEMA = 12, "schema";
    /// The counts of one address family's routes, and the search tree over their prefix lengths.
    LENGTHS = 13, "lengths";
    /// The prefixes that are too long for the column of keys.
    LONG_KEYS = 14, "long keys";
    /// What a hit on each prefix or marker means for the search.
    STEPS = 15, "steps";
    /// The name of each symbol that is not the first to have it.
    REPEATS = 16, "repeats";
    /// The upper part of each symbol's address.
    REGIONS = 17, "regions";
    /// The lower part of each symbol's address.
    OFFSETS = 18, "offsets";
    /// The size of each symbol.
    SIZES = 19, "sizes";
    /// The kind, the binding and the Thumb bit of each symbol.
    TRAITS = 20, "traits";
    /// The module of each symbol.
    MODULES = 21, "modules";
    /// The symbols in order of address.
    BY_ADDRESS = 22, "by address";
    /// For each of those, how far back the next one that may hold the same addresses is.
    OVERLAPS = 23, "overlaps";
    /// The parameters and the pilots of a fast index.
    PILOTS = 24, "pilots";
    /// The keys or their fingerprints together with the values, in blocks.
    ROWS = 25, "rows";
    /// The directory and the low parts of the paged starts that do not suit the main pages.
    STRAYS = 26, "strays";
    /// The directory and the low parts of all other paged starts.
    PAGES = 27, "pages";
    /// The rank of the first key of each run of consecutive keys.
    RUNS = 28, "runs";
    /// The size of the buckets of front-coded keys, and the length of the longest key.
    BUCKETS = 29, "buckets";
    /// The value of the first row, if each later row's value is one more.
    FIRST_VALUE = 30, "first value";
    /// The number of ranges of a table with paged starts, and how its gaps are marked.
    RANGES = 31, "ranges";
    /// The tokens of the packed values of rows that are kept together.
    DICTIONARY = 32, "dictionary";
    /// Sorted starts: the keys at which ranges begin, or the addresses of symbols.
    STARTS = 36, "starts";
    /// Which starts of a range table begin a range, and which begin a gap.
    GAPS = 37, "gaps";
    /// For each row of a compressed symbol table, its position in the order of addresses.
    PLACES = 44, "places";
    /// The kind of each run of symbols in a compressed symbol table.
    KINDS = 45, "kinds";
}

/// How a section is encoded: the lower two bits of its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Bytes, whose meaning the subject gives.
    Bytes = 0,
    /// Bit-packed integers.
    Integers = 1,
    /// Rising integers, as bit-packed deviations from a line.
    Ramp = 2,
    /// Bit-packed numbers of distinct values, one for each row.
    Ids = 3,
}

impl Subject {
    /// The tag of this subject's section in that encoding.
    pub const fn tag(self, encoding: Encoding) -> u8 {
        self.0 << 2 | encoding as u8
    }
}

/// How a column stores its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// As bit-packed integers.
    Integers,
    /// As plain strings.
    Strings,
    /// As packed text.
    Packed,
}

/// The start of a section.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct SectionHeader {
    /// A [`Subject`] and an [`Encoding`].
    pub tag: u8,
    /// A number whose meaning the tag gives, such as a width in bits.
    pub parameter: u8,
    /// The size of the payload.
    pub length: U32,
}

impl SectionHeader {
    /// What the section is about.
    pub const fn subject(&self) -> Subject {
        Subject(self.tag >> 2)
    }

    /// How the section is encoded.
    pub const fn encoding(&self) -> Encoding {
        match self.tag & 3 {
            0 => Encoding::Bytes,
            1 => Encoding::Integers,
            2 => Encoding::Ramp,
            _ => Encoding::Ids,
        }
    }
}

/// A section that lies inside its blob.
#[derive(Clone, Copy, Debug)]
pub struct Section<'a> {
    /// Its header.
    pub header: &'a SectionHeader,
    /// Its payload.
    pub payload: &'a [u8],
    /// Its payload and the rest of the blob, for reads that take in a few bytes more than they use.
    pub padded: &'a [u8],
}
