//! The loop that reads the rows of every kind of table.

use crate::error::{Error, ErrorKind};
use crate::input::line_numbers::LineNumbers;
use crate::input::options::{Input, tell_cargo_to_warn};
use crate::input::reader::Reader;
use crate::message::{Message, Warning, message};
use crate::schema::{ColumnType, KeyColumn, Notation, ValueRows, quoted};

/// Parses and collects the keys of one kind of table.
pub(super) trait KeyCollector: Sized {
    /// The keys of all the rows.
    type Keys;

    /// Checks the key's columns and types.
    fn new(reader: &Reader) -> Result<Self, Error>;

    /// Adds the key of the reader's row.
    fn push(&mut self, reader: &mut Reader) -> Result<(), Error>;

    /// Adds any following rows that need no parsing into fields.
    fn push_plain(&mut self, _: &mut Reader, _: &mut LineNumbers) -> Result<(), Error> {
        Ok(())
    }

    /// A row's key, for a message.
    fn describe(&self, row: usize, notation: Notation) -> String;

    /// Reports what only the whole file shows. It may add rows.
    fn finish(
        self,
        reader: &mut Reader,
        values: Option<&mut ValueRows>,
        lines: &mut LineNumbers,
    ) -> Result<Self::Keys, Error>;
}

/// All the rows of an input.
pub(crate) struct Loaded<K = KeyColumn> {
    pub(crate) keys: K,
    pub(crate) values: Option<ValueRows>,
    pub(crate) lines: LineNumbers,
    /// Whether the file says that its keys ignore letter case.
    pub(crate) ignore_case: bool,
    pub(crate) warnings: Vec<Warning>,
    /// How the input was read, which columns were used, and what was left out.
    pub(crate) summary: String,
    /// The first row and the last, each with its line and its key.
    pub(crate) ends: Vec<(usize, u64, String)>,
    /// The column that holds a range's value, as `--where` would name it, if there is only one.
    value_column: Option<String>,
}

/// Reads every row. `plural` is what the rows are called.
pub(super) fn read<C: KeyCollector>(input: &Input, plural: &str) -> Result<Loaded<C::Keys>, Error> {
    let in_file = |error: Error| error.in_file(input.name());
    let mut reader = Reader::open(input)?;
    let mut keys = C::new(&reader).map_err(in_file)?;
    let (optional, has_columns) = (reader.columns.optional, reader.columns.places.len() > reader.columns.keys);
    let may_be_set = input.may_lack_values() && (optional.is_some() || !has_columns);
    let mut values = if may_be_set && !has_columns { None } else { reader.value_rows()? };
    let mut lines = LineNumbers::default();
    while reader.advance()? {
        lines.push(reader.row.line).map_err(in_file)?;
        keys.push(&mut reader)?;
        let has_value = has_columns && (optional.is_none_or(|place| reader.row.has(place)) || input.allows_gaps());
        values.take_if(|_| may_be_set && !has_value && lines.len() == 1);
        match &mut values {
            Some(values) if has_value => reader.push_value(values)?,
            None if !has_value => {}
            _ => {
                let key = keys.describe(lines.len() - 1, input.notation());
                return Err(reader.row_fault(unlike_first(&reader, &key, has_value, lines.get(0))));
            }
        }
        keys.push_plain(&mut reader, &mut lines)?;
    }
    values.take_if(|_| may_be_set && lines.len() == 0);
    let ends = (0..lines.len()).step_by(lines.len().saturating_sub(1).max(1));
    let ends = ends.map(|row| (row, lines.get(row), keys.describe(row, input.notation()))).collect();
    let keys = keys.finish(&mut reader, values.as_mut(), &mut lines).map_err(in_file)?;
    if lines.len() == 0 {
        reader.findings.warn(1, format!("there are no {plural}, so the table is empty"));
    }
    let value_column = (input.has_spans() && reader.columns.places.len() == reader.columns.keys + 1)
        .then(|| reader.name_of(reader.columns.keys));
    let (warnings, summary) = (reader.warnings(), reader.summary(values.is_some()));
    Ok(Loaded { keys, values, lines, ignore_case: reader.findings.ignore_case, warnings, summary, ends, value_column })
}

/// The message for a row that has a value although the row on `first_line` has none, or the other way round.
fn unlike_first(reader: &Reader, key: &str, has_value: bool, first_line: u64) -> Message {
    let (cause, remedy) = if has_value {
        (format!("has a value, but line {first_line} has none"), "give every row a value or none, or use `--default`")
    } else if reader.findings.semicolon_line == Some(reader.row.line) {
        let remedy = "to make that the value, use `--delimiter ';'`, `--no-header`, `--trim` and `--comment ';'`";
        ("has no value, as the text after `;` is read as a comment".into(), remedy)
    } else {
        ("has no value".into(), "add one after a space or a tab, or use `--skip-incomplete` or `--default`")
    };
    Message::with_remedy(format!("{key} {cause}"), remedy)
}

impl<K> Loaded<K> {
    /// Reads an input for a library's caller. In a build script, Cargo watches the file and shows the warnings.
    pub(super) fn for_cargo(input: &Input, read: impl FnOnce(&Input) -> Result<Self, Error>) -> Result<Self, Error> {
        input.tell_cargo_to_watch();
        read(input).inspect(|loaded| tell_cargo_to_warn(&loaded.warnings))
    }

    pub(super) fn map_keys<T>(self, convert: impl FnOnce(K) -> T) -> Loaded<T> {
        let Self { keys, values, lines, ignore_case, warnings, summary, ends, value_column } = self;
        Loaded { keys: convert(keys), values, lines, ignore_case, warnings, summary, ends, value_column }
    }

    /// Whether two rows have the same value, or none.
    pub(super) fn agree(&self, [first, second]: [usize; 2]) -> bool {
        self.values.as_ref().is_none_or(|values| values.values.agree(first, second))
    }

    /// The setting that keeps only the rows that have this row's value.
    pub(super) fn where_like(&self, row: usize) -> Message {
        let values = self.values.as_ref().filter(|values| values.of.columns == [ColumnType::Str]);
        match self
            .value_column
            .as_ref()
            .zip(values)
            .map(|(column, values)| (column, values.texts(row, Notation::default())))
        {
            Some((column, texts)) if texts[0].1.len() < 40 => {
                Message::flags(&[("where", &format!("{column}={}", String::from_utf8_lossy(&texts[0].1)))])
            }
            _ => Message::advice("`--where`"),
        }
    }

    /// The error for two rows that have the same `key`. `remark` is added after the first row's line.
    pub(super) fn duplicate_rows(&self, input: &Input, key: &str, remark: &str, rows: [usize; 2]) -> Error {
        let remedy = match &self.values {
            None => Message::advice("remove one, or use `--on-duplicate merge`"),
            Some(_) if self.agree(rows) => Message::advice(
                "their values agree, so use `--on-duplicate merge`, which still refuses values that differ",
            ),
            Some(_) => message!(
                "their values differ, so remove one, or use {} to drop all but one; if the file has several kinds of \
                 row, choose one with {}",
                Message::advice("`--on-duplicate first` or `--on-duplicate last`"),
                self.where_like(rows[0])
            ),
        };
        self.lines.refusal(input, key, remark, rows, &remedy)
    }
}

/// The error for two keys that are equal as numbers but differ in their leading zeros, if that is so of these rows.
///
/// The text of the keys is not kept, so this reads the file again.
pub(super) fn padded_duplicate(input: &Input, key: &str, rows: [usize; 2]) -> Option<Error> {
    let mut reader = Reader::open(Some(input).filter(|input| !input.is_stdin() && input.path.is_file())?).ok()?;
    let mut found = Vec::new();
    for row in 0..=rows[1] {
        reader.advance().ok().filter(|&has_row| has_row)?;
        if rows.contains(&row) {
            let columns = (0..reader.columns.keys).map(|column| reader.text(column).trim_ascii().to_vec());
            found.push((reader.row.line, columns.collect::<Vec<_>>()));
        }
    }
    let [(first, one), (second, other)] = &found[..] else { return None };
    let is_padded = |(a, b): (&Vec<u8>, &Vec<u8>)| a.len() != b.len() && a.iter().chain(b).all(u8::is_ascii_hexdigit);
    one.iter().zip(other).any(is_padded).then(|| {
        let [one, other] = [one, other].map(|columns| quoted(&columns.join(&b',')));
        let cause = format!("duplicate key {key}, written {one} on line {first} and {other} on line {second}");
        let remedy = "use `--key-type str` if leading zeros make a different key, and otherwise remove one or use `--on-duplicate`";
        Error::new(ErrorKind::DuplicateKey, Message::with_remedy(cause, remedy)).on_line(*second).in_file(input.name())
    })
}
