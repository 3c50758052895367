//! Finds a CSV file's delimiter and its header, from its first rows.

use std::cmp::Reverse;

use super::columns::{Columns, uses_names};
use super::options::{Format, Input};
use super::row::Row;
use super::splitter::Splitter;
use super::text::Text;
use crate::error::{Error, ErrorKind};
use crate::schema::ColumnType;

/// The rows that are looked at, and so the most that can stand above a header.
const SAMPLE_ROWS: usize = 100;

/// How a file is laid out.
pub(super) struct Dialect {
    pub(super) delimiter: u8,
    /// Whether a space follows each delimiter, in the header and in the rows.
    pub(super) spaced: bool,
    /// The rows above the header.
    pub(super) titles: usize,
    /// The most fields that the header and the rows fill.
    pub(super) width: usize,
}

pub(super) fn find(input: &Input, format: Format, text: &mut Text) -> Result<Dialect, Error> {
    // Excel reads, and some tools write, a first line that names the delimiter.
    let declared = match text.sample()? {
        &[b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n', ..] => text.line()?.map(|_| delimiter),
        _ => None,
    };
    let chosen = input.delimiter.map(|delimiter| match delimiter {
        '"' | '\n' | '\r' | '\u{80}'.. => {
            let message = format!("{delimiter:?} cannot part fields: choose another ASCII character");
            Err(Error::new(ErrorKind::Options, message))
        }
        _ => Ok(delimiter as u8),
    });
    let sample = text.sample()?;
    if let Some(delimiter) = chosen.transpose()?.or(declared) {
        return Ok(try_delimiter(delimiter, input, sample).0);
    } else if format == Format::Tsv {
        // A file that is called TSV but has no tab is CSV, if its first row shows that.
        let may_be_csv = input.format.is_none() && !input.no_header && !sample.contains(&b'\t');
        let as_csv = may_be_csv.then(|| best_delimiter(input, sample)).filter(|csv| csv.titles == 0 && csv.width > 1);
        return Ok(as_csv.unwrap_or_else(|| try_delimiter(b'\t', input, sample).0));
    }
    Ok(best_delimiter(input, sample))
}

fn best_delimiter(input: &Input, sample: &[u8]) -> Dialect {
    let (mut best, mut best_score) = try_delimiter(b',', input, sample);
    for delimiter in *b"|;\t" {
        let (dialect, score) = try_delimiter(delimiter, input, sample);
        // A file that is even in both commas and semicolons has decimal commas. A bar has to do better.
        if score > best_score || score == best_score && score.even_rows > 0 && delimiter != b'|' {
            (best, best_score) = (dialect, score);
        }
    }
    best
}

/// How well a delimiter suits a file; the first field counts most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    has_chosen_names: bool,
    /// The rows with as many fields as the header, if that is more than one.
    even_rows: usize,
}

fn try_delimiter(delimiter: u8, input: &Input, sample: &[u8]) -> (Dialect, Score) {
    let (mut splitter, mut text) = (Splitter::new(delimiter, input), Text::of(sample));
    let (mut rows, mut row) = (Vec::new(), Row::default());
    while rows.len() < SAMPLE_ROWS && splitter.split(&mut text, &mut row).unwrap_or(false) {
        rows.push(row.clone());
    }
    let named = named_header(input, &rows);
    let titles = if input.no_header { 0 } else { named.unwrap_or_else(|| count_titles(&rows)) };
    let rows = &rows[titles..];
    let fields = rows.first().map_or(0, Row::len);
    let even_rows =
        if fields > 1 { rows.iter().filter(|row| row.len() >= fields && row.extent() <= fields).count() } else { 0 };
    let is_spaced = |row: &Row| row.fields().skip(1).all(|field| field.first().is_none_or(|&first| first == b' '));
    let spaced = !input.no_header
        && delimiter != b'\t'
        && rows.first().is_some_and(|header| header.extent() > 1 && is_spaced(header));
    let width = rows.iter().map(Row::extent).max().unwrap_or(0).min(fields);
    (Dialect { delimiter, spaced, titles, width }, Score { has_chosen_names: named.is_some(), even_rows })
}

/// The number of fields that most rows fill.
fn usual_extent(rows: &[Row]) -> usize {
    let extents: Vec<_> = rows.iter().map(Row::extent).collect();
    let count = |extent: usize| extents.iter().filter(|&&other| other == extent).count();
    extents.iter().copied().max_by_key(|&extent| (count(extent), Reverse(extent))).unwrap_or(0)
}

/// The row that has the columns that the user named. A title can have such a name too, but is narrower.
fn named_header(input: &Input, rows: &[Row]) -> Option<usize> {
    if input.no_header || !uses_names(input) {
        return None;
    }
    let has_names = |&place: &usize| {
        let headings: Vec<_> = rows[place].fields().map(|field| String::from_utf8_lossy(field).into_owned()).collect();
        Columns::choose(input, &headings).is_ok()
    };
    let (mut matches, usual) = ((0..rows.len()).filter(has_names), usual_extent(rows));
    let first = matches.next()?;
    Some(if rows[first].extent() >= usual {
        first
    } else {
        matches.find(|&place| rows[place].extent() >= usual).unwrap_or(first)
    })
}

/// The leading rows that are comments, or are narrower than the table and either one field or above a blank line.
fn count_titles(rows: &[Row]) -> usize {
    let usual = usual_extent(rows);
    let is_title = |pair: &&[Row]| {
        let (extent, is_apart) = (pair[0].extent(), pair[1].line > pair[0].line + 1);
        extent < usual && (extent == 1 || is_apart || pair[0].field(0).starts_with(b"#"))
    };
    let titles = rows.windows(2).take_while(is_title).count();
    // Below a title there is a header and at least one row.
    if titles + 2 <= rows.len() { titles } else { 0 }
}

/// A heading of a chosen column that is a number, or reads as that column's type, as no name would.
pub(super) fn datum_in_header<'c>(input: &Input, columns: &'c Columns) -> Option<&'c str> {
    let type_of = |column: usize| match column.checked_sub(columns.keys) {
        None => input.key_types.get(column).or(input.key_types.first()),
        Some(column) => input.value_types.get(column).or(input.value_types.first()),
    };
    let is_datum = |&(column, heading): &(usize, &String)| {
        let reads_as = |of: ColumnType| of.parse(heading.as_bytes(), input.notation(), &mut Vec::new()).is_ok();
        let is_typed = type_of(column).is_some_and(|&of| !of.is_verbatim() && reads_as(of));
        let has_digit = heading.contains(|letter: char| letter.is_ascii_digit());
        // Short names such as `a` and `y` also read as hexadecimal, as a character or as true.
        is_typed && heading.len() > 3
            || has_digit && (is_typed || reads_as(ColumnType::F64) || heading.starts_with("0x"))
    };
    columns.headings.iter().enumerate().find(is_datum).map(|(_, heading)| heading.as_str())
}
