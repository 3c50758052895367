//! The host's side of [`Value`](crate::Value). It is in this crate so that `#[derive(Value)]` can implement it.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use crate::TypeTag;
use crate::format::Storage;

/// A value that a builder can store: any `morphishash::Value`, a `String` for a `&str`, a `Vec<u8>` for a `&[u8]`, or a
/// reference to one of these.
#[diagnostic::on_unimplemented(
    message = "a blob cannot store `{Self}` as a value",
    note = "values are numbers of a fixed width, `bool`, `char`, strings, byte arrays, IP addresses, tuples of these, and \
            field-less enums that derive `morphishash::Value`",
    note = "wrap a struct in `Record` or `Postcard`, or give any value as Rust source to `Builder::const_map`"
)]
pub trait ToValue {
    #[doc(hidden)]
    const STORED_TYPE: TypeTag;
    #[doc(hidden)]
    const STORED_AS: Storage;
    /// Whether a compressed table packs it.
    #[doc(hidden)]
    const HAS_TEXT: bool = false;

    /// The value, if it is stored as an integer.
    #[doc(hidden)]
    fn stored_integer(&self) -> u64 {
        0
    }

    /// Appends the value, if it is stored as a string. An error is the reason why it cannot be encoded.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn append_stored(&self, _bytes: &mut Vec<u8>) -> Result<(), String> {
        Ok(())
    }
}

#[cfg(feature = "alloc")]
mod builtin {
    use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

    use zerocopy::{Immutable, IntoBytes, Unaligned};

    use super::{Storage, String, ToValue, TypeTag, Vec};
    use crate::key::format::integer_of;
    use crate::value::record_of;
    use crate::{Record, Shape};

    macro_rules! stored_as_integers {
        ($($($type:ty),+ => |$value:ident| $bits:expr;)*) => {$($(
            impl ToValue for $type {
                const STORED_TYPE: TypeTag = Self::TAG;
                const STORED_AS: Storage = Storage::Integers;

                #[inline]
                fn stored_integer(&self) -> u64 {
                    let $value = self;
                    $bits
                }
            }
        )+)*};
    }

    stored_as_integers! {
        u8, u16, u32, u64, i8, i16, i32, i64, bool, char, Ipv4Addr => |value| integer_of(value);
        f32 => |value| value.to_bits().into();
        f64 => |value| value.to_bits();
    }

    macro_rules! stored_as_strings {
        (has_text = $has_text:literal: $([$($generics:tt)*] $type:ty, $tag:expr => |$value:ident, $bytes:ident| $append:expr;)*) => {$(
            impl<$($generics)*> ToValue for $type {
                const STORED_TYPE: TypeTag = $tag;
                const STORED_AS: Storage = Storage::Strings;
                const HAS_TEXT: bool = $has_text;

                #[inline]
                fn append_stored(&self, $bytes: &mut Vec<u8>) -> Result<(), String> {
                    let $value = self;
                    $append;
                    Ok(())
                }
            }
        )*};
    }

    stored_as_strings! { has_text = true:
        [] str, Self::TAG => |value, bytes| bytes.extend(value.as_bytes());
        [] String, Self::TAG => |value, bytes| bytes.extend(value.as_bytes());
        [] [u8], Self::TAG => |value, bytes| bytes.extend(value);
        [] Vec<u8>, Self::TAG => |value, bytes| bytes.extend(value);
    }

    stored_as_strings! { has_text = false:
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
    stored_as_strings! { has_text = true:
        [T: Shape + serde::Serialize] crate::Postcard<T>, crate::value::postcard_of(T::TAG) => |value, bytes| {
            bytes.extend(postcard::to_extend(&value.0, Vec::new()).map_err(|cause| alloc::format!("{cause}"))?);
        };
    }

    impl<V: ToValue + ?Sized> ToValue for &V {
        const STORED_TYPE: TypeTag = V::STORED_TYPE;
        const STORED_AS: Storage = V::STORED_AS;
        const HAS_TEXT: bool = V::HAS_TEXT;

        fn stored_integer(&self) -> u64 {
            V::stored_integer(self)
        }

        fn append_stored(&self, bytes: &mut Vec<u8>) -> Result<(), String> {
            V::append_stored(self, bytes)
        }
    }
}
