//! The interface between the reader and each format.

use super::columns::Columns;
use super::findings::Findings;
use super::row::Row;
use super::text::Text;
use crate::error::Error;

/// How many of a row's fields are examined for signs of a header or of a prefix length.
pub(super) const SURVEYED_FIELDS: usize = 64;

/// The rows of one format.
pub(super) trait Source {
    /// Reads the next row into `row`, or returns `false` at the end. The row has every chosen field, except that a line
    /// of prefixes or ranges may lack its last one.
    fn next(&mut self, text: &mut Text, row: &mut Row, findings: &mut Findings) -> Result<bool, Error>;

    /// The row's first [`SURVEYED_FIELDS`] fields with their names, if `row` holds only the chosen ones.
    fn named_fields(&self) -> Option<Vec<(&str, &[u8])>> {
        None
    }
}

/// A format's rows and the columns to take from them.
pub(super) type Opened = (Box<dyn Source>, Columns);
