//! Decides which rows go into the table, and counts those that do not. No other module leaves out a row of data.

use super::columns::{Columns, listed};
use super::findings::Findings;
use super::options::Input;
use super::row::TextRow;
use super::source::Source;
use crate::error::Error;
use crate::message::{Message, message};
use crate::schema::{ColumnType, quoted};

/// How many of a column's texts are listed when `--where` matches none.
const LISTED_TEXTS: usize = 8;

/// What has become of the rows so far.
pub(super) struct Selection {
    /// The number of rows that `--where` left out.
    pub(super) unmatched: u64,
    /// The number of incomplete rows that were skipped, and the line of the first.
    pub(super) incomplete: u64,
    first_incomplete: u64,
    /// For each condition, `None` once it has matched a row, and until then the first texts that its column had.
    misses: Vec<Option<Vec<String>>>,
}

/// Whether `--split-keys` splits a field at this byte.
pub(super) fn separates_keys(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || b",;".contains(byte)
}

fn is_null(input: &Input, field: &[u8]) -> bool {
    input.nulls.iter().any(|null| null.as_bytes().trim_ascii() == field.trim_ascii())
}

/// Whether a field is empty, white space or one of the input's nulls. A single space is a valid `char`.
pub(super) fn is_blank(input: &Input, field: &[u8], of: ColumnType) -> bool {
    field.trim_ascii().is_empty() && !(of == ColumnType::Char && field.len() == 1) || is_null(input, field)
}

/// What to do about rows that lack a key, or else a value.
pub(super) fn remedy(is_key: bool) -> Message {
    Message::advice(match is_key {
        true => "use `--skip-incomplete` to skip such rows",
        false => "use `--skip-incomplete` to skip such rows, or `--default` to fill them in",
    })
}

impl Selection {
    pub(super) fn new(columns: &Columns) -> Self {
        let misses = vec![Some(Vec::new()); columns.conditions.len()];
        Self { unmatched: 0, incomplete: 0, first_incomplete: 0, misses }
    }

    /// Whether to keep a row. It is an error if the row lacks a field and no setting says what to do about that.
    #[inline]
    pub(super) fn keeps(
        &mut self,
        input: &Input,
        columns: &Columns,
        source: &dyn Source,
        row: &TextRow,
    ) -> Result<bool, Error> {
        if !columns.conditions.is_empty() && !self.matches(columns, source, row) {
            self.unmatched += 1;
            return Ok(false);
        }
        for (column, &place) in columns.places.iter().chain(&columns.length).enumerate() {
            let field = row.field(place);
            let is_gap = if input.allows_gaps() {
                is_blank(input, field, columns.type_of(input, column))
                    || column == 0 && input.split_keys && field.iter().all(separates_keys)
            } else {
                !row.has(place) && columns.optional != Some(place) || is_null(input, field)
            };
            if !is_gap || columns.is_range_end(input, column) || columns.default_of(input, column).is_some() {
                continue;
            } else if input.skip_incomplete {
                self.first_incomplete = if self.incomplete == 0 { row.line } else { self.first_incomplete };
                self.incomplete += 1;
                return Ok(false);
            }
            let remedy = remedy(!(columns.keys..columns.places.len()).contains(&column));
            let fault = if input.allows_gaps() {
                Message::advice(
                    "the key is blank, and `--default` fills in only values: use `--skip-incomplete` as well",
                )
            } else if row.has(place) {
                message!("{} stands for a missing value: {}", Message::from(quoted(field)), remedy)
            } else {
                return Err(source.missing(row, place, remedy));
            };
            return Err(Error::input(row.line, fault));
        }
        Ok(true)
    }

    /// Whether each column that has conditions meets one of them.
    fn matches(&mut self, columns: &Columns, source: &dyn Source, row: &TextRow) -> bool {
        let texts = |place: usize| [row.field(place), source.first_column(row.field(place))].map(<[u8]>::trim_ascii);
        let is_met = |place: usize, text: &str| texts(place).contains(&text.as_bytes().trim_ascii());
        for (condition, misses) in columns.conditions.iter().zip(&mut self.misses) {
            misses.take_if(|_| is_met(condition.place, &condition.text));
            if let Some(seen) = misses.as_mut().filter(|seen| seen.len() < LISTED_TEXTS) {
                let text = String::from_utf8_lossy(texts(condition.place)[1]).into_owned();
                seen.extend((!seen.contains(&text)).then_some(text));
            }
        }
        columns.conditions.iter().all(|condition| {
            columns.conditions.iter().any(|other| other.place == condition.place && is_met(other.place, &other.text))
        })
    }

    /// Says how many rows were incomplete, and which conditions matched no row.
    pub(super) fn report(&self, columns: &Columns, findings: &mut Findings) {
        match self.incomplete {
            0 => {}
            1 => findings.warn(self.first_incomplete, "skipped 1 incomplete row, which is on this line"),
            rows => findings.warn(
                self.first_incomplete,
                format!("skipped {rows} incomplete rows, the first of which is on this line"),
            ),
        }
        for (condition, seen) in columns.conditions.iter().zip(&self.misses) {
            let Some(seen) = seen.as_ref().filter(|seen| !seen.is_empty()) else { continue };
            let flag = Message::flags(&[("where", &format!("{}={}", condition.column, condition.text))]);
            let seen = listed(seen);
            findings.warn(1, message!("{} matches no row: check it against the column, which has {seen}", flag));
        }
    }
}
