//! Adds to an error what the blob was built with. All of it is `const`, so that `include_table!` can report it.

use core::fmt;

use super::known::{Known, Scalar, Wrapper};
use crate::Error;
use crate::column::values::{NO_VALUES, ValueColumn};
use crate::format::check::{EXACT, UNCHECKED};
use crate::format::{Frame, Header, Subject, feature, kind};
use crate::index::layout::{LayoutKind, WIDE_HASH};
use crate::index::{fast, flat, rs};
use crate::key::format::KeyFormat;
use crate::kinds::symbols::compressed::COMPRESSED_KEY_TYPE;

/// More than the longest explanation.
const CAPACITY: usize = 320;

/// The text that [`Error::explain`] gives.
#[derive(Clone, Copy)]
pub struct Explanation {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Error {
    /// This error's message, and for a mismatch the type, kind, check or layout that the blob has.
    ///
    /// ```
    /// let blob = morphishash_builder::Builder::new().map([("baud", 9600)]).unwrap();
    ///
    /// let error = morphishash::Map::<&str, u32>::open(blob.as_bytes()).unwrap_err();
    /// assert!(error.explain(blob.as_bytes()).as_str().contains("values are `i32`"));
    /// ```
    #[inline]
    pub const fn explain(self, blob: &[u8]) -> Explanation {
        let mut text = Explanation { bytes: [0; CAPACITY], length: 0 };
        text.push(self.as_str());
        if let Ok(frame) = Frame::open(blob) {
            match self {
                Self::WrongKind => text.kind(frame.header),
                Self::WrongKeyType if frame.header.kind == kind::SYMBOLS => text.kind(frame.header),
                Self::WrongKeyType => text.key_type(frame.header),
                Self::WrongValueType => text.value_type(frame),
                Self::WrongCheck => text.check(frame.header.check),
                Self::WrongLayout => text.layout(frame),
                _ => {}
            }
        }
        text
    }
}

impl Explanation {
    /// The text.
    #[inline]
    pub const fn as_str(&self) -> &str {
        match self.bytes.split_at_checked(self.length) {
            Some((used, _)) => match core::str::from_utf8(used) {
                Ok(text) => text,
                Err(_) => "",
            },
            None => "",
        }
    }

    #[inline]
    const fn kind(&mut self, header: &Header) {
        self.quote(
            ". The blob is a ",
            match header.kind {
                kind::TABLE if header.value_type.get() != NO_VALUES.to_bits() => "Map",
                kind::TABLE if header.check == UNCHECKED => "Function",
                kind::TABLE => "Set",
                kind::ROUTES => "Routes",
                kind::SYMBOLS if header.key_type.get() == COMPRESSED_KEY_TYPE.to_bits() => "CompressedSymbols",
                kind::SYMBOLS => "Symbols",
                kind::RANGES if header.value_type.get() == NO_VALUES.to_bits() => "RangeSet",
                kind::RANGES => "Ranges",
                _ => return,
            },
        );
    }

    #[inline]
    const fn key_type(&mut self, header: &Header) {
        let format = KeyFormat::from_code(header.key_format);
        let wrapper = Wrapper::of_keys(format);
        let (open, close) = match (wrapper, matches!(format, Some(format) if format.is_packed())) {
            (Wrapper::IgnoreCase, true) => ("`Compressed<IgnoreCase<", ">>`"),
            (Wrapper::IgnoreCase, false) => ("`IgnoreCase<", ">`"),
            (_, true) => ("`Compressed<", ">`"),
            (_, false) => ("`", "`"),
        };
        self.push(". The blob's keys are ");
        match Known::find(header.key_type.get(), wrapper) {
            Some(known) => self.known(open, known, close),
            None => self.unknown("a struct, an enum or a complex tuple", wrapper),
        }
    }

    #[inline]
    const fn value_type(&mut self, mut frame: Frame<'_>) {
        let header = frame.header;
        if header.value_type.get() == NO_VALUES.to_bits() {
            self.push(". The blob has no values");
            return self.kind(header);
        }
        let wrapper = loop {
            let mut from_here = frame;
            match ValueColumn::open(&mut from_here, Subject::VALUES, None) {
                Ok(values) => break Wrapper::of_values(&values),
                Err(_) if frame.any_section().is_err() => break Wrapper::None,
                Err(_) => {}
            }
        };
        self.push(". The blob's values are ");
        match (Known::find(header.value_type.get(), wrapper), wrapper) {
            (Some(known), Wrapper::Packed) => self.known("`Compressed<", known, ">`"),
            (Some(known), _) => self.known("`", known, "`"),
            (None, _) => self.unknown("a `Record`, a `Postcard`, an enum or a complex tuple", wrapper),
        }
    }

    #[inline]
    const fn unknown(&mut self, candidates: &str, wrapper: Wrapper) {
        self.push(candidates);
        self.push(match wrapper {
            Wrapper::None => "",
            Wrapper::IgnoreCase => ", inside `IgnoreCase`",
            Wrapper::Packed => ", inside `Compressed`",
        });
        self.push(". If you declared that, the names, order or types of the fields or variants differ");
    }

    #[inline]
    const fn known(&mut self, open: &str, known: Known, close: &str) {
        let is_tuple = known.scalars().len() > 1;
        self.push(open);
        self.push(if is_tuple { "(" } else { "" });
        if let Known::Array(length) = known {
            self.push("[u8; ");
            self.number(length);
            self.push("]");
        }
        let (mut rest, mut has_default_type) = (known.scalars(), false);
        while let [scalar, others @ ..] = rest {
            self.push(scalar.name());
            self.push(if others.is_empty() { "" } else { ", " });
            has_default_type |= matches!(scalar, Scalar::I32 | Scalar::F64);
            rest = others;
        }
        self.push(if is_tuple { ")" } else { "" });
        self.push(close);
        if has_default_type {
            self.push(
                ". A literal without a suffix is an `i32` or an `f64`: in a build script, write `1_u8` or the like",
            );
        }
    }

    #[inline]
    const fn check(&mut self, code: u8) {
        self.push(". The blob's check is `");
        match code {
            EXACT => self.push("Exact`"),
            UNCHECKED => self.push("Unchecked`"),
            bits => {
                self.push("Fingerprint<");
                self.number(bits);
                self.push(">`");
            }
        }
    }

    #[inline]
    const fn layout(&mut self, mut frame: Frame<'_>) {
        if frame.header.kind == kind::RANGES {
            let name = if frame.header.has(feature::PAGED_STARTS) { "Fast" } else { "Flat" };
            return self.quote(". The blob's layout is ", name);
        }
        while let Ok(section) = frame.any_section() {
            if section.header.subject().0 == Subject::INDEX.0 {
                let name = match section.header.parameter {
                    flat::CODE => "Flat",
                    rs::CODE => "Rs",
                    fast::CODE => "Fast",
                    code if code == LayoutKind::Sorted as u8 => "Sorted",
                    code if code == flat::CODE | WIDE_HASH => "WideHash<Flat>",
                    code if code == fast::CODE | WIDE_HASH => "WideHash<Fast>",
                    _ => return,
                };
                return self.quote(". The blob's layout is ", name);
            }
        }
    }

    #[inline]
    const fn quote(&mut self, before: &str, code: &str) {
        self.push(before);
        self.push("`");
        self.push(code);
        self.push("`");
    }

    #[inline]
    const fn number(&mut self, number: u8) {
        // A Cortex-M0 cannot divide, and 205 / 2048 is close enough to a tenth for any byte.
        let tens = ((number as u32).wrapping_mul(205) >> 11) as u8;
        if tens > 0 {
            self.number(tens);
        }
        self.byte(b'0' | number.wrapping_sub(tens.wrapping_mul(10)));
    }

    #[inline]
    const fn push(&mut self, text: &str) {
        let mut rest = text.as_bytes();
        while let [byte, others @ ..] = rest {
            self.byte(*byte);
            rest = others;
        }
    }

    #[inline]
    const fn byte(&mut self, byte: u8) {
        if let Some((_, [next, ..])) = self.bytes.split_at_mut_checked(self.length) {
            *next = byte;
            self.length = self.length.wrapping_add(1);
        }
    }
}

impl fmt::Display for Explanation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Explanation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
