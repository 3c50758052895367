//! Skips or fills in the rows in which a chosen field is blank.

use super::columns::Columns;
use super::findings::Findings;
use super::options::Input;
use super::row::Row;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::ColumnType;

/// The incomplete rows so far.
#[derive(Default)]
pub(super) struct Gaps {
    skipped: u64,
    first_skipped: u64,
}

/// Whether a field holds nothing. A single space is something if it is a `char`.
pub(super) fn is_blank(field: &[u8], of: ColumnType) -> bool {
    field.trim_ascii().is_empty() && !(of == ColumnType::Char && field.len() == 1)
}

/// The text that replaces a blank field of a column, if that is a value and the user gave one.
pub(super) fn default_of<'i>(input: &'i Input, columns: &Columns, column: usize) -> Option<&'i str> {
    let value = column.checked_sub(columns.keys)?;
    input.defaults.get(value).or(input.defaults.first()).map(String::as_str)
}

/// Refuses defaults that do not fit the value's columns.
pub(super) fn check_defaults(input: &Input, columns: &Columns) -> Result<(), Error> {
    let (given, values) = (input.defaults.len(), columns.places.len() - columns.keys);
    let refusal = |message: Message| Err(Error::new(ErrorKind::Options, message));
    if given > 0 && values == 0 {
        return refusal(Message::advice(
            "`--default` fills in values, but there are none: choose a column with `--value`",
        ));
    } else if given > 1 && given != values {
        let cause = format!("there are {given} defaults, but the value has {values} columns");
        return refusal(Message::with_remedy(cause, "use `--default` once, or once for each column"));
    }
    for column in columns.keys..columns.places.len() {
        let Some(text) = default_of(input, columns, column) else { break };
        if let Err(fault) =
            columns.type_of(input, column).parse(text.as_bytes(), input.notation_of(true), &mut Vec::new())
        {
            return refusal(message!("{}: {}", Message::advice("`--default`"), fault));
        }
    }
    Ok(())
}

impl Gaps {
    /// Whether to keep a row of an input that allows gaps.
    pub(super) fn keeps(&mut self, input: &Input, columns: &Columns, row: &Row) -> Result<bool, Error> {
        let needed = if input.defaults.is_empty() { columns.places.len() } else { columns.keys };
        let lacks = |column: usize| is_blank(row.field(columns.places[column]), columns.type_of(input, column));
        if !(0..needed).any(lacks) && columns.length.is_none_or(|place| !is_blank(row.field(place), ColumnType::U8)) {
            return Ok(true);
        } else if !input.skip_incomplete {
            let message = "the key is blank, and `--default` fills in only values: use `--skip-incomplete` as well";
            return Err(Error::input(row.line, Message::advice(message)));
        } else if self.skipped == 0 {
            self.first_skipped = row.line;
        }
        self.skipped += 1;
        Ok(false)
    }

    /// Says how many rows were skipped.
    pub(super) fn report(self, findings: &mut Findings) {
        match self.skipped {
            0 => {}
            1 => findings.warn(self.first_skipped, "skipped 1 incomplete row, on this line"),
            rows => {
                findings.warn(self.first_skipped, format!("skipped {rows} incomplete rows, the first on this line"))
            }
        }
    }
}
