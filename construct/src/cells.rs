//! A column of keys or values on the host, in the two forms that a blob stores.

#![expect(clippy::len_without_is_empty, reason = "no caller asks whether a column is empty")]

use std::collections::TryReserveError;

use morphishash::raw::{RawTable, Storage, Stored, ValueColumn};
use morphishash::{KeyReader, Text};

/// Byte strings, end to end.
#[derive(Clone, Debug, Default)]
pub struct Pool {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Pool {
    /// Adds the string that `write` appends.
    #[inline(always)]
    pub fn push_with<R>(&mut self, write: impl FnOnce(&mut Vec<u8>) -> R) -> R {
        let result = write(&mut self.bytes);
        self.ends.push(self.bytes.len());
        result
    }

    /// Adds the first `length` of `bytes`. Input can be endless, so running out of memory is an error to report.
    #[inline(always)]
    pub fn try_push(&mut self, bytes: &[u8], length: usize) -> Result<(), TryReserveError> {
        /// Copying this many and cutting back is quicker than a copy of varying size, whose branches are mispredicted.
        const WINDOW: usize = 64;
        self.bytes.try_reserve(length.max(WINDOW))?;
        self.ends.try_reserve(1)?;
        self.push_with(|out| match bytes.first_chunk::<WINDOW>() {
            Some(window) if length <= WINDOW => {
                out.extend_from_slice(window);
                out.truncate(out.len() - WINDOW + length);
            }
            _ => out.extend_from_slice(&bytes[..length]),
        });
        Ok(())
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The string in a row.
    #[inline]
    pub fn get(&self, row: usize) -> &[u8] {
        &self.bytes[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }
}

/// One integer or one byte string for each row.
#[derive(Clone, Debug)]
pub enum Cells {
    /// Whatever fits in 64 bits.
    Integers(Vec<u64>),
    /// Everything else.
    Strings(Pool),
}

impl Cells {
    /// An empty column.
    #[inline]
    pub fn new(storage: Storage) -> Self {
        match storage {
            Storage::Integers => Self::Integers(Vec::new()),
            Storage::Strings | Storage::Packed => Self::Strings(Pool::default()),
        }
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(integers) => integers.len(),
            Self::Strings(pool) => pool.len(),
        }
    }

    /// Adds a cell of this column's form, if there is memory for it.
    #[inline(always)]
    pub fn try_push(&mut self, cell: Cell<'_>) -> Result<(), TryReserveError> {
        match (self, cell) {
            (Self::Integers(integers), Cell::Integer(integer)) => {
                integers.try_reserve(1).map(|()| integers.push(integer))
            }
            (Self::Strings(pool), Cell::String(string)) => pool.try_push(string, string.len()),
            _ => unreachable!("a column's cells have one form"),
        }
    }

    /// Removes every row, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        match self {
            Self::Integers(integers) => integers.clear(),
            Self::Strings(pool) => {
                pool.bytes.clear();
                pool.ends.clear();
            }
        }
    }

    /// The cell in a row.
    #[inline]
    pub fn get(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Integers(integers) => Cell::Integer(integers[row]),
            Self::Strings(pool) => Cell::String(pool.get(row)),
        }
    }
}

/// One row of [`Cells`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell<'a> {
    /// A row of integers.
    Integer(u64),
    /// A row of strings.
    String(&'a [u8]),
}

impl<'a> Cell<'a> {
    /// A key or a value of a finished table. Packed text is unpacked into `buffer`.
    #[inline]
    pub fn of(stored: Stored<'a>, buffer: &'a mut Vec<u8>) -> Self {
        match stored {
            Stored::Integer(integer) => Self::Integer(integer),
            Stored::String(bytes) => Self::String(bytes),
            Stored::Packed(text) => Self::String(unpack(text, buffer)),
        }
    }

    /// A row's value in a finished table.
    #[inline]
    pub fn of_value(values: &ValueColumn<'a>, row: u32, buffer: &'a mut Vec<u8>) -> Option<Self> {
        Some(Self::of(values.get(row)?, buffer))
    }

    #[inline]
    fn stored(self) -> Stored<'a> {
        match self {
            Self::Integer(integer) => Stored::Integer(integer),
            Self::String(bytes) => Stored::String(bytes),
        }
    }

    /// Whether this is a row's value in a finished table.
    #[inline]
    pub fn is_value(self, values: &ValueColumn<'_>, row: u32) -> bool {
        match self {
            Self::Integer(integer) => values.get(row).and_then(Stored::integer) == Some(integer),
            Self::String(bytes) => values.is_string(row, bytes),
        }
    }
}

/// The parts of a row's key in a finished table, if it stores its keys. Packed text is unpacked into `buffer`.
#[inline]
pub fn stored_key<'a>(table: &RawTable<'a>, row: u32, buffer: &'a mut Vec<u8>) -> Option<KeyReader<'a>> {
    Cell::of(table.stored_key(row)?, buffer).stored().key_reader(table.key_format())
}

#[inline]
fn unpack<'b>(text: Text<'_>, buffer: &'b mut Vec<u8>) -> &'b [u8] {
    buffer.clear();
    text.pieces().for_each(|piece| buffer.extend_from_slice(piece));
    buffer
}
