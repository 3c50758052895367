//! What can be a value. Each is read in place, from an integer or from a string of bytes.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use crate::column::{Column, Integers, Storage};
use crate::text::column::PackedStrings;
use crate::wire::{Encoding, Frame, Subject};
use crate::{Error, Shape, Text, TypeTag};

/// The value type of a table that has no values.
pub const NO_VALUES: TypeTag = <() as Shape>::TAG;

/// What a caller expects of a table's values.
#[derive(Clone, Copy, Debug)]
pub enum ValueStorage {
    /// The table has no values.
    Absent,
    /// They are stored like this, so the code for any other storage is not linked.
    Declared(Storage),
    /// They are integers or plain strings, whichever the blob says, so the code for packed text is not linked.
    Plain,
    /// They are stored in whichever way the blob says.
    Any,
}

impl ValueStorage {
    /// What to expect of a blob with this value type, when the caller declares none.
    #[inline(always)]
    pub const fn of_tag(value_type: u32) -> Self {
        if value_type == NO_VALUES.to_bits() { Self::Absent } else { Self::Any }
    }

    /// The same for a caller that does not read packed text, and so refuses a blob that has it.
    #[inline(always)]
    pub const fn plain_of_tag(value_type: u32) -> Self {
        if value_type == NO_VALUES.to_bits() { Self::Absent } else { Self::Plain }
    }
}

/// A table's values: one for each row, or each distinct one once, with its number for each row.
#[derive(Clone, Copy, Debug)]
pub struct ValueColumn<'a> {
    ids: Option<Integers<'a>>,
    column: Column<'a>,
}

impl<'a> ValueColumn<'a> {
    /// Takes the next sections. Without a `storage`, the blob says how the values are stored.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, storage: Option<Storage>) -> Result<Self, Error> {
        match storage {
            Some(storage) => Self::open_as(frame, subject, ValueStorage::Declared(storage)),
            None => Self::open_as(frame, subject, ValueStorage::Any),
        }
    }

    #[inline(always)]
    const fn open_as(frame: &mut Frame<'a>, subject: Subject, expected: ValueStorage) -> Result<Self, Error> {
        let ids = attempt!(Integers::open_if_present(frame, subject, Encoding::Ids));
        let storage = match expected {
            ValueStorage::Declared(storage) => storage,
            _ if frame.next_is(subject, Encoding::Integers) => Storage::Integers,
            ValueStorage::Any if PackedStrings::is_next(frame, subject) => Storage::Packed,
            _ => Storage::Strings,
        };
        Ok(Self { ids, column: attempt!(Column::open(frame, subject, storage)) })
    }

    /// Takes the sections of a table's values, if the caller expects any.
    #[inline(always)]
    pub const fn open_expected(frame: &mut Frame<'a>, expected: ValueStorage) -> Result<Option<Self>, Error> {
        match expected {
            ValueStorage::Absent => Ok(None),
            _ => Ok(Some(attempt!(Self::open_as(frame, Subject::VALUES, expected)))),
        }
    }

    #[inline(always)]
    fn id(&self, row: u32) -> Option<u32> {
        match &self.ids {
            Some(ids) => ids.get32(row),
            None => Some(row),
        }
    }

    /// Whether values are stored as integers.
    #[inline(always)]
    pub const fn is_integer(&self) -> bool {
        matches!(self.column, Column::Integers(_))
    }

    /// A row's value, if values are stored as integers.
    #[inline(always)]
    pub fn integer(&self, row: u32) -> Option<u64> {
        self.column.integer(self.id(row)?)
    }

    /// A row's value, if values are stored as plain strings.
    #[inline(always)]
    pub fn string(&self, row: u32) -> Option<&'a [u8]> {
        self.column.string(self.id(row)?)
    }

    /// The distinct or the per-row strings, if they are packed.
    #[inline(always)]
    pub const fn packed(&self) -> Option<&PackedStrings<'a>> {
        self.column.packed()
    }

    /// A row's value, if values are stored as packed strings.
    #[inline(always)]
    pub fn packed_string(&self, row: u32) -> Option<Text<'a>> {
        self.packed()?.get(self.id(row)?)
    }

    /// A row's value, if values are stored as strings of either kind.
    #[inline]
    pub fn text(&self, row: u32) -> Option<Text<'a>> {
        self.column.text(self.id(row)?)
    }

    /// Whether a row's value is stored as these bytes, in a string of either kind.
    #[inline]
    pub fn is_string(&self, row: u32, bytes: &[u8]) -> bool {
        match self.packed() {
            Some(packed) => self.id(row).is_some_and(|id| packed.equals(id, bytes, false)),
            None => self.string(row) == Some(bytes),
        }
    }
}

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
/// | [`Compressed<T>`](crate::Compressed) | packed text | a [`Text`] in place of each string |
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
    /// Recorded in the blob, which then opens with no other.
    const TYPE: TypeTag;
    #[doc(hidden)]
    const STORAGE: Storage;
    #[doc(hidden)]
    fn read(values: &ValueColumn<'a>, row: u32) -> Option<Self::Output>;
}

macro_rules! values {
    ($storage:ident, $getter:ident: $([$($generics:tt)*] $type:ty as $output:ty, |$stored:ident| $read:expr;)*) => {$(
        impl<$($generics)*> sealed::Sealed for $type {}

        impl<'a, $($generics)*> Value<'a> for $type {
            type Output = $output;
            const TYPE: TypeTag = <$type as Shape>::TAG;
            const STORAGE: Storage = Storage::$storage;

            #[inline(always)]
            fn read(values: &ValueColumn<'a>, row: u32) -> Option<$output> {
                let $stored = values.$getter(row)?;
                $read
            }
        }
    )*};
}

/// As with keys, a signed integer is stored as its distance from the least one.
macro_rules! integers {
    ($($type:ident)*) => {
        values! { Integers, integer: $([] $type as $type, |bits| Some(bits as $type ^ $type::MIN);)* }
    };
}

integers!(u8 u16 u32 u64 i8 i16 i32 i64);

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
/// target whose byte order is not the host's then refuses the table with [`Error::WrongValueType`].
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
    fn read(values: &ValueColumn<'a>, row: u32) -> Option<&'a T> {
        T::ref_from_bytes(values.string(row)?).ok()
    }
}

/// Declares values of any serde type, which lookups decode with postcard.
///
/// `T` may borrow `&str` and `&[u8]` from the blob, or fill heapless collections. A value that overflows one is
/// [`Error::Decode`], and so is never taken for an absent key. On the host, wrap each value in it to build such a table.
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
    type Output = Result<T, Error>;
    const TYPE: TypeTag = postcard_of(T::TAG);
    const STORAGE: Storage = Storage::Strings;

    #[inline]
    fn read(values: &ValueColumn<'a>, row: u32) -> Option<Self::Output> {
        Some(match postcard::take_from_bytes(values.string(row)?) {
            Ok((value, [])) => Ok(value),
            _ => Err(Error::Decode),
        })
    }
}
