//! What the subcommands do with a function, a set or a map.

use std::io::{self, IsTerminal};
use std::path::Path;

use morphishash::raw::{EXACT, KeyFormat, RawTable, UNCHECKED, kind};
use morphishash_construct::cells::{Cell, stored_key};
use morphishash_construct::keys::KeyRows;

use super::comparison::Comparison;
use super::interface::{Built, Contents, Kind};
use crate::blob::Blob;
use crate::cli::flags::{FORMATS, InputFlags};
use crate::cli::listing::{Listing, headings};
use crate::cli::lookup::{Lookup, print_column};
use crate::cli::savings;
use crate::cli::stored::{Stored, read_value};
use crate::cli::terminal::{self, Failure, Stdout};
use crate::emit::{Description, Parameter, RowWriter};
use crate::error::{Error, ErrorKind};
use crate::input::{Input, Loaded};
use crate::schema::{ColumnType, Datum, KeyColumn, KeyType, Notation, Schema, quoted};

pub(super) const KIND: Kind = Kind {
    code: kind::TABLE,
    plural: "maps and sets",
    get_flags: &[],
    build: |builder, path, flags| {
        let input = flags.input(path)?;
        let loaded = load(&input)?;
        let blob = loaded.build(builder, &input)?;
        if builder.options.keep_order && blob.key_count() < loaded.keys.len() {
            check_row_numbers(&blob, &loaded, &input)?;
        }
        Ok(Built { blob, reading: Some(loaded.summary) })
    },
    open: |stored| Ok(Box::new(Table::open(stored)?)),
};

/// Reads an input of rows, and shows its warnings.
fn load(input: &Input) -> Result<Loaded, Error> {
    let loaded = Loaded::read(input)?;
    loaded.warnings.iter().for_each(|warning| terminal::say("warning", warning));
    Ok(loaded)
}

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

/// A function, a set or a map, with its types as far as they are known.
struct Table<'a> {
    stored: &'a Stored,
    raw: RawTable<'a>,
    schema: Schema,
    value_tag: u32,
}

impl<'a> Table<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawTable::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        let mut schema = stored.schema()?;
        // A hand-written `Key` can take a built-in tag and still be stored in another form.
        let format = raw.key_format();
        schema.key.take_if(|key| KeyFormat::new(key.size(), format.ignores_case()) != format.plain());
        Ok(Self { stored, raw, schema, value_tag: stored.header()?.value_type.get() })
    }

    fn key_type(&self) -> Result<&KeyType, Error> {
        let message = "the keys have a type that was defined in Rust and cannot be inferred: if it is a tuple, list its \
                       columns with `--key-type`, as in `--key-type u8,u8,u16,str`, and otherwise use the table from Rust";
        self.schema.key.as_ref().ok_or_else(|| self.stored.refusal(message))
    }

    /// Passes each column of a row's value to `take`, if there are values.
    fn value(&self, row: u32, take: impl FnMut(ColumnType, Datum<'_>)) -> Result<(), Error> {
        let Some(values) = self.raw.values() else { return Ok(()) };
        let mut buffer = Vec::new();
        let cell = Cell::of_value(values, row, &mut buffer);
        cell.and_then(|cell| read_value(self.schema.value.as_ref(), cell, take)).ok_or_else(|| self.stored.damaged())
    }
}

impl Contents for Table<'_> {
    fn describe(&self) -> Description<'_> {
        use Parameter::{Check, Key, Layout, Value};
        let (raw, has_values) = (&self.raw, self.raw.values().is_some());
        let (rust_type, parameters): (_, &[_]) = match (has_values, raw.check()) {
            (true, _) => ("Map", &[Key, Value, Check, Layout]),
            (false, UNCHECKED) => ("Function", &[Key, Layout]),
            (false, _) => ("Set", &[Key, Check, Layout]),
        };
        Description {
            check: raw.check(),
            keeps_order: raw.keeps_order(),
            key: self.schema.key.clone(),
            ignores_case: raw.key_format().ignores_case(),
            value: self.schema.value.clone(),
            value_tag: has_values.then_some(self.value_tag),
            ..Description::new(raw.blob(), raw.len(), rust_type, parameters).with_index(raw.index())
        }
    }

    fn compress_saves(&self) -> Option<i64> {
        let keys = savings::on_keys(self.stored, &self.raw, self.schema.key.as_ref());
        let values = savings::on_values(self.stored, self.raw.values(), self.schema.value.as_ref(), self.raw.len());
        keys.into_iter().chain(values).reduce(i64::saturating_add)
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
                Some(_) => self.value(row, print_column(answer, notation))?,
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
        let (key, value) = (self.key_type()?, self.schema.value.as_ref());
        let key_names = match key.0.len() {
            1 => vec!["key".into()],
            columns => (1..=columns).map(|number| format!("key_{number}")).collect(),
        };
        let names = headings(key_names, value, self.raw.values().is_some());
        let fill = |row, writer: &mut RowWriter| {
            let parts = stored_key(&self.raw, row, &mut Vec::new())
                .and_then(|parts| key.read(parts, |column, datum| writer.field(column, datum)));
            parts.ok_or_else(|| self.stored.damaged())?;
            self.value(row, |column, datum| writer.field(column, datum))
        };
        let format = listing.write_rows(names, self.raw.len(), fill, out)?;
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
            self.value(row, |_, _| {})?;
            let (EXACT, Some(of)) = (self.raw.check(), &self.schema.key) else { return Ok(()) };
            let found = stored_key(&self.raw, row, &mut Vec::new()).and_then(|parts| self.raw.find(&of.stored(parts)));
            if found == Some(row) { Ok(()) } else { Err(self.stored.damaged()) }
        })
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        let (key, value, mut input) = (self.key_type()?, self.schema.value.as_ref(), flags.input(path)?);
        if input.key_types.is_empty() {
            input.key_types.clone_from(&key.0);
        }
        if let (true, Some(value)) = (input.value_types.is_empty(), value) {
            input.value_types.clone_from(&value.columns);
        }
        let loaded = load(&input)?;
        Comparison { stored: self.stored, raw: &self.raw, key, value, loaded: &loaded, input: &input }
            .check(flags.ignore_case, flags.on_duplicate())
    }
}
