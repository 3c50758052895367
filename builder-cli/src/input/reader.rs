//! Gives the chosen columns of each row as text, whatever the format.

use std::ops::Range;

use super::columns::Columns;
use super::findings::Findings;
use super::gaps::{self, Gaps};
use super::options::{Format, Input};
use super::radix::RadixWatch;
use super::route_line::is_default;
use super::row::Row;
use super::source::{SURVEYED_FIELDS, Source};
use super::text::{BufferedLine, Text};
use super::{delimited, detect, gperf, json, lines};
use crate::error::{Error, ErrorKind};
use crate::message::{Message, Warning, message};
use crate::schema::formula::GUARD;
use crate::schema::{ColumnType, DecimalMark, Notation, quoted};

/// An open input, at one of its rows. Its errors name the file.
pub(crate) struct Reader<'i> {
    input: &'i Input,
    text: Text,
    source: Box<dyn Source>,
    pub(super) format: Format,
    pub(crate) columns: Columns,
    pub(crate) row: Row,
    pub(crate) findings: Findings,
    radix_watch: RadixWatch,
    gaps: Gaps,
    /// The first key column's text, where that is not simply its field: one of several keys, or an address and a length.
    key: Option<Vec<u8>>,
    /// The bytes of the key's field that hold the keys still to come.
    more_keys: Range<usize>,
    /// Whether each column's text is its field as it stands, which is the usual case and the fastest.
    is_plain: bool,
}

/// Refuses settings that are out of range, or that the format has no use for.
fn check_settings(input: &Input, format: Format) -> Result<(), Error> {
    let fault = match input.value_radix.into_iter().chain([input.radix]).find(|radix| ![10, 16].contains(radix)) {
        Some(radix) => format!("the radix cannot be {radix}: choose 10 or 16").into(),
        None if input.flatten && !format.is_json() => {
            Message::advice("`--flatten` is for JSON: remove it, or use `--format json`")
        }
        None if input.prefix_length.is_some() && !input.routes => {
            Message::advice("`--prefix-length` is for prefixes: remove it, or use `--key-type cidr`")
        }
        None if input.range_end.is_some() && (!input.routes || input.key_types.is_empty()) => {
            Message::advice("`--range-end` is for range tables: remove it, or use `--ranges`")
        }
        None => return Ok(()),
    };
    Err(Error::new(ErrorKind::Options, fault))
}

/// Gives an error its file, and any signs that the file is being read in the wrong way, as those may be its cause.
fn explained(error: Error, input: &Input, findings: &Findings) -> Error {
    let doubts = findings.doubts.iter().filter(|_| error.kind() == ErrorKind::Input);
    let notes: Vec<_> = doubts.map(|(line, doubt)| message!(". Also, on line {line}: {}", doubt)).collect();
    notes.into_iter().fold(error, Error::adding).in_file(input.name())
}

impl<'i> Reader<'i> {
    pub(crate) fn open(input: &'i Input) -> Result<Self, Error> {
        let mut findings = Findings::default();
        let mut open = || {
            let mut text = Text::open(input)?;
            let format = detect::format_of(input, &mut text, &mut findings)?;
            check_settings(input, format)?;
            let (source, columns) = match format {
                Format::Lines => lines::open(input, &mut findings)?,
                Format::Csv | Format::Tsv => delimited::open(input, format, &mut text, &mut findings)?,
                Format::Json | Format::JsonLines => json::open(input, format, &mut text, &mut findings)?,
                Format::Gperf => {
                    findings.format = "gperf keywords".into();
                    gperf::open(input, &mut text, &mut findings)?
                }
            };
            gaps::check_defaults(input, &columns)?;
            Ok((text, format, source, columns))
        };
        let (text, format, source, columns) = open().map_err(|error| explained(error, input, &findings))?;
        let key = (input.split_keys || columns.length.is_some()).then(Vec::new);
        Ok(Self {
            is_plain: key.is_none() && input.defaults.is_empty() && !input.trim && !columns.guarded.contains(&true),
            key,
            input,
            text,
            source,
            format,
            columns,
            row: Row::default(),
            findings,
            radix_watch: RadixWatch::default(),
            gaps: Gaps::default(),
            more_keys: 0..0,
        })
    }

    /// Moves to the next row; `false` at the end.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        self.next_row().map_err(|error| explained(error, self.input, &self.findings))
    }

    #[inline]
    fn next_row(&mut self) -> Result<bool, Error> {
        while !self.next_key() {
            if !self.source.next(&mut self.text, &mut self.row, &mut self.findings)? {
                self.findings.warnings.extend(std::mem::take(&mut self.radix_watch).warnings());
                std::mem::take(&mut self.gaps).report(&mut self.findings);
                return Ok(false);
            } else if self.input.allows_gaps() && !self.gaps.keeps(self.input, &self.columns, &self.row)? {
                continue;
            } else if self.key.is_none() || self.row.len() <= self.columns.places[0] {
                break;
            }
            self.more_keys = 0..self.row.field(self.columns.places[0]).len();
            // A field with no keys in it gives a blank one, so that its row is not lost unseen.
            if !self.next_key() {
                self.key = Some(Vec::new());
            }
            break;
        }
        Ok(true)
    }

    /// Moves to the next key in this row's field, if there is one.
    #[inline]
    fn next_key(&mut self) -> bool {
        let (Some(key), false) = (&mut self.key, self.more_keys.is_empty()) else { return false };
        let rest = &self.row.field(self.columns.places[0])[self.more_keys.clone()];
        let separates = |byte: &u8| byte.is_ascii_whitespace() || b",;".contains(byte);
        let start = rest.iter().take_while(|byte| separates(byte)).count();
        let length = rest[start..].iter().take_while(|byte| !self.input.split_keys || !separates(byte)).count();
        self.more_keys.start += start + length;
        key.clear();
        key.extend(rest[start..][..length].trim_ascii());
        if let Some(place) = self.columns.length.filter(|_| !key.contains(&b'/') && !is_default(key)) {
            let length = self.row.field(place).trim_ascii();
            key.extend(b"/".iter().chain(length.strip_prefix(b"/").unwrap_or(length)));
        }
        length > 0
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
        if self.format == Format::Lines
            && self.columns.places == [0]
            && self.input.comment.is_none()
            && self.key.is_none()
        {
            self.text.take_lines(take).map_err(|error| error.in_file(self.input.name()))?;
        }
        Ok(())
    }

    /// The text of a chosen column, counting the keys first and then the values.
    #[inline]
    pub(super) fn text(&self, column: usize) -> &[u8] {
        if self.is_plain { self.row.field(self.columns.places[column]) } else { self.edited_text(column) }
    }

    fn edited_text(&self, column: usize) -> &[u8] {
        let place = self.columns.places[column];
        let mut text = self.key.as_deref().filter(|_| column == 0).unwrap_or_else(|| self.row.field(place));
        if let Some(default) = gaps::default_of(self.input, &self.columns, column)
            && gaps::is_blank(text, self.columns.type_of(self.input, column))
        {
            return default.as_bytes();
        }
        if self.columns.guarded.get(place) == Some(&true) {
            text = text.strip_prefix(&[GUARD]).unwrap_or(text);
        }
        if self.input.trim {
            str::from_utf8(text).map_or(text.trim_ascii(), |text| text.trim().as_bytes())
        } else {
            text
        }
    }

    /// The same, and how a number in it is written.
    #[inline]
    pub(crate) fn field(&self, column: usize) -> (&[u8], Notation) {
        let notation = match self.row.is_number(self.columns.places[column]) {
            true => Notation { mark: Some(DecimalMark::Point), is_json: true, ..Notation::default() },
            false => Notation {
                points_may_group: self.findings.has_semicolons,
                ..self.input.notation_of(column >= self.columns.keys)
            },
        };
        (self.text(column), notation)
    }

    /// This row's first fields, chosen or not, each with the name or the number that would choose it.
    pub(super) fn all_fields(&self) -> Vec<(String, &[u8])> {
        if let Some(named) = self.source.named_fields() {
            return named.into_iter().map(|(name, field)| (name.to_owned(), field)).collect();
        }
        let is_lines = self.format == Format::Lines;
        let words = self.row.fields().flat_map(|field| field.split(move |byte| is_lines && byte.is_ascii_whitespace()));
        (1..=SURVEYED_FIELDS)
            .map(|number| number.to_string())
            .zip(words.filter(|word| !is_lines || !word.is_empty()))
            .collect()
    }

    /// Whether the input is read as lines of words.
    pub(super) fn is_lines(&self) -> bool {
        self.format == Format::Lines
    }

    /// An error in this row.
    pub(crate) fn row_fault(&self, message: impl Into<Message>) -> Error {
        explained(Error::input(self.row.line, message), self.input, &self.findings)
    }

    /// An error in a chosen column of this row.
    pub(crate) fn fault(&self, column: usize, message: impl Into<Message>) -> Error {
        let mut message = message.into();
        if self.text(column).trim_ascii().is_empty() {
            let remedy = match column < self.columns.keys {
                true => "use `--skip-incomplete` to skip such rows",
                false => "use `--skip-incomplete` to skip such rows, or `--default` to fill them in",
            };
            message = message!("{}, or {}", message, Message::advice(remedy));
        } else if column == 0 && self.format.is_json() && self.input.keys.is_empty() && self.input.rows.is_empty() {
            let remedy =
                "if members hold the rows, name each with `--rows`, and if another field is the key, use `--key`";
            message = message!("{}; {}", message, Message::advice(remedy));
        }
        match self.columns.headings[column].as_str() {
            "" => self.row_fault(message),
            heading => {
                let heading = quoted(heading.as_bytes());
                self.row_fault(message!("column {heading}: {}", message))
            }
        }
    }

    /// The warnings about the input, once its last row has been read.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        // Keys of any other type have proved the format right by parsing.
        let takes_anything =
            matches!(self.columns.type_of(self.input, 0), ColumnType::Str | ColumnType::Bytes | ColumnType::Char);
        let doubts = self.findings.doubts.iter().filter(|_| takes_anything);
        let mut warnings: Vec<_> = doubts.chain(&self.findings.warnings).collect();
        warnings.sort_by_key(|(line, _)| *line);
        warnings.into_iter().map(|(line, message)| Warning::new(self.input.name(), *line, message.clone())).collect()
    }

    /// How the input was read, and which columns were used, for the command's summary.
    pub(crate) fn summary(&self, has_values: bool) -> String {
        let values = if has_values { self.columns.places.len() - self.columns.keys } else { 0 };
        let columns = self.columns.describe(values).map_or(String::new(), |columns| format!("; {columns}"));
        format!("read as {}{columns}", self.findings.format)
    }
}
