//! Reads a tuple from packed text. It is stored in the form of a key's parts, and each string in it comes out as a text.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::compressed::Compressed;
use super::compressed::packed_of;
use crate::column::Stored;
use crate::format::Storage;
use crate::key::reader::read_length;
use crate::text::Text;
use crate::{KeyReader, KeySize, PlainValue, TypeTag, Value};

/// A type that can be a field of a [`Compressed`] tuple. Every [`PlainValue`] is one.
pub trait PackedField: PlainValue {
    /// What a lookup in a blob of lifetime `'a` gives.
    type Unpacked<'a>;

    /// Takes the field off the front of a row.
    fn unpack<'a>(rest: &mut Text<'a, [u8]>) -> Option<Self::Unpacked<'a>>;
}

/// Takes a field of a fixed size, at most `N` bytes, off the front of a row.
#[inline]
pub fn unpack_fixed<T: for<'k> PlainValue<Field<'k> = T>, const N: usize>(rest: &mut Text<'_, [u8]>) -> Option<T> {
    let KeySize::Fixed(size) = T::FIELD_SIZE else { return None };
    T::read_field(&mut KeyReader::of_parts(rest.split_off(size)?.copy_to(&mut [0; N]).ok()?))
}

macro_rules! fields {
    ($([$($generics:tt)*] $($type:ty),+ => $unpacked:ty, |$rest:ident| $unpack:expr;)*) => {
        $(fields!(@each [$($generics)*] $unpacked, $rest, $unpack, $($type),+);)*
    };
    (@each $generics:tt $unpacked:ty, $rest:ident, $unpack:expr, $($type:ty),+) => {
        $(fields!(@one $generics $unpacked, $rest, $unpack, $type);)+
    };
    (@one [$($generics:tt)*] $unpacked:ty, $rest:ident, $unpack:expr, $type:ty) => {
        impl<$($generics)*> PackedField for $type {
            type Unpacked<'a> = $unpacked;

            #[inline]
            fn unpack<'a>($rest: &mut Text<'a, [u8]>) -> Option<$unpacked> {
                $unpack
            }
        }
    };
}

fields! {
    [] u8, u16, u32, u64, u128, i8, i16, i32, i64, i128, f32, f64, bool, char, Ipv4Addr, Ipv6Addr => Self,
    |rest| unpack_fixed::<Self, { size_of::<Self>() }>(rest);
    [const N: usize] [u8; N] => Self, |rest| unpack_fixed::<Self, N>(rest);
    [] IpAddr => Self, |rest| match u8::unpack(rest)? {
        4 => Ipv4Addr::unpack(rest).map(Self::V4),
        6 => Ipv6Addr::unpack(rest).map(Self::V6),
        _ => None,
    };
    [] &[u8] => Text<'a, [u8]>, |rest| {
        let length = read_length(|| u8::unpack(rest))?;
        rest.split_off(length)
    };
    [] &str => Text<'a>, |rest| <&[u8]>::unpack(rest).map(Text::cast);
}

macro_rules! packed_tuple {
    ($($field:ident $place:tt)*) => {
        fields! {
            [$($field: PackedField),*] ($($field,)*) => ($($field::Unpacked<'a>,)*), |rest| Some(($($field::unpack(rest)?,)*));
        }

        impl<'a, $($field: PackedField),*> Value<'a> for Compressed<($($field,)*)> {
            type Output = ($($field::Unpacked<'a>,)*);
            const TYPE: TypeTag = packed_of(<($($field,)*)>::FIELD_TYPE);
            const STORAGE: Storage = Storage::Packed;

            #[inline]
            fn decode(stored: Stored<'a>) -> Option<Self::Output> {
                <($($field,)*)>::unpack(&mut stored.packed()?.as_binary())
            }
        }
    };
}

for_each_tuple!(packed_tuple);
