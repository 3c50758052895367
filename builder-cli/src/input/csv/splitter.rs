//! Splits CSV and TSV into fields. Unlike most parsers, it rejects broken quoting, which would silently merge rows.

use crate::error::Error;
use crate::input::comments::Comments;
use crate::input::findings::Findings;
use crate::input::options::Input;
use crate::input::row::{Spelling, TextRow};
use crate::input::text::{Line, MAX_LINE_BYTES, Text, too_long};
use crate::message::Message;
use crate::schema::quoted;

const QUOTE_REMEDY: &str = "double each quotation mark inside a quoted field, or use `--no-quotes`";

/// Splits text into rows of fields.
pub(in crate::input) struct Splitter {
    pub(super) delimiter: u8,
    quotes: bool,
    comments: Comments,
    /// Whether an empty key is possible, so that a row of empty fields may be data.
    has_text_keys: bool,
    /// Whether only a row's first delimiter separates fields, as in `hint=Set speed=0`.
    pub(super) has_pairs: bool,
    /// Whether a space follows each delimiter, as part of it.
    pub(super) spaced: bool,
    /// How the file's first line ends.
    ending: Option<Vec<u8>>,
}

impl Splitter {
    pub(in crate::input) fn new(delimiter: u8, input: &Input) -> Self {
        let (quotes, comments) = (!input.no_quotes, Comments::new(input, false));
        let has_text_keys = input.key_types.iter().all(|of| of.is_verbatim()) && !input.has_spans();
        Self { delimiter, quotes, comments, has_text_keys, has_pairs: false, spaced: false, ending: None }
    }

    /// The first rows of a sample, up to any that is malformed.
    pub(in crate::input) fn first_rows(mut self, mut sample: Text, most: usize) -> Vec<TextRow> {
        let (mut rows, mut row) = (Vec::new(), TextRow::default());
        while rows.len() < most && self.split(&mut sample, &mut row, &mut Findings::default()).unwrap_or(false) {
            rows.push(row.clone());
        }
        rows
    }

    /// Reads the next row that is not blank; `false` at the end.
    pub(super) fn split(&mut self, text: &mut Text, row: &mut TextRow, findings: &mut Findings) -> Result<bool, Error> {
        let (mut in_quotes, mut has_quotes) = (false, false);
        while let Some(line) = text.line()? {
            if !in_quotes {
                if self.comments.skips(&line, findings) {
                    continue;
                }
                row.start(line.number);
            }
            if self.ending.is_none() {
                self.ending = Some(line.ending.to_vec());
            }
            in_quotes = self.split_line(&line, row, in_quotes, &mut has_quotes, findings)?;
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
            } else if std::mem::take(&mut has_quotes) && self.has_text_keys {
                let warning = "a row of empty fields is skipped: if it is data, leave one of its fields unquoted";
                findings.warn_once("empty row", row.line, || warning.into());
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
        line: &Line<'_>,
        row: &mut TextRow,
        mut in_quotes: bool,
        has_quotes: &mut bool,
        findings: &mut Findings,
    ) -> Result<bool, Error> {
        let skip_spaces = |text: &[u8]| text.iter().take_while(|&&byte| byte == b' ' && byte != self.delimiter).count();
        let continues = in_quotes;
        let (mut rest, started) = (line.text, row.len());
        loop {
            let is_last = self.has_pairs && row.len() > 0;
            let spelling = if in_quotes { Spelling::Quoted } else { Spelling::Bare };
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
                let has_more = rest.first().is_some_and(|&next| next != self.delimiter || is_last);
                if has_more && self.comments.strip(after, line.number, findings).is_empty() {
                    rest = &[];
                } else if has_more {
                    let cause = format!("{} follows a closing quotation mark", quoted(rest));
                    return Err(Error::input(row.line, Message::with_remedy(cause, QUOTE_REMEDY)));
                }
            } else if self.quotes && rest.get(skip_spaces(rest)) == Some(&b'"') {
                (rest, in_quotes, *has_quotes) = (&rest[skip_spaces(rest) + 1..], true, true);
                continue;
            }
            let mut end = memchr::memchr(self.delimiter, rest).filter(|_| !is_last).unwrap_or(rest.len());
            // The white space before a comment's mark may be part of the delimiter.
            let start = line.text.len() - rest.len();
            let from = start - usize::from(line.text[..start].last().is_some_and(u8::is_ascii_whitespace));
            let kept = from + self.comments.strip(&line.text[from..start + end], line.number, findings).len();
            if kept < start + end {
                end = kept.saturating_sub(start);
                rest = &rest[..end];
            }
            row.push(&rest[..end], spelling)?;
            let Some(after) = rest.get(end + 1..) else { return Ok(false) };
            rest = after.strip_prefix(b" ").filter(|_| self.spaced).unwrap_or(after);
        }
    }
}
