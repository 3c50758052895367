//! Gives the chosen columns their types, and adds each row to them.

use super::reader::Reader;
use super::row::Spelling;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::{ColumnType, KeyColumn, KeyType, MAX_KEY_COLUMNS, ValueRows, ValueType, is_code_point, quoted};

/// The maximum number of fields in a value's struct.
const MAX_VALUE_COLUMNS: usize = 1024;

/// A type for each of `count` columns, from the types that the user gave for a `role`, "key" or "value".
fn types_of(given: &[ColumnType], count: usize, role: &str) -> Result<Vec<ColumnType>, Error> {
    let setting = Message::setting(format_args!("--{role}-type"), format_args!("Input::{role}_type"));
    let fault = match given {
        _ if given.iter().any(|&of| ColumnType::all().all(|known| known != of)) => "an array has 1 to 32 bytes".into(),
        [] => return Ok(vec![ColumnType::Str; count]),
        &[only] if count > 0 => return Ok(vec![only; count]),
        _ if count == 0 => {
            message!(
                "{} is given, but no column is left for a {role}: {}",
                setting,
                Message::advice("check `--format`")
            )
        }
        _ if given.len() == count => return Ok(given.to_vec()),
        _ => {
            let (given, plural) = (given.len(), if count == 1 { "" } else { "s" });
            message!(
                "{} has {given} types, but the {role} has {count} column{plural}: give one type, or one for each column",
                setting
            )
        }
    };
    Err(Error::new(ErrorKind::Options, fault))
}

impl Reader {
    pub(super) fn key_type(&self) -> Result<KeyType, Error> {
        let types = types_of(&self.input.key_types, self.columns.keys, "key")?;
        let fault = if types.len() > MAX_KEY_COLUMNS {
            format!("a key cannot have {} columns: choose at most {MAX_KEY_COLUMNS}", types.len())
        } else if types.iter().any(|of| of.is_float()) {
            "a key cannot be a float, because equal floats may have different bits: choose an integer type or str"
                .into()
        } else {
            return Ok(KeyType(types));
        };
        Err(Error::new(ErrorKind::Options, fault))
    }

    /// An empty column for the values, if there are any.
    pub(super) fn value_rows(&self) -> Result<Option<ValueRows>, Error> {
        let (input, headings) = (&self.input, &self.columns.headings[self.columns.keys..]);
        if headings.len() > MAX_VALUE_COLUMNS {
            let cause = format!("a value is over the limit of {MAX_VALUE_COLUMNS} columns");
            let message = Message::with_remedy(cause, "choose fewer with `--value`");
            return Err(Error::new(ErrorKind::TooLarge, message).in_file(input.name()));
        }
        let types =
            types_of(&input.value_types, headings.len(), "value").map_err(|error| error.in_file(input.name()))?;
        Ok((!types.is_empty()).then(|| ValueRows::new(ValueType::new(types, headings))))
    }

    /// Adds this row's value.
    pub(super) fn push_value(&mut self, values: &mut ValueRows) -> Result<(), Error> {
        let first = self.columns.keys;
        if values.values.cells.len() == 0 {
            self.watch_field_names(&values.of);
        }
        values
            .push(|column| self.field(first + column))
            .map_err(|(column, fault)| self.fault(first + column, fault))?;
        self.watch(first, &values.of.columns);
        Ok(())
    }

    /// Warns if a heading loses letters when it becomes the name of a field.
    fn watch_field_names(&mut self, of: &ValueType) {
        let loses_letters =
            |heading: &str| heading.contains(|letter: char| letter.is_alphanumeric() && !letter.is_ascii());
        let mut fields = self.columns.headings[self.columns.keys..].iter().zip(&of.names);
        if let Some((heading, name)) = fields.find(|(heading, _)| loses_letters(heading)) {
            let (heading, remedy) = (quoted(heading.as_bytes()), "rename the column in ASCII for a better name");
            self.findings.warn(self.row.line, format!("the column {heading} becomes the field `{name}`: {remedy}"));
        }
    }

    /// Looks for valid fields that are probably misread. `types` are the types of the columns from `first` on.
    #[inline]
    pub(super) fn watch(&mut self, first: usize, types: &[ColumnType]) {
        let mut watches = std::mem::take(&mut self.watches);
        for (column, &of) in (first..).zip(types) {
            let ((text, notation), line, is_key) = (self.field(column), self.row.line, column < self.columns.keys);
            let (input, watch) = (&self.input, &mut watches[column]);
            if of == ColumnType::Str {
                // Some programs quote every field of CSV, and padding in a key would make its lookups fail.
                let is_doubted = is_key && !self.format.is_json();
                let spelling = if is_doubted { Spelling::Bare } else { self.row.spelling(self.columns.places[column]) };
                watch.see_string(line, text, spelling);
            } else if of == ColumnType::Char && !notation.hexadecimal && !input.syntax.is_unicode {
                watch.see_code_point(line, text);
            } else if of.is_integer() && notation.hexadecimal && !is_key {
                if input.value_radix.is_none() && !input.syntax.is_unicode {
                    watch.see_hexadecimal(line, self.row.field(self.columns.places[column]));
                }
            } else if (is_key || self.is_lines()) && notation.mark.is_none() && (of.is_integer() || of.is_float()) {
                self.watch_spaces(column);
            }
        }
        self.watches = watches;
    }

    /// Warns of a number with a space in it, where a space could also separate columns or keys.
    #[inline]
    fn watch_spaces(&mut self, column: usize) {
        let is_joined = |three: &[u8]| matches!(three, [b'0'..=b'9', b' ', b'0'..=b'9']);
        if self.text(column).contains(&b' ') && self.text(column).windows(3).any(is_joined) {
            let cause = format!("{} is read as one number", quoted(self.text(column)));
            let remedy = match self.is_lines() {
                true => {
                    "use `--decimal-mark point` if it is one, and otherwise give each column its type, with `--value-type`"
                }
                false => "use `--decimal-mark point` if it is one, or `--split-keys` if it is a list of keys",
            };
            self.findings.warn_once("spaced number", self.row.line, || Message::with_remedy(cause, remedy));
        }
    }

    /// Whether this row is the `First` or the `Last` of a range that UnicodeData.txt writes as two rows.
    pub(super) fn is_end_of_block(&self, ending: &[u8]) -> bool {
        let name = self.row.field(1).trim_ascii_start();
        name.starts_with(b"<")
            && memchr::memmem::find(name, ending).is_some()
            && str::from_utf8(self.text(0)).is_ok_and(is_code_point)
            && (self.input.radix == 16 || !self.type_of(0).is_integer())
    }

    /// Adds this row's key.
    #[inline]
    pub(super) fn push_key(&mut self, keys: &mut KeyColumn) -> Result<(), Error> {
        keys.push(|column| self.field(column)).map_err(|(column, fault)| self.fault(column, fault))?;
        self.watch(0, &keys.of.0);
        if (0..keys.of.0.len()).all(|column| self.text(column).is_empty()) {
            let warning = "the key is empty: use `--skip-incomplete` if the row is not data";
            self.findings.warn_once("empty key", self.row.line, || Message::advice(warning));
        } else if self.is_end_of_block(b", First>") {
            let cause = "this row and the next are the ends of a range, and the code points between them are absent";
            let remedy = match keys.of.0[0] {
                ColumnType::Str => "use `--ranges` and `--key-type char` to match them all",
                _ => "use `--ranges` to match them all",
            };
            self.findings.warn_once("block", self.row.line, || Message::with_remedy(cause, remedy));
        }
        Ok(())
    }
}
