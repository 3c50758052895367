//! The key types of range tables, and the numbers that stand for their keys.

use core::fmt::Debug;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::{Shape, TypeTag};

/// A key as a range table stores it: a number that sorts as the key does, in the smallest word that holds its type.
///
/// The keys of one word size are a *family*. Only IP addresses have two families, and no range spans both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Point {
    /// A key of up to 32 bits.
    U32(u32),
    /// A key of 64 bits.
    U64(u64),
    /// A key of 128 bits.
    U128(u128),
}

impl Point {
    /// The number.
    #[inline(always)]
    pub const fn number(self) -> u128 {
        match self {
            Self::U32(number) => number as u128,
            Self::U64(number) => number as u128,
            Self::U128(number) => number,
        }
    }

    /// The point of the same family that has this number, if the number fits.
    #[inline]
    pub fn with_number(self, number: u128) -> Option<Self> {
        match self {
            Self::U32(_) => number.try_into().ok().map(Self::U32),
            Self::U64(_) => number.try_into().ok().map(Self::U64),
            Self::U128(_) => Some(Self::U128(number)),
        }
    }
}

/// The key forms of range tables. A form is the sum of the word sizes, in bytes, of the table's families.
pub mod form {
    /// Keys of up to 32 bits.
    pub const U32: u8 = 4;
    /// Keys of 64 bits.
    pub const U64: u8 = 8;
    /// Keys of 128 bits.
    pub const U128: u8 = 16;
    /// IPv4 and IPv6 addresses.
    pub const IP: u8 = U32 | U128;
}

mod sealed {
    pub trait Sealed {}
}

/// A type that a range table can have as its keys: an integer of a fixed width, `char`, `Ipv4Addr`, `Ipv6Addr` or `IpAddr`.
#[diagnostic::on_unimplemented(note = "ranges have fixed-width integers, `char`s or IP addresses as keys")]
pub trait RangeKey: Copy + Debug + Ord + sealed::Sealed {
    /// The tag that the blob records, so that it does not open with another key type.
    const TYPE: TypeTag;
    #[doc(hidden)]
    const FORM: u8;
    #[doc(hidden)]
    fn to_point(self) -> Point;
    #[doc(hidden)]
    fn from_point(point: Point) -> Option<Self>;
}

macro_rules! range_keys {
    ($($type:ty as $family:ident, |$key:ident| $to:expr, |$number:ident| $from:expr;)*) => {$(
        impl sealed::Sealed for $type {}

        impl RangeKey for $type {
            const TYPE: TypeTag = <$type as Shape>::TAG;
            const FORM: u8 = form::$family;

            #[inline(always)]
            fn to_point(self) -> Point {
                let $key = self;
                Point::$family($to)
            }

            #[inline(always)]
            fn from_point(point: Point) -> Option<Self> {
                let Point::$family($number) = point else { return None };
                $from
            }
        }
    )*};
}

macro_rules! integer_range_keys {
    ($($type:ident $unsigned:ident $family:ident,)*) => {
        range_keys! {$(
            $type as $family,
            |key| ((key ^ $type::MIN) as $unsigned).into(),
            |number| Some($unsigned::try_from(number).ok()? as $type ^ $type::MIN);
        )*}
    };
}

integer_range_keys! {
    u8 u8 U32, u16 u16 U32, u32 u32 U32, u64 u64 U64, u128 u128 U128,
    i8 u8 U32, i16 u16 U32, i32 u32 U32, i64 u64 U64, i128 u128 U128,
}

range_keys! {
    char as U32, |key| key.into(), |number| char::from_u32(number);
    Ipv4Addr as U32, |key| key.to_bits(), |number| Some(Ipv4Addr::from_bits(number));
    Ipv6Addr as U128, |key| key.to_bits(), |number| Some(Ipv6Addr::from_bits(number));
}

impl sealed::Sealed for IpAddr {}

impl RangeKey for IpAddr {
    const TYPE: TypeTag = <Self as Shape>::TAG;
    const FORM: u8 = form::IP;

    #[inline(always)]
    fn to_point(self) -> Point {
        match self {
            Self::V4(address) => address.to_point(),
            Self::V6(address) => address.to_point(),
        }
    }

    #[inline(always)]
    fn from_point(point: Point) -> Option<Self> {
        Ipv4Addr::from_point(point).map(Self::V4).or_else(|| Ipv6Addr::from_point(point).map(Self::V6))
    }
}
