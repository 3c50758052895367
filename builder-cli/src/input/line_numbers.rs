//! Counts the rows that are read, up to the limit, and keeps the line of each for messages.

use morphishash::raw::MAX_KEYS;

use super::options::Input;
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::message::{Message, message};

/// The line number of each row. Rows on consecutive lines are stored as one run.
#[derive(Debug, Default)]
pub(crate) struct LineNumbers {
    /// The first row of each run, and its line.
    runs: Vec<(usize, u64)>,
    rows: usize,
}

impl LineNumbers {
    /// Adds a row. The error has its line but no file.
    #[inline]
    pub(crate) fn push(&mut self, line: u64) -> Result<(), Error> {
        let follows = self.runs.last().is_some_and(|&(row, start)| start + (self.rows - row) as u64 == line);
        if !follows || self.rows == MAX_KEYS as usize {
            self.start_run(line)?;
        }
        self.rows += 1;
        Ok(())
    }

    #[inline(never)]
    fn start_run(&mut self, line: u64) -> Result<(), Error> {
        if self.rows == MAX_KEYS as usize {
            let message = format!("there are more rows than the limit of {MAX_KEYS}: split the table");
            return Err(Error::new(ErrorKind::TooLarge, message).on_line(line));
        }
        self.runs.try_reserve(1).map_err(|_| Error::input(line, MEMORY_FULL))?;
        self.runs.push((self.rows, line));
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    pub(crate) fn get(&self, row: usize) -> u64 {
        let (first, line) = self.runs[self.runs.partition_point(|&(first, _)| first <= row) - 1];
        line + (row - first) as u64
    }

    /// The error for two symbols with the same name, which have no values to compare.
    #[cfg(feature = "cli")]
    pub(crate) fn duplicate(&self, input: &Input, key: &str, remark: &str, rows: [usize; 2]) -> Error {
        let remedy = Message::advice("remove one, or use `--on-duplicate first` or `--on-duplicate last`");
        self.refusal(input, key, remark, rows, &remedy)
    }

    /// The error for two rows that have the same `key`. `remark` is added after the first row's line.
    pub(super) fn refusal(&self, input: &Input, key: &str, remark: &str, rows: [usize; 2], remedy: &Message) -> Error {
        let [first, second] = rows.map(|row| self.get(row));
        let message = message!("duplicate {key}, on line {first}{remark} and on line {second}: {}", remedy);
        Error::new(ErrorKind::DuplicateKey, message).on_line(second).in_file(input.name())
    }
}
