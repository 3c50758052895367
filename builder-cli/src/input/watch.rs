//! Detects fields that are valid, but are probably not read in the way that the user meant.

use super::findings::Findings;
use crate::message::{Message, message};
use crate::schema::quoted;

/// An invisible character at the start or the end of a string.
#[derive(Clone, Copy)]
pub(super) enum Oddity {
    WhiteSpace,
    ByteOrderMark,
}

impl Oddity {
    #[inline]
    pub(super) fn of(field: &[u8]) -> Option<Self> {
        let may_be_invisible = |end: Option<&u8>| end.is_some_and(|byte| !byte.is_ascii_graphic());
        if !may_be_invisible(field.first()) && !may_be_invisible(field.last()) {
            return None;
        }
        let text = str::from_utf8(field).ok()?;
        let mark = text.starts_with('\u{feff}').then_some(Self::ByteOrderMark);
        mark.or((text.trim().len() < text.len()).then_some(Self::WhiteSpace))
    }

    /// The text of the warning after the string. It also identifies the warning, which is given only once.
    pub(super) fn topic(self) -> &'static str {
        match self {
            Self::WhiteSpace => "keeps its white space: use `--trim` to remove it",
            Self::ByteOrderMark => {
                "starts with U+FEFF, a byte-order mark: remove the marks from files before joining them"
            }
        }
    }

    pub(super) fn message(self, field: &[u8]) -> Message {
        message!("{} {}", Message::from(quoted(field)), Message::advice(self.topic()))
    }
}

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

/// The digits that a column of integers has had so far.
#[derive(Clone, Debug, Default)]
enum Digits {
    /// No number whose value depends on the radix.
    #[default]
    Either,
    /// Only decimal digits. This is the first such number, with its line.
    Decimal(u64, String),
    /// At least one of the digits `a` to `f`.
    Hexadecimal,
}

/// Detects values that `--radix 16` reads as hexadecimal although their whole column looks decimal.
///
/// The flag is often meant for the keys alone, and `480` would then become 1152 with no error.
#[derive(Debug, Default)]
pub(super) struct RadixWatch(Vec<Digits>);

impl RadixWatch {
    /// Records a field that was read as a hexadecimal integer.
    pub(super) fn see(&mut self, column: usize, line: u64, field: &[u8]) {
        self.0.resize(self.0.len().max(column + 1), Digits::Either);
        let digits = field.trim_ascii();
        let digits = digits.strip_prefix(b"-").unwrap_or(digits);
        if digits.iter().all(u8::is_ascii_digit) {
            if digits.len() > 1 && matches!(self.0[column], Digits::Either) {
                self.0[column] = Digits::Decimal(line, quoted(field));
            }
        } else if digits.iter().all(u8::is_ascii_hexdigit) {
            self.0[column] = Digits::Hexadecimal;
        }
    }

    /// A warning, with its line, for each column that had only decimal digits.
    pub(super) fn warnings(self) -> impl Iterator<Item = (u64, Message)> {
        self.0.into_iter().filter_map(|column| {
            let Digits::Decimal(line, field) = column else { return None };
            let remedy = "use `--value-radix 10` if it is decimal, or `--value-radix 16` if it is not";
            let cause = format!("the value {field} is read as hexadecimal, but its column has no letters");
            Some((line, Message::with_remedy(cause, remedy)))
        })
    }
}
