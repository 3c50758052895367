//! How firmware declares that a table's keys or values are packed.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::Value;
use crate::column::Stored;
use crate::format::Storage;
use crate::{Shape, Text, TypeTag};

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

impl<T> crate::value::sealed::Sealed for Compressed<T> {}

macro_rules! packed_strings {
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

packed_strings!(str, [u8]);
