//! The key types that come with the crate.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::{Key, KeyParts, KeyReader, KeySize, KeyWriter, StringKey};
use crate::sealed::Sealed;
use crate::{Shape, TypeTag};

macro_rules! keys {
    ($(
        [$($generics:tt)*] $type:ty as $borrowed:ty, $size:expr,
        |$key:ident, $out:ident| $write:expr, |$input:ident| $read:expr;
    )*) => {$(
        impl<$($generics)*> KeyParts for $type {
            #[inline(always)]
            fn write(&self, $out: &mut impl KeyWriter) {
                let $key = self;
                if matches!($size, KeySize::String) || !$out.show_part($key) {
                    $write
                }
            }
        }

        impl<$($generics)*> Key for $type {
            type Ref<'k> = $borrowed;
            const TYPE: TypeTag = <$type as Shape>::TAG;
            const SIZE: KeySize = $size;

            #[inline(always)]
            fn read<'k>($input: &mut KeyReader<'k>) -> Option<Self::Ref<'k>> {
                $read
            }
        }
    )*};
}

macro_rules! integer_keys {
    ($($type:ident $unsigned:ident)*) => {
        keys! {$(
            [] $type as $type, KeySize::Fixed(size_of::<$type>()),
            |key, out| out.integer((*key ^ $type::MIN) as $unsigned as u64, size_of::<$type>()),
            |input| Some(input.integer(size_of::<$type>())? as $type ^ $type::MIN);
        )*}
    };
}

for_each_integer!(integer_keys);

keys! {
    [] str as &'k str, KeySize::String,
    |key, out| out.string(key.as_bytes()), |input| core::str::from_utf8(input.string()?).ok();

    [] [u8] as &'k [u8], KeySize::String, |key, out| out.string(key), |input| input.string();

    // An empty array does not count as a part, so it may stand beside the one string of a key in the string form.
    [const N: usize] [u8; N] as [u8; N], KeySize::Fixed(N),
    |key, out| out.array(key), |input| if N == 0 { Some([0; N]) } else { input.array() };

    [] u128 as u128, KeySize::Fixed(16),
    |key, out| out.array(&key.to_be_bytes()), |input| input.array().map(u128::from_be_bytes);

    [] i128 as i128, KeySize::Fixed(16),
    |key, out| out.array(&(key ^ i128::MIN).to_be_bytes()), |input| Some(i128::from_be_bytes(input.array()?) ^ i128::MIN);

    [] bool as bool, u8::SIZE, |key, out| u8::from(*key).write(out), |input| Some(u8::read(input)? != 0);

    [] char as char, u32::SIZE, |key, out| u32::from(*key).write(out), |input| char::from_u32(u32::read(input)?);

    [] Ipv4Addr as Ipv4Addr, u32::SIZE, |key, out| key.to_bits().write(out), |input| u32::read(input).map(Ipv4Addr::from_bits);

    [] Ipv6Addr as Ipv6Addr, KeySize::Fixed(16), |key, out| out.array(&key.octets()), |input| input.array().map(Ipv6Addr::from);

    [] IpAddr as IpAddr, KeySize::Variable,
    |key, out| match key {
        IpAddr::V4(address) => (4_u8, address).write(out),
        IpAddr::V6(address) => (6_u8, address).write(out),
    },
    |input| match u8::read(input)? {
        4 => Ipv4Addr::read(input).map(IpAddr::V4),
        6 => Ipv6Addr::read(input).map(IpAddr::V6),
        _ => None,
    };
}

#[cfg(feature = "alloc")]
keys! {
    [] alloc::string::String as &'k str, KeySize::String, |key, out| key.as_str().write(out), |input| str::read(input);

    [] alloc::vec::Vec<u8> as &'k [u8], KeySize::String, |key, out| out.string(key), |input| input.string();
}

impl Sealed for &str {}
impl StringKey for &str {}
impl Sealed for &[u8] {}
impl StringKey for &[u8] {}

impl<K: KeyParts + ?Sized> KeyParts for &K {
    #[inline(always)]
    fn write(&self, out: &mut impl KeyWriter) {
        K::write(self, out);
    }
}

impl<K: Key + ?Sized> Key for &K {
    type Ref<'k> = K::Ref<'k>;
    const TYPE: TypeTag = K::TYPE;
    const SIZE: KeySize = K::SIZE;
    const IGNORE_CASE: bool = K::IGNORE_CASE;

    #[inline(always)]
    fn read<'k>(input: &mut KeyReader<'k>) -> Option<Self::Ref<'k>> {
        K::read(input)
    }
}

macro_rules! tuple_key {
    ($($part:ident $place:tt)*) => {
        impl<$($part: KeyParts),*> KeyParts for ($($part,)*) {
            #[inline(always)]
            fn write(&self, out: &mut impl KeyWriter) {
                $(self.$place.write(out);)*
            }
        }

        impl<$($part: Key),*> Key for ($($part,)*) {
            type Ref<'k> = ($($part::Ref<'k>,)*);
            const TYPE: TypeTag = {
                assert!($(!$part::IGNORE_CASE)&&*, "put `IgnoreCase` around the whole tuple");
                TypeTag::named("tuple")$(.then($part::TYPE))*
            };
            const SIZE: KeySize = KeySize::Fixed(0)$(.then($part::SIZE))*;

            #[inline(always)]
            fn read<'k>(input: &mut KeyReader<'k>) -> Option<Self::Ref<'k>> {
                Some(($($part::read(input)?,)*))
            }
        }
    };
}

for_each_tuple!(tuple_key);
