//! The part of `dump` that every kind of table shares: its flags, and writing rows.

use clap::Args;

use super::choice::one_of;
use super::flags::{FORMATS, RADIXES};
use super::terminal::{Failure, Stdout};
use crate::emit::RowWriter;
use crate::error::Error;
use crate::input::{Format, may_start_lines};
use crate::schema::Notation;

/// How to write a table's rows.
#[derive(Args)]
pub(super) struct Listing {
    /// The format to write [default: lines for a set of plain keys, otherwise csv]
    #[arg(long, value_parser = one_of(&FORMATS[..FORMATS.len() - 1]))]
    pub(super) format: Option<Format>,
    /// The radix of integers
    #[arg(long, default_value = "10", value_parser = one_of(RADIXES))]
    radix: u32,
    /// In CSV and TSV, do not put an apostrophe before text that a spreadsheet would run as a formula
    #[arg(long)]
    verbatim: bool,
    /// Write only the rows whose keys start with this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) starting_with: Option<String>,
}

impl Listing {
    pub(super) fn notation(&self) -> Notation {
        Notation::of_radix(self.radix)
    }

    /// Writes `count` rows with these column names, and returns the format. `fill` gives a row's fields to the writer.
    pub(super) fn write_rows(
        &self,
        names: Vec<String>,
        count: u32,
        fill: impl Fn(u32, &mut RowWriter) -> Result<(), Error>,
        out: &mut Stdout,
    ) -> Result<Format, Failure> {
        let notation = self.notation();
        let fits = |trial: &mut RowWriter| (0..count).all(|row| fill(row, trial).is_ok() && trial.end_row().is_ok());
        let fit_lines = || {
            let mut trial = RowWriter::new(Format::Lines, names.clone(), notation);
            let starts_well = count == 0 || fill(0, &mut trial).is_ok() && trial.end_row().is_ok_and(may_start_lines);
            starts_well && fits(&mut trial)
        };
        let format =
            self.format.unwrap_or_else(|| if names.len() == 1 && fit_lines() { Format::Lines } else { Format::Csv });
        let mut writer = RowWriter::new(format, names, notation);
        if matches!(format, Format::Csv | Format::Tsv) && !self.verbatim {
            // This pass finds the columns that hold formulas. A row that does not fit is reported in the next.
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
}
