//! Gives the chosen columns their types, and adds each row to them.

use morphishash::Prefix;

use super::reader::Reader;
use super::watch::Oddity;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::{ColumnType, KeyColumn, KeyType, MAX_KEY_COLUMNS, ValueRows, ValueType, is_range, quoted};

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

/// A more helpful message than the type's own, for a key that is a range or a prefix.
fn range_fault(key: &[u8], of: ColumnType) -> Option<Message> {
    let text = str::from_utf8(key).ok()?.trim();
    let (what, remedy) = if is_range(text) && (of.is_address() || of.is_integer() || of == ColumnType::Char) {
        ("range", "use `--ranges` to match every key in it")
    } else if of.is_address() && text.contains('/') && text.parse::<Prefix>().is_ok() {
        ("prefix", "use `--key-type cidr` to match every address in it")
    } else {
        return None;
    };
    Some(Message::with_remedy(format!("{} is a {what}, not one {of}", quoted(key)), remedy))
}

impl Reader<'_> {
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
    pub(crate) fn value_rows(&self) -> Result<Option<ValueRows>, Error> {
        let (input, headings) = (self.input, &self.columns.headings[self.columns.keys..]);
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
    pub(crate) fn push_value(&mut self, values: &mut ValueRows) -> Result<(), Error> {
        let first = self.columns.keys;
        if values.values.cells.len() == 0 {
            self.watch_field_names(&values.of);
        }
        self.watch_radix(&values.of.columns);
        self.watch_strings(first, &values.of.columns);
        values.push(|column| self.field(first + column)).map_err(|(column, fault)| self.fault(first + column, fault))
    }

    /// Notes how this row's integer values look, if they are hexadecimal only because the keys are.
    fn watch_radix(&mut self, types: &[ColumnType]) {
        if self.input.radix == 16 && self.input.value_radix.is_none() {
            for column in (0..types.len()).filter(|&column| types[column].is_integer()) {
                let place = self.columns.places[self.columns.keys + column];
                if !self.row.is_number(place) {
                    self.radix_watch.see(column, self.row.line, self.row.field(place));
                }
            }
        }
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

    /// Warns of invisible characters in string columns. `types` are the types of the columns from `first` on.
    #[inline]
    fn watch_strings(&mut self, first: usize, types: &[ColumnType]) {
        for column in (0..types.len()).filter(|&column| types[column] == ColumnType::Str) {
            if let Some(oddity) =
                Oddity::of(self.text(first + column)).filter(|oddity| !self.findings.has_warned(oddity.topic()))
            {
                let message = oddity.message(self.text(first + column));
                self.findings.warn_once(oddity.topic(), self.row.line, || message);
            }
        }
    }

    /// Adds this row's key.
    #[inline]
    pub(super) fn push_key(&mut self, keys: &mut KeyColumn) -> Result<(), Error> {
        keys.push(|column| self.field(column)).map_err(|(column, fault)| {
            self.fault(column, range_fault(self.text(column), keys.of.0[column]).unwrap_or(fault))
        })?;
        self.watch_strings(0, &keys.of.0);
        if (0..keys.of.0.len()).all(|column| self.text(column).is_empty()) {
            let warning = "the key is empty: use `--skip-incomplete` if the row is not data";
            self.findings.warn_once("empty key", self.row.line, || Message::advice(warning));
        }
        Ok(())
    }
}
