//! The fields of a value of several columns: their names, and their bytes in a record and in postcard's encoding.

use morphishash::TypeTag;
use serde::{Deserialize, Serialize};

use super::types::ColumnType::{self, *};
use super::types::Datum;

/// Rust's strict and reserved keywords, in every edition.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield";

/// The ASCII letters and digits of some text in lower case, with one `_` for whatever is between them.
pub(crate) fn snake_case(text: &str) -> String {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_ascii_lowercase()
}

/// Distinct Rust identifiers for these headings, the same whatever their letter case and spacing.
pub(super) fn field_names(headings: &[String]) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let name_of = |(place, heading): (usize, &String)| {
        let mut name = snake_case(heading);
        if name.is_empty() {
            name = format!("column_{}", place + 1);
        } else if name.starts_with(|first: char| first.is_ascii_digit()) {
            name.insert_str(0, "column_");
        } else if KEYWORDS.split(' ').any(|keyword| keyword == name) {
            name.push('_');
        }
        while !taken.insert(name.clone()) {
            name = format!("{}_{}", name.trim_end_matches('_'), place + 1);
        }
        name
    };
    headings.iter().enumerate().map(name_of).collect()
}

/// The type that stores a column in a record, where every bit pattern must be valid.
pub(crate) fn in_record(column: ColumnType) -> ColumnType {
    match column {
        Bool => U8,
        Char => U32,
        Ipv4 => Array(4),
        Ipv6 => Array(16),
        _ => column,
    }
}

/// Whether a record holds the column as one of zerocopy's little-endian numbers.
pub(crate) fn is_little_endian(column: ColumnType) -> bool {
    in_record(column).number_size().is_some_and(|size| size > 1)
}

pub(super) fn record_tag(column: ColumnType) -> TypeTag {
    let tag = in_record(column).tag();
    if is_little_endian(column) { TypeTag::named("le").then(tag) } else { tag }
}

pub(super) fn write_record(column: ColumnType, datum: Datum<'_>, out: &mut Vec<u8>) {
    match datum {
        Datum::Bytes(bytes) => out.extend_from_slice(bytes),
        Datum::Number(bits) if column == Ipv4 => out.extend((bits as u32).to_be_bytes()),
        Datum::Number(bits) => out.extend(&(bits ^ column.bias()).to_le_bytes()[..column.size().unwrap_or(0)]),
    }
}

pub(super) fn read_record<'a>(column: ColumnType, rest: &mut &'a [u8]) -> Option<Datum<'a>> {
    let bytes = rest.split_off(..column.size()?)?;
    let append = |number: u128, &byte: &u8| number << 8 | u128::from(byte);
    Some(match column.number_size() {
        None => Datum::Bytes(bytes),
        Some(_) if column == Ipv4 => Datum::Number(bytes.iter().fold(0, append)),
        Some(_) => Datum::Number(bytes.iter().rev().fold(0, append) ^ column.bias()),
    })
}

/// postcard writes an integer of two bytes or more as a varint, whose bytes do not depend on its width.
pub(super) fn write_postcard(column: ColumnType, datum: Datum<'_>, out: &mut Vec<u8>) {
    fn put(value: &(impl Serialize + ?Sized), out: &mut Vec<u8>) {
        // Numbers and strings always encode.
        *out = postcard::to_extend(value, std::mem::take(out)).unwrap_or_default();
    }
    match (column, datum) {
        (U16 | U32 | U64 | U128, Datum::Number(number)) => put(&number, out),
        (I16 | I32 | I64 | I128, Datum::Number(number)) => put(&(number.wrapping_sub(column.bias()) as i128), out),
        (Char, Datum::Number(number)) => put(&char::from_u32(number as u32).unwrap_or_default(), out),
        (Str | Bytes | Hex, Datum::Bytes(bytes)) => put(bytes, out),
        (Ip, Datum::Bytes(octets)) => out.extend([u8::from(octets.len() == 16)].iter().chain(octets)),
        _ => write_record(column, datum, out),
    }
}

pub(super) fn read_postcard<'a>(column: ColumnType, rest: &mut &'a [u8]) -> Option<Datum<'a>> {
    fn take<'a, T: Deserialize<'a>>(rest: &mut &'a [u8]) -> Option<T> {
        let value;
        (value, *rest) = postcard::take_from_bytes(rest).ok()?;
        Some(value)
    }
    match column {
        U16 | U32 | U64 | U128 => take(rest).map(Datum::Number),
        I16 | I32 | I64 | I128 => Some(Datum::Number((take::<i128>(rest)? as u128).wrapping_add(column.bias()))),
        Char => Some(Datum::Number(take::<char>(rest)?.into())),
        Str | Bytes | Hex => take(rest).map(Datum::Bytes),
        Ip => {
            let size = if take(rest)? { 16 } else { 4 };
            rest.split_off(..size).map(Datum::Bytes)
        }
        _ => read_record(column, rest),
    }
}
