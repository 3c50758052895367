//! Detects ranges that are probably not read in the way that the user meant.

use morphishash::raw::ranges::Point;
use morphishash_construct::ranges::Span;

use super::key::RangeType;
use crate::error::Error;
use crate::input::findings::Findings;
use crate::input::reader::Reader;
use crate::input::routes::survey::Survey;
use crate::input::text::first_word;
use crate::message::Message;
use crate::schema::ColumnType;

/// The evidence from the rows so far.
pub(super) struct Watch {
    of: RangeType,
    first_line: Option<u64>,
    /// For addresses, whether another column holds their length or their end.
    survey: Survey,
    /// For other keys, whether every range so far has been a single key whose value could be the range's end.
    values_may_be_ends: bool,
    last_end: Option<Point>,
    wider_rows: usize,
    /// Whether every code point has looked like a decimal number.
    looks_decimal: bool,
}

impl Watch {
    pub(super) fn new(of: RangeType) -> Self {
        Self {
            of,
            first_line: None,
            survey: Survey::default(),
            values_may_be_ends: !of.is_address(),
            last_end: None,
            wider_rows: 0,
            looks_decimal: of.column() == ColumnType::Char,
        }
    }

    /// Records the reader's current row, whose range is `span`.
    pub(super) fn see(&mut self, reader: &Reader<'_>, span: Span, has_value: bool) {
        self.first_line.get_or_insert(reader.row.line);
        let (key, notation) = reader.field(0);
        let is_bare = reader.columns.keys == 1 && span.first == span.last && !key.contains(&b'/');
        if let Some(address) = self.of.address(span.first).filter(|_| self.survey.count() && is_bare) {
            self.survey.see(address, reader.row.line, reader.all_fields());
        }
        if self.values_may_be_ends {
            let word = (is_bare && has_value).then(|| first_word(reader.field(1).0.trim_ascii()).0);
            let end = word.and_then(|word| self.of.point(str::from_utf8(word).ok()?, notation).ok());
            self.values_may_be_ends = end >= Some(span.first) && self.last_end < Some(span.first);
            self.wider_rows += usize::from(end > Some(span.first));
            self.last_end = end;
        }
        let is_decimal = |byte: &u8| byte.is_ascii_digit() || b".- ".contains(byte);
        self.looks_decimal &= !notation.hexadecimal && key.len() > 3 && key[0] != b'0' && key.iter().all(is_decimal);
    }

    /// Gives an error for rows that are clearly misread, and a warning for those that may be.
    pub(super) fn report(self, findings: &mut Findings) -> Result<(), Error> {
        let Some(line) = self.first_line else { return Ok(()) };
        if self.values_may_be_ends && self.wider_rows > 1 {
            let cause = "each range is a single key, but its value looks like the last key";
            findings.warn(
                line,
                Message::with_remedy(cause, "if it is, give `--key` both columns and `--value` any others"),
            );
        }
        if self.looks_decimal {
            let cause = "the code points are read as hexadecimal, but they have no letters";
            let remedy = "use `--key-type u32` if they are decimal, or `--radix 16` if they are not";
            findings.warn(line, Message::with_remedy(cause, remedy));
        }
        self.survey.report(findings)
    }
}
