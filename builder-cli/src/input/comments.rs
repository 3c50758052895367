//! Removes comments from lines, CSV and TSV, by the same rules for every kind of table.

use super::findings::Findings;
use super::options::Input;
use super::text::{Line, first_word};
use crate::message::Message;
use crate::schema::{ColumnType, quoted};

/// What starts a line of comment in a file that has no `--comment`, where no key can start so.
const USUAL_MARKS: [&str; 3] = ["#", ";", "//"];

/// The marks that start an input's comments.
#[derive(Default)]
pub(super) struct Comments {
    /// The marks of comments that fill a line, and of those that follow a row.
    whole: Vec<String>,
    trailing: Vec<String>,
    /// Whether comments that follow a row are removed. If not, they get a warning.
    removes_trailing: bool,
    is_unicode: bool,
    has_characters: bool,
}

/// The position of the first `mark` that passes a test, which gets whether white space is before it and the text after it.
pub(super) fn find_mark(text: &[u8], mark: &str, test: impl Fn(bool, &[u8]) -> bool) -> Option<usize> {
    memchr::memchr_iter(*mark.as_bytes().first()?, text).find(|&at| {
        let after = text[at..].strip_prefix(mark.as_bytes());
        at > 0 && after.is_some_and(|after| test(text[at - 1].is_ascii_whitespace(), after))
    })
}

/// Whether the text after a `#` starts with a colour's digits, as in `#00ff00`.
fn is_colour(after: &[u8]) -> bool {
    let digits = first_word(after).0;
    matches!(digits.len(), 3 | 6 | 8) && digits.iter().all(u8::is_ascii_hexdigit)
}

/// The usual test for [`find_mark`]: a comment has white space on both sides of its mark, so `C#` and `#ff0000` are data.
pub(super) fn stands_apart(follows_space: bool, after: &[u8]) -> bool {
    follows_space && after.first().is_some_and(u8::is_ascii_whitespace)
}

impl Comments {
    pub(super) fn new(input: &Input, is_lines: bool) -> Self {
        let mut whole = Vec::from_iter(input.comment.clone());
        let mut trailing = whole.clone();
        if input.syntax.has_usual_comments {
            // A row of CSV may start with a semicolon.
            whole.extend(USUAL_MARKS.into_iter().filter(|&mark| is_lines || mark == "#").map(String::from));
            let is_implied = input.comment.is_none() && !input.syntax.keeps_trailing_text;
            trailing.extend((is_implied || is_lines && input.has_spans()).then(|| "#".into()));
            // Block lists of addresses have their remarks after a semicolon. After other keys, a value follows one.
            let has_addresses = input.has_spans() && input.key_types.iter().copied().all(ColumnType::is_address);
            trailing.extend((is_lines && has_addresses).then(|| ";".into()));
        }
        Self {
            whole,
            trailing,
            removes_trailing: !input.syntax.keeps_trailing_text,
            is_unicode: input.syntax.is_unicode,
            has_characters: input.key_types.contains(&ColumnType::Char),
        }
    }

    /// Whether the whole line is a comment.
    #[inline]
    pub(super) fn skips(&self, line: &Line<'_>, findings: &mut Findings) -> bool {
        let is_comment = self.whole.iter().any(|mark| line.text.trim_ascii_start().starts_with(mark.as_bytes()));
        if is_comment {
            findings.see_comment(line);
        }
        is_comment
    }

    /// The text before any comment that follows a row. There is a warning if something like a comment is kept.
    #[inline]
    pub(super) fn strip<'t>(&self, text: &'t [u8], line: u64, findings: &mut Findings) -> &'t [u8] {
        if self.trailing.is_empty() { text } else { self.strip_marks(text, line, findings) }
    }

    fn strip_marks<'t>(&self, mut text: &'t [u8], line: u64, findings: &mut Findings) -> &'t [u8] {
        // Unicode's own files leave out the spaces where a value fills its column. Other tables of hexadecimal ranges
        // look the same, but seldom start with comments.
        let is_tight = self.is_unicode && (self.has_characters || findings.comments > 0);
        let starts_comment = |follows_space: bool, after: &[u8]| match is_tight {
            true => !is_colour(after) && (follows_space || !after.is_empty()),
            false => stands_apart(follows_space, after),
        };
        let start = self.trailing.iter().filter_map(|mark| find_mark(text, mark, starts_comment)).min();
        if let Some(start) = start.filter(|_| self.removes_trailing) {
            findings.comments += 1;
            findings.semicolon_line = (text[start] == b';').then_some(line);
            text = text[..start].trim_ascii_end();
        }
        let is_doubtful = |follows_space, after: &[u8]| follows_space && !is_colour(after);
        if let Some(kept) = self.trailing.iter().find_map(|mark| find_mark(text, mark, is_doubtful)) {
            findings.warn_once("kept comment", line, || {
                let remedy = match self.removes_trailing {
                    true => "put a space and some text after its mark if it is a comment, or quote it in a CSV file",
                    false => "remove it if it is a comment, and otherwise put its field in quotation marks",
                };
                Message::with_remedy(format!("{} is kept as part of the row", quoted(&text[kept..])), remedy)
            });
        }
        text
    }
}
