//! Arrays read in place: bit-packed integers, rising integers, and plain or packed strings.
//!
//! None of them knows its own length. The table checks a row against its key count, and each read checks the blob's end.

mod integers;
mod strings;

pub use integers::{Integers, Ramp, RampHeader};
pub use strings::Strings;

use crate::text::column::PackedStrings;
use crate::wire::{Encoding, Frame, Subject};
use crate::{Error, Text};

/// How a column stores its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// As [`Integers`].
    Integers,
    /// As [`Strings`].
    Strings,
    /// As [`PackedStrings`].
    Packed,
}

/// One integer or one string for each row.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a> {
    /// Whatever fits in 64 bits.
    Integers(Integers<'a>),
    /// Everything else.
    Strings(Strings<'a>),
    /// Text, in a compressed table.
    Packed(PackedStrings<'a>),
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

    /// A row of a column of integers.
    #[inline(always)]
    pub fn integer(&self, row: u32) -> Option<u64> {
        match self {
            Self::Integers(integers) => integers.get(row),
            Self::Strings(_) | Self::Packed(_) => None,
        }
    }

    /// A row of a column of plain strings.
    #[inline(always)]
    pub fn string(&self, row: u32) -> Option<&'a [u8]> {
        match self {
            Self::Integers(_) | Self::Packed(_) => None,
            Self::Strings(strings) => strings.get(row),
        }
    }

    /// The column, if it holds packed strings.
    #[inline(always)]
    pub const fn packed(&self) -> Option<&PackedStrings<'a>> {
        match self {
            Self::Integers(_) | Self::Strings(_) => None,
            Self::Packed(packed) => Some(packed),
        }
    }

    /// A row of a column of strings, whether they are plain or packed.
    #[inline]
    pub fn text(&self, row: u32) -> Option<Text<'a>> {
        match self {
            Self::Integers(_) => None,
            Self::Strings(strings) => strings.get(row).map(Text::plain),
            Self::Packed(packed) => packed.get(row),
        }
    }
}
