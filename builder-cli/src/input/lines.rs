//! Reads one row per line. Any columns are separated by spaces or tabs.

use super::columns::{Columns, Origin, highest_position, numbered, uses_names};
use super::findings::Findings;
use super::options::Input;
use super::ranges::line::RangeLines;
use super::routes::line::{plain_route, prefix_first};
use super::row::Row;
use super::source::{Opened, Source};
use super::text::{Line, Text, first_word};
use crate::error::{Error, ErrorKind};
use crate::message::Message;
use crate::schema::{ColumnType, Notation, quoted};

/// What the last column holds, which decides how much of the line it takes.
#[derive(Clone, Copy)]
enum Last {
    /// The rest of the line.
    Rest,
    /// The rest of the line, which is a key. If it has several words, it may be meant as a list of keys.
    Key,
    /// A number or an address that was chosen by its position. Other columns may follow it.
    Typed(ColumnType, Notation),
}

struct Lines {
    input: Input,
    /// The number of fields to split a line into.
    width: usize,
    /// The number of fields that a line must have.
    least: usize,
    last: Last,
    /// Whether the lines are routes that start with their prefixes.
    starts_with_prefix: bool,
    /// The syntax of the lines, if they are ranges.
    ranges: Option<RangeLines>,
    /// Where the first row's first word starts and ends.
    indentation: Option<(usize, usize)>,
}

pub(super) fn open(input: &Input, findings: &mut Findings) -> Result<Opened, Error> {
    if uses_names(input) {
        let message = "lines have no names for their columns: choose them by number, or use `--format csv`";
        return Err(Error::new(ErrorKind::Options, Message::advice(message)));
    }
    let length = usize::from(input.prefix_length.is_some());
    let mut width = (Columns::of_empty_file(input).width().max(1 + usize::from(input.has_spans())) + length)
        .max(highest_position(input));
    // What follows a prefix length is part of the value, or is not chosen.
    width += usize::from(input.prefix_length.as_ref().is_some_and(|length| length.trim().parse() == Ok(width)));
    let mut columns = Columns::choose(input, &numbered(width))?;
    if width == 1 || input.has_spans() && width == 2 {
        columns.headings.fill(String::new());
    }
    let column = columns.places.iter().position(|&place| place + 1 == width);
    let last = match column.map(|column| (column, columns.type_of(input, column))) {
        Some((column, of)) if of.number_size().is_some() || of.is_address() => match columns.origins[column] {
            Origin::Position => Last::Typed(of, input.notation_of(column >= columns.keys)),
            _ => Last::Rest,
        },
        Some((0, _)) if width > 1 && !input.split_keys => Last::Key,
        _ => Last::Rest,
    };
    if let Some(column) = column.filter(|_| !matches!(last, Last::Typed(..))) {
        columns.labels[column] =
            if width == 1 { "the whole line".into() } else { format!("the line from column {width} on") };
    }
    // A list of prefixes may have no values at all, so its loader checks for missing ones.
    let may_lack_value = input.has_spans() && width == 2 + length && !input.allows_gaps();
    let least = if may_lack_value { width - 1 } else { columns.width() };
    findings.format = "lines".into();
    let starts_with_prefix = input.has_spans() && columns.places[0] == 0;
    let ranges = RangeLines::of(input, &columns);
    let lines = Lines { input: input.clone(), width, least, last, starts_with_prefix, ranges, indentation: None };
    Ok((Box::new(lines), columns))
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

    /// The last field, given the rest of the line.
    fn last_field<'a>(&self, rest: &'a [u8], line: u64, findings: &mut Findings) -> &'a [u8] {
        match self.last {
            Last::Typed(of, notation) => match first_word(rest) {
                (word, [_, ..]) if of.parse(rest, notation, &mut Vec::new()).is_err() => return word,
                _ => {}
            },
            Last::Key if !first_word(rest).1.is_empty() && !rest.iter().any(u8::is_ascii_uppercase) => {
                findings.warn_once("list as a key", line, || {
                    Message::with_remedy(
                        format!("{} is one key", quoted(rest)),
                        "use `--split-keys` to make a key of each word",
                    )
                });
            }
            Last::Key | Last::Rest => {}
        }
        rest
    }
}

impl Source for Lines {
    fn next(&mut self, text: &mut Text, row: &mut Row, findings: &mut Findings) -> Result<bool, Error> {
        while let Some(line) = text.line()? {
            if line.is_comment(self.input.comment.as_deref()) {
                continue;
            }
            let route = self.input.has_spans().then(|| {
                if let Some(ranges) = &self.ranges {
                    return ranges.plain(&line, findings);
                }
                let needs_value = !matches!(self.input.value_types[..], [] | [ColumnType::Bool]);
                let route = plain_route(&line, self.input.prefix_length.is_none(), needs_value, findings);
                if self.starts_with_prefix { prefix_first(route) } else { route }
            });
            let line = Line { text: route.as_deref().unwrap_or(line.text), ..line };
            if line.text.trim_ascii_start().is_empty() {
                if !line.text.is_empty() {
                    let warning = "lines of white space are skipped: to make one a key, quote it in a CSV file";
                    findings.warn_once("white space", line.number, || warning.into());
                }
                continue;
            } else if !self.input.trim {
                self.watch_indentation(&line, findings);
            }
            row.start(line.number);
            let mut rest = if self.width > 1 { line.text.trim_ascii() } else { line.text };
            while row.len() + 1 < self.width
                && let Some(end) = memchr::memchr2(b' ', b'\t', rest)
            {
                row.push(&rest[..end], false)?;
                rest = rest[end..].trim_ascii_start();
            }
            row.push(self.last_field(rest, line.number, findings), false)?;
            if self.input.allows_gaps() {
                row.pad(self.width);
            } else if row.len() < self.least {
                let cause = format!("the line has {} of {} columns", row.len(), self.least);
                let remedy = "use `--skip-incomplete` to skip such lines, `--default` to fill them in, or `--format csv` or \
                              `--delimiter` if the columns are not separated by spaces or tabs";
                return Err(Error::input(line.number, Message::with_remedy(cause, remedy)));
            }
            return Ok(true);
        }
        Ok(false)
    }
}
