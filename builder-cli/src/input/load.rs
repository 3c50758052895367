//! Gives an input's columns their types, and builds a table of them.

use morphishash::raw::MAX_KEYS;

use super::{Input, Reader};
use crate::keys::KeyRows;
use crate::schema::{KeyColumn, KeyType, MAX_KEY_COLUMNS, Schema, ValueRows, ValueType, quoted};
use crate::table::Rows;
use crate::{Blob, Builder, ColumnType, Error, ErrorKind, build_script};

/// The line of each row. Only rows that are not one line below the last take memory.
#[derive(Debug, Default)]
pub(crate) struct LineNumbers {
    /// The first row of each run, and its line.
    runs: Vec<(usize, u64)>,
    rows: usize,
}

impl LineNumbers {
    #[inline]
    pub(crate) fn push(&mut self, line: u64) {
        if self.runs.last().is_none_or(|&(row, start)| start + (self.rows - row) as u64 != line) {
            self.runs.push((self.rows, line));
        }
        self.rows += 1;
    }

    pub(crate) fn get(&self, row: usize) -> u64 {
        let (first, line) = self.runs[self.runs.partition_point(|&(first, _)| first <= row) - 1];
        line + (row - first) as u64
    }
}

/// A type for each of `count` columns, from the types that the user gave for a `role`, "key" or "value".
fn types_of(given: &[ColumnType], count: usize, role: &str) -> Result<Vec<ColumnType>, Error> {
    let fault = match given {
        _ if given.iter().any(|&of| ColumnType::all().all(|known| known != of)) => "an array has 1 to 32 bytes".into(),
        [] => return Ok(vec![ColumnType::Str; count]),
        &[only] if count > 0 => return Ok(vec![only; count]),
        _ if given.len() == count => return Ok(given.to_vec()),
        _ => format!(
            "`--{role}-type` has {} for {count} {role} columns: give one type or one for each, and check `--{role}`",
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
        let types = types_of(&input.value_types, headings.len(), "value")?;
        Ok((!types.is_empty()).then(|| ValueRows::new(ValueType::new(types, headings))))
    }

    /// Adds this row's value.
    pub(crate) fn push_value(&self, values: &mut ValueRows) -> Result<(), Error> {
        let first = self.columns.keys;
        values.push(|column| self.field(first + column)).map_err(|(column, fault)| self.fault(first + column, &fault))
    }

    /// A string of this row's key that has white space at an end.
    fn padded_key(&self, of: &KeyType) -> Option<&[u8]> {
        let is_padded = |text: &&[u8]| {
            text.trim_ascii().len() < text.len()
                || text.ends_with("\u{a0}".as_bytes())
                || text.starts_with("\u{a0}".as_bytes())
        };
        (0..of.0.len())
            .filter(|&column| of.0[column] == ColumnType::Str)
            .map(|column| self.field(column).0)
            .find(is_padded)
    }
}

/// All the rows of an input.
pub(crate) struct Loaded {
    pub(crate) keys: KeyColumn,
    pub(crate) values: Option<ValueRows>,
    pub(crate) lines: LineNumbers,
    /// Whether the file says that its keys ignore letter case.
    pub(crate) ignore_case: bool,
    /// Things that the user may not expect, each with its file and line.
    pub(crate) warnings: Vec<String>,
}

impl Loaded {
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let mut reader = Reader::open(input)?;
        let (mut keys, mut values) = (KeyColumn::new(reader.key_type(input)?), reader.value_rows(input)?);
        let (mut lines, mut padded) = (LineNumbers::default(), None);
        while reader.advance()? {
            if keys.len() == MAX_KEYS as usize {
                let message = format!("there are more rows than the limit of {MAX_KEYS}: split the table");
                return Err(Error::new(ErrorKind::TooLarge, message).on_line(reader.row.line).in_file(input.name()));
            }
            keys.push(|column| reader.field(column)).map_err(|(column, fault)| reader.fault(column, &fault))?;
            if let Some(values) = &mut values {
                reader.push_value(values)?;
            }
            lines.push(reader.row.line);
            if padded.is_none()
                && let Some(key) = reader.padded_key(&keys.of)
            {
                let warning = format!("the key {} keeps its white space: pass `--trim` to remove it", quoted(key));
                padded = Some((reader.row.line, warning));
            }
        }
        let located = |(line, warning)| format!("{}:{line}: {warning}", input.name().display());
        let warnings = reader.findings.warnings.into_iter().chain(padded).map(located).collect();
        Ok(Self { keys, values, lines, ignore_case: reader.findings.ignore_case, warnings })
    }

    pub(crate) fn schema(&self) -> Schema {
        Schema { key: Some(self.keys.of.clone()), value: self.values.as_ref().map(|values| values.of.clone()) }
    }

    /// The refusal of two rows that have the same key.
    pub(crate) fn duplicate(&self, input: &Input, first: usize, second: usize) -> Error {
        let [before, key] = [first, second].map(|row| self.keys.describe(row, input.notation()));
        let spelling = if before == key { String::new() } else { format!(" as {before}") };
        let (first, second) = (self.lines.get(first), self.lines.get(second));
        let remedy = "remove one, or pass `--on-duplicate first` or `--on-duplicate last`";
        let message = format!("duplicate key {key}, on line {first}{spelling} and on line {second}: {remedy}");
        Error::new(ErrorKind::DuplicateKey, message).on_line(second).in_file(input.name())
    }

    pub(crate) fn build(&self, builder: &Builder, input: &Input) -> Result<Blob, Error> {
        let rows = Rows {
            keys: &self.keys,
            key_type: self.keys.of.tag(),
            key_size: self.keys.of.size(),
            values: self.values.as_ref().map(|values| &values.values),
            schema: &self.schema().encode(),
        };
        let built = builder.clone().ignore_case(builder.ignore_case || self.ignore_case).table(&rows);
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
        build_script::tell_cargo("rerun-if-changed", &input.path.to_string_lossy());
        let loaded = Loaded::read(&input)?;
        loaded.warnings.iter().for_each(|warning| build_script::tell_cargo("warning", warning));
        loaded.build(self, &input)
    }
}
