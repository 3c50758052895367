//! Splits CSV and TSV into fields. Unlike most parsers, it rejects broken quoting, which would silently merge rows.

use crate::error::Error;
use crate::input::options::Input;
use crate::input::row::Row;
use crate::input::text::{MAX_LINE_BYTES, Text, too_long};
use crate::message::Message;
use crate::schema::quoted;

const QUOTE_REMEDY: &str = "double each quotation mark inside a quoted field, or use `--no-quotes`";

/// Splits text into rows of fields.
pub(in crate::input) struct Splitter {
    pub(super) delimiter: u8,
    quotes: bool,
    comment: Option<String>,
    /// Whether a space follows each delimiter, as part of it.
    pub(super) spaced: bool,
    /// How the file's first line ends.
    ending: Option<Vec<u8>>,
}

impl Splitter {
    pub(in crate::input) fn new(delimiter: u8, input: &Input) -> Self {
        Self { delimiter, quotes: !input.no_quotes, comment: input.comment.clone(), spaced: false, ending: None }
    }

    /// The first rows of a sample, up to any that is malformed.
    pub(in crate::input) fn first_rows(mut self, mut sample: Text, most: usize) -> Vec<Row> {
        let (mut rows, mut row) = (Vec::new(), Row::default());
        while rows.len() < most && self.split(&mut sample, &mut row).unwrap_or(false) {
            rows.push(row.clone());
        }
        rows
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
            if has_quotes && row.bytes.len() > MAX_LINE_BYTES {
                return Err(too_long(row.line, "quoted field that starts here", QUOTE_REMEDY));
            } else if in_quotes {
                // Store the file's usual line ending as LF, so that the table does not depend on the system that saved
                // the file.
                row.bytes.extend(if self.ending.as_deref() == Some(line.ending) { b"\n" } else { line.ending });
            } else if row.extent() > 0
                || has_quotes && (row.len() == 1 || !row.bytes.is_empty() || self.is_bare(line.text))
            {
                return Ok(true);
            } else {
                has_quotes = false;
            }
        }
        match in_quotes {
            true => Err(Error::input(row.line, Message::with_remedy("a quoted field is never closed", QUOTE_REMEDY))),
            false => Ok(false),
        }
    }

    /// Whether a line of empty fields has any that are unquoted. Such a line is a real row, whereas a program that
    /// quotes every field also does so in blank rows.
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
                    return Err(Error::input(row.line, Message::with_remedy(cause, QUOTE_REMEDY)));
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
                    let cause = format!("{} follows a closing quotation mark", quoted(rest));
                    return Err(Error::input(row.line, Message::with_remedy(cause, QUOTE_REMEDY)));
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
