//! The interface between the reader and each format.

use super::columns::Columns;
use super::findings::Findings;
use super::row::TextRow;
use super::text::Text;
use crate::error::Error;
use crate::message::{Message, message};

/// How many of a row's fields are examined for signs of a header or of a range's end.
pub(super) const SURVEYED_FIELDS: usize = 64;

/// The rows of one format. A format only splits them: which rows are kept is decided in one place, for all formats.
pub(super) trait Source {
    /// Reads the next row into `row`, or returns `false` at the end. The row may lack any field.
    fn next(&mut self, text: &mut Text, row: &mut TextRow, findings: &mut Findings) -> Result<bool, Error>;

    /// The error for a row that lacks the field at `place`, which ends with `remedy`.
    fn missing(&self, row: &TextRow, place: usize, remedy: Message) -> Error {
        let number = place + 1;
        Error::input(row.line, message!("the row has no column {number}: {}", remedy))
    }

    /// The first column of a field, if the field takes the rest of its line.
    fn first_column<'f>(&self, field: &'f [u8]) -> &'f [u8] {
        field
    }

    /// The row's first [`SURVEYED_FIELDS`] fields with their names, if `row` holds only the chosen ones.
    fn named_fields(&self) -> Option<Vec<(&str, &[u8])>> {
        None
    }
}

/// A format's rows and the columns to take from them.
pub(super) type Opened = (Box<dyn Source>, Columns);
