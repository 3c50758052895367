//! The header and the rows of a CSV or TSV file.

use super::dialect::{self, Dialect};
use super::header;
use super::shape::{self, Likeness};
use super::splitter::Splitter;
use crate::error::Error;
use crate::input::columns::{Columns, numbered, uses_names};
use crate::input::findings::Findings;
use crate::input::options::{FirstRow, Format, Input};
use crate::input::row::TextRow;
use crate::input::source::{Opened, Source};
use crate::input::span::route::netmask_place;
use crate::input::text::Text;
use crate::message::{Message, message};
use crate::schema::{formula, utf8};

/// What to do with a row that has more fields than the first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Surplus {
    /// The extra fields would be part of the value, so ignoring them would lose data.
    Refuse,
    /// The extra fields have no headings, so the row may have a stray delimiter.
    Warn,
    /// There is no header to compare with, or the delimiter is a tab, which is rarely stray.
    Accept,
}

struct Csv {
    splitter: Splitter,
    /// The first row, if it is data and has not been returned yet.
    first: Option<TextRow>,
    /// The number of fields that a row is expected to have.
    most: usize,
    surplus: Surplus,
    /// The header, if a row that equals it deserves a warning. Files that were concatenated have such rows.
    header: Option<TextRow>,
}

pub(in crate::input) fn open(
    input: &Input,
    format: Format,
    text: &mut Text,
    findings: &mut Findings,
) -> Result<Opened, Error> {
    let dialect = dialect::find(input, format, text, findings)?;
    let commented = commented_header(input, &dialect, text)?;
    let (mut splitter, mut first) = (Splitter::new(dialect.delimiter, input), TextRow::default());
    (splitter.spaced, splitter.has_pairs) = (dialect.spaced, dialect.has_pairs);
    findings.has_semicolons = dialect.delimiter == b';';
    let mut has_rows = splitter.split(text, &mut first, findings)?;
    let title = first.line;
    for _ in 0..dialect.titles {
        has_rows = splitter.split(text, &mut first, findings)?;
    }
    if dialect.titles > 0 && !uses_names(input) {
        let cause = format!("this line is skipped as a title, and line {} is read as the header", first.line);
        let remedy = "use `--skip-lines` or `--comment` if that is right, and otherwise `--header` or `--no-header`";
        findings.warn(title, Message::with_remedy(cause, remedy));
    }

    let header = if has_rows { find_header(input, &dialect, &first, commented, findings)? } else { None };
    let first_is_data = has_rows && header.as_ref().is_none_or(|header| header.line < first.line);
    let mut columns = Columns::of_empty_file(input);
    if has_rows {
        let choose =
            |input: &Input, findings: &mut Findings| columns_of(input, &dialect, header.as_ref(), &first, findings);
        columns = choose(input, findings)?;
        let data = dialect.rows.get(usize::from(!first_is_data)..).unwrap_or_default();
        if let Some(place) = netmask_place(input, &columns, data) {
            columns = choose(&input.clone().prefix_length((place + 1).to_string()), &mut Findings::default())?;
        }
    }
    findings.format = match (if dialect.delimiter == b'\t' { "TSV" } else { "CSV" }, &header) {
        (name, Some(header)) => format!("{name} with a header on line {}", header.line),
        (name, None) => format!("{name} with no header"),
    };
    let surplus = match header {
        _ if columns.takes_all(input) => Surplus::Refuse,
        Some(_) if dialect.delimiter != b'\t' => Surplus::Warn,
        _ => Surplus::Accept,
    };
    let most = first.len().max(columns.width());
    let first = first_is_data.then_some(first);
    // A list of words may contain its heading, and a dump may contain any row.
    let header = header.filter(|header| {
        header.extent() > 1 && input.first_row != FirstRow::Header && !header::is_from_dump(&header.texts())
    });
    Ok((Box::new(Csv { splitter, first, most, surplus, header }), columns))
}

/// The last comment above the first row, if it has as many fields as that row and so may be the header.
fn commented_header(input: &Input, dialect: &Dialect, text: &mut Text) -> Result<Option<TextRow>, Error> {
    let (Some(prefix), Some(first), 0) = (&input.comment, dialect.rows.first(), dialect.titles) else {
        return Ok(None);
    };
    let (mut sample, mut last) = (Text::starting_at(text.line_number(), text.sample()?.to_vec()), None);
    while let Some(line) = sample.line()?.filter(|line| line.number < first.line) {
        if let Some(comment) = line.text.trim_ascii_start().strip_prefix(prefix.as_bytes()) {
            last = Some(Text::starting_at(line.number, comment.to_vec()));
        }
    }
    let row = last.and_then(|last| Splitter::new(dialect.delimiter, input).first_rows(last, 1).pop());
    Ok(row.filter(|row| row.len() > 1 && (first.len()..=first.len().max(dialect.extent())).contains(&row.len())))
}

/// The header: the first row, or a comment above it if that row is data, or none if the user says so.
fn find_header(
    input: &Input,
    dialect: &Dialect,
    first: &TextRow,
    commented: Option<TextRow>,
    findings: &mut Findings,
) -> Result<Option<TextRow>, Error> {
    let chosen = |header: &TextRow| Columns::choose(input, &header.texts());
    let columns = match (input.first_row, chosen(first)) {
        (FirstRow::Data, _) => return Ok(None),
        (FirstRow::Unknown, Ok(columns)) if !uses_names(input) => columns,
        (_, Ok(_)) => return Ok(Some(first.clone())),
        (_, Err(_)) => return Ok(Some(commented.filter(|row| chosen(row).is_ok()).unwrap_or_else(|| first.clone()))),
    };
    let below = dialect.rows.get(1..).unwrap_or_default();
    let likeness = match header::judge(input, &columns, first, below) {
        // Files of settings have no header.
        Likeness::Unknown | Likeness::Header
            if dialect.delimiter == b'=' && !first.texts().iter().all(|text| shape::is_usual_heading(text)) =>
        {
            Likeness::LikeData(first.texts().swap_remove(0))
        }
        other => other,
    };
    match (commented.filter(|row| shape::judge(row, &dialect.rows) == Likeness::Header), &likeness) {
        (Some(header), Likeness::Data(_) | Likeness::LikeData(_)) => return Ok(Some(header)),
        (Some(header), Likeness::Unknown) => {
            let cause =
                format!("this row is read as the header, but the comment on line {} looks like one", header.line);
            findings.warn(
                first.line,
                Message::with_remedy(cause, "use `--no-header` if this row is data, and otherwise `--header`"),
            );
        }
        _ => header::report(&likeness, first.line, findings)?,
    }
    let is_header = |(second, rest): (&TextRow, &[TextRow])| shape::judge(second, rest) == Likeness::Header;
    if first.field(0).starts_with(b"# ") && below.split_first().is_some_and(is_header) {
        let advice = "this line is read as the header, but looks like a comment: use `--comment '#'` or `--header`";
        findings.warn(first.line, Message::advice(advice));
    }
    Ok(Some(first.clone()))
}

fn columns_of(
    input: &Input,
    dialect: &Dialect,
    header: Option<&TextRow>,
    first: &TextRow,
    findings: &mut Findings,
) -> Result<Columns, Error> {
    let Some(header) = header else {
        let mut width = dialect.width().clamp(first.extent().max(1), first.len());
        if input.allows_gaps() {
            width = width.max(dialect.extent());
        }
        return Columns::choose(input, &numbered(width)).map_err(|error| error.on_line(first.line));
    };
    let width = dialect.width().clamp(header.extent().max(1), header.len());
    let headings: Result<Vec<_>, _> = header.fields().take(width).map(utf8).collect();
    let headings = headings.map_err(|fault| Error::input(header.line, fault))?;
    let names: Vec<_> =
        headings.iter().map(|heading| formula::guarded_name(heading).unwrap_or(heading).into()).collect();
    Ok(Columns {
        guarded: headings.iter().map(|heading| formula::guarded_name(heading).is_some()).collect(),
        ..Columns::choose_by_heading(input, &names, header.line, findings)?
    })
}

/// Whether a delimiter seems to have split a phrase or a number, as in `Smith, John` or `1,000`.
fn has_cut_field(row: &TextRow) -> bool {
    let is_digits = |field: &[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
    let is_cut = |(field, next): (&[u8], &[u8])| {
        next.starts_with(b" ") || is_digits(field) && is_digits(next) && next.len() == 3
    };
    row.fields().zip(row.fields().skip(1)).any(is_cut)
}

impl Csv {
    fn mismatch(&self, row: &TextRow) -> String {
        let (found, most) = (row.len(), self.most);
        format!("the row has {found} field{} where the first has {most}", if found == 1 { "" } else { "s" })
    }
}

impl Source for Csv {
    fn next(&mut self, text: &mut Text, row: &mut TextRow, findings: &mut Findings) -> Result<bool, Error> {
        if let Some(first) = self.first.take() {
            *row = first;
        } else if !self.splitter.split(text, row, findings)? {
            return Ok(false);
        }
        if self.header.as_ref().is_some_and(|header| header.bytes == row.bytes && header.fields().eq(row.fields())) {
            let warning =
                "this line repeats the header, but is read as a row: remove it, or use `--header` if it is data";
            findings.warn_once("repeated header", row.line, || Message::advice(warning));
        }
        let delimiter = char::from(self.splitter.delimiter);
        if row.len() <= self.most || row.extent() <= self.most {
            return Ok(true);
        }
        let complaint = |consequence: &str, other_remedy: &'static str| {
            let cause = self.mismatch(row);
            message!(
                "{cause}{consequence}: quote any field that holds a {delimiter:?}, or {}",
                Message::advice(other_remedy)
            )
        };
        let is_cut = delimiter != '\t' && has_cut_field(row);
        match self.surplus {
            Surplus::Accept if !is_cut => {}
            Surplus::Refuse => {
                let remedy =
                    "check `--delimiter` and `--skip-lines`, or choose the columns to keep with `--key` and `--value`";
                return Err(Error::input(row.line, complaint("", remedy)));
            }
            Surplus::Warn if is_cut => return Err(Error::input(row.line, complaint("", "check `--delimiter`"))),
            _ => findings
                .warn_once("surplus", row.line, || complaint(", and the rest is ignored", "check `--delimiter`")),
        }
        Ok(true)
    }

    fn missing(&self, row: &TextRow, _: usize, remedy: Message) -> Error {
        let cause = self.mismatch(row);
        Error::input(row.line, message!("{cause}: {}", remedy))
    }
}
