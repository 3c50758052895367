//! Detects fields that are valid, but are probably not read in the way that the user meant.

use super::findings::Findings;
use super::row::Spelling;
use crate::message::Message;
use crate::schema::quoted;

/// Detects string keys that are all numbers and ranges of numbers, such as `1` and `2-9`.
pub(super) struct RangeWatch {
    has_number: bool,
    has_other: bool,
    first_range: Option<(u64, String)>,
}

impl RangeWatch {
    /// If the user gave the keys a type, there is no warning.
    pub(super) fn new(is_typed: bool) -> Self {
        Self { has_number: false, has_other: is_typed, first_range: None }
    }

    #[inline]
    pub(super) fn see(&mut self, key: &[u8], line: u64) {
        if self.has_other || key.is_empty() {
            return;
        }
        let text = str::from_utf8(key).unwrap_or("?").trim();
        let number = |text: &str| u64::from_str_radix(text.trim(), 16).ok();
        let ascends = |(first, last)| number(first).zip(number(last)).is_some_and(|(first, last)| first < last);
        if number(text).is_some() {
            self.has_number = true;
        } else if text.split_once("..").or_else(|| text.split_once('-')).is_some_and(ascends) {
            // With dashes alone they may be product codes.
            self.has_number |= text.contains("..");
            self.first_range.get_or_insert_with(|| (line, quoted(key)));
        } else {
            self.has_other = true;
        }
    }

    /// Whether a key can be skipped without changing the outcome.
    #[inline]
    pub(super) fn may_skip(&self, key: &[u8]) -> bool {
        self.has_other || self.has_number && key.iter().all(u8::is_ascii_hexdigit)
    }

    pub(super) fn report(self, findings: &mut Findings) {
        if let (true, false, Some((line, key))) = (self.has_number, self.has_other, self.first_range) {
            let remedy = "use `--ranges` and an integer `--key-type` to match every number in it, or `--key-type str` if it is a name";
            findings.warn(line, Message::with_remedy(format!("{key} looks like a range, but is one string"), remedy));
        }
    }
}

/// A suspicion about a whole column, which one field can raise and another can dispel.
#[derive(Clone, Debug, Default)]
enum Suspicion {
    #[default]
    None,
    /// The warning about the first field that raised it, with its line.
    Raised(u64, Message),
    Dispelled,
}

impl Suspicion {
    fn raise(&mut self, line: u64, field: &[u8], [before, after]: [&str; 2], remedy: &'static str) {
        if let Self::None = self {
            *self = Self::Raised(line, Message::with_remedy(format!("{before}{} {after}", quoted(field)), remedy));
        }
    }
}

/// What the fields of one column have shown so far.
#[derive(Clone, Debug, Default)]
pub(super) struct ColumnWatch {
    white_space: Suspicion,
    byte_order_mark: Suspicion,
    radix: Suspicion,
}

impl ColumnWatch {
    /// Detects invisible characters at the ends of a string. If any field quotes its white space, the column needs it.
    #[inline]
    pub(super) fn see_string(&mut self, line: u64, field: &[u8], spelling: Spelling) {
        let may_be_invisible = |end: Option<&u8>| end.is_some_and(|byte| !byte.is_ascii_graphic());
        if !may_be_invisible(field.first()) && !may_be_invisible(field.last()) {
            return;
        }
        let text = str::from_utf8(field).unwrap_or_default();
        if text.starts_with('\u{feff}') {
            let remedy = "remove the marks from files before joining them";
            self.byte_order_mark.raise(line, field, ["", "starts with U+FEFF, a byte-order mark"], remedy);
        } else if text.trim().len() < text.len() && spelling == Spelling::Quoted {
            self.white_space = Suspicion::Dispelled;
        } else if text.trim().len() < text.len() {
            self.white_space.raise(line, field, ["", "keeps its white space"], "use `--trim` to remove it");
        }
    }

    /// Detects values that `--radix 16` reads as hexadecimal although their whole column looks decimal.
    ///
    /// The flag is often meant for the keys alone, and `480` would then become 1152 with no error.
    pub(super) fn see_hexadecimal(&mut self, line: u64, field: &[u8]) {
        let digits = field.trim_ascii();
        let digits = digits.strip_prefix(b"-").unwrap_or(digits);
        if digits.len() > 1 && digits.iter().all(u8::is_ascii_digit) {
            let remedy = "use `--value-radix 10` if it is decimal, or `--value-radix 16` if it is not";
            let cause = ["the value ", "is read as hexadecimal, but its column has no letters"];
            self.radix.raise(line, field, cause, remedy);
        } else if digits.iter().all(u8::is_ascii_hexdigit) && digits.iter().any(u8::is_ascii_alphabetic) {
            self.radix = Suspicion::Dispelled;
        }
    }

    /// Detects code points, or ranges of them, that all look decimal.
    pub(super) fn see_code_point(&mut self, line: u64, field: &[u8]) {
        let digits = field.trim_ascii();
        if digits.len() > 3
            && digits[0] != b'0'
            && digits.iter().all(|byte| byte.is_ascii_digit() || b".- ".contains(byte))
        {
            let remedy = "choose the type u32 if the column is decimal, or use `--radix 16` if it is not";
            let cause = ["the code point ", "is read as hexadecimal, but its column has no letters"];
            self.radix.raise(line, field, cause, remedy);
        } else {
            self.radix = Suspicion::Dispelled;
        }
    }

    /// The warnings about the column, each with its line.
    pub(super) fn warnings(self) -> impl Iterator<Item = (u64, Message)> {
        [self.white_space, self.byte_order_mark, self.radix].into_iter().filter_map(|suspicion| match suspicion {
            Suspicion::Raised(line, warning) => Some((line, warning)),
            Suspicion::None | Suspicion::Dispelled => None,
        })
    }
}
