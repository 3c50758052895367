//! Turns a file's bytes into UTF-8, by its byte-order mark or by the encoding that the user names.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::magic;
use super::options::Input;
use crate::error::{Error, ErrorKind};
use crate::message::Message;

/// The number of bytes that are read at a time.
const CHUNK: usize = 1 << 16;

enum Scheme {
    /// UTF-8 is not validated here, because a `bytes` column need not be valid. Each text field is validated later.
    Utf8,
    Utf32(fn([u8; 4]) -> u32),
    Other(encoding_rs::Decoder),
}

/// A file that is decoded to UTF-8 as it is read.
pub(super) struct Decoded {
    source: Box<dyn Read>,
    scheme: Scheme,
    /// Bytes that are read but not yet decoded.
    pending: Vec<u8>,
    ended: bool,
    malformed: bool,
}

impl Decoded {
    /// Detects the encoding from the first bytes. A byte-order mark overrides the input's encoding.
    pub(super) fn new(source: Box<dyn Read>, input: &Input) -> Result<Self, Error> {
        let named = input.encoding.as_deref().map(Scheme::named).transpose()?;
        let mut this = Self { source, scheme: Scheme::Utf8, pending: Vec::new(), ended: false, malformed: false };
        // Stop after one line, so that keys typed at a terminal are answered at once.
        while this.pending.len() < 8 && !this.pending.contains(&b'\n') && !this.ended {
            this.read()?;
        }
        magic::refuse_binary(&this.pending, &input.path)?;
        let (scheme, mark) = match (&this.pending[..], Encoding::for_bom(&this.pending), named) {
            ([0xff, 0xfe, 0, 0, ..], ..) => (Scheme::Utf32(u32::from_le_bytes), 4),
            ([0, 0, 0xfe, 0xff, ..], ..) => (Scheme::Utf32(u32::from_be_bytes), 4),
            (_, Some((encoding, mark)), _) => (Scheme::of(encoding), mark),
            (_, None, Some(named)) => (named, 0),
            (start, None, None) => (Scheme::of_unmarked(start), 0),
        };
        this.scheme = scheme;
        this.pending.drain(..mark);
        Ok(this)
    }

    fn read(&mut self) -> Result<(), Error> {
        let before = self.pending.len();
        self.pending.resize(before + CHUNK, 0);
        let count = loop {
            match self.source.read(&mut self.pending[before..]) {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                other => break other.map_err(|cause| Error::new(ErrorKind::Io, format!("cannot read it: {cause}")))?,
            }
        };
        self.pending.truncate(before + count);
        self.ended = count == 0;
        Ok(())
    }

    /// Appends more text, or returns `false` at the end. The text before an invalid byte is returned before the error
    /// is, so that the error gets the right line.
    pub(super) fn append(&mut self, out: &mut Vec<u8>) -> Result<bool, Error> {
        let before = out.len();
        loop {
            if self.malformed {
                let name = if let Scheme::Other(decoder) = &self.scheme { decoder.encoding().name() } else { "UTF-32" };
                let message = Message::with_remedy(
                    format!("the text is not valid {name}"),
                    "check `--encoding`, or save the file as UTF-8",
                );
                return Err(Error::new(ErrorKind::Input, message));
            }
            self.decode(out);
            if out.len() > before || self.ended && !self.malformed {
                return Ok(out.len() > before);
            }
            if !self.malformed {
                self.read()?;
            }
        }
    }

    fn decode(&mut self, out: &mut Vec<u8>) {
        match &mut self.scheme {
            Scheme::Utf8 => out.append(&mut self.pending),
            Scheme::Utf32(unit) => {
                let (units, rest) = self.pending.as_chunks();
                let text: String = units.iter().map_while(|&bytes| char::from_u32(unit(bytes))).collect();
                self.malformed = text.chars().count() < units.len() || self.ended && !rest.is_empty();
                out.extend_from_slice(text.as_bytes());
                self.pending = rest.to_vec();
            }
            Scheme::Other(decoder) => {
                let before = out.len();
                out.resize(
                    before + decoder.max_utf8_buffer_length_without_replacement(self.pending.len()).unwrap_or(0),
                    0,
                );
                let (result, _, written) =
                    decoder.decode_to_utf8_without_replacement(&self.pending, &mut out[before..], self.ended);
                out.truncate(before + written);
                self.pending.clear();
                self.malformed = result != DecoderResult::InputEmpty;
                // A decoder must not be called again after its last bytes.
                if self.ended && !self.malformed {
                    self.scheme = Scheme::Utf8;
                }
            }
        }
    }
}

impl Scheme {
    fn of(encoding: &'static Encoding) -> Self {
        if encoding == UTF_8 { Self::Utf8 } else { Self::Other(encoding.new_decoder_without_bom_handling()) }
    }

    /// The encoding of a file with no byte-order mark, from its first bytes.
    fn of_unmarked(start: &[u8]) -> Self {
        let utf32 = [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|&unit| is_utf32(start, unit));
        match utf32 {
            Some(unit) => Self::Utf32(unit),
            None if is_utf16(start, u16::from_le_bytes) => Self::of(UTF_16LE),
            None if is_utf16(start, u16::from_be_bytes) => Self::of(UTF_16BE),
            None => Self::Utf8,
        }
    }

    fn named(label: &str) -> Result<Self, Error> {
        let label = label.to_ascii_lowercase();
        let squeezed = label.replace(['-', '_', ' '], "");
        let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        match squeezed.as_str() {
            "utf32" | "utf32le" => Ok(Self::Utf32(u32::from_le_bytes)),
            "utf32be" => Ok(Self::Utf32(u32::from_be_bytes)),
            "utf16" | "utf16le" => Ok(Self::of(UTF_16LE)),
            "utf16be" => Ok(Self::of(UTF_16BE)),
            // Names from Windows and Python that the WHATWG Encoding Standard lacks.
            "utf8sig" | "utf8bom" | "cp65001" => Ok(Self::Utf8),
            "macroman" => Ok(Self::of(encoding_rs::MACINTOSH)),
            "cp874" => Ok(Self::of(encoding_rs::WINDOWS_874)),
            "cp932" | "windows932" | "shiftjis" => Ok(Self::of(encoding_rs::SHIFT_JIS)),
            "cp936" | "windows936" | "ms936" => Ok(Self::of(encoding_rs::GBK)),
            "cp949" | "ms949" | "uhc" => Ok(Self::of(encoding_rs::EUC_KR)),
            "cp950" | "windows950" | "ms950" => Ok(Self::of(encoding_rs::BIG5)),
            _ => known(&label)
                .or_else(|| known(&squeezed))
                .or_else(|| known(&label.replace('_', "-")))
                .map(Self::of)
                .ok_or_else(|| {
                    let remedy = "give a label such as utf-8, utf-16le, windows-1252, macintosh, shift_jis or gbk";
                    Error::new(ErrorKind::Options, format!("{label:?} is not a known encoding: {remedy}"))
                }),
        }
    }
}

/// Whether a code unit is text: anything but a control character that is not white space or DOS's end of file.
fn is_text(unit: u32) -> bool {
    matches!(unit, 0x09..=0x0d | 0x1a | 0x20..)
}

/// Whether the bytes look like UTF-32. In any other encoding, some 32-bit units would be far above the last code point.
fn is_utf32(start: &[u8], unit_of: fn([u8; 4]) -> u32) -> bool {
    let (units, _) = start.as_chunks();
    units.len() > 1
        && units.iter().map(|&bytes| unit_of(bytes)).all(|unit| is_text(unit) && char::from_u32(unit).is_some())
}

/// Whether the bytes look like UTF-16, going by their line ends. In UTF-16 a line end is a whole 16-bit unit, whatever
/// the script. In 8-bit text it shares a unit with another character, and falls in either half of it.
fn is_utf16(start: &[u8], unit_of: fn([u8; 2]) -> u16) -> bool {
    let units = || start.as_chunks().0.iter().map(|&bytes| unit_of(bytes));
    let count = |test: fn(u16) -> bool| units().filter(|&unit| test(unit)).count();
    let line_ends = count(|unit| unit == 0x0a || unit == 0x0d);
    if line_ends + count(|unit| unit == u16::from(b'"')) == 0 || count(|unit| unit == 0 || unit == 0x0a00) > 0 {
        return false;
    }
    let (latin, others) = (count(|unit| unit < 0x100), count(|unit| unit >= 0x100));
    // Real UTF-16 can have the byte 0x0a too: as the high byte of Gurmukhi and Gujarati letters, and as the low byte of
    // one in 256 Chinese characters.
    let (feed_above, feed_below) = (count(|unit| unit >> 8 == 0x0a), count(|unit| unit > 0xff && unit & 0xff == 0x0a));
    (feed_above == 0 || feed_above * 2 > others)
        && (latin > others || line_ends > 0 && feed_below * 2 <= line_ends && count(|unit| !is_text(unit.into())) == 0)
}
