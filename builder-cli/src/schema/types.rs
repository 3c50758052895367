//! The types that a column can have, and the Rust type that each stands for.

use std::fmt;
use std::str::FromStr;

use morphishash::{KeySize, Shape, TypeTag};

use crate::error::{Error, ErrorKind};

/// The type of a column of an [`Input`](crate::Input). It parses from the names that `--key-type` takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnType {
    /// `&str`.
    #[default]
    Str,
    /// `&[u8]`: the field's bytes, which need not be UTF-8.
    Bytes,
    /// `&[u8]`, written as hexadecimal digits.
    Hex,
    /// `u8`.
    U8,
    /// `u16`.
    U16,
    /// `u32`.
    U32,
    /// `u64`.
    U64,
    /// `u128`.
    U128,
    /// `i8`.
    I8,
    /// `i16`.
    I16,
    /// `i32`.
    I32,
    /// `i64`.
    I64,
    /// `i128`.
    I128,
    /// `bool`.
    Bool,
    /// `char`.
    Char,
    /// `f32`, for values only.
    F32,
    /// `f64`, for values only.
    F64,
    /// `[u8; 6]`, written as a MAC address.
    Mac,
    /// `[u8; 16]`, written as a UUID.
    Uuid,
    /// `Ipv4Addr`.
    Ipv4,
    /// `Ipv6Addr`.
    Ipv6,
    /// `IpAddr`.
    Ip,
    /// `[u8; N]` for N from 1 to 32, written as hexadecimal digits.
    Array(u8),
}

use ColumnType::*;

/// Each type with its code in a blob's schema section, and its name in flags. Released codes never change.
const NAMED: [(ColumnType, u8, &str); 22] = [
    (Str, 0, "str"),
    (Bytes, 1, "bytes"),
    (Hex, 2, "hex"),
    (U8, 3, "u8"),
    (U16, 4, "u16"),
    (U32, 5, "u32"),
    (U64, 6, "u64"),
    (U128, 7, "u128"),
    (I8, 8, "i8"),
    (I16, 9, "i16"),
    (I32, 10, "i32"),
    (I64, 11, "i64"),
    (I128, 12, "i128"),
    (Bool, 13, "bool"),
    (Char, 14, "char"),
    (F32, 15, "f32"),
    (F64, 16, "f64"),
    (Mac, 17, "mac"),
    (Uuid, 18, "uuid"),
    (Ipv4, 19, "ipv4"),
    (Ipv6, 20, "ipv6"),
    (Ip, 21, "ip"),
];

/// The longest array that serde decodes.
pub(super) const MAX_ARRAY: u8 = 32;
/// An array's code is this plus its length.
const ARRAY_CODES: u8 = 0x80;

/// One field of a row, in a form that does not depend on how it was spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datum<'a> {
    /// An integer's offset from the minimum of its type, or the bits of a float, a `bool`, a `char` or an IPv4 address.
    Number(u128),
    /// A string, an array, or the octets of an `ipv6` or an `ip`.
    Bytes(&'a [u8]),
}

impl ColumnType {
    /// Every type except the arrays.
    pub(crate) fn named() -> impl Iterator<Item = Self> + Clone {
        NAMED.into_iter().map(|(named, ..)| named)
    }

    /// The names of all the types, for the user to choose from.
    pub(crate) fn choices() -> String {
        format!("{} or hex1 to hex{MAX_ARRAY}", NAMED.map(|(_, _, name)| name).join(", "))
    }

    /// Every type.
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        Self::named().chain((1..=MAX_ARRAY).map(Array))
    }

    /// The type's row of [`NAMED`], or what that row would be for an array, whose name lacks its length.
    fn entry(self) -> (Self, u8, &'static str) {
        let length = self.size().unwrap_or(0) as u8;
        NAMED.into_iter().find(|&(named, ..)| named == self).unwrap_or((self, ARRAY_CODES | length, "hex"))
    }

    pub(crate) fn code(self) -> u8 {
        self.entry().1
    }

    pub(crate) fn from_code(code: u8) -> Option<Self> {
        Self::all().find(|candidate| candidate.code() == code)
    }

    /// The size in bytes, if it is fixed.
    pub(crate) fn size(self) -> Option<usize> {
        match self {
            Str | Bytes | Hex | Ip => None,
            U8 | I8 | Bool => Some(1),
            U16 | I16 => Some(2),
            U32 | I32 | F32 | Char | Ipv4 => Some(4),
            Mac => Some(6),
            U64 | I64 | F64 => Some(8),
            U128 | I128 | Uuid | Ipv6 => Some(16),
            Array(length) => Some(length.into()),
        }
    }

    /// The size in bytes, if its data are [`Datum::Number`]s.
    pub(crate) fn number_size(self) -> Option<usize> {
        self.size().filter(|_| !matches!(self, Mac | Uuid | Ipv6 | Array(_)))
    }

    pub(crate) fn is_string(self) -> bool {
        matches!(self, Str | Bytes | Hex)
    }

    /// Whether a field is stored unchanged, including its white space.
    pub(crate) fn is_verbatim(self) -> bool {
        matches!(self, Str | Bytes)
    }

    pub(crate) fn is_address(self) -> bool {
        matches!(self, Ipv4 | Ipv6 | Ip)
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self, F32 | F64)
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, U8 | U16 | U32 | U64 | U128 | I8 | I16 | I32 | I64 | I128)
    }

    /// The [`Datum::Number`] that stands for zero: the sign bit for a signed integer, and otherwise 0.
    pub(crate) fn bias(self) -> u128 {
        match (self, self.size()) {
            (I8 | I16 | I32 | I64 | I128, Some(size)) => 1 << (8 * size - 1),
            _ => 0,
        }
    }

    /// The largest datum of an integer.
    pub(crate) fn most(self) -> u128 {
        u128::MAX >> (128 - 8 * self.number_size().unwrap_or(16))
    }

    pub(crate) fn key_size(self) -> KeySize {
        match self.size() {
            Some(size) => KeySize::Fixed(size),
            None if self.is_string() => KeySize::String,
            None => KeySize::Variable,
        }
    }

    pub(crate) fn tag(self) -> TypeTag {
        match self {
            Bytes | Hex => <[u8]>::TAG,
            Mac | Uuid | Array(_) => u8::TAG.array(self.size().unwrap_or(0)),
            _ => TypeTag::named(self.entry().2),
        }
    }

    /// The types separated by commas, as `--key-type` takes them.
    pub(crate) fn list(types: &[Self]) -> String {
        types.iter().map(Self::to_string).collect::<Vec<_>>().join(",")
    }

    /// The Rust type, as generated code spells it.
    pub(crate) fn rust(self) -> String {
        match self {
            Str => "&str".into(),
            Bytes | Hex => "&[u8]".into(),
            Mac | Uuid | Array(_) => format!("[u8; {}]", self.size().unwrap_or(0)),
            Ipv4 => "core::net::Ipv4Addr".into(),
            Ipv6 => "core::net::Ipv6Addr".into(),
            Ip => "core::net::IpAddr".into(),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for ColumnType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Array(length) => write!(f, "hex{length}"),
            _ => f.write_str(self.entry().2),
        }
    }
}

impl FromStr for ColumnType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|candidate| candidate.to_string().eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            Error::new(ErrorKind::Options, format!("{name:?} is not a type: choose {}", Self::choices()))
        })
    }
}
