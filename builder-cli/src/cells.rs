//! A column of keys or values on the host, in the two forms that a blob stores.

use std::collections::TryReserveError;

/// The refusal of a row that there is no room for.
pub(crate) const MEMORY_FULL: &str = "the rows so far fill the memory: split the input, or allow more memory";

/// Byte strings, end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Pool {
    /// Adds the string that `write` appends.
    #[inline(always)]
    pub(crate) fn push_with<R>(&mut self, write: impl FnOnce(&mut Vec<u8>) -> R) -> R {
        let result = write(&mut self.bytes);
        self.ends.push(self.bytes.len());
        result
    }

    /// Adds the first `length` of `bytes`. Input can be endless, so running out of memory is an error to report.
    #[inline(always)]
    pub(crate) fn try_push(&mut self, bytes: &[u8], length: usize) -> Result<(), TryReserveError> {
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

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, row: usize) -> &[u8] {
        &self.bytes[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }
}

/// One integer or one byte string for each row.
#[derive(Clone, Debug)]
pub(crate) enum Cells {
    Integers(Vec<u64>),
    Strings(Pool),
}

impl Cells {
    pub(crate) fn new(integers: bool) -> Self {
        if integers { Self::Integers(Vec::new()) } else { Self::Strings(Pool::default()) }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Integers(integers) => integers.len(),
            Self::Strings(pool) => pool.len(),
        }
    }

    /// Adds a cell of this column's form, if there is memory for it.
    #[inline(always)]
    pub(crate) fn try_push(&mut self, cell: Cell<'_>) -> Result<(), String> {
        let pushed = match (self, cell) {
            (Self::Integers(integers), Cell::Integer(integer)) => {
                integers.try_reserve(1).map(|()| integers.push(integer))
            }
            (Self::Strings(pool), Cell::String(string)) => pool.try_push(string, string.len()),
            _ => unreachable!("a column's cells have one form"),
        };
        pushed.map_err(|_| MEMORY_FULL.into())
    }

    /// Removes every row, and keeps the memory.
    #[cfg(feature = "cli")]
    pub(crate) fn clear(&mut self) {
        match self {
            Self::Integers(integers) => integers.clear(),
            Self::Strings(pool) => {
                pool.bytes.clear();
                pool.ends.clear();
            }
        }
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Integers(integers) => Cell::Integer(integers[row]),
            Self::Strings(pool) => Cell::String(pool.get(row)),
        }
    }
}

/// One row of [`Cells`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cell<'a> {
    Integer(u64),
    String(&'a [u8]),
}
