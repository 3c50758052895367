//! Gives an input's columns their types, and builds a table of them.

use morphishash_construct::keys::KeyRows;
use morphishash_construct::table::Rows;

use super::line_numbers::LineNumbers;
use super::options::{Input, tell_cargo_to_warn};
use super::reader::Reader;
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, Warning};
use crate::schema::{ColumnType, KeyColumn, KeyType, MAX_KEY_COLUMNS, Schema, ValueRows, ValueType, quoted};

/// The most fields of a value's struct.
const MAX_VALUE_COLUMNS: usize = 1024;

/// A type for each of `count` columns, from the types that the user gave for a `role`, "key" or "value".
fn types_of(given: &[ColumnType], count: usize, role: &str) -> Result<Vec<ColumnType>, Error> {
    let fault = match given {
        _ if given.iter().any(|&of| ColumnType::all().all(|known| known != of)) => "an array has 1 to 32 bytes".into(),
        [] => return Ok(vec![ColumnType::Str; count]),
        &[only] if count > 0 => return Ok(vec![only; count]),
        _ if count == 0 => format!("`--{role}-type` is given, but no column is left for a {role}: check `--format`"),
        _ if given.len() == count => return Ok(given.to_vec()),
        _ => format!(
            "`--{role}-type` has {} types, but `--{role}` has {count}: give one type, or one for each column",
            given.len()
        ),
    };
    Err(Error::new(ErrorKind::Options, fault))
}

impl Reader<'_> {
    fn key_type(&self, input: &Input) -> Result<KeyType, Error> {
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
            let message =
                format!("a value is over the limit of {MAX_VALUE_COLUMNS} columns: choose fewer with `--value`");
            return Err(Error::new(ErrorKind::TooLarge, message).in_file(input.name()));
        }
        let types =
            types_of(&input.value_types, headings.len(), "value").map_err(|error| error.in_file(input.name()))?;
        Ok((!types.is_empty()).then(|| ValueRows::new(ValueType::new(types, headings))))
    }

    /// Adds this row's value.
    pub(crate) fn push_value(&mut self, values: &mut ValueRows) -> Result<(), Error> {
        self.watch_radix(&values.of.columns);
        let first = self.columns.keys;
        values.push(|column| self.field(first + column)).map_err(|(column, fault)| self.fault(first + column, fault))
    }

    /// A warning if a string among this row's columns, which have these types, has white space at an end.
    fn padding(&self, types: &[ColumnType]) -> Option<(u64, Message)> {
        let is_padded = |text: &&[u8]| {
            let may_be_space = |end: Option<&u8>| end.is_some_and(|byte| !byte.is_ascii_graphic());
            (may_be_space(text.first()) || may_be_space(text.last()))
                && str::from_utf8(text).is_ok_and(|text| text.trim().len() < text.len())
        };
        let strings = (0..types.len()).filter(|&column| types[column] == ColumnType::Str);
        let text = strings.map(|column| self.field(column).0).find(is_padded)?;
        Some((
            self.row.line,
            Message::with_remedy(format!("{} keeps its white space", quoted(text)), "use `--trim` to remove it"),
        ))
    }
}

/// All the rows of an input.
pub(crate) struct Loaded {
    pub(crate) keys: KeyColumn,
    pub(crate) values: Option<ValueRows>,
    pub(crate) lines: LineNumbers,
    /// Whether the file says that its keys ignore letter case.
    pub(crate) ignore_case: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl Loaded {
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let mut reader = Reader::open(input)?;
        let mut keys = KeyColumn::new(reader.key_type(input).map_err(|error| error.in_file(input.name()))?);
        let mut values = reader.value_rows(input)?;
        let (mut lines, mut padded, mut empty) = (LineNumbers::default(), None, None);
        let types = [&keys.of.0[..], values.as_ref().map_or(&[], |values| &values.of.columns)].concat();
        while reader.advance()? {
            lines.push(reader.row.line).map_err(|error| error.in_file(input.name()))?;
            keys.push(|column| reader.field(column)).map_err(|(column, fault)| reader.fault(column, fault))?;
            if let Some(values) = &mut values {
                reader.push_value(values)?;
            }
            if padded.is_none() {
                padded = reader.padding(&types);
            }
            if empty.is_none() && (0..keys.of.0.len()).all(|column| reader.field(column).0.is_empty()) {
                empty = Some((reader.row.line, "the key is empty: remove the row if it is not data".into()));
            }
            let notation = input.notation();
            reader.take_lines(|line| {
                Ok(keys.push_plain(line.ahead, line.length, line.is_ascii, notation)
                    && lines.push(line.number).map(|()| true)?)
            })?;
        }
        if keys.len() == 0 {
            reader.findings.warnings.push((1, "there are no rows, so the table is empty".into()));
        }
        reader.findings.warnings.extend(padded.into_iter().chain(empty));
        let warnings = reader.warnings();
        Ok(Self { keys, values, lines, ignore_case: reader.findings.ignore_case, warnings })
    }

    pub(crate) fn schema(&self) -> Schema {
        Schema { key: Some(self.keys.of.clone()), value: self.values.as_ref().map(|values| values.of.clone()) }
    }

    /// The refusal of two rows that have the same key.
    pub(crate) fn duplicate(&self, input: &Input, first: usize, second: usize) -> Error {
        let [before, key] = [first, second].map(|row| self.keys.describe(row, input.notation()));
        let spelling = if before == key { String::new() } else { format!(" as {before}") };
        self.lines.duplicate(input, &format!("key {key}"), &spelling, [first, second])
    }

    pub(crate) fn build(&self, builder: &Builder, input: &Input) -> Result<Blob, Error> {
        let rows = Rows {
            keys: self.keys.rows(),
            key_type: self.keys.of.tag(),
            key_size: self.keys.of.size(),
            values: self.values.as_ref().map(|values| &values.values),
            schema: &self.schema().encode(),
        };
        let built = builder.clone().ignore_case(builder.options.ignore_case || self.ignore_case).table(&rows);
        built.map_err(|error| match error.duplicate_rows() {
            Some((first, second)) => self.duplicate(input, first, second),
            None => error,
        })
    }
}

impl Builder {
    /// Builds a blob from a file: a map if it has values, and else a set, or a function under
    /// [`Check::None`](crate::Check::None).
    ///
    /// In a build script, it tells Cargo to run again when the file changes, and to show any warnings about the file.
    ///
    /// ```
    /// use morphishash_builder::{Builder, ColumnType, Input};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("ports.csv");
    ///
    /// std::fs::write(&path, "port,service\n22,ssh\n443,https\n")?;
    /// let blob = Builder::new().file(Input::new(path).key("port").key_type(ColumnType::U16).value("service"))?;
    ///
    /// let services = morphishash::Map::<u16, &str>::open(blob.as_bytes())?;
    /// assert_eq!(services.get(443), Some("https"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is malformed or is ambiguous, and as for [`map`](Self::map).
    pub fn file(&self, input: Input) -> Result<Blob, Error> {
        input.tell_cargo_to_watch();
        let loaded = Loaded::read(&input)?;
        tell_cargo_to_warn(&loaded.warnings);
        loaded.build(self, &input)
    }
}
