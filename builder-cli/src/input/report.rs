//! The errors, the warnings and the summary that a [`Reader`] gives about its input.

use super::findings::Findings;
use super::gaps;
use super::options::Input;
use super::reader::Reader;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, Warning, message};
use crate::schema::{ColumnType, quoted};

/// Adds the file's name to an error, and any signs that the file is being misread, since those may be its cause.
pub(super) fn explained(error: Error, input: &Input, findings: &Findings) -> Error {
    let doubts = findings.doubts.iter().filter(|_| error.kind() == ErrorKind::Input);
    let notes: Vec<_> = doubts.map(|(line, doubt)| message!(". Also, on line {line}: {}", doubt)).collect();
    notes.into_iter().fold(error, Error::adding).in_file(input.name())
}

impl Reader<'_> {
    /// An error in this row.
    pub(crate) fn row_fault(&self, message: impl Into<Message>) -> Error {
        explained(Error::input(self.row.line, message), self.input, &self.findings)
    }

    /// An error in a chosen column of this row.
    pub(crate) fn fault(&self, column: usize, message: impl Into<Message>) -> Error {
        let mut message = message.into();
        if self.text(column).trim_ascii().is_empty() {
            message = message!("{}, or {}", message, gaps::remedy(column < self.columns.keys));
        } else if column == 0 && self.format.is_json() && self.input.keys.is_empty() && self.input.rows.is_empty() {
            let remedy =
                "if members hold the rows, name each with `--rows`, and if another field is the key, use `--key`";
            message = message!("{}; {}", message, Message::advice(remedy));
        }
        match self.columns.headings[column].as_str() {
            "" => self.row_fault(message),
            heading => {
                let heading = quoted(heading.as_bytes());
                self.row_fault(message!("column {heading}: {}", message))
            }
        }
    }

    /// The warnings about the input, once its last row has been read.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        // If the keys parsed as any other type, the format was evidently right.
        let takes_anything =
            matches!(self.columns.type_of(self.input, 0), ColumnType::Str | ColumnType::Bytes | ColumnType::Char);
        let doubts = self.findings.doubts.iter().filter(|_| takes_anything);
        let mut warnings: Vec<_> = doubts.chain(&self.findings.warnings).collect();
        warnings.sort_by_key(|(line, _)| *line);
        warnings.into_iter().map(|(line, message)| Warning::new(self.input.name(), *line, message.clone())).collect()
    }

    /// How the input was read, and which columns were used, for the command's summary.
    pub(crate) fn summary(&self, has_values: bool) -> String {
        let values = if has_values { self.columns.places.len() - self.columns.keys } else { 0 };
        let columns = self.columns.describe(values).map_or(String::new(), |columns| format!("; {columns}"));
        format!("read as {}{columns}", self.findings.format)
    }
}
