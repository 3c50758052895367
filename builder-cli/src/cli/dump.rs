//! `morphis dump`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use morphishash::raw::{EXACT, kind};

use super::flags::{FORMATS, RADIXES, one_of};
use super::routes::RouteTable;
use super::stored::Stored;
use super::symbols::SymbolTable;
use super::table::Table;
use super::terminal::{self, Failure, Stdout};
use crate::emit::RowWriter;
use crate::schema::{ColumnType, Notation};
use crate::{Error, Format};

#[derive(Args)]
pub(super) struct Dump {
    /// The table, which must store its keys
    table: PathBuf,
    /// The syntax to write [default: lines for a set of plain keys, or else csv]
    #[arg(long, value_parser = one_of(&FORMATS[..5]))]
    format: Option<Format>,
    /// The radix of integers
    #[arg(long, default_value = "10", value_parser = one_of(RADIXES))]
    radix: u32,
    /// In CSV and TSV, put no apostrophe before text that a spreadsheet would run as a formula
    #[arg(long)]
    verbatim: bool,
}

impl Dump {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let stored = Stored::read(&self.table)?;
        match stored.header()?.kind {
            kind::TABLE => self.table(&Table::open(&stored)?, out),
            kind::ROUTES => RouteTable::open(&stored)?.dump(self, out),
            kind::SYMBOLS => SymbolTable::open(&stored)?.dump(self.format.is_some(), out),
            other => Err(stored.unknown_kind(other).into()),
        }
    }

    /// Writes `count` rows under these names, each of which `fill` gives to the writer.
    pub(super) fn write_rows(
        &self,
        names: Vec<String>,
        count: u32,
        fill: impl Fn(u32, &mut RowWriter) -> Result<(), Error>,
        out: &mut Stdout,
    ) -> Result<Format, Failure> {
        let notation = Notation::of_radix(self.radix);
        let fits = |trial: &mut RowWriter| (0..count).all(|row| fill(row, trial).is_ok() && trial.end_row().is_ok());
        let fit_lines = || fits(&mut RowWriter::new(Format::Lines, names.clone(), notation));
        let format =
            self.format.unwrap_or_else(|| if names.len() == 1 && fit_lines() { Format::Lines } else { Format::Csv });
        let mut writer = RowWriter::new(format, names, notation);
        if matches!(format, Format::Csv | Format::Tsv) && !self.verbatim {
            // A row that does not fit is reported below, after those before it.
            fits(&mut writer);
            writer = writer.guarding();
        }
        out.write(writer.opening().as_bytes())?;
        for row in 0..count {
            fill(row, &mut writer)?;
            out.write(writer.end_row()?)?;
        }
        out.write(writer.closing().as_bytes())?;
        Ok(format)
    }

    fn table(&self, table: &Table<'_>, out: &mut Stdout) -> Result<(), Failure> {
        if table.raw.check() != EXACT {
            let message = "the table does not store its keys, so it has no rows to give: build it with `--check exact`";
            return Err(table.stored.refusal(message).into());
        }
        let (key, value) = (table.key_type()?, table.schema.value.as_ref());
        let value_names = match value {
            Some(value) if !value.names.is_empty() => value.names.clone(),
            _ => table.raw.values().map(|_| "value".into()).into_iter().collect(),
        };
        let mut names: Vec<_> = (1..=key.0.len()).map(|number| format!("key_{number}")).collect();
        if let [only] = &mut names[..] {
            *only = "key".into();
        }
        // No field's name starts with an underscore.
        names.iter_mut().filter(|name| value_names.contains(name)).for_each(|name| name.insert(0, '_'));
        names.extend(value_names);

        let fill = |row, writer: &mut RowWriter| {
            let parts =
                table.raw.key(row).and_then(|parts| key.read(parts, |column, datum| writer.field(column, datum)));
            parts.ok_or_else(|| table.damaged())?;
            table.value(row, |column, datum| writer.field(column, datum))
        };
        let format = self.write_rows(names, table.raw.len(), fill, out)?;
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
}
