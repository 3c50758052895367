//! Finds where JSON values start and end without parsing them, so that a file of any size streams.

use super::fields::parse;
use crate::error::{Error, ErrorKind};
use crate::input::text::{MAX_LINE_BYTES, Text, too_long};
use crate::message::Message;
use crate::schema::quoted;

/// The deepest nesting inside a row, and around one.
pub(super) const MAX_DEPTH: usize = 128;

/// The name of an object's member, and its line.
pub(super) type Member = (u64, String);

pub(super) fn too_deep(line: u64) -> Error {
    let message = format!("the JSON nests deeper than the limit of {MAX_DEPTH}: flatten it");
    Error::new(ErrorKind::TooLarge, message).on_line(line)
}

/// The next byte that is not white space, which stays unread.
pub(super) fn peek(text: &mut Text) -> Result<Option<u8>, Error> {
    loop {
        text.consume(text.unread().len() - text.unread().trim_ascii_start().len());
        if !text.unread().is_empty() || !text.fill()? {
            return Ok(text.unread().first().copied());
        }
    }
}

/// Reads the next byte if it is this one.
fn accept(text: &mut Text, byte: u8) -> Result<bool, Error> {
    let found = peek(text)? == Some(byte);
    text.consume(found.into());
    Ok(found)
}

pub(super) fn expected(text: &Text, what: &str) -> Error {
    let found = text.unread().split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let found = if found.is_empty() { "the end of the file".into() } else { quoted(found) };
    let cause = format!("expected {what}, found {found}");
    Error::input(text.line_number(), Message::with_remedy(cause, "correct the JSON, or check `--format`"))
}

/// A position inside a value. Only brackets and strings are tracked.
#[derive(Default)]
struct Nesting {
    depth: usize,
    in_string: bool,
    escaped: bool,
    has_ended: bool,
}

impl Nesting {
    /// Scans these bytes, and returns how many belong to the value.
    fn advance(&mut self, bytes: &[u8], line: u64) -> Result<usize, Error> {
        let mut length = 0;
        while length < bytes.len() && !self.has_ended {
            if self.in_string && !self.escaped {
                let rest = &bytes[length..];
                length += memchr::memchr3(b'"', b'\\', b'\n', rest).unwrap_or(rest.len() - 1);
            }
            let byte = bytes[length];
            match byte {
                _ if self.escaped => self.escaped = false,
                b'\\' if self.in_string => self.escaped = true,
                b'"' => self.in_string = !self.in_string,
                b'\n' | b'\r' if self.in_string => self.has_ended = true,
                _ if self.in_string => {}
                b',' | b':' | b']' | b'}' | b' ' | b'\t' | b'\n' | b'\r' if self.depth == 0 => self.has_ended = true,
                b'[' | b'{' if self.depth == MAX_DEPTH => return Err(too_deep(line)),
                b'[' | b'{' => self.depth += 1,
                b']' | b'}' => self.depth -= 1,
                _ => {}
            }
            if !self.has_ended {
                length += 1;
                self.has_ended = self.depth == 0 && !self.in_string && b"\"]}".contains(&byte);
            }
        }
        Ok(length)
    }
}

/// Reads the next value, and returns its line and its text.
pub(super) fn value(text: &mut Text) -> Result<(u64, &[u8]), Error> {
    peek(text)?;
    let (line, mut nesting, mut length) = (text.line_number(), Nesting::default(), 0);
    while !nesting.has_ended && (length < text.unread().len() || text.fill()?) {
        length += nesting.advance(&text.unread()[length..], line)?;
        if length > MAX_LINE_BYTES {
            return Err(too_long(line, "JSON value", "if it holds the rows, name it with `--rows`"));
        }
    }
    if length == 0 { Err(expected(text, "a value")) } else { Ok((line, text.consume(length))) }
}

/// Reads the next value, which may have any length, and passes it to `take` a piece at a time.
pub(super) fn stream(text: &mut Text, mut take: impl FnMut(&[u8]) -> Result<(), Error>) -> Result<(), Error> {
    peek(text)?;
    let (line, mut nesting, mut is_empty) = (text.line_number(), Nesting::default(), true);
    while !nesting.has_ended && (!text.unread().is_empty() || text.fill()?) {
        let length = nesting.advance(text.unread(), line)?;
        is_empty &= length == 0;
        take(text.consume(length))?;
    }
    if is_empty { Err(expected(text, "a value")) } else { Ok(()) }
}

/// The items of an array, of an object, or of a file of JSON Lines.
pub(super) struct Items {
    /// The closing bracket; `None` for JSON Lines.
    pub(super) close: Option<u8>,
    /// The items so far, including the current one.
    pub(super) count: u64,
}

impl Items {
    pub(super) const LINES: Self = Self { close: None, count: 0 };

    pub(super) fn open(text: &mut Text) -> Result<Self, Error> {
        for (open, close) in [(b'[', b']'), (b'{', b'}')] {
            if accept(text, open)? {
                return Ok(Self { close: Some(close), count: 0 });
            }
        }
        Err(expected(text, "an array or an object"))
    }

    /// Moves to the next item's value, and sets `member` if it is in an object; `false` at the end.
    pub(super) fn advance(&mut self, text: &mut Text, member: &mut Option<Member>) -> Result<bool, Error> {
        self.count += 1;
        let Some(close) = self.close else { return Ok(peek(text)?.is_some()) };
        let is_separated = self.count == 1 || accept(text, b',')?;
        if accept(text, close)? {
            return Ok(false);
        } else if !is_separated {
            return Err(expected(text, &format!("`,` or `{}`", char::from(close))));
        }
        if close == b'}' {
            if peek(text)? != Some(b'"') {
                return Err(expected(text, "a name in double quotes"));
            }
            let (line, json) = value(text)?;
            *member = Some((line, parse(line, json)?));
            if !accept(text, b':')? {
                return Err(expected(text, "`:`"));
            }
        }
        Ok(true)
    }
}
