//! Gives the chosen columns of each row as text, whatever the format.

use super::columns::Columns;
use super::options::{Format, Input};
use super::radix::RadixWatch;
use super::row::Row;
use super::source::{Findings, Source};
use super::text::{BufferedLine, Text};
use super::{delimited, gperf, json, lines};
use crate::error::{Error, ErrorKind};
use crate::message::{Message, Warning, message};
use crate::schema::formula::GUARD;
use crate::schema::{ColumnType, DecimalMark, Notation, quoted};

/// An open input, at one of its rows. Its errors name the file.
pub(crate) struct Reader<'i> {
    input: &'i Input,
    text: Text,
    source: Box<dyn Source>,
    format: Format,
    pub(crate) columns: Columns,
    pub(crate) row: Row,
    pub(crate) findings: Findings,
    radix_watch: RadixWatch,
}

impl<'i> Reader<'i> {
    pub(crate) fn open(input: &'i Input) -> Result<Self, Error> {
        if let Some(radix) = input.value_radix.into_iter().chain([input.radix]).find(|radix| ![10, 16].contains(radix))
        {
            return Err(Error::new(ErrorKind::Options, format!("the radix cannot be {radix}: choose 10 or 16")));
        }
        let open = || {
            let (mut text, mut findings) = (Text::open(input)?, Findings::default());
            let format = format_of(input, &mut text)?;
            let (source, columns) = match format {
                Format::Lines => lines::open(input)?,
                Format::Csv | Format::Tsv => delimited::open(input, format, &mut text, &mut findings)?,
                Format::Json | Format::JsonLines => json::open(input, format, &mut text)?,
                Format::Gperf => gperf::open(input, &mut text, &mut findings)?,
            };
            Ok(Self {
                input,
                text,
                source,
                format,
                columns,
                row: Row::default(),
                findings,
                radix_watch: RadixWatch::default(),
            })
        };
        open().map_err(|error: Error| error.in_file(input.name()))
    }

    /// Moves to the next row; `false` at the end.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        let found = self.source.next(&mut self.text, &mut self.row, &mut self.findings);
        if matches!(found, Ok(false)) {
            self.findings.warnings.extend(std::mem::take(&mut self.radix_watch).warnings());
        }
        found.map_err(|error| error.in_file(self.input.name()))
    }

    /// Notes how this row's integer values look, if they are hexadecimal only because the keys are.
    pub(super) fn watch_radix(&mut self, types: &[ColumnType]) {
        if self.input.radix == 16 && self.input.value_radix.is_none() {
            for column in (0..types.len()).filter(|&column| types[column].is_integer()) {
                let place = self.columns.places[self.columns.keys + column];
                if !self.row.is_number(place) {
                    self.radix_watch.see(column, self.row.line, self.row.field(place));
                }
            }
        }
    }

    /// Where each line is one field, offers the next ones until `take` declines one.
    ///
    /// The largest inputs are such lists, and this spares their lines the copy into a [`Row`].
    #[inline]
    pub(super) fn take_lines(
        &mut self,
        take: impl FnMut(&BufferedLine<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        if self.format == Format::Lines && self.columns.places == [0] && self.input.comment.is_none() {
            self.text.take_lines(take).map_err(|error| error.in_file(self.input.name()))?;
        }
        Ok(())
    }

    /// The text of a chosen column, the keys first and then the values, and how a number in it is written.
    #[inline]
    pub(crate) fn field(&self, column: usize) -> (&[u8], Notation) {
        let place = self.columns.places[column];
        let mut text = self.row.field(place);
        if self.columns.guarded.contains(&place) {
            text = text.strip_prefix(&[GUARD]).unwrap_or(text);
        }
        if self.input.trim {
            text = str::from_utf8(text).map_or(text.trim_ascii(), |text| text.trim().as_bytes());
        }
        let mut notation = self.input.notation();
        if let Some(radix) = self.input.value_radix.filter(|_| column >= self.columns.keys) {
            notation.hexadecimal = radix == 16;
        }
        match self.row.is_number(place) {
            true => (text, Notation { mark: Some(DecimalMark::Point), ..Notation::default() }),
            false => (text, Notation { points_may_group: self.findings.has_semicolons, ..notation }),
        }
    }

    /// An error in a chosen column of this row.
    pub(crate) fn fault(&self, column: usize, message: impl Into<Message>) -> Error {
        let message = match self.columns.headings[column].as_str() {
            "" => message.into(),
            heading => {
                let (heading, message) = (quoted(heading.as_bytes()), message.into());
                message!("column {heading}: {}", message)
            }
        };
        Error::input(self.row.line, message).in_file(self.input.name())
    }

    /// The warnings about the input, once its last row has been read.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let warnings = self.findings.warnings.iter();
        warnings.map(|(line, message)| Warning::new(self.input.name(), *line, message.clone())).collect()
    }
}

/// The format that the user or the extension names. Failing those, flags about columns show that there are columns.
fn format_of(input: &Input, text: &mut Text) -> Result<Format, Error> {
    if let Some(format) = input.format.or_else(|| Format::of_path(&input.path)) {
        return Ok(format);
    }
    let has_dialect = input.no_header || input.no_quotes || input.delimiter.is_some();
    if input.keys.is_empty() && input.values.is_empty() && input.rows.is_none() && !has_dialect {
        let sample = text.sample()?;
        return Ok(if starts_as_dump(sample) { Format::Csv } else { Format::Lines });
    }
    let is_json = !has_dialect && matches!(text.sample()?.trim_ascii_start(), [b'[' | b'{', ..]);
    Ok(if is_json { Format::Json } else { Format::Csv })
}

/// Whether the first line is a header that `morphis dump` writes.
fn starts_as_dump(sample: &[u8]) -> bool {
    let header = sample.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let is_names = header.iter().all(|&byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b',' | GUARD));
    let names = header.strip_prefix(&[GUARD]).unwrap_or(header);
    matches!(header, b"\"key\"" | b"\"'key\"")
        || is_names && [&b"key,"[..], b"_key,", b"key_1,"].iter().any(|start| names.starts_with(start))
}
