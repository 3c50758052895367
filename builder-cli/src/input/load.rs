//! Reads all the rows of an input, and builds a table of them.

use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::keys::KeyRows;
use morphishash_construct::table::Rows;
use morphishash_construct::{Check, Options};

use super::line_numbers::LineNumbers;
use super::options::{Input, tell_cargo_to_warn};
use super::reader::Reader;
use super::watch::RangeWatch;
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, Warning};
use crate::schema::{KeyColumn, Schema, ValueRows};

/// All the rows of an input.
pub(crate) struct Loaded {
    pub(crate) keys: KeyColumn,
    pub(crate) values: Option<ValueRows>,
    pub(crate) lines: LineNumbers,
    /// Whether the file says that its keys ignore letter case.
    pub(crate) ignore_case: bool,
    pub(crate) warnings: Vec<Warning>,
    /// How the input was read, and which columns were used.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command has a summary"))]
    pub(crate) summary: String,
}

impl Loaded {
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let mut reader = Reader::open(input)?;
        let mut keys = KeyColumn::new(reader.key_type().map_err(|error| error.in_file(input.name()))?);
        let mut values = reader.value_rows()?;
        let mut lines = LineNumbers::default();
        let mut ranges = RangeWatch::new(!input.key_types.is_empty() || keys.of.0.len() > 1);
        let notation = input.notation();
        while reader.advance()? {
            lines.push(reader.row.line).map_err(|error| error.in_file(input.name()))?;
            reader.push_key(&mut keys)?;
            ranges.see(reader.text(0), reader.row.line);
            if let Some(values) = &mut values {
                reader.push_value(values)?;
            }
            reader.take_lines(|line| {
                let is_taken = ranges.may_skip(&line.ahead[..line.length])
                    && keys.push_plain(line.ahead, line.length, line.is_ascii, notation);
                Ok(is_taken && lines.push(line.number).map(|()| true)?)
            })?;
        }
        ranges.report(&mut reader.findings);
        if keys.len() == 0 {
            reader.findings.warn(1, "there are no rows, so the table is empty");
        }
        let (warnings, summary) = (reader.warnings(), reader.summary(values.is_some()));
        Ok(Self { keys, values, lines, ignore_case: reader.findings.ignore_case, warnings, summary })
    }

    pub(crate) fn schema(&self) -> Schema {
        Schema { key: Some(self.keys.of.clone()), value: self.values.as_ref().map(|values| values.of.clone()) }
    }

    /// The error for two rows that have the same key.
    pub(crate) fn duplicate(&self, input: &Input, first: usize, second: usize) -> Error {
        let [before, key] = [first, second].map(|row| self.keys.describe(row, input.notation()));
        let spelling = if before == key { String::new() } else { format!(" as {before}") };
        let values = self.values.as_ref().map(|values| &values.values);
        self.lines.duplicate_row(input, &format!("key {key}"), &spelling, [first, second], values)
    }

    pub(crate) fn build(&self, builder: &Builder, input: &Input) -> Result<Blob, Error> {
        refuse_oversize(&builder.options, || self.keys.string_bytes()).map_err(|error| error.in_file(input.name()))?;
        let rows = Rows {
            keys: self.keys.rows(),
            key_type: self.keys.of.tag(),
            key_size: self.keys.of.size(),
            values: self.values.as_ref().map(|values| &values.values),
            schema: &self.schema().encode(),
        };
        let built = builder.clone().ignore_case(builder.options.ignore_case || self.ignore_case).table(&rows);
        built.map_err(|error| match (error.duplicate_rows(), error.row()) {
            (Some((first, second)), _) => self.duplicate(input, first, second),
            (_, Some(row)) => error.on_line(self.lines.get(row)).in_file(input.name()),
            _ => error,
        })
    }
}

/// Refuses keys that cannot fit in a blob, before a build takes several times their size in memory.
fn refuse_oversize(options: &Options, key_bytes: impl FnOnce() -> u64) -> Result<(), Error> {
    let keeps_all = options.on_duplicate.is_none_or(|rule| rule == OnDuplicate::Error);
    let stored = if options.check == Check::Exact && !options.compress && keeps_all { key_bytes() } else { 0 };
    if stored <= u32::MAX.into() {
        return Ok(());
    }
    let remedy = "split the table, or store fingerprints in place of its keys with `--check`";
    Err(Error::new(
        ErrorKind::TooLarge,
        Message::with_remedy(format!("the keys take {stored} bytes, over 4 GiB"), remedy),
    ))
}

impl Builder {
    /// Builds a blob from a file. It is a map if the file has values. Otherwise it is a set, or a function if the check
    /// is [`Check::None`](crate::Check::None).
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
    /// If the file cannot be read, is malformed or is ambiguous, or for any reason that [`map`](Self::map) fails.
    pub fn file(&self, input: Input) -> Result<Blob, Error> {
        input.tell_cargo_to_watch();
        let loaded = Loaded::read(&input)?;
        tell_cargo_to_warn(&loaded.warnings);
        loaded.build(self, &input)
    }
}

#[cfg(test)]
mod tests {
    use super::{Check, ErrorKind, Options, refuse_oversize};

    #[test]
    fn only_stored_keys_are_limited_to_4_gib() {
        let (stored, hashed) = (Options::default(), Options { check: Check::Fingerprint(16), ..Options::default() });
        assert_eq!(refuse_oversize(&stored, || 1 << 32).unwrap_err().kind(), ErrorKind::TooLarge);
        assert!(refuse_oversize(&stored, || 1 << 31).is_ok() && refuse_oversize(&hashed, || 1 << 32).is_ok());
    }
}
