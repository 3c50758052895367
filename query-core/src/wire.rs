//! The frame of a blob: a header, a run of sections and a checksum.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::{Error, TypeTag};

/// The first bytes of a blob. The first is not ASCII, so that no text file passes for one.
pub const MAGIC: [u8; 4] = *b"\x89MPH";
/// The format version that this crate reads.
pub const VERSION: u8 = 1;
/// The size of the checksum that ends a blob.
pub const CHECKSUM_BYTES: usize = 4;

/// What a blob holds.
pub mod kind {
    /// A function, a set or a map.
    pub const TABLE: u8 = 0;
    /// A longest-prefix-match table.
    pub const ROUTES: u8 = 1;
    /// A symbol table.
    pub const SYMBOLS: u8 = 2;
    /// A range table.
    pub const RANGES: u8 = 3;
}

/// The bits of [`Header::features`]. Each marks an addition that a reader must understand to give right answers.
pub mod feature {
    /// The index has the fast layout.
    pub const FAST_LAYOUT: u16 = 1 << 0;
    /// Keys are hashed with 64-bit products.
    pub const WIDE_HASH: u16 = 1 << 1;
    /// A column holds packed text.
    pub const PACKED_TEXT: u16 = 1 << 2;
    /// The blob holds sorted starts, as a range table does.
    pub const SORTED_STARTS: u16 = 1 << 3;
    /// All the bits that this reader understands.
    pub const KNOWN: u16 = FAST_LAYOUT | WIDE_HASH | PACKED_TEXT | SORTED_STARTS;
}

/// The start of a blob.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Header {
    /// [`MAGIC`].
    pub magic: [u8; 4],
    /// [`VERSION`].
    pub version: u8,
    /// One of [`kind`].
    pub kind: u8,
    /// The bits of [`feature`] that the blob needs.
    pub features: U16,
    /// The size of the whole blob, checksum included.
    pub length: U32,
    /// The [`TypeTag`] of the keys.
    pub key_type: U32,
    /// The [`TypeTag`] of the values.
    pub value_type: U32,
    /// How keys are hashed and stored: the code of a `KeyFormat`.
    pub key_format: u8,
    /// How absent keys are told: the code of a [`Check`](crate::Check).
    pub check: u8,
}

impl Header {
    /// Checks what a typed table declares against what the blob was built with.
    #[inline(always)]
    pub const fn expect(&self, kind: u8, key_type: TypeTag, value_type: TypeTag) -> Result<(), Error> {
        if self.kind != kind {
            Err(Error::WrongKind)
        } else if self.key_type.get() != key_type.to_bits() {
            Err(Error::WrongKeyType)
        } else if self.value_type.get() != value_type.to_bits() {
            Err(Error::WrongValueType)
        } else {
            Ok(())
        }
    }
}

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
    /// Column names and types for host tools. Readers pass over it.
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

/// Splits a zerocopy struct off the front of some bytes, in a `const fn`, or returns `$error`.
macro_rules! split_struct {
    ($bytes:expr, $type:ty, $error:expr) => {
        match $bytes.split_first_chunk::<{ size_of::<$type>() }>() {
            Some((front, rest)) => {
                let front: &$type = zerocopy::transmute_ref!(front);
                (front, rest)
            }
            None => return Err($error),
        }
    };
}
pub(crate) use split_struct;

/// A blob whose header has been checked, and a place among its sections.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    /// The header.
    pub header: &'a Header,
    /// The whole blob, without any padding that followed it.
    pub blob: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Frame<'a> {
    /// Checks the magic, the version, the features and the length.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let [0x89, b'M', b'P', b'H', ..] = bytes else { return Err(Error::NotATable) };
        let (header, _) = split_struct!(bytes, Header, Error::Truncated);
        if header.version != VERSION {
            return Err(Error::UnknownVersion(header.version));
        }
        if header.features.get() & !feature::KNOWN != 0 {
            return Err(Error::UnknownFeature(header.features.get() & !feature::KNOWN));
        }
        let Some((blob, _padding)) = bytes.split_at_checked(header.length.get() as usize) else {
            return Err(Error::Truncated);
        };
        // Every bit position has to fit in a `usize`.
        if blob.len() > usize::MAX >> 3 {
            return Err(Error::TooLarge);
        }
        match blob.split_at_checked(size_of::<Header>()) {
            Some((_, rest)) if rest.len() >= CHECKSUM_BYTES => Ok(Self { header, blob, rest }),
            _ => Err(Error::Damaged),
        }
    }

    /// The blob from the next section's header on.
    #[inline(always)]
    pub(crate) const fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Whether only the checksum is left.
    #[inline(always)]
    pub const fn is_finished(&self) -> bool {
        self.rest.len() <= CHECKSUM_BYTES
    }

    /// Whether the next section has this subject and encoding.
    #[inline(always)]
    pub const fn next_is(&self, subject: Subject, encoding: Encoding) -> bool {
        matches!(self.rest, [tag, _, _, _, _, ..] if *tag == subject.tag(encoding))
    }

    /// Takes the next section, whatever it is.
    #[inline(always)]
    pub const fn any_section(&mut self) -> Result<Section<'a>, Error> {
        let (header, padded) = split_struct!(self.rest, SectionHeader, Error::Damaged);
        match padded.split_at_checked(header.length.get() as usize) {
            Some((payload, rest)) if rest.len() >= CHECKSUM_BYTES => {
                self.rest = rest;
                Ok(Section { header, payload, padded })
            }
            _ => Err(Error::Damaged),
        }
    }

    /// Takes the next section, which must be this subject's bytes.
    #[inline(always)]
    pub(crate) const fn section(&mut self, subject: Subject) -> Result<Section<'a>, Error> {
        let (header, padded) = split_struct!(self.rest, SectionHeader, Error::Damaged);
        Ok(Section { header, payload: attempt!(self.payload(subject)), padded })
    }

    /// The payload alone of that section.
    #[inline(always)]
    pub(crate) const fn payload(&mut self, subject: Subject) -> Result<&'a [u8], Error> {
        match self.tagged(subject.tag(Encoding::Bytes)) {
            Some(payload) => Ok(payload),
            None => Err(Error::Damaged),
        }
    }

    /// Opening takes many sections, and one copy of this code serves them all.
    #[inline(never)]
    pub(crate) const fn tagged(&mut self, tag: u8) -> Option<&'a [u8]> {
        match self.any_section() {
            Ok(section) if section.header.tag == tag => Some(section.payload),
            _ => None,
        }
    }
}
