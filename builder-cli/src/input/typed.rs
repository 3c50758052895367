//! Gives the chosen columns their types, and adds each row to them.

use morphishash::Prefix;

use super::options::Input;
use super::reader::Reader;
use super::watch::Oddity;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::{ColumnType, KeyColumn, KeyType, MAX_KEY_COLUMNS, ValueRows, ValueType, is_range, quoted};

/// The most fields of a value's struct.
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

/// A better explanation than its type's for a key that is a range or a prefix.
fn range_fault(key: &[u8], of: ColumnType) -> Option<Message> {
    let text = str::from_utf8(key).ok()?.trim();
    let is_address = matches!(of, ColumnType::Ipv4 | ColumnType::Ipv6 | ColumnType::Ip);
    let (what, remedy) = if is_range(text) && (is_address || of.is_integer() || of == ColumnType::Char) {
        ("range", "use `--ranges` to match every key in it")
    } else if is_address && text.contains('/') && text.parse::<Prefix>().is_ok() {
        ("prefix", "use `--key-type cidr` to match every address in it")
    } else {
        return None;
    };
    Some(Message::with_remedy(format!("{} is a {what}, not one {of}", quoted(key)), remedy))
}

impl Reader<'_> {
    pub(super) fn key_type(&self, input: &Input) -> Result<KeyType, Error> {
        let types = types_of(&input.key_types, self.columns.keys, "key")?;
        let fault = if types.len() > MAX_KEY_COLUMNS {
            format!("a key cannot have {} columns: choose at most {MAX_KEY_COLUMNS}", types.len())
        } else if types.iter().any(|of| matches!(of, ColumnType::F32 | ColumnType::F64)) {
            "a key cannot be a float, as equal ones may differ in their bits: choose an integer type or str".into()
        } else {
            return Ok(KeyType(types));
        };
        Err(Error::new(ErrorKind::Options, fault))
    }

    /// An empty column for the values, if there are any.
    pub(crate) fn value_rows(&self, input: &Input) -> Result<Option<ValueRows>, Error> {
        let headings = &self.columns.headings[self.columns.keys..];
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

    /// Looks at the strings among the columns that start at `first` and have these types.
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
