//! What the subcommands do with a function, a set or a map.

use std::io::{self, IsTerminal};
use std::path::Path;

use morphishash::raw::{EXACT, EveryLayout, RawTable, kind};
use morphishash_construct::cells::{Cell, stored_key};
use morphishash_construct::choose;
use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::keys::KeyRows;
use morphishash_construct::{Options, table};

use super::comparison::Comparison;
use super::interface::{Built, Contents, Kind};
use super::reading::{Reading, warn};
use super::sample::{Sample, Sampler};
use super::values::StoredValues;
use crate::blob::Blob;
use crate::cli::flags::{FORMATS, InputFlags};
use crate::cli::listing::Listing;
use crate::cli::lookup::{Lookup, print_column};
use crate::cli::stored::Stored;
use crate::cli::terminal::{self, Failure, Stdout};
use crate::emit::RowWriter;
use crate::error::{Error, ErrorKind};
use crate::input::{Input, Loaded};
use crate::schema::{ColumnType, Datum, KeyColumn, KeyType, Notation, quoted};

pub(super) const KIND: Kind = Kind {
    code: kind::TABLE,
    plural: "maps and sets",
    entry: "key",
    is_asked_for: |flags| Ok(!flags.key_type.is_empty()),
    verify_accepts: &[],
    has_tuple_keys: true,
    get_flags: &[],
    build: |builder, path, flags| {
        let input = flags.input(path)?;
        let loaded = warn(Loaded::read(&input)?);
        let blob = loaded.build(builder, &input)?;
        if builder.options.keep_order && blob.key_count() < loaded.keys.len() {
            check_row_numbers(&blob, &loaded, &input)?;
        }
        let reading = Reading::new(&loaded, &input, &ColumnType::list(&loaded.keys.of.0));
        Ok(Built { reading: Some(reading.with_advice(Some(&loaded.keys), &loaded, &input, builder, &blob)), blob })
    },
    open: |stored| Ok(Box::new(Table::open(stored)?)),
};

/// Reports the first key whose index is not its row number, because duplicates before it were dropped.
///
/// That is an error where the index is the only answer, and a warning where the table has values.
fn check_row_numbers(blob: &Blob, loaded: &Loaded, input: &Input) -> Result<(), Error> {
    let raw = RawTable::open(blob.as_bytes()).map_err(morphishash_construct::Error::Unreadable)?;
    let index_of = |row: usize| raw.find(&loaded.keys.key(row)).map(|index| index as usize);
    let mut indices = (0..loaded.keys.len()).filter_map(|row| Some((row, index_of(row)?)));
    let Some((row, index)) = indices.find(|&(_, index)| index_of(index) != Some(index)) else { return Ok(()) };
    let key = loaded.keys.describe(row, input.notation());
    let message = format!(
        "the key {key} is in row {row}, but gets the index {index} once `--on-duplicate` has dropped earlier rows: \
         remove those rows from the input and from any array that the index selects from, or remove `--keep-order`"
    );
    let error = Error::input(loaded.lines.get(row), message).in_file(input.name());
    if loaded.values.is_none() {
        return Err(error);
    }
    terminal::say("warning", error);
    Ok(())
}

/// A function, a set or a map.
struct Table<'a> {
    stored: &'a Stored,
    raw: RawTable<'a>,
    /// `None` if the type was defined in Rust.
    key: Option<KeyType>,
    values: StoredValues<'a>,
}

impl<'a> Table<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawTable::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        let key = stored.describe()?.key;
        Ok(Self { stored, values: StoredValues::new(stored, raw.values())?, raw, key })
    }

    fn key_type(&self) -> Result<&KeyType, Error> {
        let message = "the keys have a type that was defined in Rust and cannot be inferred: if it is a tuple, list its \
                       columns with `--key-type`, as in `--key-type u8,u8,u16,str`, and otherwise use the table from Rust";
        self.key.as_ref().ok_or_else(|| self.stored.refusal(message))
    }

    /// The rows whose string keys start with a prefix. A table that is not sorted is read whole.
    fn rows_starting_with(&self, prefix: &[u8]) -> Vec<u32> {
        let (raw, format, mut buffer) = (&self.raw, self.raw.key_format(), Vec::new());
        if let Some(keys) = raw.index().sorted::<EveryLayout>() {
            return keys.starting_with(raw.len(), prefix, format).collect();
        }
        let mut matches = |row| {
            let start = stored_key(raw, row, &mut buffer)?.string()?.get(..prefix.len())?;
            Some(start == prefix || format.ignores_case() && start.eq_ignore_ascii_case(prefix))
        };
        (0..raw.len()).filter(|&row| matches(row) == Some(true)).collect()
    }

    /// The keys that the sampler chooses, and their rows. If the keys are not stored, the row numbers stand in for them.
    fn sample_keys(&self, sampler: &mut Sampler) -> Option<(KeyColumn, Vec<u32>)> {
        let (raw, format, is_stored) = (&self.raw, self.raw.key_format(), self.raw.check() == EXACT);
        let plain = KeyType(vec![if is_stored && !format.is_integer() { ColumnType::Bytes } else { ColumnType::U64 }]);
        let mut keys = KeyColumn::new(self.key.clone().filter(|_| is_stored).unwrap_or(plain));
        let (mut rows, mut buffer) = (Vec::new(), Vec::new());
        if is_stored && format.is_integer() {
            for row in 0..raw.len() {
                let Some(key) = sampler.integer_key(raw.stored_key(row)?.integer()?) else { continue };
                sampler.push(&mut keys.cells, Cell::Integer(key))?;
                rows.push(row);
            }
            return Some((keys, rows));
        }
        for row in sampler.rows(raw.len()) {
            let cell = match is_stored {
                false => Cell::Integer(row.into()),
                true => Cell::of(raw.stored_key(row)?, &mut buffer),
            };
            sampler.push(&mut keys.cells, cell)?;
            rows.push(row);
        }
        Some((keys, rows))
    }
}

impl Contents for Table<'_> {
    fn sample(&self, mut sampler: Sampler) -> Option<Sample> {
        let (keys, rows) = self.sample_keys(&mut sampler)?;
        let values = Some(self.values.sample(&rows, &mut sampler)?).filter(|_| self.values.exist());
        let has_real_keys = self.key.is_some() && self.raw.check() == EXACT;
        let ignore_case = has_real_keys && self.raw.key_format().ignores_case();
        // The bytes of a key type that was defined in Rust are not text, so they must not be compressed.
        let key_type = if has_real_keys { keys.of.tag() } else { ColumnType::U64.tag() };
        Some(Box::new(move |options| {
            // Keys that the sampler has truncated may be equal.
            let options = Options { ignore_case, on_duplicate: Some(OnDuplicate::First), ..options.clone() };
            let (key_size, values) = (keys.of.size(), values.as_ref());
            choose::table(&options, &table::Rows { keys: keys.rows(), key_type, key_size, values, schema: &[] }).ok()
        }))
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        let mut keys = KeyColumn::new(self.key_type()?.clone());
        let (columns, notation) = (keys.of.0.len(), lookup.notation());
        let has_empty_key =
            self.raw.key_format().is_string() && self.raw.check() == EXACT && self.raw.find("").is_some();
        lookup.answer_each(has_empty_key, out, |key, answer| {
            let separator = if key.contains(&b'\t') { b'\t' } else { b',' };
            let fields = || key.splitn(columns, |&byte| byte == separator);
            if columns > 1 && fields().count() < columns {
                let message =
                    format!("{} is not a key of {columns} columns: separate them with commas or tabs", quoted(key));
                return Err(Error::new(ErrorKind::Input, message));
            }
            keys.cells.clear();
            let pushed = keys.push(|column| (fields().nth(column).unwrap_or_default(), notation));
            pushed.map_err(|(_, fault)| Error::new(ErrorKind::Input, fault))?;
            let Some(row) = self.raw.find(&keys.key(0)) else { return Ok(false) };
            match self.raw.values() {
                Some(_) => self.values.read(row, print_column(answer, notation))?,
                None => print_column(answer, Notation::default())(ColumnType::U32, Datum::Number(row.into())),
            }
            Ok(true)
        })
    }

    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure> {
        if self.raw.check() != EXACT {
            let message =
                "the table does not store its keys, so its rows cannot be listed: build it with `--check exact`";
            return Err(self.stored.refusal(message).into());
        }
        let (key, value) = (self.key_type()?, self.values.of.as_ref());
        let key_names = match key.0.len() {
            1 => vec!["key".into()],
            columns => (1..=columns).map(|number| format!("key_{number}")).collect(),
        };
        let names = self.values.headings(key_names);
        let chosen = listing.starting_with.as_deref().map(|prefix| self.rows_starting_with(prefix.as_bytes()));
        let fill = |place: u32, writer: &mut RowWriter| {
            let row = chosen.as_ref().map_or(place, |rows| rows[place as usize]);
            let parts = stored_key(&self.raw, row, &mut Vec::new())
                .and_then(|parts| key.read(parts, |column, datum| writer.field(column, datum)));
            parts.ok_or_else(|| self.stored.damaged())?;
            self.values.read(row, |column, datum| writer.field(column, datum))
        };
        let count = chosen.as_ref().map_or(self.raw.len(), |rows| rows.len() as u32);
        let format = listing.write_rows(names, count, fill, out)?;
        if io::stderr().is_terminal() && !io::stdout().is_terminal() {
            let format = FORMATS.iter().find(|(_, other)| *other == format).map_or("", |&(name, _)| name);
            let values =
                value.map_or(String::new(), |value| format!(" --value-type {}", ColumnType::list(&value.columns)));
            terminal::say(
                "note",
                format_args!(
                    "`build` reads this with --format {format} --key-type {}{values}",
                    ColumnType::list(&key.0)
                ),
            );
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Error> {
        (0..self.raw.len()).try_for_each(|row| {
            self.values.read(row, |_, _| {})?;
            let (EXACT, Some(of)) = (self.raw.check(), &self.key) else { return Ok(()) };
            let found = stored_key(&self.raw, row, &mut Vec::new()).and_then(|parts| self.raw.find(&of.stored(parts)));
            if found == Some(row) { Ok(()) } else { Err(self.stored.damaged()) }
        })
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        let (key, mut input) = (self.key_type()?, flags.input(path)?);
        if input.key_types.is_empty() {
            input.key_types.clone_from(&key.0);
        }
        self.values.supply_types(&mut input)?;
        let loaded = warn(Loaded::read(&input)?);
        Comparison { stored: self.stored, raw: &self.raw, key, values: &self.values, loaded: &loaded, input: &input }
            .check(flags.ignore_case, flags.on_duplicate())
    }
}
