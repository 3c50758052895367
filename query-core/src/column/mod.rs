//! Arrays read in place: bit-packed integers, rising integers, strings, rows kept together, and the sorted numbers and
//! strings that are searched.
//!
//! None of them knows its own length. The table checks a row against its key count, and each read checks the blob's end.

pub(crate) mod front;
pub(crate) mod integers;
pub(crate) mod packed;
pub(crate) mod pages;
pub(crate) mod rows;
pub(crate) mod starts;
mod strings;
pub(crate) mod values;
pub(crate) mod word;

pub use integers::{Integers, Ramp, RampHeader};
use rows::{Field, Rows};
pub use strings::Strings;

use crate::column::packed::PackedStrings;
use crate::format::Bytes;
use crate::format::{Encoding, Frame, Storage, Subject};
use crate::key::format::KeyFormat;
use crate::{Error, KeyReader, Text};

/// What one row of a column holds.
#[derive(Clone, Copy, Debug)]
pub enum Stored<'a, B = &'a [u8]> {
    /// An integer.
    Integer(u64),
    /// A plain string. On a device it may not have been read yet.
    String(B),
    /// A packed string.
    Packed(Text<'a>),
}

impl<'a, B: Bytes<'a>> Stored<'a, B> {
    /// The integer, if it is one.
    #[inline(always)]
    pub fn integer(self) -> Option<u64> {
        if let Self::Integer(integer) = self { Some(integer) } else { None }
    }

    /// Reads the bytes, if it is a plain string.
    #[inline(always)]
    pub fn string(self) -> Option<&'a [u8]> {
        if let Self::String(bytes) = self { bytes.read_all() } else { None }
    }

    /// The text, if it is a packed string.
    #[inline(always)]
    pub fn packed(self) -> Option<Text<'a>> {
        if let Self::Packed(text) = self { Some(text) } else { None }
    }
}

impl<'a> Stored<'a> {
    /// A reader over the parts of a key or a tuple that is stored in this format, unless it is packed.
    #[inline(always)]
    pub fn key_reader(self, format: KeyFormat) -> Option<KeyReader<'a>> {
        Some(match format.is_integer() {
            true => KeyReader::of_integer(self.integer()?, format.code().into()),
            false => format.bytes_reader(self.string()?),
        })
    }
}

/// One integer or one string for each row.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a, B = &'a [u8]> {
    /// Whatever fits in 64 bits.
    Integers(Integers<'a, B>),
    /// Everything else.
    Strings(Strings<'a, B>),
    /// Text, in a compressed table.
    Packed(PackedStrings<'a>),
    /// One field of each row, in a table that keeps its rows together. Only [`get`](Self::get) reads this.
    InRows(Rows<'a, B>, Field),
    /// Integers that are their row plus this base, in a sorted table. [`get_as`](Self::get_as) does not read these.
    Counting(Integers<'a, B>),
}

impl<'a> Column<'a> {
    /// Takes the next sections, as integers or as strings.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, storage: Storage) -> Result<Self, Error> {
        Ok(match storage {
            Storage::Integers => Self::Integers(attempt!(Integers::open(frame, subject, Encoding::Integers))),
            Storage::Strings => Self::Strings(attempt!(Strings::open(frame, subject))),
            Storage::Packed => Self::Packed(attempt!(PackedStrings::open(frame, subject))),
        })
    }

    /// A row of a column of strings, whether they are plain or packed.
    #[inline]
    pub fn text(&self, row: u32) -> Option<Text<'a>> {
        match self {
            Self::Strings(strings) => strings.get(row).map(Text::plain),
            Self::Packed(packed) => packed.get(row),
            Self::Integers(_) | Self::InRows(..) | Self::Counting(_) => None,
        }
    }
}

impl<'a, B: Bytes<'a>> Column<'a, B> {
    /// A row, however the column stores it. This links the code for every kind of column.
    #[inline]
    pub fn get(&self, row: u32) -> Option<Stored<'a, B>> {
        match self {
            Self::Integers(_) | Self::Counting(_) => self.integer(row).map(Stored::Integer),
            Self::Strings(strings) => strings.get(row).map(Stored::String),
            Self::Packed(packed) if B::IS_IN_MEMORY => packed.get(row).map(Stored::Packed),
            Self::Packed(_) => None,
            Self::InRows(rows, field) => rows.get::<true>(row, *field),
        }
    }

    /// A row, if the column has this storage. For a constant `storage`, only the code for that is linked.
    #[inline(always)]
    pub fn get_as(&self, storage: Storage, row: u32) -> Option<Stored<'a, B>> {
        match (storage, self) {
            (Storage::Integers, Self::Integers(integers)) => integers.get(row).map(Stored::Integer),
            (Storage::Strings, Self::Strings(strings)) => strings.get(row).map(Stored::String),
            (Storage::Packed, Self::Packed(packed)) => packed.get(row).map(Stored::Packed),
            _ => None,
        }
    }

    /// A row of a column of integers.
    #[inline(always)]
    pub fn integer(&self, row: u32) -> Option<u64> {
        let (integers, added) = match self {
            Self::Integers(integers) => (integers, 0),
            Self::Counting(base) => (base, row),
            _ => return None,
        };
        Some(integers.get(row)?.wrapping_add(added.into()))
    }

    /// A row of a column of plain strings.
    #[inline(always)]
    pub fn string(&self, row: u32) -> Option<&'a [u8]> {
        self.get_as(Storage::Strings, row)?.string()
    }

    /// The column, if it holds packed strings.
    #[inline]
    pub const fn packed(&self) -> Option<&PackedStrings<'a>> {
        if let Self::Packed(packed) = self { Some(packed) } else { None }
    }
}
