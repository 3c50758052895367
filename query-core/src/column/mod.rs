//! Arrays read in place: bit-packed integers, rising integers, and strings.
//!
//! None of them knows its own length. The table checks a row against its key count, and each read checks the blob's end.

mod integers;
mod strings;

pub use integers::{Integers, Ramp, RampHeader};
pub use strings::Strings;

use crate::Error;
use crate::wire::{Encoding, Frame, Subject};

/// How a column stores its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// As [`Integers`].
    Integers,
    /// As [`Strings`].
    Strings,
}

/// One integer or one string for each row.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a> {
    /// Whatever fits in 64 bits.
    Integers(Integers<'a>),
    /// Everything else.
    Strings(Strings<'a>),
}

impl<'a> Column<'a> {
    /// Takes the next sections, as integers or as strings.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, storage: Storage) -> Result<Self, Error> {
        Ok(match storage {
            Storage::Integers => Self::Integers(attempt!(Integers::open(frame, subject, Encoding::Integers))),
            Storage::Strings => Self::Strings(attempt!(Strings::open(frame, subject))),
        })
    }

    /// A row of a column of integers.
    #[inline(always)]
    pub fn integer(&self, row: u32) -> Option<u64> {
        match self {
            Self::Integers(integers) => integers.get(row),
            Self::Strings(_) => None,
        }
    }

    /// A row of a column of strings.
    #[inline(always)]
    pub fn string(&self, row: u32) -> Option<&'a [u8]> {
        match self {
            Self::Integers(_) => None,
            Self::Strings(strings) => strings.get(row),
        }
    }
}
