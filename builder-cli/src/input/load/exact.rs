//! Reads the rows of a map, a set or a function, and builds it.

use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::table::Rows;
use morphishash_construct::{Check, Options};

use super::loaded::{self, KeyCollector, Loaded};
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, ErrorKind};
use crate::input::line_numbers::LineNumbers;
use crate::input::options::Input;
use crate::input::reader::Reader;
use crate::input::watch::RangeWatch;
use crate::message::{Message, message};
use crate::schema::{ColumnType, KeyColumn, Notation, Schema, ValueRows, quoted};

/// How programs commonly write a missing value.
const USUAL_NULLS: [&str; 5] = [r"\N", "null", "none", "n/a", "-"];

struct ExactCollector {
    keys: KeyColumn,
    ranges: RangeWatch,
}

impl KeyCollector for ExactCollector {
    type Keys = KeyColumn;

    fn new(reader: &Reader) -> Result<Self, Error> {
        let keys = KeyColumn::new(reader.key_type()?);
        Ok(Self { ranges: RangeWatch::new(!reader.input.key_types.is_empty() || keys.of.0.len() > 1), keys })
    }

    #[inline]
    fn push(&mut self, reader: &mut Reader) -> Result<(), Error> {
        reader.push_key(&mut self.keys)?;
        self.ranges.see(reader.text(0), reader.row.line);
        Ok(())
    }

    #[inline]
    fn push_plain(&mut self, reader: &mut Reader, lines: &mut LineNumbers) -> Result<(), Error> {
        let notation = reader.input.notation();
        reader.take_lines(|line| {
            let is_taken = self.ranges.may_skip(&line.ahead[..line.length])
                && self.keys.push_plain(line.ahead, line.length, line.is_ascii, notation);
            Ok(is_taken && lines.push(line.number).map(|()| true)?)
        })
    }

    fn describe(&self, row: usize, notation: Notation) -> String {
        self.keys.describe(row, notation)
    }

    fn finish(self, reader: &mut Reader, _: Option<&mut ValueRows>, _: &mut LineNumbers) -> Result<KeyColumn, Error> {
        self.ranges.report(&mut reader.findings);
        Ok(self.keys)
    }
}

impl Loaded {
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        loaded::read::<ExactCollector>(input, "rows")
    }

    pub(crate) fn schema(&self) -> Schema {
        Schema { key: Some(self.keys.of.clone()), value: self.values.as_ref().map(|values| values.of.clone()) }
    }

    /// The error for two rows that have the same key.
    pub(crate) fn duplicate(&self, input: &Input, first: usize, second: usize) -> Error {
        let [before, key] = [first, second].map(|row| self.keys.describe(row, input.notation()));
        let spelling = if before == key { String::new() } else { format!(" as {before}") };
        if USUAL_NULLS.iter().any(|null| quoted(null.as_bytes()).eq_ignore_ascii_case(&key)) {
            let null = String::from_utf8_lossy(&self.keys.texts(second, input.notation())[0].1).into_owned();
            let flags = Message::flags(&[("null", &null), ("skip-incomplete", "")]);
            let remedy = message!(
                "use {} if it stands for a missing key, and otherwise {}",
                flags,
                Message::advice("`--on-duplicate`")
            );
            return self.lines.refusal(input, &format!("key {key}"), &spelling, [first, second], &remedy);
        }
        let has_integers = self.keys.of.0.iter().any(|column| column.is_integer());
        let padded = has_integers.then(|| loaded::padded_duplicate(input, &key, [first, second])).flatten();
        padded.unwrap_or_else(|| self.duplicate_rows(input, &format!("key {key}"), &spelling, [first, second]))
    }

    pub(crate) fn build(&self, builder: &Builder, input: &Input) -> Result<Blob, Error> {
        if builder.options.ignore_case && self.keys.of.0.contains(&ColumnType::Hex) {
            let message = "keys of type hex are bytes, which have no letter case: remove `--ignore-case`, as their digits \
                           are read in either case";
            return Err(Error::new(ErrorKind::Options, Message::advice(message)));
        }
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
        Loaded::for_cargo(&input, Loaded::read)?.build(self, &input)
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
