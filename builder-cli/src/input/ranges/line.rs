//! The syntax of a line of ranges: comments, spaces inside a range, and the separators of Unicode's and Linux's lists.

use std::borrow::Cow;

use super::key::RangeType;
use crate::input::columns::Columns;
use crate::input::findings::Findings;
use crate::input::options::{Input, KeyKind};
use crate::input::routes::line::{comment_start, is_comment_line, plain_route, prefix_first, warn_of_kept_comment};
use crate::input::text::{Line, first_word};
use crate::schema::{Notation, RANGE_MARKS};

/// Rewrites lines of ranges so that only white space separates their columns.
pub(in crate::input) struct RangeLines {
    of: RangeType,
    notation: Notation,
    /// The number of words before the key, and of the key's columns.
    key_place: usize,
    key_columns: usize,
    may_have_netmask: bool,
    needs_value: bool,
}

impl RangeLines {
    /// The syntax of an input's lines, if they are ranges.
    pub(in crate::input) fn of(input: &Input, columns: &Columns) -> Option<Self> {
        Some(Self {
            of: RangeType::of(&input.key_types).ok().filter(|_| input.key_kind == KeyKind::Range)?,
            notation: input.notation(),
            key_place: columns.places[..columns.keys].iter().copied().max()?,
            key_columns: columns.keys,
            may_have_netmask: columns.keys == 1 && input.prefix_length.is_none(),
            needs_value: !input.may_lack_values(),
        })
    }

    /// A line without its comment, and with no spaces inside its range. It is empty if it is only a comment.
    pub(in crate::input) fn plain<'a>(&self, line: &Line<'a>, findings: &mut Findings) -> Cow<'a, [u8]> {
        let text = match self.of.is_address() {
            true if self.key_place == 0 => {
                prefix_first(plain_route(line, self.may_have_netmask, self.needs_value, findings))
            }
            true => plain_route(line, self.may_have_netmask, self.needs_value, findings),
            false => without_comment(line.text).into(),
        };
        let from_key = (0..self.key_place).fold(&*text, |rest, _| first_word(rest).1.trim_ascii_start());
        let (mut key, mut rest) = self.word(from_key);
        let mut plain = text[..text.len() - from_key.len()].to_vec();

        let (second, after_second) = self.word(rest.trim_ascii_start());
        let is_mark = |word: &[u8]| RANGE_MARKS.iter().any(|mark| mark.as_bytes() == word);
        let (last, after_last) = self.word(after_second.trim_ascii_start());
        let is_key = |word| str::from_utf8(word).is_ok_and(|word| self.of.point(word, self.notation).is_ok());
        if self.key_columns == 1 && is_mark(second) && is_key(key) && is_key(last) {
            plain.extend([key, second].concat());
            (key, rest) = (last, after_last);
        }
        plain.extend(key);
        let key_end = plain.len();
        match rest.trim_ascii_start() {
            // Unicode's files have a semicolon before the value, and often no space before a comment.
            [b';', value @ ..] => {
                plain.extend(b" ".iter().chain(value.split(|&byte| byte == b'#').next().unwrap_or(value)))
            }
            [b':' | b',' | b'|', value @ ..] if value.first().is_none_or(u8::is_ascii_whitespace) => {
                plain.extend(value)
            }
            _ => plain.extend(rest),
        }
        warn_of_kept_comment(&plain[key_end..], b"#", line.number, findings);
        plain.truncate(plain.trim_ascii_end().len());
        plain.into()
    }

    /// Splits off the first word, which ends at white space or, unless the keys are addresses, at a separator.
    fn word<'t>(&self, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
        let word = first_word(text).0;
        let separator = word.iter().skip(1).position(|&byte| byte == b';').map(|at| at + 1);
        let end = separator.or(word.strip_suffix(b":").map(<[u8]>::len).filter(|&length| length > 0));
        // A character can be the last key of a range, as in `!-;`.
        let end = end.filter(|&end| !self.of.is_address() && !matches!(word[..end], [_, .., b'-' | b'.']));
        text.split_at(end.unwrap_or(word.len()))
    }
}

/// A line without its comment. A semicolon inside the line is a separator here, so only `#` starts a comment there.
fn without_comment(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    if is_comment_line(line) { &[] } else { &line[..comment_start(line, b"#").unwrap_or(line.len())] }
}
