//! The host's side of [`morphishash::Value`].

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::{Storage, integer_of, record_of};
use morphishash::{Record, Shape, TypeTag};
use zerocopy::{Immutable, IntoBytes, Unaligned};

use crate::Error;
use crate::cells::Cells;

/// A value that a table can store: any [`morphishash::Value`], a `String` for `&str`, a `Vec<u8>` for `&[u8]`, or a
/// reference to one of these.
pub trait ToValue: sealed::Store {}

impl<V: sealed::Store + ?Sized> ToValue for V {}

mod sealed {
    use morphishash::TypeTag;
    use morphishash::raw::Storage;

    pub trait Store {
        const TYPE: TypeTag;
        const STORAGE: Storage;

        fn integer(&self) -> u64 {
            0
        }

        fn append(&self, _bytes: &mut Vec<u8>) -> Result<(), String> {
            Ok(())
        }
    }
}
use sealed::Store;

/// The values of a build, by row, and their type.
#[derive(Clone, Debug)]
pub struct Values {
    /// The tag of their type.
    pub tag: TypeTag,
    /// The values, in the form that a blob stores.
    pub cells: Cells,
}

impl Values {
    /// Separates the keys of some entries from their values.
    ///
    /// # Errors
    ///
    /// If postcard cannot encode a value.
    pub fn split<K, V: ToValue>(entries: impl IntoIterator<Item = (K, V)>) -> Result<(Vec<K>, Self), Error> {
        let (mut keys, mut cells) = (Vec::new(), Cells::new(V::STORAGE));
        for (key, value) in entries {
            match &mut cells {
                Cells::Integers(integers) => integers.push(value.integer()),
                Cells::Strings(pool) => pool
                    .push_with(|bytes| value.append(bytes))
                    .map_err(|cause| Error::Unencodable { row: keys.len(), cause })?,
            }
            keys.push(key);
        }
        Ok((keys, Self { tag: V::TYPE, cells }))
    }

    /// Whether two rows have the same value.
    #[inline]
    pub fn agree(&self, a: usize, b: usize) -> bool {
        self.cells.get(a) == self.cells.get(b)
    }
}

macro_rules! integers {
    ($($($type:ty),+ => |$value:ident| $bits:expr;)*) => {$($(
        impl Store for $type {
            const TYPE: TypeTag = <$type as Shape>::TAG;
            const STORAGE: Storage = Storage::Integers;

            #[inline]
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
            const STORAGE: Storage = Storage::Strings;

            #[inline]
            fn append(&self, $bytes: &mut Vec<u8>) -> Result<(), String> {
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
}

#[cfg(feature = "postcard")]
strings! {
    [T: Shape + serde::Serialize] morphishash::Postcard<T>, morphishash::raw::postcard_of(T::TAG) =>
        |value, bytes| bytes.extend(postcard::to_allocvec(&value.0).map_err(|cause| cause.to_string())?);
}

impl<V: Store + ?Sized> Store for &V {
    const TYPE: TypeTag = V::TYPE;
    const STORAGE: Storage = V::STORAGE;

    fn integer(&self) -> u64 {
        V::integer(self)
    }

    fn append(&self, bytes: &mut Vec<u8>) -> Result<(), String> {
        V::append(self, bytes)
    }
}
