//! Reads the input of `morphis gperf`. Its keywords may be any bytes, including those that identify a binary format.

use std::fs;
use std::io::{self, Cursor, Read};

use super::file::{File, MAX_FILE_BYTES, Purpose, too_large};
use super::settings::Settings;
use crate::error::{Error, ErrorKind};
use crate::input::decode::Decoded;
use crate::input::options::Input;
use crate::input::text::Text;

/// Reads a file as gperf does. The given settings override its declarations.
pub(crate) fn read_for_code(input: &Input, settings: Settings) -> Result<File, Error> {
    let mut bytes = decode(read_all(input)?, input)?;
    let has_only_cr = bytes.contains(&b'\r') && !bytes.contains(&b'\n');
    if has_only_cr {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    let mut text = &bytes[..];
    while let Some(rest) = text.strip_prefix("\u{feff}".as_bytes()) {
        text = rest;
    }
    let mut file = File::read(&mut Text::of(text), settings, Purpose::Code)?;
    if has_only_cr {
        file.warnings.push((1, "the file has no LF, so unlike in gperf each carriage return ends a line".into()));
    }
    let keywords = file.text(&file.keywords);
    if let Some(at) = memchr::memchr(b'\r', keywords) {
        let line = file.keywords.line + memchr::memchr_iter(b'\n', &keywords[..at]).count() as u64;
        let warning =
            "a carriage return alone does not end a line, as in gperf: if it should, convert the line ends to LF";
        file.warnings.push((line, warning.into()));
    }
    Ok(file)
}

fn read_all(input: &Input) -> Result<Vec<u8>, Error> {
    let fault = |cause| Error::io("read it", input.name(), &cause);
    let source: Box<dyn Read> =
        if input.is_stdin() { Box::new(io::stdin()) } else { Box::new(fs::File::open(input.name()).map_err(fault)?) };
    // In UTF-32, the largest text takes four times as many bytes, and its byte-order mark another four.
    let (limit, mut bytes) = (4 * MAX_FILE_BYTES + 4, Vec::new());
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(fault)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Converts UTF-16 and UTF-32 to UTF-8. A file with no NUL is in neither, and is not binary, whatever it starts with.
fn decode(bytes: Vec<u8>, input: &Input) -> Result<Vec<u8>, Error> {
    if !bytes.contains(&0) {
        return Ok(bytes);
    }
    let is_binary =
        |_| Error::new(ErrorKind::Input, "this is a binary file: give the text file that lists the keywords");
    let (mut source, mut text) = (Decoded::new(Box::new(Cursor::new(bytes)), input).map_err(is_binary)?, Vec::new());
    while source.append(&mut text)? {}
    Ok(text)
}
