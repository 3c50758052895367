//! Turns a file's bytes into UTF-8, by its byte-order mark or by the encoding that the user names.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, ErrorKind};

/// The bytes read at a time.
const CHUNK: usize = 1 << 16;

/// Files that are given by mistake: how each starts, and what to do.
const NOT_TEXT: [(&[u8], &str); 7] = [
    (b"\x1f\x8b", "this is a gzip file: pipe it through `zcat`, with `-` for the input"),
    (b"\xfd7zXZ", "this is an xz file: pipe it through `xzcat`, with `-` for the input"),
    (b"\x28\xb5\x2f\xfd", "this is a zstd file: pipe it through `zstdcat`, with `-` for the input"),
    (b"PK\x03\x04", "this is a zip archive or a spreadsheet: unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "this is a spreadsheet: save it as CSV"),
    (b"\x7fELF", "this is an ELF file: pass `--format elf`"),
    (&morphishash::raw::MAGIC, "this is a built table: `morphis dump` writes its rows"),
];

enum Scheme {
    /// Passed on unchecked, as a column of bytes need not be UTF-8. Each field that is text is checked.
    Utf8,
    Utf32(fn([u8; 4]) -> u32),
    Other(encoding_rs::Decoder),
}

/// A source of UTF-8.
pub(super) struct Decoded {
    source: Box<dyn Read>,
    scheme: Scheme,
    /// Bytes that are read but not yet decoded.
    pending: Vec<u8>,
    ended: bool,
    malformed: bool,
}

impl Decoded {
    /// Looks at the first bytes. A byte-order mark overrules `label`.
    pub(super) fn new(source: Box<dyn Read>, label: Option<&str>) -> Result<Self, Error> {
        let named = label.map(Scheme::named).transpose()?;
        let mut this = Self { source, scheme: Scheme::Utf8, pending: Vec::new(), ended: false, malformed: false };
        // A line is enough to go on, so that keys typed at a terminal are answered at once.
        while this.pending.len() < 8 && !this.pending.contains(&b'\n') && !this.ended {
            this.read()?;
        }
        let (scheme, mark) = match (&this.pending[..], Encoding::for_bom(&this.pending), named) {
            ([0xff, 0xfe, 0, 0, ..], ..) => (Scheme::Utf32(u32::from_le_bytes), 4),
            ([0, 0, 0xfe, 0xff, ..], ..) => (Scheme::Utf32(u32::from_be_bytes), 4),
            (_, Some((encoding, mark)), _) => (Scheme::of(encoding), mark),
            (_, None, Some(named)) => (named, 0),
            (start, None, None) => match NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
                Some(&(_, message)) => return Err(Error::new(ErrorKind::Input, message)),
                None => (Scheme::of(unmarked(start)), 0),
            },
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

    /// Appends more text; `false` at the end. All that comes before a fault is given before the fault is reported.
    pub(super) fn append(&mut self, out: &mut Vec<u8>) -> Result<bool, Error> {
        let before = out.len();
        loop {
            if self.malformed {
                let name = if let Scheme::Other(decoder) = &self.scheme { decoder.encoding().name() } else { "UTF-32" };
                let message = format!("the text is not valid {name}: check `--encoding`, or save the file as UTF-8");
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

    fn named(label: &str) -> Result<Self, Error> {
        let label = label.to_ascii_lowercase();
        let squeezed = label.replace(['-', '_', ' '], "");
        let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        match squeezed.as_str() {
            "utf32" | "utf32le" => Ok(Self::Utf32(u32::from_le_bytes)),
            "utf32be" => Ok(Self::Utf32(u32::from_be_bytes)),
            "utf16" | "utf16le" => Ok(Self::of(UTF_16LE)),
            "utf16be" => Ok(Self::of(UTF_16BE)),
            "macroman" => Ok(Self::of(encoding_rs::MACINTOSH)),
            _ => known(&label).or_else(|| known(&squeezed)).map(Self::of).ok_or_else(|| {
                let remedy = "give a label such as utf-8, utf-16le, windows-1252, macintosh, shift_jis or gbk";
                Error::new(ErrorKind::Options, format!("{label:?} is not a known encoding: {remedy}"))
            }),
        }
    }
}

/// The encoding of a file with no mark: UTF-16 if half its units, and all its line ends, have a zero high byte.
fn unmarked(start: &[u8]) -> &'static Encoding {
    let (units, _) = start.as_chunks::<2>();
    let fits = |unit_of: fn([u8; 2]) -> u16| {
        let units = || units.iter().map(move |&bytes| unit_of(bytes));
        let is_stray = |unit: u16| unit == 0 || unit >> 8 == 0x0a;
        units().any(|unit| unit == 0x0a || unit == 0x0d || unit == u16::from(b'"'))
            && !units().any(is_stray)
            && units().filter(|&unit| unit < 0x100).count() * 2 > units().count()
    };
    match (fits(u16::from_le_bytes), fits(u16::from_be_bytes)) {
        (true, _) => UTF_16LE,
        (_, true) => UTF_16BE,
        _ => UTF_8,
    }
}
