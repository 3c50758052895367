//! Finds a CSV file's delimiter and any titles above its header, from its first rows.

use std::cmp::Reverse;

use super::shape::{self, Likeness};
use super::splitter::Splitter;
use crate::error::{Error, ErrorKind};
use crate::input::columns::{Columns, highest_position, uses_names};
use crate::input::findings::Findings;
use crate::input::options::{FirstRow, Format, Input};
use crate::input::row::TextRow;
use crate::input::text::Text;
use crate::message::Message;

/// The number of rows that are examined. The header must be among them.
const SAMPLE_ROWS: usize = 100;

/// How a file is laid out.
pub(super) struct Dialect {
    pub(super) delimiter: u8,
    /// Whether a space follows each delimiter, in the header and in the rows.
    pub(super) spaced: bool,
    /// Whether each row is a key and a value that may hold the delimiter.
    pub(super) has_pairs: bool,
    /// The number of title rows above the header.
    pub(super) titles: usize,
    /// The first rows below the titles.
    pub(super) rows: Vec<TextRow>,
    score: Score,
}

/// How well a delimiter fits a file. Scores are compared field by field, in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    has_chosen_names: bool,
    /// The number of rows that have as many fields as the header, or 0 if the header has only one.
    even_rows: usize,
}

pub(super) fn find(input: &Input, format: Format, text: &mut Text, findings: &mut Findings) -> Result<Dialect, Error> {
    // Excel reads, and some tools write, a first line that names the delimiter.
    let declared = match text.sample()? {
        &[b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n', ..] => text.line()?.map(|_| delimiter),
        _ => None,
    };
    let chosen = input.delimiter.map(|delimiter| match delimiter {
        '"' | '\n' | '\r' | '\u{80}'.. => {
            let message = format!("{delimiter:?} cannot separate fields: choose another ASCII character");
            Err(Error::new(ErrorKind::Options, message))
        }
        _ => Ok(delimiter as u8),
    });
    let (line, sample) = (text.line_number(), text.sample()?);
    let with = |delimiter| Dialect::new(delimiter, input, line, sample);
    if let Some(delimiter) = chosen.transpose()?.or(declared) {
        return Ok(with(delimiter));
    }
    // If several delimiters fit equally well, the last in this list wins.
    let mut dialects = b"|,;\t".map(with);
    dialects.sort_by_key(|dialect| (dialect.score, dialect.score.even_rows == 0 && dialect.delimiter == b','));
    let [.., second, best] = dialects;
    // A `.tsv` file with no tabs is read as CSV if its first row has another delimiter.
    let may_be_csv = input.format.is_none() && input.first_row != FirstRow::Data && !sample.contains(&b'\t');
    if format == Format::Tsv && !(may_be_csv && best.titles == 0 && best.width() > 1) {
        return Ok(with(b'\t'));
    } else if best.score == second.score && best.score.even_rows > 0 {
        best.report_tie(second.delimiter, findings)?;
    }
    Ok(best)
}

impl Dialect {
    fn new(delimiter: u8, input: &Input, line: u64, sample: &[u8]) -> Self {
        let split = |has_pairs: bool| {
            let mut splitter = Splitter::new(delimiter, input);
            splitter.has_pairs = has_pairs;
            splitter.first_rows(Text::starting_at(line, sample.to_vec()), SAMPLE_ROWS)
        };
        let mut rows = split(false);
        let has_pairs = are_pairs(delimiter, input, &rows);
        if has_pairs {
            rows = split(true);
        }
        let named = named_header(input, &rows);
        let titles =
            if input.first_row == FirstRow::Unknown { named.unwrap_or_else(|| count_titles(&rows)) } else { 0 };
        rows.drain(..titles);
        let fields = rows.first().map_or(0, TextRow::len);
        let even_rows = rows.iter().filter(|row| fields > 1 && row.len() >= fields && row.extent() <= fields).count();
        let is_spaced =
            |row: &TextRow| row.fields().skip(1).all(|field| field.first().is_none_or(|&first| first == b' '));
        let spaced = input.first_row != FirstRow::Data
            && delimiter != b'\t'
            && rows.first().is_some_and(|header| header.extent() > 1 && is_spaced(header));
        Self {
            delimiter,
            spaced,
            has_pairs,
            titles,
            rows,
            score: Score { has_chosen_names: named.is_some(), even_rows },
        }
    }

    /// The largest number of fields in the first rows, not counting blank ones at the end.
    pub(super) fn extent(&self) -> usize {
        self.rows.iter().map(TextRow::extent).max().unwrap_or(0)
    }

    /// Like [`extent`](Self::extent), but at most the number of fields in the first row.
    pub(super) fn width(&self) -> usize {
        self.extent().min(self.rows.first().map_or(0, TextRow::len))
    }

    /// Gives an error or a warning about another delimiter that splits the rows as evenly as this one does.
    fn report_tie(&self, other: u8, findings: &mut Findings) -> Result<(), Error> {
        let always = |test: fn(&[u8], usize) -> bool| {
            let mut fields = self.rows.iter().flat_map(TextRow::fields);
            fields.all(|field| memchr::memchr_iter(other, field).all(|at| test(field, at)))
        };
        let is_in_numbers = always(|field, at| {
            at > 0 && field[at - 1].is_ascii_digit() && field.get(at + 1).is_some_and(u8::is_ascii_digit)
        });
        let is_in_prose = always(|field, at| field.get(at + 1) == Some(&b' '));
        let (line, [chosen, other]) = (self.rows[0].line, [self.delimiter, other].map(char::from));
        let cause = format!("either {chosen:?} or {other:?} could separate the fields");
        match (chosen, other) {
            (';' | '\t', ',') if is_in_numbers => {}
            (';', ',') if !is_in_prose => {
                return Err(Error::input(line, Message::with_remedy(cause, "choose with `--delimiter`")));
            }
            _ => findings.warn(
                line,
                Message::with_remedy(format!("{cause}, and {chosen:?} is used"), "choose with `--delimiter`"),
            ),
        }
        Ok(())
    }
}

/// Whether the rows are settings such as `key=value` or `key: value`, and the user expects no more columns.
fn are_pairs(delimiter: u8, input: &Input, rows: &[TextRow]) -> bool {
    let is_pair = |row: &TextRow| row.len() == 2;
    let has_two_columns = match input.first_row {
        FirstRow::Data => delimiter == b'=' || rows.iter().any(is_pair),
        _ => rows.first().is_some_and(is_pair),
    };
    b"=:".contains(&delimiter)
        && has_two_columns
        && highest_position(input).max(Columns::of_empty_file(input).width()) <= 2
}

/// The most common [`TextRow::extent`] among the rows.
fn usual_extent(rows: &[TextRow]) -> usize {
    let extents: Vec<_> = rows.iter().map(TextRow::extent).collect();
    let count = |extent: usize| extents.iter().filter(|&&other| other == extent).count();
    extents.iter().copied().max_by_key(|&extent| (count(extent), Reverse(extent))).unwrap_or(0)
}

/// The index of the row that has the columns that the user named. A title can contain such a name too, but has fewer
/// fields.
fn named_header(input: &Input, rows: &[TextRow]) -> Option<usize> {
    if input.first_row == FirstRow::Data || !uses_names(input) {
        return None;
    }
    let has_names = |&place: &usize| Columns::choose(input, &rows[place].texts()).is_ok();
    let (mut matches, usual) = ((0..rows.len()).filter(has_names), usual_extent(rows));
    let first = matches.next()?;
    Some(if rows[first].extent() >= usual {
        first
    } else {
        matches.find(|&place| rows[place].extent() >= usual).unwrap_or(first)
    })
}

/// Counts the title rows at the start: those that have fewer fields than the table, and are comments, have a single
/// field, or are followed by a blank line.
fn count_titles(rows: &[TextRow]) -> usize {
    let usual = usual_extent(rows);
    let is_title = |&place: &usize| {
        let (row, next) = (&rows[place], &rows[place + 1]);
        let is_apart = next.line > row.line + 1 || row.field(0).starts_with(b"#");
        row.extent() < usual && (is_apart || row.extent() == 1 && !is_narrow_header(row, next, &rows[place + 2..]))
    };
    let titles = (0..rows.len().saturating_sub(1)).take_while(is_title).count();
    // Below a title there is a header and at least one row.
    if titles + 2 <= rows.len() { titles } else { 0 }
}

/// Whether a row with one filled field is the header, as `name,` is, as opposed to a title above the next row.
fn is_narrow_header(row: &TextRow, next: &TextRow, below: &[TextRow]) -> bool {
    let heading = String::from_utf8_lossy(row.field(0));
    let is_identifier = heading.chars().all(|letter| letter.is_lowercase() || letter == '_');
    let has_blank_headings = row.len() == next.len();
    match shape::judge(next, below) {
        Likeness::Header => false,
        Likeness::Data(_) | Likeness::LikeData(_) if has_blank_headings => true,
        _ => shape::is_usual_heading(&heading) || has_blank_headings && is_identifier,
    }
}
