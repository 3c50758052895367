//! The frame of a blob: a header, a run of sections and a checksum.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::error::Error;
use super::section::{Encoding, Section, SectionHeader, Subject};
use super::tag::TypeTag;
use super::{CHECKSUM_BYTES, MAX_BLOB_BYTES, VERSION, split_struct};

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
    /// A table keeps each key beside its value.
    pub const ROWS_TOGETHER: u16 = 1 << 4;
    /// A table has its keys in order, in place of a perfect hash.
    pub const SORTED_LAYOUT: u16 = 1 << 5;
    /// The blob holds paged starts: sorted integer keys, or the starts of ranges in the fast layout.
    pub const PAGED_STARTS: u16 = 1 << 6;
    /// Rows that are kept together have packed values, whose dictionary follows the index.
    pub const PACKED_ROWS: u16 = 1 << 7;
    /// All the bits that this reader understands.
    pub const KNOWN: u16 = FAST_LAYOUT
        | WIDE_HASH
        | PACKED_TEXT
        | SORTED_STARTS
        | ROWS_TOGETHER
        | SORTED_LAYOUT
        | PAGED_STARTS
        | PACKED_ROWS;
}

/// The start of a blob.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Header {
    /// [`MAGIC`](super::MAGIC).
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
    /// How missing keys are detected: the code of a [`Check`](crate::Check).
    pub check: u8,
}

impl Header {
    /// The header that some bytes start with, if it has the magic, and a version and features that this reader knows.
    #[inline(always)]
    pub(crate) const fn of(bytes: &[u8]) -> Result<&Self, Error> {
        let [0x89, b'M', b'P', b'H', ..] = bytes else { return Err(Error::NotATable) };
        let (header, _) = split_struct!(bytes, Header, Err(Error::Truncated));
        if header.version != VERSION {
            Err(Error::UnknownVersion(header.version))
        } else if header.features.get() & !feature::KNOWN != 0 {
            Err(Error::UnknownFeature(header.features.get() & !feature::KNOWN))
        } else {
            Ok(header)
        }
    }

    /// Whether the blob needs one of the bits of [`feature`].
    #[inline]
    pub const fn has(&self, feature: u16) -> bool {
        self.features.get() & feature != 0
    }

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
        let header = attempt!(Header::of(bytes));
        let Some((blob, _padding)) = bytes.split_at_checked(header.length.get() as usize) else {
            return Err(Error::Truncated);
        };
        if blob.len() > MAX_BLOB_BYTES {
            return Err(Error::TooLarge);
        }
        match blob.split_at_checked(size_of::<Header>()) {
            Some((_, rest)) if rest.len() >= CHECKSUM_BYTES => Ok(Self { header, blob, rest }),
            _ => Err(Error::Damaged),
        }
    }

    /// The blob from the next section's header on.
    #[inline]
    pub(crate) const fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Whether only the checksum is left.
    #[inline]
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
        let (header, padded) = split_struct!(self.rest, SectionHeader, Err(Error::Damaged));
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
        let (header, padded) = split_struct!(self.rest, SectionHeader, Err(Error::Damaged));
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
