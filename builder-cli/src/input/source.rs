//! What each format gives to the reader.

use super::columns::Columns;
use super::row::Row;
use super::text::Text;
use crate::error::Error;
use crate::message::Message;

/// What a format finds out besides rows.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// Things that the user may not expect, each with its line.
    pub(super) warnings: Vec<(u64, Message)>,
    /// Whether the file says that its keys ignore letter case.
    pub(crate) ignore_case: bool,
    /// Whether semicolons separate the fields, as they do where a comma is the decimal mark.
    pub(super) has_semicolons: bool,
}

impl Findings {
    /// Adds a warning about a line.
    pub(crate) fn warn(&mut self, line: u64, message: impl Into<Message>) {
        self.warnings.push((line, message.into()));
    }
}

/// The rows of one format.
pub(super) trait Source {
    /// Fills `row` with the next, which has every field that the columns name; `false` at the end.
    fn next(&mut self, text: &mut Text, row: &mut Row, findings: &mut Findings) -> Result<bool, Error>;
}

/// A format's rows and the columns to take from them.
pub(super) type Opened = (Box<dyn Source>, Columns);
