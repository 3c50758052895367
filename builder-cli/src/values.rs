//! The host's side of [`morphishash::Value`].

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::{integer_of, postcard_of, record_of};
use morphishash::{Postcard, Record, Shape, TypeTag};
use zerocopy::{Immutable, IntoBytes, Unaligned};

use crate::cells::Cells;
use crate::{Error, ErrorKind};

/// A value that a table can store: any [`morphishash::Value`], a `String` for `&str`, a `Vec<u8>` for `&[u8]`, or a
/// reference to one of these.
pub trait ToValue: sealed::Store {}

impl<V: sealed::Store + ?Sized> ToValue for V {}

mod sealed {
    use morphishash::TypeTag;

    pub trait Store {
        const TYPE: TypeTag;
        const INTEGER: bool;

        fn integer(&self) -> u64 {
            0
        }

        fn append(&self, _bytes: &mut Vec<u8>) -> Result<(), postcard::Error> {
            Ok(())
        }
    }
}
use sealed::Store;

/// The values of a build, by row, and their type.
#[derive(Clone, Debug)]
pub(crate) struct Values {
    pub(crate) tag: TypeTag,
    pub(crate) cells: Cells,
}

impl Values {
    pub(crate) fn of<V: ToValue + ?Sized>() -> Self {
        Self { tag: V::TYPE, cells: Cells::new(V::INTEGER) }
    }

    /// Adds a value of the type that this was made for.
    pub(crate) fn push<V: ToValue + ?Sized>(&mut self, value: &V) -> Result<(), Error> {
        match &mut self.cells {
            Cells::Integers(integers) => integers.push(value.integer()),
            Cells::Strings(pool) => pool.push_with(|bytes| value.append(bytes)).map_err(|cause| {
                let (item, remedy) = (pool.len() - 1, "use a type that postcard supports");
                Error::new(ErrorKind::Input, format!("the value of item {item} does not encode ({cause}): {remedy}"))
            })?,
        }
        Ok(())
    }
}

macro_rules! integers {
    ($($($type:ty),+ => |$value:ident| $bits:expr;)*) => {$($(
        impl Store for $type {
            const TYPE: TypeTag = <$type as Shape>::TAG;
            const INTEGER: bool = true;

            fn integer(&self) -> u64 {
                let $value = self;
                $bits
            }
        }
    )+)*};
}

integers! {
    u8, u16, u32, u64, i8, i16, i32, i64, bool, char, Ipv4Addr => |value| integer_of(value);
    f32 => |value| value.to_bits().into();
    f64 => |value| value.to_bits();
}

macro_rules! strings {
    ($([$($generics:tt)*] $type:ty, $tag:expr => |$value:ident, $bytes:ident| $append:expr;)*) => {$(
        impl<$($generics)*> Store for $type {
            const TYPE: TypeTag = $tag;
            const INTEGER: bool = false;

            fn append(&self, $bytes: &mut Vec<u8>) -> Result<(), postcard::Error> {
                let $value = self;
                $append;
                Ok(())
            }
        }
    )*};
}

strings! {
    [] str, Self::TAG => |value, bytes| bytes.extend(value.as_bytes());
    [] String, Self::TAG => |value, bytes| bytes.extend(value.as_bytes());
    [] [u8], Self::TAG => |value, bytes| bytes.extend(value);
    [] Vec<u8>, Self::TAG => |value, bytes| bytes.extend(value);
    [const N: usize] [u8; N], Self::TAG => |value, bytes| bytes.extend(value);
    [] u128, Self::TAG => |value, bytes| bytes.extend(value.to_le_bytes());
    [] i128, Self::TAG => |value, bytes| bytes.extend(value.to_le_bytes());
    [] Ipv6Addr, Self::TAG => |value, bytes| bytes.extend(value.octets());
    [] IpAddr, Self::TAG => |value, bytes| match value {
        IpAddr::V4(address) => bytes.extend(address.octets()),
        IpAddr::V6(address) => bytes.extend(address.octets()),
    };
    [T: Shape + IntoBytes + Immutable + Unaligned] Record<T>, record_of(T::TAG) =>
        |value, bytes| bytes.extend(value.0.as_bytes());
    [T: Shape + serde::Serialize] Postcard<T>, postcard_of(T::TAG) =>
        |value, bytes| bytes.extend(postcard::to_allocvec(&value.0)?);
}

impl<V: Store + ?Sized> Store for &V {
    const TYPE: TypeTag = V::TYPE;
    const INTEGER: bool = V::INTEGER;

    fn integer(&self) -> u64 {
        V::integer(self)
    }

    fn append(&self, bytes: &mut Vec<u8>) -> Result<(), postcard::Error> {
        V::append(self, bytes)
    }
}
