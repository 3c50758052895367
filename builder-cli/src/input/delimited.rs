//! The rows of a CSV or TSV file.

use super::columns::{Columns, numbered, uses_names};
use super::dialect;
use super::options::{Format, Input};
use super::row::Row;
use super::source::{Findings, Opened, Source};
use super::splitter::Splitter;
use super::text::Text;
use crate::error::Error;
use crate::schema::{formula, quoted, utf8};

struct Delimited {
    splitter: Splitter,
    /// The first row, if it is data and has not been given yet.
    first: Option<Row>,
    /// The fields that a row must have, and those that it may have.
    least: usize,
    most: usize,
}

pub(super) fn open(input: &Input, format: Format, text: &mut Text, findings: &mut Findings) -> Result<Opened, Error> {
    let dialect = dialect::find(input, format, text)?;
    let (mut splitter, mut first) = (Splitter::new(dialect.delimiter, input), Row::default());
    splitter.spaced = dialect.spaced;
    findings.has_semicolons = dialect.delimiter == b';';
    let mut has_rows = splitter.split(text, &mut first)?;
    if dialect.titles > 0 && !uses_names(input) {
        findings.warn(first.line, "this is taken for a title above the header, and skipped");
    }
    for _ in 0..dialect.titles {
        has_rows = splitter.split(text, &mut first)?;
    }
    let columns = if has_rows { columns_of(input, &first, dialect.width)? } else { Columns::of_empty_file(input) };
    let (least, most) = (columns.width(), first.len().max(columns.width()));
    Ok((Box::new(Delimited { splitter, first: (has_rows && input.no_header).then_some(first), least, most }), columns))
}

/// The chosen columns, given the first row and the most fields that the first rows fill.
fn columns_of(input: &Input, first: &Row, width: usize) -> Result<Columns, Error> {
    let width = width.clamp(first.extent().max(1), first.len());
    if input.no_header {
        return Columns::choose(input, &numbered(width)).map_err(|error| error.on_line(first.line));
    }
    let headings: Result<Vec<_>, _> = first.fields().take(width).map(utf8).collect();
    let headings = headings.map_err(|fault| Error::input(first.line, fault))?;
    let names: Vec<_> =
        headings.iter().map(|heading| formula::guarded_name(heading).unwrap_or(heading).into()).collect();
    let columns = Columns {
        guarded: (0..headings.len()).filter(|&place| formula::guarded_name(headings[place]).is_some()).collect(),
        ..Columns::choose(input, &names).map_err(|error| error.on_line(first.line))?
    };
    match dialect::datum_in_header(input, &columns).filter(|_| !uses_names(input)) {
        None => Ok(columns),
        Some(datum) => {
            let remedy = "pass `--no-header` if it is data, or choose a column by its name if it is the header";
            Err(Error::input(
                first.line,
                format!("the first row has {}, like data: {remedy}", quoted(datum.as_bytes())),
            ))
        }
    }
}

impl Source for Delimited {
    fn next(&mut self, text: &mut Text, row: &mut Row, _: &mut Findings) -> Result<bool, Error> {
        if let Some(first) = self.first.take() {
            *row = first;
        } else if !self.splitter.split(text, row)? {
            return Ok(false);
        }
        let (found, delimiter) = (row.len(), char::from(self.splitter.delimiter));
        let remedy = if found < self.least {
            "add those that it lacks, or remove it".into()
        } else if found > self.most && row.extent() > self.most {
            format!("quote any field that holds a {delimiter:?}, or check `--delimiter` and `--skip-lines`")
        } else {
            return Ok(true);
        };
        let plural = if found == 1 { "" } else { "s" };
        Err(Error::input(
            row.line,
            format!("the row has {found} field{plural} where the first has {}: {remedy}", self.most),
        ))
    }
}
