//! `morphis get`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use morphishash::raw::{EXACT, kind};
use morphishash_construct::keys::KeyRows;

use super::flags::{RADIXES, one_of};
use super::routes::RouteTable;
use super::stored::Stored;
use super::symbols::SymbolTable;
use super::table::Table;
use super::terminal::{Failure, Stdout};
use crate::input::Text;
use crate::schema::{ColumnType, Datum, KeyColumn, Notation, quoted};
use crate::{Error, ErrorKind, Input};

#[derive(Args)]
pub(super) struct Get {
    /// The table
    table: PathBuf,
    /// The keys, with commas or tabs between a tuple's columns [default: one a line from standard input]
    #[arg(value_name = "KEY", allow_negative_numbers = true, value_hint = ValueHint::Other)]
    keys: Vec<OsString>,
    /// The radix of integers in keys that have no 0x prefix, and in values
    #[arg(long, default_value = "10", value_parser = one_of(RADIXES))]
    radix: u32,
    /// In a symbol table, take each key as a hexadecimal address, and print NAME+OFFSET
    #[arg(long)]
    pub(super) address: bool,
    /// In a routing table, add the prefix that matched
    #[arg(long)]
    pub(super) prefix: bool,
    /// Print a line for every prefix or symbol that matches, the best first
    #[arg(long)]
    pub(super) all: bool,
}

/// Starts another line for the key, if it has an answer already.
pub(super) fn next_answer(answer: &mut Vec<u8>, key: &[u8]) {
    if !answer.is_empty() {
        answer.push(b'\n');
        answer.extend_from_slice(key);
    }
}

/// Appends a tab and a datum to an answer.
pub(super) fn print_column(answer: &mut Vec<u8>, notation: Notation) -> impl FnMut(ColumnType, Datum<'_>) {
    move |column, datum| {
        answer.push(b'\t');
        column.print(datum, notation, answer);
    }
}

impl Get {
    /// Says whether every key was found.
    pub(super) fn run(&self, out: &mut Stdout) -> Result<bool, Failure> {
        let stored = Stored::read(&self.table)?;
        let misplaced =
            |flag: &str, tables: &str| Err(stored.refusal(format!("`{flag}` is for {tables}: drop it")).into());
        match stored.header()?.kind {
            kind::TABLE | kind::ROUTES if self.address => misplaced("--address", "symbol tables"),
            kind::TABLE | kind::SYMBOLS if self.prefix => misplaced("--prefix", "routing tables"),
            kind::TABLE if self.all => misplaced("--all", "routing tables and symbol tables"),
            kind::TABLE => self.in_table(&Table::open(&stored)?, out),
            kind::ROUTES => RouteTable::open(&stored)?.get(self, out),
            kind::SYMBOLS => SymbolTable::open(&stored)?.get(self, out),
            other => Err(stored.unknown_kind(other).into()),
        }
    }

    pub(super) fn notation(&self) -> Notation {
        Notation::of_radix(self.radix)
    }

    fn in_table(&self, table: &Table<'_>, out: &mut Stdout) -> Result<bool, Failure> {
        let mut keys = KeyColumn::new(table.key_type()?.clone());
        let (columns, notation) = (keys.of.0.len(), self.notation());
        let has_empty_key =
            table.raw.key_format().is_string() && table.raw.check() == EXACT && table.raw.find("").is_some();
        self.answer_each(has_empty_key, out, |key, answer| {
            let separator = if key.contains(&b'\t') { b'\t' } else { b',' };
            let fields = || key.splitn(columns, |&byte| byte == separator);
            if columns > 1 && fields().count() < columns {
                let message =
                    format!("{} is not a key of {columns} columns: part them with commas or tabs", quoted(key));
                return Err(Error::new(ErrorKind::Input, message));
            }
            keys.cells.clear();
            let pushed = keys.push(|column| (fields().nth(column).unwrap_or_default(), notation));
            pushed.map_err(|(_, fault)| Error::new(ErrorKind::Input, fault))?;
            let Some(row) = table.raw.find(&keys.key(0)) else { return Ok(false) };
            match table.raw.values() {
                Some(_) => table.value(row, print_column(answer, notation))?,
                None => print_column(answer, Notation::default())(ColumnType::U32, Datum::Number(row.into())),
            }
            Ok(true)
        })
    }

    /// Prints each key that `find` finds, with the tab and the answer that it appends, and says whether it found all.
    ///
    /// An empty line of standard input is a key only if `empty_lines` says so.
    pub(super) fn answer_each(
        &self,
        empty_lines: bool,
        out: &mut Stdout,
        mut find: impl FnMut(&[u8], &mut Vec<u8>) -> Result<bool, Error>,
    ) -> Result<bool, Failure> {
        let (mut all_found, mut answer) = (true, Vec::new());
        let mut look_up = |key: &[u8], out: &mut Stdout| -> Result<(), Failure> {
            answer.clear();
            if !find(key, &mut answer)? {
                all_found = false;
                return Ok(());
            }
            [key, &answer, b"\n"].into_iter().try_for_each(|part| out.write(part))
        };
        self.keys.iter().try_for_each(|key| look_up(key.as_encoded_bytes(), out))?;
        if self.keys.is_empty() {
            let stdin = Input::new("-");
            let mut text = Text::open(&stdin).map_err(|error| error.in_file(stdin.name()))?;
            while let Some(line) = text.line().map_err(|error| error.in_file(stdin.name()))? {
                if empty_lines || !line.text.is_empty() {
                    look_up(line.text, out).map_err(|failure| match failure {
                        Failure::Error(error) if error.kind() == ErrorKind::Input && error.file().is_none() => {
                            error.on_line(line.number).in_file(stdin.name()).into()
                        }
                        other => other,
                    })?;
                }
                // Whoever waits for an answer before sending the next key gets it now.
                if text.unread().is_empty() {
                    out.flush()?;
                }
            }
        }
        Ok(all_found)
    }
}
