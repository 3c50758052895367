//! The errors, the warnings and the summary that a [`Reader`] gives about its input.

use super::reader::Reader;
use super::{advice, selection};
use crate::error::Error;
use crate::message::{Message, Warning, message};
use crate::schema::{ColumnType, quoted};

impl Reader {
    /// An error in this row.
    pub(super) fn row_fault(&self, message: impl Into<Message>) -> Error {
        self.explain(Error::input(self.row.line, message))
    }

    /// An error in a chosen column of this row, with any remedy that the column's text suggests.
    pub(super) fn fault(&self, column: usize, message: impl Into<Message>) -> Error {
        let (input, mut message, is_key) = (&self.input, message.into(), column < self.columns.keys);
        let (text, heading) = (String::from_utf8_lossy(self.text(column)), &self.columns.headings[column]);
        let of = if input.key_types.is_empty() && input.has_spans() { ColumnType::Ip } else { self.type_of(column) };
        let parses =
            |text: &str| self.type_of(column).parse(text.as_bytes(), self.field(column).1, &mut Vec::new()).is_ok();
        if text.trim().is_empty() {
            message = message!("{}, or {}", message, selection::remedy(is_key));
        } else if let Some(better) = advice::for_other_kind(input, text.trim(), of).filter(|_| is_key) {
            message = better;
        } else if let Some(hint) = advice::for_key(input, self.format, text.trim(), of, heading).filter(|_| column == 0)
        {
            message = message!("{}{}", message, Message::advice(hint));
        } else if text.split_whitespace().count() > 1 && text.split_whitespace().all(parses) {
            message = message!(
                "{}; to leave out such rows, choose the others with {}",
                message,
                Message::advice("`--where`")
            );
        } else if !self.type_of(column).is_verbatim() && !text.contains(|letter: char| letter.is_ascii_digit()) {
            let [null, gaps] = [Message::flags(&[("null", text.trim())]), selection::remedy(is_key)];
            message = message!("{}; if it stands for a missing value, give {} and {}", message, null, gaps);
        }
        match heading.as_str() {
            "" => self.row_fault(message),
            heading => self.row_fault(message!("column {}: {}", Message::from(quoted(heading.as_bytes())), message)),
        }
    }

    /// The type that the user gave to a chosen column.
    pub(super) fn type_of(&self, column: usize) -> ColumnType {
        self.columns.type_of(&self.input, column)
    }

    /// The name or the number that would choose a chosen column again.
    pub(super) fn name_of(&self, column: usize) -> String {
        match self.format.is_json() {
            true => self.columns.headings[column].clone(),
            false => (self.columns.places[column] + 1).to_string(),
        }
    }

    /// The warnings about the input, once its last row has been read.
    pub(super) fn warnings(&self) -> Vec<Warning> {
        // If the keys parsed as any other type, the format was evidently right.
        let takes_anything = matches!(self.type_of(0), ColumnType::Str | ColumnType::Bytes | ColumnType::Char);
        let doubts = self.findings.doubts.iter().filter(|_| takes_anything);
        let mut warnings: Vec<_> = doubts.chain(&self.findings.warnings).collect();
        warnings.sort_by_key(|(line, _)| *line);
        warnings.into_iter().map(|(line, message)| Warning::new(self.input.name(), *line, message.clone())).collect()
    }

    /// How the input was read, which columns were used and what was left out, for the command's summary.
    pub(super) fn summary(&self, has_values: bool) -> String {
        let values = if has_values { self.columns.places.len() - self.columns.keys } else { 0 };
        let columns = self.columns.describe(values).map_or(String::new(), |columns| format!("; {columns}"));
        let counts = [
            (self.selection.unmatched, "unmatched row"),
            (self.selection.incomplete, "incomplete row"),
            (self.findings.comments, "comment"),
        ];
        let counted = |(count, noun): (u64, &str)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let left_out: Vec<_> = counts.into_iter().filter(|&(count, _)| count > 0).map(counted).collect();
        let label = if left_out.is_empty() { "" } else { "; left out: " };
        format!("read as {}{columns}{label}{}", self.findings.format, left_out.join(", "))
    }
}
