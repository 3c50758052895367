//! Iterates over the rows of an input in any format, and gives the text of their chosen columns.

use std::ops::Range;

use super::columns::Columns;
use super::findings::Findings;
use super::gaps::{self, Gaps, separates_keys};
use super::options::{Format, Input, KeyKind};
use super::report::explained;
use super::routes::line::is_default;
use super::row::Row;
use super::source::{SURVEYED_FIELDS, Source};
use super::text::{BufferedLine, Text};
use super::watch::RadixWatch;
use super::{csv, detect, gperf, json, lines};
use crate::error::{Error, ErrorKind};
use crate::message::Message;
use crate::schema::formula::GUARD;
use crate::schema::{DecimalMark, Notation};

/// An open input and its current row. Its errors name the file.
pub(crate) struct Reader<'i> {
    pub(super) input: &'i Input,
    text: Text,
    source: Box<dyn Source>,
    pub(super) format: Format,
    pub(crate) columns: Columns,
    pub(crate) row: Row,
    pub(crate) findings: Findings,
    pub(super) radix_watch: RadixWatch,
    gaps: Gaps,
    /// The text of the first key column, if it differs from its field: one of several keys, or an address joined to its
    /// prefix length.
    key: Option<Vec<u8>>,
    /// The part of the key's field that has not been read yet.
    more_keys: Range<usize>,
    /// Whether each column's text is its field unchanged, which is the usual case and the fastest.
    is_plain: bool,
}

/// Rejects settings that are out of range, or that do not apply to this format or kind of table.
fn check_settings(input: &Input, format: Format) -> Result<(), Error> {
    let fault = match input.value_radix.into_iter().chain([input.radix]).find(|radix| ![10, 16].contains(radix)) {
        Some(radix) => format!("the radix cannot be {radix}: choose 10 or 16").into(),
        None if input.flatten && !format.is_json() => {
            Message::advice("`--flatten` is for JSON: remove it, or use `--format json`")
        }
        None if input.prefix_length.is_some() && !input.has_spans() => {
            Message::advice("`--prefix-length` is for prefixes: remove it, or use `--key-type cidr`")
        }
        None if input.range_end.is_some() && input.key_kind != KeyKind::Range => {
            Message::advice("`--range-end` is for range tables: remove it, or use `--ranges`")
        }
        None => return Ok(()),
    };
    Err(Error::new(ErrorKind::Options, fault))
}

impl<'i> Reader<'i> {
    pub(crate) fn open(input: &'i Input) -> Result<Self, Error> {
        let mut findings = Findings::default();
        let mut open = || {
            let mut text = Text::open(input)?;
            let format = detect::format_of(input, &mut text, &mut findings)?;
            check_settings(input, format)?;
            // This is not an error, because the first release accepted it.
            if !input.rows.is_empty() && !format.is_json() {
                let warning = "`--rows` is ignored, because it only applies to JSON: remove it, or use `--format json`";
                findings.warn(text.line_number(), Message::advice(warning));
            }
            let (source, columns) = match format {
                Format::Lines => lines::open(input, &mut findings)?,
                Format::Csv | Format::Tsv => csv::open(input, format, &mut text, &mut findings)?,
                Format::Json | Format::JsonLines => json::open(input, format, &mut text, &mut findings)?,
                Format::Gperf => gperf::open(input, &mut text, &mut findings)?,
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
            // A field with no keys in it gives an empty key, so that its row is not dropped silently.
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
        let start = rest.iter().take_while(|byte| separates_keys(byte)).count();
        let length = rest[start..].iter().take_while(|byte| !self.input.split_keys || !separates_keys(byte)).count();
        self.more_keys.start += start + length;
        key.clear();
        key.extend(rest[start..][..length].trim_ascii());
        if let Some(place) = self.columns.length.filter(|_| !key.contains(&b'/') && !is_default(key)) {
            let length = self.row.field(place).trim_ascii();
            key.extend(b"/".iter().chain(length.strip_prefix(b"/").unwrap_or(length)));
        }
        length > 0
    }

    /// If each line is a single field, passes the following lines to `take` until it returns `false`.
    ///
    /// The largest inputs are such lists, and this avoids copying each of their lines into a [`Row`].
    #[inline]
    pub(super) fn take_lines(
        &mut self,
        take: impl FnMut(&BufferedLine<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        if self.is_lines() && self.columns.places == [0] && self.input.comment.is_none() && self.key.is_none() {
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

    /// The [`text`](Self::text) of a chosen column, and how a number in it is written.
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
        let is_lines = self.is_lines();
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
}
