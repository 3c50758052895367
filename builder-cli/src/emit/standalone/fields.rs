//! The keys or the values of a table, decoded and arranged by column.

use morphishash_construct::arrays::Fields;
use morphishash_construct::cells::Pool;

use crate::schema::{ColumnType, Datum};

/// The columns of some rows. `read` passes each field of a row to a function.
///
/// A number of up to 64 bits is as a blob stores it. One of 128 bits is in two's complement, with its highest byte first.
pub(super) fn by_column(
    types: &[ColumnType],
    rows: impl Iterator<Item = u32>,
    mut read: impl FnMut(u32, &mut dyn FnMut(ColumnType, Datum<'_>)) -> Option<()>,
) -> Option<Vec<Fields>> {
    let empty = |&of: &ColumnType| match Passing::of(of) {
        Passing::Number(_) => Fields::Numbers(Vec::new()),
        Passing::Array(_) => Fields::Arrays(Pool::default()),
        Passing::String => Fields::Strings(Pool::default()),
    };
    let mut columns: Vec<Fields> = types.iter().map(empty).collect();
    for row in rows {
        let mut next = columns.iter_mut();
        read(row, &mut |of, datum| match (next.next(), datum) {
            (Some(Fields::Numbers(numbers)), Datum::Number(number)) => numbers.push(number as u64),
            (Some(Fields::Arrays(pool)), Datum::Number(number)) => {
                pool.push_with(|out| out.extend((number ^ of.bias()).to_be_bytes()));
            }
            (Some(Fields::Arrays(pool) | Fields::Strings(pool)), Datum::Bytes(bytes)) => {
                pool.push_with(|out| out.extend(bytes));
            }
            _ => unreachable!("a row has one field of each column's type"),
        })?;
    }
    Some(columns)
}

/// The size of the longest string, if a column has strings.
pub(super) fn longest_string(columns: &[Fields]) -> Option<usize> {
    let strings = columns.iter().filter(|column| matches!(column, Fields::Strings(_)));
    strings.map(|column| column.bytes().iter().map(|string| string.len()).max().unwrap_or(0)).max()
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
