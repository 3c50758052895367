//! The form in which a constant table takes its keys.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::{IgnoreCase, Key, KeyParts};

/// A [`Key`] of a [`ConstMap`](crate::ConstMap) or a [`ConstSet`](crate::ConstSet), whose lookups take a reference.
///
/// The built-in keys implement it, and so does `#[derive(Key)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the key of a `ConstMap` or a `ConstSet`",
    note = "keys are `&str`, `&[u8]`, `[u8; N]`, `u8` to `u128`, `i8` to `i128`, `bool`, `char`, IP addresses, tuples of \
            2 to 8 keys, and types that derive `Key`",
    note = "to ignore letter case, declare `IgnoreCase<&str>`"
)]
pub trait ConstKey: Key {
    /// What a lookup takes a reference to: `str` for `&str`, `[u8]` for `&[u8]`, and otherwise the key itself.
    type Borrowed<'k>: KeyParts + ?Sized;
}

impl ConstKey for &str {
    type Borrowed<'k> = str;
}

impl ConstKey for &[u8] {
    type Borrowed<'k> = [u8];
}

impl<K: ConstKey> ConstKey for IgnoreCase<K> {
    type Borrowed<'k> = K::Borrowed<'k>;
}

macro_rules! borrowed_whole {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        impl<$($generics)*> ConstKey for $type {
            type Borrowed<'k> = <Self as Key>::Ref<'k>;
        }
    )*};
}

macro_rules! borrowed_tuple {
    ($($part:ident $place:tt)*) => {
        borrowed_whole!([$($part: Key),*] ($($part,)*));
    };
}

borrowed_whole! {
    [] u8, [] u16, [] u32, [] u64, [] u128, [] i8, [] i16, [] i32, [] i64, [] i128, [] bool, [] char,
    [const N: usize] [u8; N], [] Ipv4Addr, [] Ipv6Addr, [] IpAddr,
}
for_each_tuple!(borrowed_tuple);
