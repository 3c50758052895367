//! How firmware declares that a table's keys or values are packed.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::Text;
use crate::column::{Storage, Stored};
use crate::key::format::KeyFormat;
use crate::table::raw::RawTable;
use crate::{IgnoreCase, Key, KeyParts, Shape, StringKey, TypeTag, Value};

/// Declares the text of a table that was built with `--compress` or `Builder::compress`. Wrap each of these types in it:
///
/// | declaration | a lookup takes | a lookup or an iterator gives |
/// |---|---|---|
/// | stored keys: `Compressed<&str>`, `Compressed<IgnoreCase<&str>>` | `&str` | [`Text`] |
/// | values: `Compressed<&str>` | | [`Text`] |
/// | values: `Compressed<(u16, &str)>` and other tuples with strings | | `(u16, Text)` |
/// | values: `Compressed<Postcard<T>>` | | `Result<T, Error>`, where `T` has [`Text`] fields in place of `&str` |
///
/// `&[u8]` works like `&str`, and gives a `Text<[u8]>`. Only a table that is declared this way links the code for it.
///
/// ```
/// use morphishash::{Compressed, Map};
///
/// let rows = [("ENOENT", "No such file or directory"), ("ENODEV", "No such device")];
/// let blob = morphishash_builder::Builder::new().compress(true).map(rows)?;
///
/// let errors: Map<Compressed<&str>, Compressed<&str>> = Map::open(blob.as_bytes())?;
/// assert_eq!(errors.get("ENODEV").unwrap(), "No such device");
/// assert_eq!(errors.longest_value(), 25);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Compressed<T>(Infallible, PhantomData<T>);

/// The tag of packed values of a type with this tag.
pub const fn packed_of(tag: TypeTag) -> TypeTag {
    TypeTag::named("packed").then(tag)
}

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
    fn stored_key<'a>(table: &RawTable<'a>, row: u32) -> Option<Self::Stored<'a>>;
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
    fn stored_key<'a>(table: &RawTable<'a>, row: u32) -> Option<Self::Stored<'a>> {
        table.key_as::<K>(row)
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
    fn stored_key<'a>(table: &RawTable<'a>, row: u32) -> Option<Self::Stored<'a>> {
        Some(table.checks()?.packed()?.get(row)?.cast())
    }
}

impl<T> crate::value::sealed::Sealed for Compressed<T> {}

macro_rules! strings {
    ($($contents:ty),*) => {$(
        impl<'a> Value<'a> for Compressed<&$contents> {
            type Output = Text<'a, $contents>;
            const TYPE: TypeTag = packed_of(<$contents>::TAG);
            const STORAGE: Storage = Storage::Packed;

            #[inline(always)]
            fn decode(stored: Stored<'a>) -> Option<Self::Output> {
                Some(stored.packed()?.cast())
            }
        }
    )*};
}

strings!(str, [u8]);

/// A text has the tag of the string that it stands for, so that a struct with a `Text` matches one with a `String`.
impl<T: Shape + ?Sized> Shape for Text<'_, T> {
    const TAG: TypeTag = T::TAG;
}
