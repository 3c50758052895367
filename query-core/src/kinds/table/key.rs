//! How a map or a set declares its keys.

use crate::column::Stored;
use crate::key::format::KeyFormat;
use crate::{Compressed, IgnoreCase, Key, KeyParts, StringKey, Text};

/// How a [`Map`](crate::Map) or a [`Set`](crate::Set) declares its keys: as any [`Key`], or as a [`Compressed`] string.
pub trait TableKey: sealed::Sealed {
    /// The key as lookups take it.
    type Ref<'k>: KeyParts;
    /// The key as iteration over a blob of lifetime `'a` gives it.
    type Stored<'a>;
    /// The type without `Compressed`.
    type Plain: Key;
    #[doc(hidden)]
    const KEY_FORMAT: KeyFormat;
    #[doc(hidden)]
    fn decode_key<'a>(stored: Stored<'a>) -> Option<Self::Stored<'a>>;
}

mod sealed {
    pub trait Sealed {}

    pub trait Contents {
        /// `str` or `[u8]`.
        type Unsized: ?Sized + 'static;
    }
}

impl<K: Key> sealed::Sealed for K {}

impl<K: Key> TableKey for K {
    type Ref<'k> = <K as Key>::Ref<'k>;
    type Stored<'a> = <K as Key>::Ref<'a>;
    type Plain = K;
    const KEY_FORMAT: KeyFormat = KeyFormat::of::<K>();

    #[inline(always)]
    fn decode_key<'a>(stored: Stored<'a>) -> Option<Self::Stored<'a>> {
        K::read(&mut stored.key_reader(Self::KEY_FORMAT)?)
    }
}

impl sealed::Contents for &str {
    type Unsized = str;
}

impl sealed::Contents for &[u8] {
    type Unsized = [u8];
}

impl<K: sealed::Contents> sealed::Contents for IgnoreCase<K> {
    type Unsized = K::Unsized;
}

impl<K> sealed::Sealed for Compressed<K> {}

impl<K: StringKey + sealed::Contents> TableKey for Compressed<K> {
    type Ref<'k> = <K as Key>::Ref<'k>;
    type Stored<'a> = Text<'a, K::Unsized>;
    type Plain = K;
    const KEY_FORMAT: KeyFormat = KeyFormat::of::<K>().packed();

    #[inline]
    fn decode_key<'a>(stored: Stored<'a>) -> Option<Self::Stored<'a>> {
        Some(stored.packed()?.cast())
    }
}
