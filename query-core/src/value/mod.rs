//! What can be a value. Each is read in place, from an integer or from a string of bytes.

pub(crate) mod compressed;
#[cfg(feature = "postcard")]
mod packed_postcard;
pub(crate) mod packed_tuple;
pub(crate) mod plain;
pub(crate) mod to_value;

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use crate::column::Stored;
use crate::column::values::ValueColumn;
use crate::format::Storage;
use crate::index::layout::{Layout, LayoutKind};
use crate::{Shape, TypeTag};

pub(crate) mod sealed {
    /// Only this crate and `#[derive(Value)]` implement it.
    pub trait Sealed {}
}

/// A type that a table can have as its values.
///
/// | type | stored as | a lookup gives |
/// |---|---|---|
/// | integers up to 64 bits, `bool`, `char`, `f32`, `f64`, `Ipv4Addr` | bits, as few as their range needs | the value |
/// | `u128`, `i128`, `Ipv6Addr`, `IpAddr`, `[u8; N]` | bytes | the value |
/// | `&str`, `&[u8]` | bytes | a borrow of the blob |
/// | an enum with `#[derive(Value)]`, or a tuple of [`PlainValue`](crate::PlainValue)s | bits up to 8 bytes, or else bytes | the value |
/// | [`Record<T>`] | the bytes of a `T` | `&T`, a borrow of the blob |
/// | `Postcard<T>` | postcard's encoding | `Result<T, Error>` |
/// | [`Compressed<T>`](crate::Compressed) | packed text | a [`Text`](crate::Text) in place of each string |
///
/// Equal values are stored once wherever that makes the blob smaller.
#[diagnostic::on_unimplemented(
    message = "a blob cannot store `{Self}` as a value",
    note = "values are numbers of a fixed width, `bool`, `char`, `&str`, `&[u8]`, byte arrays, IP addresses, tuples of \
            these, and field-less enums that derive `morphishash::Value`",
    note = "wrap a struct in `Record` or `Postcard`, or use a `ConstMap`, which takes any value"
)]
pub trait Value<'a>: sealed::Sealed {
    /// What a lookup in a blob of lifetime `'a` gives.
    type Output;
    /// The tag that the blob records, so that it does not open as another type.
    const TYPE: TypeTag;
    #[doc(hidden)]
    const STORAGE: Storage;
    #[doc(hidden)]
    fn decode(stored: Stored<'a>) -> Option<Self::Output>;
}

impl<'a> ValueColumn<'a> {
    /// A row's value, as the type that the table was opened with.
    #[inline(always)]
    pub(crate) fn read<V: Value<'a>>(&self, row: u32) -> Option<V::Output> {
        V::decode(self.get_as(V::STORAGE, row)?)
    }

    /// The same for a map that has a layout of `L`. Only the sorted layout links the code for values that count.
    #[inline(always)]
    pub(crate) fn read_in<V: Value<'a>, L: Layout>(&self, row: u32) -> Option<V::Output> {
        match V::STORAGE {
            Storage::Integers if const { LayoutKind::Sorted.is_in::<L>() } => {
                V::decode(Stored::Integer(self.integer(row)?))
            }
            _ => self.read::<V>(row),
        }
    }
}

macro_rules! values {
    ($storage:ident, $getter:ident: $([$($generics:tt)*] $type:ty as $output:ty, |$stored:ident| $read:expr;)*) => {$(
        impl<$($generics)*> sealed::Sealed for $type {}

        impl<'a, $($generics)*> Value<'a> for $type {
            type Output = $output;
            const TYPE: TypeTag = <$type as Shape>::TAG;
            const STORAGE: Storage = Storage::$storage;

            #[inline(always)]
            fn decode(stored: Stored<'a>) -> Option<$output> {
                let $stored = stored.$getter()?;
                $read
            }
        }
    )*};
}

macro_rules! integer_values {
    ($($type:ident $unsigned:ident)*) => {
        values! { Integers, integer: $([] $type as $type, |bits| Some(bits as $type ^ $type::MIN);)* }
    };
}

for_each_integer!(integer_values);

values! { Integers, integer:
    [] bool as bool, |bits| Some(bits as u8 != 0);
    [] char as char, |bits| char::from_u32(bits as u32);
    [] f32 as f32, |bits| Some(f32::from_bits(bits as u32));
    [] f64 as f64, |bits| Some(f64::from_bits(bits));
    [] Ipv4Addr as Ipv4Addr, |bits| Some(Ipv4Addr::from_bits(bits as u32));
}

values! { Strings, string:
    [] &str as &'a str, |bytes| core::str::from_utf8(bytes).ok();
    [] &[u8] as &'a [u8], |bytes| Some(bytes);
    [const N: usize] [u8; N] as [u8; N], |bytes| bytes.try_into().ok();
    [] u128 as u128, |bytes| bytes.try_into().ok().map(u128::from_le_bytes);
    [] i128 as i128, |bytes| bytes.try_into().ok().map(i128::from_le_bytes);
    [] Ipv6Addr as Ipv6Addr, |bytes| <[u8; 16]>::try_from(bytes).ok().map(Ipv6Addr::from);
    [] IpAddr as IpAddr, |bytes| match *bytes {
        [a, b, c, d] => Some(IpAddr::from([a, b, c, d])),
        _ => <[u8; 16]>::try_from(bytes).ok().map(IpAddr::from),
    };
}

/// Declares values that are fixed records, which lookups borrow from the blob with no decoding.
///
/// `T` is a zerocopy type of alignment 1, with fields such as `u8`, byte arrays and `zerocopy::little_endian::U32`. On
/// the host, wrap each value in it to build such a table. A packed struct of plain `u32`s and the like works too, but a
/// target whose byte order is not the host's then refuses the table with [`Error::WrongValueType`](crate::Error::WrongValueType).
///
/// ```
/// use morphishash::zerocopy::little_endian::U32;
/// use morphishash::{Map, Record};
///
/// let blob = morphishash_builder::Builder::new().map([("uart0", Record([0x4000_2000, 0x1000].map(U32::new)))])?;
///
/// let peripherals: Map<&str, Record<[U32; 2]>> = Map::open(blob.as_bytes())?;
/// let [address, size] = peripherals.get("uart0").unwrap();
/// assert_eq!((address.get(), size.get()), (0x4000_2000, 0x1000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<T>(pub T);

/// The tag of [`Record`] values of a type with this tag.
pub const fn record_of(tag: TypeTag) -> TypeTag {
    TypeTag::named("record").then(tag.in_memory())
}

impl<T> sealed::Sealed for Record<T> {}

impl<'a, T: Shape + FromBytes + Immutable + KnownLayout + Unaligned + 'a> Value<'a> for Record<T> {
    type Output = &'a T;
    const TYPE: TypeTag = record_of(T::TAG);
    const STORAGE: Storage = Storage::Strings;

    #[inline(always)]
    fn decode(stored: Stored<'a>) -> Option<&'a T> {
        T::ref_from_bytes(stored.string()?).ok()
    }
}

/// Declares values of any serde type, which lookups decode with postcard.
///
/// `T` may borrow `&str` and `&[u8]` from the blob, or fill heapless collections. A value that overflows one is
/// [`Error::Decode`](crate::Error::Decode), and so is never mistaken for a missing key. On the host, wrap each value in it to build such a table.
///
/// ```
/// use morphishash::{Map, Postcard};
///
/// let blob = morphishash_builder::Builder::new().map([(22_u16, Postcard(("ssh", Some(2_u8))))])?;
///
/// let services: Map<u16, Postcard<(&str, Option<u8>)>> = Map::open(blob.as_bytes())?;
/// assert_eq!(services.get(22), Some(Ok(("ssh", Some(2)))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "postcard")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Postcard<T>(pub T);

/// The tag of `Postcard` values of a type with this tag.
pub const fn postcard_of(tag: TypeTag) -> TypeTag {
    TypeTag::named("postcard").then(tag)
}

#[cfg(feature = "postcard")]
impl<T> sealed::Sealed for Postcard<T> {}

#[cfg(feature = "postcard")]
impl<'a, T: Shape + serde::Deserialize<'a>> Value<'a> for Postcard<T> {
    type Output = Result<T, crate::Error>;
    const TYPE: TypeTag = postcard_of(T::TAG);
    const STORAGE: Storage = Storage::Strings;

    #[inline]
    fn decode(stored: Stored<'a>) -> Option<Self::Output> {
        Some(match postcard::take_from_bytes(stored.string()?) {
            Ok((value, [])) => Ok(value),
            _ => Err(crate::Error::Decode),
        })
    }
}
