//! `morphis verify`.

use std::path::{Path, PathBuf};

use clap::Args;
use morphishash::raw::{EXACT, kind};
use morphishash_construct::cells::Cell;
use morphishash_construct::duplicates;
use morphishash_construct::keys::{KeyRows, Keys};

use super::flags::InputFlags;
use super::get::print_column;
use super::routes::RouteTable;
use super::stored::Stored;
use super::symbols::SymbolTable;
use super::table::{Table, read_value};
use super::terminal::{self, Failure, Stdout, counted};
use crate::input::Loaded;
use crate::schema::{ColumnType, quoted};
use crate::{Error, ErrorKind, Input, OnDuplicate};

#[derive(Args)]
pub(super) struct Verify {
    /// The table
    table: PathBuf,
    /// The rows that it must hold, and no others, or - for standard input. Types default to the table's
    input: Option<PathBuf>,
    #[command(flatten)]
    flags: InputFlags,
}

impl Verify {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let stored = Stored::read(&self.table)?;
        let keys = counted(stored.describe()?.keys, "key");
        let untyped = self.input.as_deref().map(|path| self.flags.with_text_keys(path)).transpose()?;
        match stored.header()?.kind {
            stored_kind if self.flags.kind()?.is_some_and(|asked| asked != stored_kind) => {
                let message = "the flags are for another kind of table: check `--format` and `--key-type`";
                return Err(stored.refusal(message).into());
            }
            kind::ROUTES => RouteTable::open(&stored)?.verify(untyped, &self.flags)?,
            kind::SYMBOLS => SymbolTable::open(&stored)?.verify(untyped, &self.flags)?,
            kind::TABLE => self.table(&Table::open(&stored)?)?,
            other => return Err(stored.unknown_kind(other).into()),
        }
        let checked = if self.input.is_some() { "the checksum and every row match" } else { "the checksum matches" };
        out.line(format_args!("{}: ok, {keys}, {checked}", self.table.display()))
    }

    fn table(&self, table: &Table<'_>) -> Result<(), Error> {
        let Some(path) = &self.input else { return (0..table.raw.len()).try_for_each(|row| check_stored(table, row)) };
        let input = self.input_for(table, path)?;
        let loaded = Loaded::read(&input)?;
        loaded.warnings.iter().for_each(|warning| terminal::say("warning", warning));
        check_types(table, &loaded, self.flags.ignore_case)?;
        Comparison { table, loaded: &loaded, input: &input }.check(self.flags.on_duplicate())
    }

    fn input_for(&self, table: &Table<'_>, path: &Path) -> Result<Input, Error> {
        let mut input = self.flags.input(path)?;
        if input.key_types.is_empty() {
            input.key_types = table.key_type()?.0.clone();
        }
        if let (true, Some(value)) = (input.value_types.is_empty(), &table.schema.value) {
            input.value_types = value.columns.clone();
        }
        Ok(input)
    }
}

/// Checks that a row's value decodes and that its key, if that is stored and of a known type, leads back to it.
fn check_stored(table: &Table<'_>, row: u32) -> Result<(), Error> {
    table.value(row, |_, _| {})?;
    let (EXACT, Some(of)) = (table.raw.check(), &table.schema.key) else { return Ok(()) };
    let found = table.raw.key(row).and_then(|parts| table.raw.find(&of.stored(parts)));
    if found == Some(row) { Ok(()) } else { Err(table.damaged()) }
}

fn check_types(table: &Table<'_>, loaded: &Loaded, ignore_case: bool) -> Result<(), Error> {
    let (key, value) = (table.key_type()?, loaded.values.as_ref().map(|values| &values.of));
    let tags = |columns: &[ColumnType]| columns.iter().map(|column| column.tag()).collect::<Vec<_>>();
    let fault = match (&table.schema.value, value) {
        _ if key.tag() != loaded.keys.of.tag() => {
            format!(
                "the keys are {}, not {}: check `--key` and `--key-type`",
                ColumnType::list(&key.0),
                ColumnType::list(&loaded.keys.of.0)
            )
        }
        _ if (ignore_case || loaded.ignore_case) && !table.raw.key_format().ignores_case() => {
            "the table does not ignore letter case: build it again with `--ignore-case`".into()
        }
        (Some(stored), Some(given)) if tags(&stored.columns) == tags(&given.columns) => return Ok(()),
        (Some(stored), _) => {
            format!("the values are {}: check `--value` and `--value-type`", ColumnType::list(&stored.columns))
        }
        (None, _) if table.raw.values().is_some() => {
            "the values have a type that was defined in Rust, and so no text form: verify the table with no input"
                .into()
        }
        (None, Some(_)) => "the table has no values: choose only its keys, with `--key`".into(),
        (None, None) => return Ok(()),
    };
    Err(table.stored.refusal(fault))
}

struct Comparison<'a> {
    table: &'a Table<'a>,
    loaded: &'a Loaded,
    input: &'a Input,
}

impl Comparison<'_> {
    fn check(&self, on_duplicate: OnDuplicate) -> Result<(), Error> {
        const UNCLAIMED: u32 = u32::MAX;
        let (raw, keys) = (&self.table.raw, &self.loaded.keys);
        // For each of the table's rows, the input's row that it should hold.
        let mut owners = vec![UNCLAIMED; raw.len() as usize];
        for row in 0..keys.len() {
            let found = raw.find(&keys.key(row)).ok_or_else(|| self.mismatch(row, "is not in the table"))?;
            let owner = &mut owners[found as usize];
            match on_duplicate {
                _ if *owner == UNCLAIMED => *owner = row as u32,
                _ if !(Keys { rows: keys, format: raw.key_format() }).equal(*owner as usize, row) => {
                    let other = self.loaded.lines.get(*owner as usize);
                    return Err(
                        self.mismatch(row, &format!("has the index of line {other}'s, so one is not in the table"))
                    );
                }
                rule => {
                    let agree = |a, b| self.loaded.values.as_ref().is_none_or(|given| given.values.agree(a, b));
                    let chosen = duplicates::choose(rule, [*owner as usize, row], agree);
                    *owner = chosen.map_err(|[first, second]| self.loaded.duplicate(self.input, first, second))? as u32;
                }
            }
        }
        let extra = owners.iter().filter(|&&owner| owner == UNCLAIMED).count();
        if extra > 0 {
            let (extra, input) = (counted(extra, "key"), self.input.name().display());
            return Err(self.table.stored.refusal(format!("the table has {extra} that {input} lacks: build it again")));
        }
        if let Some(pair) = owners.windows(2).find(|pair| raw.keeps_order() && pair[0] > pair[1]) {
            return Err(self.mismatch(pair[0] as usize, "has another place in the table's order"));
        }
        let (Some(stored), Some(given)) = (raw.values(), &self.loaded.values) else { return Ok(()) };
        let cells = (0..).zip(&owners).map(|(found, &row)| (row as usize, Cell::of_value(stored, found)));
        let wrong = cells.filter(|&(row, cell)| cell != Some(given.values.cells.get(row)));
        let Some((row, cell)) = wrong.min_by_key(|&(row, _)| row) else { return Ok(()) };
        let [expected, found] =
            [given.values.cells.get(row), cell.ok_or_else(|| self.table.damaged())?].map(|cell| self.show(cell));
        Err(self.mismatch(row, &format!("has the value {expected} here, but {found} in the table")))
    }

    fn show(&self, cell: Cell<'_>) -> String {
        let mut text = Vec::new();
        read_value(self.table.schema.value.as_ref(), cell, print_column(&mut text, self.input.notation()));
        quoted(text.get(1..).unwrap_or_default())
    }

    fn mismatch(&self, row: usize, fault: &str) -> Error {
        let key = self.loaded.keys.describe(row, self.input.notation());
        let message = format!("the key {key} {fault}: build the table again, or check the flags");
        Error::new(ErrorKind::Input, message).on_line(self.loaded.lines.get(row)).in_file(self.input.name())
    }
}
