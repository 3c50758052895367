//! Adds to an error what the blob was built with. All of it is `const`, so that `include_table!` can report it.

use core::{fmt, mem};

use super::declared::Declared;
use super::known::{Known, Scalar, Wrapper};
use crate::Error;
use crate::format::check::{EXACT, UNCHECKED};
use crate::format::{Frame, Header, feature, kind};

/// More than the longest explanation.
const CAPACITY: usize = 480;

/// The text that [`Error::explain`] gives.
#[derive(Clone, Copy)]
pub struct Explanation {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Error {
    /// This error's message, and for a mismatch the whole type to declare and the part of it that differs.
    ///
    /// ```
    /// let blob = morphishash_builder::Builder::new().map([("baud", 9600)]).unwrap();
    ///
    /// let error = morphishash::Map::<&str, u32>::open(blob.as_bytes()).unwrap_err();
    /// assert!(error.explain(blob.as_bytes()).as_str().contains("Declare it as `Map<&str, i32>`"));
    /// ```
    #[inline]
    pub const fn explain(self, blob: &[u8]) -> Explanation {
        let mut text = Explanation { bytes: [0; CAPACITY], length: 0 };
        text.push(self.as_str());
        let is_mismatch = matches!(
            self,
            Self::WrongKind
                | Self::WrongKeyType
                | Self::WrongValueType
                | Self::WrongCheck
                | Self::WrongLayout
                | Self::RowsTogether
        );
        if is_mismatch && let Ok(frame) = Frame::open(blob) {
            let table = Declared::of(frame);
            text.declaration(&table);
            match self {
                Self::WrongKind => text.kind(&table),
                Self::WrongKeyType if table.header.kind == kind::SYMBOLS => text.kind(&table),
                Self::WrongKeyType => text.key_type(&table),
                Self::WrongValueType => text.value_type(&table),
                Self::WrongCheck => text.check_sentence(table.header.check),
                Self::WrongLayout => text.quote(". The blob's layout is ", table.layout),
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

    /// Writes the whole type, without the parameters at its end that have their defaults.
    #[inline]
    const fn declaration(&mut self, table: &Declared<'_>) {
        let Header { kind, check, .. } = *table.header;
        let (has_key, has_value) = (matches!(kind, kind::TABLE | kind::RANGES), table.has_values());
        let needs_layout = !matches!(table.layout.as_bytes(), b"Flat");
        let needs_check = table.has_check_parameter && (needs_layout || check != EXACT);
        if table.name.is_empty() {
            return;
        }
        self.push(if table.header.has(feature::ROWS_TOGETHER) {
            ". Declare it as `storage::"
        } else {
            ". Declare it as `"
        });
        self.push(table.name);
        let mut separator = "<";
        if has_key {
            self.push(mem::replace(&mut separator, ", "));
            self.wrapped(table.key, table.packs_keys, matches!(table.key_wrapper, Wrapper::IgnoreCase));
        }
        if has_value {
            self.push(mem::replace(&mut separator, ", "));
            self.wrapped(table.value, matches!(table.value_wrapper, Wrapper::Packed), false);
        }
        if needs_check {
            self.push(mem::replace(&mut separator, ", "));
            self.check(check);
        }
        if needs_layout {
            self.push(mem::replace(&mut separator, ", "));
            self.push(table.layout);
        }
        self.push(if separator.len() == 1 { "`" } else { ">`" });
    }

    #[inline]
    const fn kind(&mut self, table: &Declared<'_>) {
        if !table.name.is_empty() {
            self.quote(". The blob is a ", table.name);
        }
    }

    #[inline]
    const fn key_type(&mut self, table: &Declared<'_>) {
        self.push(". The blob's keys are ");
        match table.key {
            Some(known) => self.known(known, table.packs_keys, matches!(table.key_wrapper, Wrapper::IgnoreCase)),
            None => self.unknown("a struct, an enum or a complex tuple", table.key_wrapper),
        }
    }

    #[inline]
    const fn value_type(&mut self, table: &Declared<'_>) {
        if !table.has_values() {
            self.push(". The blob has no values");
            return self.kind(table);
        }
        self.push(". The blob's values are ");
        match table.value {
            Some(known) => self.known(known, matches!(table.value_wrapper, Wrapper::Packed), false),
            None => self.unknown("a `Record`, a `Postcard`, an enum or a complex tuple", table.value_wrapper),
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
    const fn known(&mut self, known: Known, is_packed: bool, ignores_case: bool) {
        self.push("`");
        self.wrapped(Some(known), is_packed, ignores_case);
        self.push("`");
        let mut rest = known.scalars();
        while let [scalar, others @ ..] = rest {
            if matches!(scalar, Scalar::I32 | Scalar::F64) {
                return self.push(
                    ". A literal without a suffix is an `i32` or an `f64`: in a build script, write `1_u8` or the like",
                );
            }
            rest = others;
        }
    }

    /// Writes a type inside its wrappers. One that only the program knows is written as `_`.
    #[inline]
    const fn wrapped(&mut self, known: Option<Known>, is_packed: bool, ignores_case: bool) {
        self.push(if is_packed { "Compressed<" } else { "" });
        self.push(if ignores_case { "IgnoreCase<" } else { "" });
        match known {
            None => self.push("_"),
            Some(Known::Array(length)) => {
                self.push("[u8; ");
                self.number(length);
                self.push("]");
            }
            Some(Known::Scalar(only)) => self.push(only.name()),
            Some(tuple) => {
                let (mut rest, mut separator) = (tuple.scalars(), "(");
                while let [scalar, others @ ..] = rest {
                    self.push(mem::replace(&mut separator, ", "));
                    self.push(scalar.name());
                    rest = others;
                }
                self.push(")");
            }
        }
        self.push(if ignores_case { ">" } else { "" });
        self.push(if is_packed { ">" } else { "" });
    }

    #[inline]
    const fn check_sentence(&mut self, code: u8) {
        self.push(". The blob's check is `");
        self.check(code);
        self.push("`");
    }

    #[inline]
    const fn check(&mut self, code: u8) {
        match code {
            EXACT => self.push("Exact"),
            UNCHECKED => self.push("Unchecked"),
            bits => {
                self.push("Fingerprint<");
                self.number(bits);
                self.push(">");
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
