//! Parses and prints keys and ranges, for a key type that is known only at run time.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::ranges::{Point, form};
use morphishash::{Prefix, RangeKey};
use morphishash_construct::ranges::{Span, ToRange};

use crate::error::{Error, ErrorKind};
use crate::message::Message;
use crate::schema::{ColumnType, Datum, Notation, RANGE_MARKS, quoted};

/// The Unicode Character Database writes code points with this many hexadecimal digits.
const CODE_POINT_DIGITS: std::ops::RangeInclusive<usize> = 4..=6;

/// The type of a range table's keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RangeType(ColumnType);

/// An error message that starts with the quoted text of a field.
pub(super) fn refusal(text: &str, cause: &str, remedy: &'static str) -> Message {
    Message::with_remedy(format!("{} {cause}", quoted(text.as_bytes())), remedy)
}

impl RangeType {
    /// The type that the user gave for the key's column, or for both of its columns.
    pub(crate) fn of(given: &[ColumnType]) -> Result<Self, Error> {
        let cause = match given.first().map(|&first| Self(first)) {
            None => "ranges need a key type".into(),
            Some(of) if given.iter().any(|&other| other != of.0) => "both ends of a range have the same type".into(),
            Some(of) if of.0.is_integer() || of.0 == ColumnType::Char || of.is_address() => return Ok(of),
            Some(Self(other)) => format!("ranges cannot have keys of type {other}"),
        };
        let remedy = "give `--key-type` one integer type such as u16, or char, ipv4, ipv6 or ip";
        Err(Error::new(ErrorKind::Options, Message::with_remedy(cause, remedy)))
    }

    pub(crate) fn column(self) -> ColumnType {
        self.0
    }

    pub(super) fn is_address(self) -> bool {
        self.0.is_address()
    }

    /// The key form of a blob with these keys.
    pub(crate) fn form(self) -> u8 {
        self.0.size().map_or(form::IP, |size| form::U32.max(size as u8))
    }

    /// The number of bits in keys of this point's family.
    pub(super) fn bits(self, point: Point) -> u32 {
        8 * self.0.size().unwrap_or(if matches!(point, Point::U32(_)) { 4 } else { 16 }) as u32
    }

    /// The key with this number in the same address family as `point`, unless it is above the type's highest key.
    pub(super) fn beside(self, point: Point, number: u128) -> Option<Point> {
        let highest = if self.0 == ColumnType::Char { char::MAX.into() } else { u128::MAX >> (128 - self.bits(point)) };
        point.with_number(number).filter(|_| number <= highest)
    }

    /// Reads one key.
    pub(crate) fn point(self, text: &str, notation: Notation) -> Result<Point, Message> {
        if self.0 == ColumnType::Char {
            return code_point(text, notation).map(Point::U32);
        }
        Ok(match (self.0.parse(text.as_bytes(), notation, &mut Vec::new())?, self.form()) {
            (Datum::Number(number), form::U32) => Point::U32(number as u32),
            (Datum::Number(number), form::U64) => Point::U64(number as u64),
            (Datum::Number(number), _) => Point::U128(number),
            (Datum::Bytes(&[a, b, c, d]), _) => Point::U32(u32::from_be_bytes([a, b, c, d])),
            (Datum::Bytes(octets), _) => Point::U128(octets.iter().fold(0, |all, &octet| all << 8 | u128::from(octet))),
        })
    }

    /// Reads the two ends of a range, which may be out of order.
    pub(super) fn ends(self, [first, last]: [&str; 2], notation: Notation) -> Result<Span, Message> {
        let is_digit = |text: &str| matches!(text.trim().as_bytes(), [b'0'..=b'9']);
        let is_number = |text: &str| text.trim().chars().nth(1).is_some();
        if self.0 == ColumnType::Char && !notation.hexadecimal && is_digit(first) && is_number(last) {
            return Err(refusal(first, "may be a digit or a code point", "write it as in U+0030"));
        }
        Ok(Span { first: self.point(first, notation)?, last: self.point(last, notation)? })
    }

    /// Reads a key, a prefix, or two keys with a mark between them.
    pub(super) fn span(self, text: &str, notation: Notation) -> Result<Span, Message> {
        let trimmed = text.trim();
        if let Some((start, length)) = trimmed.split_once('/').filter(|_| self.0 != ColumnType::Char) {
            return self.prefix(trimmed, [start, length], notation);
        }
        match split_ends(text) {
            Some(ends) => self.ends(ends, notation),
            None => self.point(text, notation).map(|point| Span { first: point, last: point }),
        }
    }

    /// Reads a start and a prefix length or a mask.
    fn prefix(self, text: &str, [start, length]: [&str; 2], notation: Notation) -> Result<Span, Message> {
        if self.is_address() {
            let prefix: Prefix = text.parse().map_err(|cause| format!("{}: {cause}", quoted(text.as_bytes())))?;
            return match (self.0, prefix.address()) {
                (ColumnType::Ipv4, IpAddr::V6(_)) | (ColumnType::Ipv6, IpAddr::V4(_)) => {
                    Err(refusal(text, &format!("is not of type {}", self.0), "use `--key-type ip` for both families"))
                }
                _ => Ok(prefix.span()),
            };
        }
        let first = self.point(start, notation)?;
        let all = u128::MAX >> (128 - self.bits(first));
        // A mask has its highest bit set, and so is above any length.
        let free_bits = match length.trim().parse().ok().filter(|&length| length <= self.bits(first)) {
            Some(length) => all.unbounded_shr(length),
            None => self.point(length, notation)?.number() ^ self.0.bias() ^ all,
        };
        let remedy = "clear the start's bits after the prefix, and write a mask as ones and then zeros";
        let last = self.block_end(first, free_bits).filter(|_| self.0.bias() == 0);
        Ok(Span { first, last: last.ok_or_else(|| refusal(text, "is not a prefix of an unsigned type", remedy))? })
    }

    /// The last key of the block that starts at a point, if `free_bits` are its lowest bits and are clear in the point.
    pub(super) fn block_end(self, first: Point, free_bits: u128) -> Option<Point> {
        let is_block = free_bits & free_bits.wrapping_add(1) == 0 && first.number() & free_bits == 0;
        self.beside(first, first.number() | free_bits).filter(|_| is_block)
    }

    /// The address that a point stands for, if the keys are addresses.
    pub(super) fn address(self, point: Point) -> Option<IpAddr> {
        IpAddr::from_point(point).filter(|_| self.is_address())
    }

    /// A key as text that [`point`](Self::point) reads back.
    pub(crate) fn show_point(self, point: Point, notation: Notation) -> String {
        match (self.0, point) {
            (ColumnType::Char, _) => format!("U+{:04X}", point.number()),
            (_, Point::U32(number)) if self.is_address() => Ipv4Addr::from(number).to_string(),
            (_, Point::U128(number)) if self.is_address() => Ipv6Addr::from(number).to_string(),
            _ => {
                let mut text = Vec::new();
                self.0.print(Datum::Number(point.number()), notation, &mut text);
                String::from_utf8_lossy(&text).into_owned()
            }
        }
    }

    /// A range as text that [`span`](Self::span) reads back.
    pub(crate) fn show(self, Span { first, last }: Span, notation: Notation) -> String {
        let [start, end] = [first, last].map(|point| self.show_point(point, notation));
        // A spreadsheet would turn 1-5 into a date.
        let mark = if self.is_address() { "-" } else { ".." };
        if first == last { start } else { format!("{start}{mark}{end}") }
    }
}

/// The text on each side of a range's mark, if it has one.
pub(super) fn split_ends(text: &str) -> Option<[&str; 2]> {
    let text = text.trim();
    // A sign at the start is not a mark.
    let after_first = text.chars().next()?.len_utf8();
    RANGE_MARKS.into_iter().find_map(|mark| {
        let at = after_first + text[after_first..].find(mark)?;
        Some([&text[..at], &text[at + mark.len()..]]).filter(|[_, last]| !last.is_empty())
    })
}

/// Reads a character, or the number of a code point. That may be a surrogate, as Unicode's own files list them.
fn code_point(text: &str, notation: Notation) -> Result<u32, Message> {
    let text = if text.chars().nth(1).is_some() { text.trim() } else { text };
    let prefixed = ["U+", "u+", "0x", "0X"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
    let digits = prefixed.or((notation.hexadecimal || CODE_POINT_DIGITS.contains(&text.len())).then_some(text));
    match digits.filter(|digits| !digits.starts_with('+')).and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        Some(number) if number <= char::MAX.into() => Ok(number),
        Some(_) => Err(refusal(text, "is above U+10FFFF", "correct it, or use `--key-type u32`")),
        None => text.parse::<char>().map(u32::from).map_err(|_| {
            let remedy = "write it as in A, U+0041 or 0041, or use `--key-type u32` for decimal numbers";
            refusal(text, "is not a character or a code point", remedy)
        }),
    }
}
