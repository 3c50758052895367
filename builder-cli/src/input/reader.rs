//! Iterates over the rows of an input in any format, and gives the text of their chosen columns.

use std::ops::Range;

use super::columns::Columns;
use super::findings::Findings;
use super::options::{Format, Input};
use super::row::{Spelling, TextRow};
use super::selection::{Selection, is_blank, separates_keys};
use super::source::{SURVEYED_FIELDS, Source};
use super::span::is_mark;
use super::text::{BufferedLine, Text};
use super::watch::ColumnWatch;
use super::{advice, csv, detect, gperf, json, lines, settings};
use crate::error::Error;
use crate::schema::formula::GUARD;
use crate::schema::{DecimalMark, Notation};

/// An open input and its current row. Its errors name the file.
pub(super) struct Reader {
    /// The user's settings, and the syntax that was detected.
    pub(super) input: Input,
    text: Text,
    source: Box<dyn Source>,
    pub(super) format: Format,
    pub(super) columns: Columns,
    pub(super) row: TextRow,
    pub(super) findings: Findings,
    pub(super) selection: Selection,
    /// What each chosen column has held so far.
    pub(super) watches: Vec<ColumnWatch>,
    /// With `--split-keys`, where the row's remaining keys are in their field. The last is the current one.
    pieces: Vec<Range<usize>>,
    /// Whether each column's text is its field unchanged, which is the usual case and the fastest.
    is_plain: bool,
}

impl Reader {
    pub(super) fn open(given: &Input) -> Result<Self, Error> {
        let (mut input, mut findings) = (given.clone(), Findings::default());
        let mut open = || {
            let mut text = Text::open(&input)?;
            let format = detect::settle(&mut input, &mut text, &mut findings)?;
            settings::check(&input, format)?;
            settings::warn_of_ignored(&input, format, text.line_number(), &mut findings);
            let (source, columns) = match format {
                Format::Lines => lines::open(&input, &mut findings)?,
                Format::Csv | Format::Tsv => csv::open(&input, format, &mut text, &mut findings)?,
                Format::Json | Format::JsonLines => json::open(&input, format, &mut text, &mut findings)?,
                Format::Gperf => gperf::open(&input, &mut text, &mut findings)?,
            };
            settings::check_defaults(&input, &columns)?;
            Ok((text, format, source, columns))
        };
        let (text, format, source, columns) = open().map_err(|error| findings.explain(error, given))?;
        Ok(Self {
            is_plain: !input.split_keys && input.defaults.is_empty() && !input.trim && !columns.guarded.contains(&true),
            selection: Selection::new(&columns),
            watches: vec![ColumnWatch::default(); columns.places.len()],
            input,
            text,
            source,
            format,
            columns,
            row: TextRow::default(),
            findings,
            pieces: Vec::new(),
        })
    }

    /// Moves to the next row; `false` at the end.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        self.pieces.pop();
        if self.pieces.is_empty() { self.next_row().map_err(|error| self.explain(error)) } else { Ok(true) }
    }

    #[inline]
    fn next_row(&mut self) -> Result<bool, Error> {
        while self.source.next(&mut self.text, &mut self.row, &mut self.findings)? {
            if self.selection.keeps(&self.input, &self.columns, &*self.source, &self.row)? {
                if self.input.split_keys {
                    self.split_keys();
                }
                return Ok(true);
            }
        }
        self.selection.report(&self.columns, &mut self.findings);
        self.findings.report_defaults();
        self.findings.warnings.extend(self.watches.drain(..).flat_map(ColumnWatch::warnings));
        Ok(false)
    }

    /// Finds the keys in this row's field. The spaces in a range such as `148 - 252` do not separate keys.
    fn split_keys(&mut self) {
        let field = self.row.field(self.columns.places[0]);
        let (mut start, mut joins) = (0, false);
        let may_be_range = self.input.has_spans() || self.columns.type_of(&self.input, 0).is_integer();
        for word in field.split(separates_keys) {
            let piece = start..start + word.len();
            start = piece.end + 1;
            match self.pieces.last_mut().filter(|last| field[last.end..piece.start].trim_ascii().is_empty()) {
                _ if word.is_empty() => {}
                Some(last) if joins || may_be_range && is_mark(word) => (last.end, joins) = (piece.end, !joins),
                _ => self.pieces.push(piece),
            }
        }
        // A field with no keys in it gives an empty key, so that its row is not dropped silently.
        self.pieces.extend(self.pieces.is_empty().then_some(0..0));
        self.pieces.reverse();
    }

    /// Adds the file's name to an error, with any signs that the file is being misread.
    pub(super) fn explain(&self, error: Error) -> Error {
        let hint = advice::for_row(&self.input, &self.row).filter(|_| error.line() == Some(self.row.line));
        self.findings.explain(hint.into_iter().fold(error, Error::adding), &self.input)
    }

    /// If each line is a single field, passes the following lines to `take` until it returns `false`.
    ///
    /// The largest inputs are such lists, and this avoids copying each of their lines into a [`TextRow`].
    #[inline]
    pub(super) fn take_lines(
        &mut self,
        take: impl FnMut(&BufferedLine<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let input = &self.input;
        let is_list = self.is_lines() && self.columns.places == [0] && self.columns.all_headings.len() == 1;
        if is_list && input.comment.is_none() && !input.split_keys && input.nulls.len() + input.conditions.len() == 0 {
            self.text.take_lines(take).map_err(|error| error.in_file(input.name()))?;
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
        let mut text = self.row.field(place);
        if let Some(piece) = self.pieces.last().filter(|_| column == 0) {
            text = &text[piece.clone()];
        } else if let Some(default) = self.columns.default_of(&self.input, column)
            && is_blank(&self.input, text, self.columns.type_of(&self.input, column))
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
    pub(super) fn field(&self, column: usize) -> (&[u8], Notation) {
        let notation = match self.row.spelling(self.columns.places[column]) {
            Spelling::Number => Notation { mark: Some(DecimalMark::Point), is_json: true, ..Notation::default() },
            _ => Notation {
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
        let separates = move |byte: &u8| is_lines && (byte.is_ascii_whitespace() || *byte == b';');
        let words = self.row.fields().flat_map(|field| field.split(separates));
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
