//! Reads decoded text a line at a time, in bounded memory.

use std::fs::File;
use std::io::{self, Read};

use super::Input;
use super::decode::Decoded;
use crate::{Error, ErrorKind};

/// The longest line, and the longest row of several lines.
pub(super) const MAX_LINE_BYTES: usize = 16 << 20;
/// How much of a file is looked at to find its dialect.
const SAMPLE_BYTES: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The refusal of a line or a row over [`MAX_LINE_BYTES`].
pub(super) fn too_long(line: u64, what: &str, remedy: &str) -> Error {
    let message = format!("the {what} is over the limit of {} MiB: {remedy}", MAX_LINE_BYTES >> 20);
    Error::new(ErrorKind::TooLarge, message).on_line(line)
}

/// A line of [`Text`].
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub(crate) number: u64,
    pub(crate) text: &'a [u8],
    /// LF, CRLF or CR; nothing for a last line that has no end.
    pub(crate) ending: &'a [u8],
}

impl Line<'_> {
    /// Whether it starts with the prefix of comments, if there is one, after any white space.
    pub(super) fn is_comment(&self, prefix: Option<&str>) -> bool {
        prefix.is_some_and(|prefix| self.text.trim_ascii_start().starts_with(prefix.as_bytes()))
    }
}

/// A file's text. Its errors have a line but no file, which the caller adds.
pub(crate) struct Text {
    source: Option<Decoded>,
    buffer: Vec<u8>,
    /// Where the unread part of `buffer` starts.
    start: usize,
    /// The line that it starts in.
    line: u64,
    /// Whether the last byte that [`Text::consume`] passed was a CR.
    after_cr: bool,
    /// Whether `buffer` is known to be ASCII, which spares its lines a check each.
    is_ascii: bool,
}

impl Text {
    /// Opens the input's file in its encoding, past the lines that it skips.
    pub(crate) fn open(input: &Input) -> Result<Self, Error> {
        let source: Box<dyn Read> = match input.is_stdin() {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(&input.path).map_err(|cause| Error::io("read it", &input.path, &cause))?),
        };
        let mut text = Self { source: Some(Decoded::new(source, input.encoding.as_deref())?), ..Self::of(&[]) };
        // A tool that adds a mark may add it to a file that has one.
        if text.fill()? && text.buffer.starts_with(BYTE_ORDER_MARK) {
            text.start = BYTE_ORDER_MARK.len();
        }
        while text.line <= input.skip_lines && text.line()?.is_some() {}
        Ok(text)
    }

    /// Text that is in memory already.
    pub(super) fn of(bytes: &[u8]) -> Self {
        Self { source: None, buffer: bytes.to_vec(), start: 0, line: 1, after_cr: false, is_ascii: false }
    }

    /// The text that is decoded and not yet read.
    pub(crate) fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// The line that [`unread`](Self::unread) starts in.
    pub(super) fn line_number(&self) -> u64 {
        self.line
    }

    /// Adds to [`unread`](Self::unread); `false` at the end.
    pub(super) fn fill(&mut self) -> Result<bool, Error> {
        let Some(source) = &mut self.source else { return Ok(false) };
        self.buffer.drain(..std::mem::take(&mut self.start));
        let filled = source.append(&mut self.buffer);
        // A buffer that grows to hold one long line is not scanned again and again.
        self.is_ascii = self.buffer.len() <= 2 * SAMPLE_BYTES && self.buffer.is_ascii();
        filled.map_err(|error| error.on_line(self.line + memchr::memchr_iter(b'\n', &self.buffer).count() as u64))
    }

    /// The next 64 KiB or so, which stay unread. They do not depend on how a pipe cuts the file up.
    pub(super) fn sample(&mut self) -> Result<&[u8], Error> {
        while self.unread().len() <= SAMPLE_BYTES && self.fill()? {}
        let unread = self.unread();
        let Some(sample) = unread.get(..SAMPLE_BYTES) else { return Ok(unread) };
        Ok(memchr::memrchr2(b'\n', b'\r', sample).map_or(sample, |end| &sample[..end]))
    }

    /// Reads this many bytes of [`unread`](Self::unread).
    pub(super) fn consume(&mut self, count: usize) -> &[u8] {
        let taken = &self.buffer[self.start..self.start + count];
        for &byte in taken {
            self.line += u64::from(byte == b'\r' || byte == b'\n' && !self.after_cr);
            self.after_cr = byte == b'\r';
        }
        self.start += count;
        taken
    }

    /// Reads the lines that are decoded already and end in LF or CRLF, for as long as `take` accepts them. It gets
    /// each one's number and text, and whether that is known to be ASCII.
    #[inline]
    pub(super) fn take_lines(
        &mut self,
        mut take: impl FnMut(u64, &[u8], bool) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        loop {
            let unread = &self.buffer[self.start..];
            let Some(end) = memchr::memchr2(b'\n', b'\r', unread) else { return Ok(()) };
            let next = end + usize::from(unread[end] == b'\r');
            if unread.get(next) != Some(&b'\n') || !take(self.line, &unread[..end], self.is_ascii)? {
                return Ok(());
            }
            self.start += next + 1;
            self.line += 1;
        }
    }

    /// The next line, or `None` at the end.
    #[inline]
    pub(crate) fn line(&mut self) -> Result<Option<Line<'_>>, Error> {
        let mut searched = 0;
        let (length, ending) = loop {
            let unread = self.unread();
            let found = memchr::memchr2(b'\n', b'\r', &unread[searched..]);
            searched = found.map_or(unread.len(), |end| searched + end);
            if searched > MAX_LINE_BYTES {
                return Err(too_long(self.line, "line", "check the file's format and its line ends"));
            }
            let ahead = &unread[searched..];
            let (crlf, crcrlf) = (ahead.starts_with(b"\r\n"), ahead.starts_with(b"\r\r\n"));
            match (ahead.first().copied(), ahead.len()) {
                _ if crlf => break (searched, 2),
                // What a CRLF becomes when it is written through a text-mode file on Windows.
                _ if crcrlf => break (searched, 3),
                (Some(b'\n'), _) | (_, 3..) => break (searched, 1),
                _ if self.fill()? => {}
                // DOS ends a text file with Ctrl-Z.
                _ if matches!(self.unread(), [] | [0x1a]) => return Ok(None),
                _ => break (searched, usize::from(found.is_some())),
            }
        };
        let (text, ending) = self.buffer[self.start..self.start + length + ending].split_at(length);
        self.start += length + ending.len();
        self.line += 1;
        Ok(Some(Line { number: self.line - 1, text, ending }))
    }
}
