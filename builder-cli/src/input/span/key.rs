//! Parses and prints keys and ranges, for a key type that is known only at run time.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::ranges::{Point, form};
use morphishash::{Prefix, RangeKey};
use morphishash_construct::ranges::{Span, ToRange};

use crate::error::{Error, ErrorKind};
use crate::input::options::{Input, KeyKind};
use crate::message::{Message, message};
use crate::schema::{ColumnType, Datum, Notation, RANGE_MARKS, code_point, quoted};

/// The hexadecimal digits of a MAC address, and of the shortest prefix that is assigned to a vendor.
const MAC_DIGITS: usize = 12;
const VENDOR_DIGITS: usize = 6;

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
            Some(of) if of.0.is_integer() || of.is_address() || matches!(of.0, ColumnType::Char | ColumnType::Mac) => {
                return Ok(of);
            }
            Some(Self(other)) => format!("ranges cannot have keys of type {other}"),
        };
        let remedy = "give `--key-type` one integer type such as u16, or char, mac, ipv4, ipv6 or ip";
        Err(Error::new(ErrorKind::Options, Message::with_remedy(cause, remedy)))
    }

    /// The type of an input's ranges or prefixes.
    pub(in crate::input) fn of_input(input: &Input) -> Result<Self, Error> {
        if input.key_kind == KeyKind::Prefix { Ok(Self(ColumnType::Ip)) } else { Self::of(&input.key_types) }
    }

    /// The type that the table is opened with. A MAC address is an integer whose highest byte is its first.
    pub(crate) fn stored(self) -> ColumnType {
        if self.0 == ColumnType::Mac { ColumnType::U64 } else { self.0 }
    }

    pub(crate) fn column(self) -> ColumnType {
        self.0
    }

    pub(in crate::input) fn is_address(self) -> bool {
        self.0.is_address()
    }

    /// The key form of a blob with these keys.
    pub(crate) fn form(self) -> u8 {
        self.stored().size().map_or(form::IP, |size| form::U32.max(size as u8))
    }

    /// The number of bits in keys of this point's family.
    pub(in crate::input) fn bits(self, point: Point) -> u32 {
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
            let fault = |fault: Message| message!("{} {}", Message::from(quoted(text.as_bytes())), fault);
            return code_point(text, notation.hexadecimal).map(Point::U32).map_err(fault);
        }
        Ok(match (self.0.parse(text.as_bytes(), notation, &mut Vec::new())?, self.form()) {
            (Datum::Number(number), form::U32) => Point::U32(number as u32),
            (Datum::Number(number), form::U64) => Point::U64(number as u64),
            (Datum::Number(number), _) => Point::U128(number),
            (Datum::Bytes(&[a, b, c, d]), _) => Point::U32(u32::from_be_bytes([a, b, c, d])),
            (Datum::Bytes(octets), form::U64) => Point::U64(big_endian(octets) as u64),
            (Datum::Bytes(octets), _) => Point::U128(big_endian(octets)),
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
    pub(in crate::input) fn span(self, text: &str, notation: Notation) -> Result<Span, Message> {
        let trimmed = text.trim();
        if let Some(span) = (self.0 == ColumnType::Mac).then(|| self.mac_prefix(trimmed)).flatten() {
            return span;
        } else if let Some((start, length)) = trimmed.split_once('/').filter(|_| self.0 != ColumnType::Char) {
            return self.prefix(trimmed, [start, length], notation);
        }
        // Hyphens also separate the octets of a MAC address.
        let is_whole = || self.0 == ColumnType::Mac && self.point(text, notation).is_ok();
        match split_ends(text).filter(|_| !is_whole()) {
            Some(ends) => self.ends(ends, notation),
            None => self.point(text, notation).map(|point| Span { first: point, last: point }),
        }
    }

    /// Reads the start of a MAC address, such as `00:1b:63` or `001B638`, if that is what the text is.
    fn mac_prefix(self, text: &str) -> Option<Result<Span, Message>> {
        let (start, length) = text.split_once('/').map_or((text, None), |(start, length)| (start, Some(length)));
        let groups: Vec<_> = start.split([':', '-', '.']).collect();
        let digits = groups.concat();
        let is_paired = groups.len() == 1 || groups.iter().all(|group| matches!(group.len(), 2 | 4));
        let is_hexadecimal = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        (is_paired && is_hexadecimal && (VENDOR_DIGITS..=MAC_DIGITS).contains(&digits.len())).then(|| {
            let length = length.map_or((4 * digits.len()).to_string(), str::to_owned);
            self.prefix(text, [&format!("{digits:0<MAC_DIGITS$}"), &length], Notation::default())
        })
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
    pub(in crate::input) fn block_end(self, first: Point, free_bits: u128) -> Option<Point> {
        let is_block = free_bits & free_bits.wrapping_add(1) == 0 && first.number() & free_bits == 0;
        self.beside(first, first.number() | free_bits).filter(|_| is_block)
    }

    /// The address that a point stands for, if the keys are addresses.
    pub(in crate::input) fn address(self, point: Point) -> Option<IpAddr> {
        IpAddr::from_point(point).filter(|_| self.is_address())
    }

    /// A key as text that [`point`](Self::point) reads back.
    pub(crate) fn show_point(self, point: Point, notation: Notation) -> String {
        match (self.0, point) {
            (ColumnType::Char, _) => format!("U+{:04X}", point.number()),
            (_, Point::U32(number)) if self.is_address() => Ipv4Addr::from(number).to_string(),
            (_, Point::U128(number)) if self.is_address() => Ipv6Addr::from(number).to_string(),
            _ => {
                let octets = point.number().to_be_bytes();
                let mac = Datum::Bytes(&octets[octets.len() - MAC_DIGITS / 2..]);
                let datum = if self.0 == ColumnType::Mac { mac } else { Datum::Number(point.number()) };
                String::from_utf8_lossy(&self.0.printed(datum, notation)).into_owned()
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
pub(in crate::input) fn split_ends(text: &str) -> Option<[&str; 2]> {
    let text = text.trim();
    // A sign at the start is not a mark.
    let after_first = text.chars().next()?.len_utf8();
    RANGE_MARKS.into_iter().find_map(|mark| {
        let at = after_first + text[after_first..].find(mark)?;
        Some([&text[..at], &text[at + mark.len()..]]).filter(|[_, last]| !last.is_empty())
    })
}

/// Whether a word is the mark between the ends of a range.
pub(in crate::input) fn is_mark(word: &[u8]) -> bool {
    RANGE_MARKS.iter().any(|mark| mark.as_bytes() == word)
}

fn big_endian(octets: &[u8]) -> u128 {
    octets.iter().fold(0, |all, &octet| all << 8 | u128::from(octet))
}
