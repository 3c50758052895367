//! CSV and TSV. Unlike most readers of them, this one refuses broken quoting, which would swallow rows unseen.

use super::columns::{Columns, numbered, uses_names};
use super::reader::{Findings, Opened, Source};
use super::text::{MAX_LINE_BYTES, too_long};
use super::{Format, Input, Row, Text, dialect};
use crate::Error;
use crate::schema::{formula, quoted, utf8};

const QUOTE_REMEDY: &str = "double each quotation mark inside a quoted field, or pass `--no-quotes`";

/// Cuts text into rows of fields.
pub(super) struct Splitter {
    delimiter: u8,
    quotes: bool,
    comment: Option<String>,
    /// Whether a space follows each delimiter, as part of it.
    spaced: bool,
    /// How the file's first line ends.
    ending: Option<Vec<u8>>,
}

impl Splitter {
    pub(super) fn new(delimiter: u8, input: &Input) -> Self {
        Self { delimiter, quotes: !input.no_quotes, comment: input.comment.clone(), spaced: false, ending: None }
    }

    /// Reads the next row that is not blank; `false` at the end.
    pub(super) fn split(&mut self, text: &mut Text, row: &mut Row) -> Result<bool, Error> {
        let (mut in_quotes, mut has_quotes) = (false, false);
        while let Some(line) = text.line()? {
            if !in_quotes {
                if line.is_comment(self.comment.as_deref()) {
                    continue;
                }
                row.start(line.number);
            }
            if self.ending.is_none() {
                self.ending = Some(line.ending.to_vec());
            }
            in_quotes = self.split_line(line.text, row, in_quotes, &mut has_quotes)?;
            if in_quotes {
                // A file's own line ending is a line feed, whichever system saved it.
                row.bytes.extend(if self.ending.as_deref() == Some(line.ending) { b"\n" } else { line.ending });
                if row.bytes.len() > MAX_LINE_BYTES {
                    return Err(too_long(row.line, "quoted field that starts here", QUOTE_REMEDY));
                }
            } else if row.extent() > 0
                || has_quotes && (row.len() == 1 || !row.bytes.is_empty() || self.is_bare(line.text))
            {
                return Ok(true);
            } else {
                has_quotes = false;
            }
        }
        match in_quotes {
            true => Err(Error::input(row.line, format!("a quoted field is never closed: {QUOTE_REMEDY}"))),
            false => Ok(false),
        }
    }

    /// Whether a line of empty fields leaves some unquoted. A writer that quotes all fields does so in blank rows too.
    fn is_bare(&self, line: &[u8]) -> bool {
        line.split(|&byte| byte == self.delimiter).any(<[u8]>::is_empty)
    }

    /// Adds a line to the row, and says whether it ends inside quotes.
    fn split_line(
        &self,
        mut rest: &[u8],
        row: &mut Row,
        mut in_quotes: bool,
        has_quotes: &mut bool,
    ) -> Result<bool, Error> {
        let skip_spaces = |text: &[u8]| text.iter().take_while(|&&byte| byte == b' ' && byte != self.delimiter).count();
        let continues = in_quotes;
        let started = row.len();
        loop {
            if in_quotes {
                let end = memchr::memchr(b'"', rest).unwrap_or(rest.len());
                if continues && row.len() == started && self.delimiter == b'\t' && rest[..end].contains(&b'\t') {
                    let cause = "a quoted field runs on into what looks like the next row";
                    return Err(Error::input(row.line, format!("{cause}: {QUOTE_REMEDY}")));
                }
                row.bytes.extend_from_slice(&rest[..end]);
                let Some(after) = rest.get(end + 1..) else { return Ok(true) };
                if let Some(after) = after.strip_prefix(b"\"") {
                    row.bytes.push(b'"');
                    rest = after;
                    continue;
                }
                (rest, in_quotes) = (&after[skip_spaces(after)..], false);
                if rest.first().is_some_and(|&next| next != self.delimiter) {
                    let message = format!("{} follows a closing quotation mark: {QUOTE_REMEDY}", quoted(rest));
                    return Err(Error::input(row.line, message));
                }
            } else if self.quotes && rest.get(skip_spaces(rest)) == Some(&b'"') {
                (rest, in_quotes, *has_quotes) = (&rest[skip_spaces(rest) + 1..], true, true);
                continue;
            }
            let end = memchr::memchr(self.delimiter, rest).unwrap_or(rest.len());
            row.push(&rest[..end], false)?;
            let Some(after) = rest.get(end + 1..) else { return Ok(false) };
            rest = after.strip_prefix(b" ").filter(|_| self.spaced).unwrap_or(after);
        }
    }
}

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
        findings.warnings.push((first.line, "this is taken for a title above the header, and skipped".into()));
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
