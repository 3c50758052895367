//! Turns the text of a field into a datum, and back.

use std::io::Write;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::number::{self, Notation};
use super::types::ColumnType::{self, *};
use super::types::Datum;
use crate::message::{Message, message};

/// Text for a message: quoted, escaped, and cut short if it is long.
pub(crate) fn quoted(text: &[u8]) -> String {
    const MOST: usize = 100;
    let (shown, more) = match str::from_utf8(text) {
        Ok(text) => (format!("{:?}", text.chars().take(MOST).collect::<String>()), text.chars().nth(MOST).is_some()),
        Err(_) => (format!("\"{}\"", text[..text.len().min(MOST)].escape_ascii()), text.len() > MOST),
    };
    if more { shown + "..." } else { shown }
}

/// The columns of a key or a value, for a message. Strings and characters are quoted.
pub(crate) fn describe(columns: &[(ColumnType, Vec<u8>)]) -> String {
    let show = |(of, text): &(ColumnType, Vec<u8>)| match of.is_string() || *of == Char {
        true => quoted(text),
        false => String::from_utf8_lossy(text).into_owned(),
    };
    let shown: Vec<_> = columns.iter().map(show).collect();
    if shown.len() == 1 { shown.concat() } else { format!("({})", shown.join(", ")) }
}

/// The text, or a message that says what to do about its encoding.
pub(crate) fn utf8(text: &[u8]) -> Result<&str, Message> {
    str::from_utf8(text).map_err(|_| {
        let remedy = "name the file's code page, as in `--encoding windows-1252`, or save it as UTF-8";
        Message::with_remedy(format_args!("{} is not UTF-8", quoted(text)), remedy)
    })
}

/// Whether the text is a code point as the Unicode Character Database writes one: four to six hexadecimal digits.
pub(crate) fn is_code_point(text: &str) -> bool {
    (4..=6).contains(&text.len()) && text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Reads a character, or the number of a code point. That may be a surrogate, as Unicode's own files list them. The error
/// completes a sentence that starts with the text.
pub(crate) fn code_point(text: &str, is_hexadecimal: bool) -> Result<u32, Message> {
    let text = if text.chars().nth(1).is_some() { text.trim() } else { text };
    let prefixed = ["U+", "u+", "0x", "0X"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
    let digits = prefixed.or((is_hexadecimal || is_code_point(text)).then_some(text));
    match digits.filter(|digits| !digits.starts_with('+')).and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        Some(number) if number <= char::MAX.into() => Ok(number),
        Some(_) => Err("is above U+10FFFF: correct it, or choose the type u32".into()),
        None => text.parse::<char>().map(u32::from).map_err(|_| {
            "is not a character or a code point: write one character, U+0041 or 0041, or choose the type u32 for decimal numbers".into()
        }),
    }
}

impl ColumnType {
    /// Reads a field. `scratch` holds the bytes of a datum that are not those of the text.
    #[inline]
    pub(crate) fn parse<'a>(
        self,
        field: &'a [u8],
        notation: Notation,
        scratch: &'a mut Vec<u8>,
    ) -> Result<Datum<'a>, Message> {
        if self == Bytes || self == Str && field.is_ascii() {
            return Ok(Datum::Bytes(field));
        } else if let Some(integer) = number::plain_integer(field, self, notation) {
            return Ok(Datum::Number(integer));
        }
        let text = utf8(field).map_err(|fault| {
            if self == Str { message!("{}; for raw bytes, choose the type `bytes`", fault) } else { fault }
        })?;
        if self == Str {
            return Ok(Datum::Bytes(field));
        }
        let text = if self == Char && text.chars().count() == 1 { text } else { text.trim() };
        if text.is_empty() && self != Hex {
            return Err(format!("the field is empty, but its type is {self}: fill it in").into());
        }
        scratch.clear();
        self.parse_trimmed(text, notation, scratch)
            .map_err(|fault| message!("{} {}", Message::from(quoted(field)), fault))
    }

    fn parse_trimmed<'a>(self, text: &str, notation: Notation, bytes: &'a mut Vec<u8>) -> Result<Datum<'a>, Message> {
        let expected = |what: &str| Message::from(format!("is not {what}: correct it, or choose another type"));
        let is_any = |words: [&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        match self {
            F32 | F64 => return number::float(text, self, notation).map(Datum::Number),
            Bool if is_any(["true", "yes", "on", "t", "y", "1"]) => return Ok(Datum::Number(1)),
            Bool if is_any(["false", "no", "off", "f", "n", "0"]) => return Ok(Datum::Number(0)),
            Bool => return Err(expected("true or false")),
            Char if notation.is_json && text.len() > 1 => return Err(expected("one character")),
            Char => {
                let number = text
                    .parse::<char>()
                    .map_or_else(|_| code_point(text, notation.hexadecimal), |letter| Ok(letter.into()))?;
                let remedy = "use `--ranges`, which leaves those out, or the type u32 with `--radix 16`";
                let letter = char::from_u32(number)
                    .ok_or_else(|| Message::with_remedy("is a surrogate, not a character", remedy))?;
                return Ok(Datum::Number(letter.into()));
            }
            Ipv4 => {
                let address: Ipv4Addr = text.parse().map_err(|_| expected("an IPv4 address with no leading zeros"))?;
                return Ok(Datum::Number(address.to_bits().into()));
            }
            Ipv6 => bytes.extend(text.parse::<Ipv6Addr>().map_err(|_| expected("an IPv6 address"))?.octets()),
            Ip => match text.parse().map_err(|_| expected("an IP address with no leading zeros"))? {
                IpAddr::V4(address) => bytes.extend(address.octets()),
                IpAddr::V6(address) => bytes.extend(address.octets()),
            },
            Hex | Mac | Uuid | Array(_) => {
                if hexadecimal(text, bytes).is_none() || self.size().is_some_and(|size| size != bytes.len()) {
                    return Err(expected(&match (self, self.size()) {
                        (Mac, _) => "a MAC address, such as 00:1b:63:84:45:e6".into(),
                        (Uuid, _) => "a UUID of 32 hexadecimal digits".into(),
                        (_, Some(size)) => format!("{size} pairs of hexadecimal digits"),
                        (_, None) => "pairs of hexadecimal digits".into(),
                    }));
                }
            }
            _ => return number::integer(text, self, notation).map(Datum::Number),
        }
        Ok(Datum::Bytes(bytes))
    }

    /// The text that [`print`](Self::print) appends.
    pub(crate) fn printed(self, datum: Datum<'_>, notation: Notation) -> Vec<u8> {
        let mut text = Vec::new();
        self.print(datum, notation, &mut text);
        text
    }

    /// Appends a datum as text that [`parse`](Self::parse) reads back.
    pub(crate) fn print(self, datum: Datum<'_>, notation: Notation, out: &mut Vec<u8>) {
        // Writing to a vector cannot fail.
        let _ = match datum {
            Datum::Number(bits) => match self {
                Bool => write!(out, "{}", bits != 0),
                Char => write!(out, "{}", char::from_u32(bits as u32).unwrap_or(char::REPLACEMENT_CHARACTER)),
                F32 => write!(out, "{:?}", f32::from_bits(bits as u32)),
                F64 => write!(out, "{:?}", f64::from_bits(bits as u64)),
                Ipv4 => write!(out, "{}", Ipv4Addr::from_bits(bits as u32)),
                _ => {
                    let (sign, size) = (if bits < self.bias() { "-" } else { "" }, bits.abs_diff(self.bias()));
                    if notation.hexadecimal { write!(out, "{sign}{size:#x}") } else { write!(out, "{sign}{size}") }
                }
            },
            Datum::Bytes(bytes) => match (self, <[u8; 4]>::try_from(bytes), <[u8; 16]>::try_from(bytes)) {
                (Str | Bytes, ..) => out.write_all(bytes),
                (Ip, Ok(octets), _) => write!(out, "{}", Ipv4Addr::from(octets)),
                (Ip | Ipv6, _, Ok(octets)) => write!(out, "{}", Ipv6Addr::from(octets)),
                _ => bytes.iter().enumerate().try_for_each(|(place, byte)| match (self, place) {
                    (Mac, 1..) => write!(out, ":{byte:02x}"),
                    (Uuid, 4 | 6 | 8 | 10) => write!(out, "-{byte:02x}"),
                    _ => write!(out, "{byte:02x}"),
                }),
            },
        };
    }
}

/// Appends the bytes that pairs of digits spell, in any of the usual groupings of MAC addresses and UUIDs.
fn hexadecimal(text: &str, bytes: &mut Vec<u8>) -> Option<()> {
    let text = text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text);
    let text = ["urn:uuid:", "0x", "0X"].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text);
    let digit = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
    for group in text.split([':', '-', '.', ' ']) {
        match group.as_bytes() {
            // `arp` and `ether_ntoa` drop a byte's leading zero.
            &[only] if text.contains(':') => bytes.push(digit(only)?),
            digits => {
                for pair in digits.chunks(2) {
                    bytes.push(digit(pair[0])? << 4 | digit(*pair.get(1)?)?);
                }
            }
        }
    }
    Some(())
}
