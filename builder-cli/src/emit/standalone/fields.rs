//! The keys or the values of a table, decoded and arranged by column.

use crate::schema::{ColumnType, Datum};

/// One field of a row, in the form that C handles it in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Field {
    /// A number of up to 64 bits, as a blob stores it.
    Number(u64),
    /// Anything else. A 128-bit integer is in two's complement, with its highest byte first.
    Bytes(Vec<u8>),
}

impl Field {
    pub(super) fn new(of: ColumnType, datum: Datum<'_>) -> Self {
        match (Passing::of(of), datum) {
            (Passing::Number(_), Datum::Number(number)) => Self::Number(number as u64),
            (_, Datum::Number(number)) => Self::Bytes((number ^ of.bias()).to_be_bytes().into()),
            (_, Datum::Bytes(bytes)) => Self::Bytes(bytes.into()),
        }
    }
}

/// The fields of one key or one value.
pub(super) type Row = Vec<Field>;

/// One column of some rows, if it holds numbers.
pub(super) fn numbers_in(rows: &[&Row], column: usize) -> Vec<u64> {
    rows.iter().filter_map(|row| if let Field::Number(number) = row[column] { Some(number) } else { None }).collect()
}

/// One column of some rows, if it holds bytes.
pub(super) fn strings_in<'a>(rows: &[&'a Row], column: usize) -> Vec<&'a [u8]> {
    rows.iter().filter_map(|row| if let Field::Bytes(bytes) = &row[column] { Some(&bytes[..]) } else { None }).collect()
}

/// How C passes a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passing {
    /// As a number of this many bytes.
    Number(usize),
    /// As an array of this many bytes.
    Array(usize),
    /// As a pointer and a size.
    String,
}

impl Passing {
    pub(super) fn of(column: ColumnType) -> Self {
        match (column.number_size(), column.size()) {
            (Some(size @ ..=8), _) => Self::Number(size),
            (_, Some(size)) => Self::Array(size),
            (_, None) => Self::String,
        }
    }
}

/// The C type of a column that is passed as a number of `size` bytes.
pub(super) fn number_type(column: ColumnType, size: usize) -> String {
    match column {
        ColumnType::Bool => "bool".into(),
        ColumnType::F32 => "float".into(),
        ColumnType::F64 => "double".into(),
        _ => format!("{}int{}_t", if column.bias() == 0 { "u" } else { "" }, size * 8),
    }
}

/// The header's note on a column whose meaning is not clear from its C type.
pub(super) fn note(column: ColumnType) -> Option<&'static str> {
    match column {
        ColumnType::Char => Some("a Unicode code point"),
        ColumnType::Ipv4 => Some("an IPv4 address, with 192.0.2.1 as 0xc0000201"),
        ColumnType::Ipv6 => Some("an IPv6 address in network order"),
        ColumnType::Ip => Some("an IP address of 4 or 16 bytes in network order"),
        ColumnType::U128 | ColumnType::I128 => Some("a 128-bit integer with its highest byte first"),
        _ => None,
    }
}
