//! Reads decoded text a line at a time, in bounded memory.

use std::fs::File;
use std::io::{self, Read};

use super::decode::Decoded;
use super::options::Input;
use crate::error::{Error, ErrorKind};
use crate::message::Message;

/// The longest line, and the longest row of several lines.
pub(super) const MAX_LINE_BYTES: usize = 16 << 20;
/// How much of a file is examined to detect its format and dialect.
const SAMPLE_BYTES: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The error for a line or a row that is longer than [`MAX_LINE_BYTES`].
pub(super) fn too_long(line: u64, what: &str, remedy: &'static str) -> Error {
    let cause = format!("the {what} is over the limit of {} MiB", MAX_LINE_BYTES >> 20);
    Error::new(ErrorKind::TooLarge, Message::with_remedy(cause, remedy)).on_line(line)
}

/// Splits a line's first word from the rest, which starts with any white space between them.
pub(super) fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()))
}

/// A line of [`Text`].
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub(crate) number: u64,
    pub(crate) text: &'a [u8],
    /// LF, CRLF or CR; nothing for a last line that has no end.
    pub(crate) ending: &'a [u8],
}

/// A line where it lies in the buffer of a [`Text`].
pub(crate) struct BufferedLine<'a> {
    pub(crate) number: u64,
    /// The line and all that follows it.
    pub(crate) ahead: &'a [u8],
    pub(crate) length: usize,
    /// Whether it is known to be ASCII.
    pub(crate) is_ascii: bool,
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
    /// Whether `buffer` is known to be ASCII, so that its lines need no UTF-8 check.
    is_ascii: bool,
}

impl Text {
    /// Opens the input's file in its encoding, past the lines that it skips.
    pub(crate) fn open(input: &Input) -> Result<Self, Error> {
        let source: Box<dyn Read> = match input.is_stdin() {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(&input.path).map_err(|cause| Error::io("read it", &input.path, &cause))?),
        };
        let mut text = Self { source: Some(Decoded::new(source, input)?), ..Self::of(&[]) };
        // Some tools add a byte-order mark to a file that already has one.
        if text.fill()? && text.buffer.starts_with(BYTE_ORDER_MARK) {
            text.start = BYTE_ORDER_MARK.len();
        }
        while text.line <= input.skip_lines && text.line()?.is_some() {}
        Ok(text)
    }

    /// Text that is in memory already.
    pub(super) fn of(bytes: &[u8]) -> Self {
        Self::starting_at(1, bytes.to_vec())
    }

    /// Text in memory whose first line has this number.
    pub(super) fn starting_at(line: u64, buffer: Vec<u8>) -> Self {
        Self { source: None, buffer, start: 0, line, after_cr: false, is_ascii: false }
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

    /// Returns the whole lines in the next 64 KiB without consuming them. The result does not depend on how a pipe
    /// splits the data.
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

    /// Passes `take` each buffered line that ends in LF or CRLF, until it returns `false`. The last few lines of the
    /// buffer may be left unread.
    #[inline]
    pub(super) fn take_lines(
        &mut self,
        mut take: impl FnMut(&BufferedLine<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let (first, buffer) = (self.start, &self.buffer[..]);
        for (number, block) in buffer[first..].as_chunks().0.iter().enumerate() {
            let mut marks = low_bytes(block);
            while marks != 0 {
                let end = first + number * block.len() + marks.trailing_zeros() as usize;
                marks &= marks - 1;
                let next = match buffer[end..] {
                    _ if end < self.start => continue,
                    [b'\n', ..] => end + 1,
                    [b'\r', b'\n', ..] => end + 2,
                    [b'\r', ..] => return Ok(()),
                    _ => continue,
                };
                let (ahead, length) = (&buffer[self.start..], end - self.start);
                if !take(&BufferedLine { number: self.line, ahead, length, is_ascii: self.is_ascii })? {
                    return Ok(());
                }
                (self.start, self.line) = (next, self.line + 1);
            }
        }
        Ok(())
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
                // CRLF becomes CR CR LF when it is written to a text-mode file on Windows.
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

/// A bit for each byte that is at most a CR.
///
/// Unlike a search, this has no branch on a line's length to mispredict. Splitting and copying lines of 4 to 12 bytes
/// takes about half as long as with `memchr2_iter`, and lines of 10 to 50 bytes about two thirds as long.
#[inline(always)]
fn low_bytes(block: &[u8; 64]) -> u64 {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    /// Moves the lowest bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    block.as_chunks().0.iter().rfold(0, |marks, &word| {
        let word = u64::from_le_bytes(word);
        let high = word | ((word & (0x7f * ONES)) + u64::from(0x7f - b'\r') * ONES);
        marks << 8 | ((!high >> 7) & ONES).wrapping_mul(GATHER) >> 56
    })
}

#[cfg(test)]
mod tests {
    use super::low_bytes;

    #[test]
    fn each_low_byte_is_marked_whatever_its_neighbours() {
        for (byte, other) in (0..=255).flat_map(|byte| [0, 0x0d, 0x0e, 0x7f, 0x80, 0xff].map(|other| (byte, other))) {
            for place in 0..64 {
                let block = std::array::from_fn(|at| if at == place { byte } else { other });
                let expected: u64 = (0..64).map(|at| u64::from(block[at] <= b'\r') << at).sum();
                assert_eq!(low_bytes(&block), expected, "{block:?}");
            }
        }
    }
}
