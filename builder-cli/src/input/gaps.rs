//! Skips or fills in the rows in which a chosen field is blank.

use super::columns::Columns;
use super::findings::Findings;
use super::options::Input;
use super::row::Row;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::ColumnType;

/// Counts the incomplete rows that were skipped.
#[derive(Default)]
pub(super) struct Gaps {
    skipped: u64,
    first_skipped: u64,
}

/// Whether a field is empty or white space. A single space is a valid `char`, so it is not blank in that type.
pub(super) fn is_blank(field: &[u8], of: ColumnType) -> bool {
    field.trim_ascii().is_empty() && !(of == ColumnType::Char && field.len() == 1)
}

/// Whether `--split-keys` splits a field at this byte.
pub(super) fn separates_keys(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || b",;".contains(byte)
}

/// What to do about rows that lack a key, or else a value.
pub(super) fn remedy(is_key: bool) -> Message {
    Message::advice(match is_key {
        true => "use `--skip-incomplete` to skip such rows",
        false => "use `--skip-incomplete` to skip such rows, or `--default` to fill them in",
    })
}

/// The text that replaces a blank field of a column, if that is a value and the user gave one.
pub(super) fn default_of<'i>(input: &'i Input, columns: &Columns, column: usize) -> Option<&'i str> {
    let value = column.checked_sub(columns.keys)?;
    input.defaults.get(value).or(input.defaults.first()).map(String::as_str)
}

/// Checks that the number of defaults and their types match the value's columns.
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
        let lacks = |column: usize| {
            let field = row.field(columns.places[column]);
            is_blank(field, columns.type_of(input, column))
                || column == 0 && input.split_keys && field.iter().all(separates_keys)
        };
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
            1 => findings.warn(self.first_skipped, "skipped 1 incomplete row, which is on this line"),
            rows => findings.warn(
                self.first_skipped,
                format!("skipped {rows} incomplete rows, the first of which is on this line"),
            ),
        }
    }
}
