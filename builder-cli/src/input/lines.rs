//! Reads one row per line. Any columns are separated by white space, or by the separator that follows the key.

use std::borrow::Cow;

use super::columns::{Columns, Origin, highest_position, numbered, uses_names};
use super::comments::Comments;
use super::findings::Findings;
use super::options::Input;
use super::row::{Spelling, TextRow};
use super::source::{Opened, Source};
use super::span::{RangeType, is_mark, route};
use super::text::{Line, Text, first_word};
use crate::error::{Error, ErrorKind};
use crate::message::{Message, message};
use crate::schema::{ColumnType, quoted};

struct Lines {
    input: Input,
    columns: Columns,
    comments: Comments,
    /// The number of fields to split a line into.
    width: usize,
    /// The chosen column that is the last field, if there is one.
    last: Option<usize>,
    /// The type of the keys, if they are ranges or prefixes.
    spans: Option<RangeType>,
    /// What separates the current line's columns after its key: a semicolon, a tab, or a space for any white space.
    separator: u8,
    /// Where the first row's first word starts and ends.
    indentation: Option<(usize, usize)>,
}

pub(super) fn open(input: &Input, findings: &mut Findings) -> Result<Opened, Error> {
    if uses_names(input) {
        let message = "lines have no names for their columns: choose them by number, or use `--format csv`";
        return Err(Error::new(ErrorKind::Options, Message::advice(message)));
    }
    let length = usize::from(input.prefix_length.is_some());
    let has_rest = input.has_spans() || input.syntax.has_separators && !input.keys.is_empty();
    let mut width =
        (Columns::of_empty_file(input).width().max(1 + usize::from(has_rest)) + length).max(highest_position(input));
    // What follows a prefix length is part of the value, or is not chosen.
    width += usize::from(input.prefix_length.as_ref().is_some_and(|length| length.trim().parse() == Ok(width)));
    let mut columns = Columns::choose(input, &numbered(width))?;
    if width == 1 || input.has_spans() && width == 2 {
        columns.headings.fill(String::new());
    }
    let last = columns.places.iter().position(|&place| place + 1 == width);
    let is_word = |column: usize| columns.origins[column] == Origin::Position && !takes_rest(input, &columns, column);
    if let Some(column) = last.filter(|&column| !is_word(column)) {
        columns.labels[column] =
            if width == 1 { "the whole line".into() } else { format!("the line from column {width} on") };
    }
    // A list of ranges or prefixes may have no values at all, which its loader sees from the first row.
    columns.optional = last.filter(|&column| input.has_spans() && column == columns.keys).map(|_| width - 1);
    findings.format = "lines".into();
    let lines = Lines {
        spans: RangeType::of_input(input).ok().filter(|_| input.has_spans()),
        comments: Comments::new(input, true),
        input: input.clone(),
        columns: columns.clone(),
        width,
        last,
        separator: b' ',
        indentation: None,
    };
    Ok((Box::new(lines), columns))
}

/// Whether a column that was chosen by its number may have several words, if it is the last.
fn takes_rest(input: &Input, columns: &Columns, column: usize) -> bool {
    columns.type_of(input, column).is_string() && !input.syntax.is_unicode || column == 0 && input.split_keys
}

/// The text before the first `separator`, and the text after it.
fn cut(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    let end = if separator == b' ' { memchr::memchr2(b' ', b'\t', text) } else { memchr::memchr(separator, text) };
    end.map_or((text, None), |end| (text[..end].trim_ascii_end(), Some(&text[end + 1..])))
}

impl Lines {
    /// Warns if this line is indented differently from the first, unless both are aligned on the right.
    fn watch_indentation(&mut self, line: &Line<'_>, findings: &mut Findings) {
        let start = line.text.len() - line.text.trim_ascii_start().len();
        let end = || start + first_word(&line.text[start..]).0.len();
        let (first_start, first_end) = *self.indentation.get_or_insert_with(|| (start, end()));
        if start != first_start && (end() != first_end || line.text.starts_with(b"\t")) {
            let warning = "this line is indented differently from the first, but is read as a row like any other: remove the \
                           indented lines if they belong to the row above them, or use `--trim` if indentation does not matter";
            findings.warn_once("indentation", line.number, || Message::advice(warning));
        }
    }

    /// The length of the word at the start of a key's text, which ends at white space or at a separator.
    fn word(&self, text: &[u8]) -> usize {
        let word = first_word(text).0;
        let separator = word.iter().skip(1).position(|&byte| byte == b';').map(|at| at + 1);
        let end = separator.or(word.strip_suffix(b":").map(<[u8]>::len).filter(|&length| length > 0));
        // A character can be the last key of a range, as in `!-;`.
        let is_address = self.spans.is_some_and(RangeType::is_address);
        end.filter(|&end| !is_address && !matches!(word[..end], [_, .., b'-' | b'.'])).unwrap_or(word.len())
    }

    /// The length of the key at the start of the text. A range such as `148 - 252` has three words.
    fn key_length(&self, text: &[u8]) -> usize {
        if let Some(end) = memchr::memchr(b';', text).filter(|_| self.input.syntax.is_unicode) {
            return end;
        }
        let word_after = |end: usize| {
            let start = text.len() - text[end..].trim_ascii_start().len();
            start..start + self.word(&text[start..])
        };
        let (first, of) = (self.word(text), self.spans.filter(|_| self.columns.keys == 1));
        let mark = word_after(first);
        let last = word_after(mark.end);
        let is_key = |word: &[u8]| {
            of.zip(str::from_utf8(word).ok()).is_some_and(|(of, word)| of.point(word, self.input.notation()).is_ok())
        };
        if is_mark(&text[mark]) && is_key(&text[..first]) && is_key(&text[last.clone()]) { last.end } else { first }
    }

    /// Splits off the column at `place`, which is not the last.
    fn column<'t>(&mut self, text: &'t [u8], place: usize) -> (&'t [u8], Option<&'t [u8]>) {
        let is_key = self.input.syntax.has_separators && self.columns.places[..self.columns.keys].contains(&place);
        let (field, rest) = if self.separator == b';' && text.contains(&b';') {
            return cut(text, b';');
        } else if is_key {
            text.split_at(self.key_length(text))
        } else {
            text.split_at(cut(text, b' ').0.len())
        };
        let after = rest.trim_ascii_start();
        self.separator = if rest[..rest.len() - after.len()].contains(&b'\t') { b'\t' } else { b' ' };
        let after = match after {
            [b';', value @ ..] if is_key => {
                self.separator = b';';
                value
            }
            [b':' | b',' | b'|', value @ ..] if is_key && value.first().is_none_or(u8::is_ascii_whitespace) => value,
            _ => after,
        };
        (field.trim_ascii_end(), Some(after).filter(|after| !after.is_empty()))
    }

    /// The last field, given the rest of the line. A key or a number that was chosen by position ends where another column starts.
    fn last_field<'t>(&self, mut rest: &'t [u8], line: u64, findings: &mut Findings) -> &'t [u8] {
        let (Some(column), input) = (self.last, &self.input) else { return rest };
        let (of, is_one_key) = (self.columns.type_of(input, column), column < self.columns.keys && !input.split_keys);
        if self.columns.origins[column] != Origin::Position || takes_rest(input, &self.columns, column) && !is_one_key {
            return rest.strip_suffix(b";").filter(|_| self.separator == b';' && !of.is_string()).unwrap_or(rest);
        } else if self.separator != b' ' {
            rest = cut(rest, self.separator).0;
        }
        let (word, more) = first_word(rest);
        let parses = || of.parse(rest, input.notation_of(column >= self.columns.keys), &mut Vec::new()).is_ok();
        if more.is_empty() || self.separator == b';' {
            return rest;
        } else if of.number_size().is_some() || of.is_address() {
            if parses() && input.decimal_mark.is_some() {
                return rest;
            } else if parses() && input.format.is_none() {
                let cause = format!("{} is read as several columns", quoted(rest));
                let remedy = "use `--decimal-mark point` if it is one number, and otherwise `--format lines`";
                findings.warn_once("spaced number", line, || Message::with_remedy(cause, remedy));
            }
            return if column == 0 && self.spans.is_some() { &rest[..self.key_length(rest)] } else { word };
        } else if column == 0 && self.width > 1 && !rest.iter().any(u8::is_ascii_uppercase) {
            findings.warn_once("list as a key", line, || {
                let remedy = "use `--split-keys` to make a key of each word";
                Message::with_remedy(format!("{} is one key", quoted(rest)), remedy)
            });
        }
        rest
    }

    /// Rewrites the forms of routes so that the prefix is one word, at the start of the line.
    fn plain_route<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        if !self.spans.is_some_and(RangeType::is_address) {
            return text.into();
        }
        let may_have_netmask = self.columns.keys == 1 && self.columns.length.is_none();
        let needs_value = !matches!(self.input.value_types[..], [] | [ColumnType::Bool]);
        let text = if may_have_netmask { route::join_netmask(text, needs_value) } else { text.into() };
        if self.columns.places[0] == 0 { route::prefix_first(text) } else { text }
    }
}

impl Source for Lines {
    fn next(&mut self, text: &mut Text, row: &mut TextRow, findings: &mut Findings) -> Result<bool, Error> {
        while let Some(line) = text.line()? {
            if line.text.trim_ascii_start().is_empty() {
                if !line.text.is_empty() && !self.input.has_spans() {
                    let warning = "lines of white space are skipped: to make one a key, quote it in a CSV file";
                    findings.warn_once("white space", line.number, || warning.into());
                }
                continue;
            } else if self.comments.skips(&line, findings) {
                continue;
            } else if !self.input.trim && !self.input.has_spans() {
                self.watch_indentation(&line, findings);
            }
            let text = if self.width > 1 { line.text.trim_ascii() } else { line.text };
            let text = self.plain_route(self.comments.strip(text, line.number, findings));
            let mut rest = Some(&*text);
            row.start(line.number);
            self.separator = b' ';
            while let Some(text) = rest {
                if row.len() + 1 == self.width {
                    row.push(self.last_field(text, line.number, findings), Spelling::Bare)?;
                    break;
                }
                let (field, after) = self.column(text, row.len());
                row.push(field, Spelling::Bare)?;
                rest = after.map(<[u8]>::trim_ascii_start);
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn missing(&self, row: &TextRow, place: usize, remedy: Message) -> Error {
        if self.spans.is_some() && place == self.columns.places[0] {
            return Error::input(row.line, message!("the line has no prefix or range: add one, or {}", remedy));
        }
        let (found, least) = (row.len(), self.columns.width());
        let other =
            Message::advice("use `--format csv` or `--delimiter` if spaces or tabs do not separate the columns");
        Error::input(row.line, message!("the line has {found} of {least} columns: {}, or {}", remedy, other))
    }

    fn first_column<'f>(&self, field: &'f [u8]) -> &'f [u8] {
        cut(field, self.separator).0
    }
}
