//! What can be a key. A key is a run of integers and strings, the same on every target.

mod borrowed;
mod builtin;
pub(crate) mod case;
pub(crate) mod compare;
pub(crate) mod format;
pub(crate) mod reader;

use core::fmt::Debug;
use core::marker::PhantomData;

pub use borrowed::ConstKey;
pub use reader::KeyReader;

use crate::TypeTag;
use crate::sealed::Sealed;

/// Takes the parts of a key, to hash, compare or store them.
pub trait KeyWriter: Sealed {
    /// Takes the low `size` bytes of `value`; `size` is 1 to 8.
    fn integer(&mut self, value: u64, size: usize);

    /// Takes a part whose length varies from key to key.
    fn string(&mut self, bytes: &[u8]);

    /// Takes bytes whose number is the same in every key.
    #[inline(always)]
    fn array(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.integer(byte.into(), 1);
        }
    }

    /// Offers a part before it is written. The writer that prints keys takes it and returns true, and the others do not.
    #[doc(hidden)]
    #[inline]
    fn show_part(&mut self, _part: &(impl Debug + ?Sized)) -> bool {
        false
    }

    /// The same for the variant of an enum.
    #[doc(hidden)]
    #[inline]
    fn show_variant(&mut self, _name: impl FnOnce() -> &'static str) -> bool {
        false
    }
}

/// A value that can be written as the parts of a key: the half of [`Key`] that a lookup needs.
pub trait KeyParts {
    /// Writes the parts in order. Equal keys must write equal parts, and unequal keys unequal ones.
    fn write(&self, out: &mut impl KeyWriter);
}

/// What [`KeyParts::write`] writes for every key of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeySize {
    /// Integers and arrays of this many bytes in all. Up to 8 bytes are hashed and stored as one integer.
    Fixed(usize),
    /// One string and nothing else.
    String,
    /// Anything else.
    Variable,
}

impl KeySize {
    /// The size of a key made of this one and then `next`.
    #[must_use]
    pub const fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Fixed(0), only) | (only, Self::Fixed(0)) => only,
            (Self::Fixed(first), Self::Fixed(second)) => Self::Fixed(first.saturating_add(second)),
            _ => Self::Variable,
        }
    }
}

/// A type that a table can have as its keys.
///
/// Strings, byte strings, fixed-width integers, `bool`, `char`, byte arrays, IP addresses and tuples of these are keys.
/// `usize` is not, as its width depends on the target. For your own structs and field-less enums, derive it with the
/// `derive` feature, or write it:
///
/// ```
/// use morphishash::{Key, KeyParts, KeyReader, KeySize, KeyWriter, TypeTag};
///
/// struct Register(u16);
///
/// impl KeyParts for Register {
///     fn write(&self, out: &mut impl KeyWriter) {
///         self.0.write(out);
///     }
/// }
///
/// impl Key for Register {
///     type Ref<'k> = Self;
///     const TYPE: TypeTag = TypeTag::named("Register").then(u16::TYPE);
///     const SIZE: KeySize = u16::SIZE;
///
///     fn read(input: &mut KeyReader<'_>) -> Option<Self> {
///         u16::read(input).map(Self)
///     }
/// }
///
/// let blob = morphishash_builder::Builder::new().map([(Register(0x40), "status")]).unwrap();
/// let names = morphishash::Map::<Register, &str>::open(blob.as_bytes()).unwrap();
/// assert_eq!(names.get(Register(0x40)), Some("status"));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the key of a table",
    note = "keys are strings, byte strings, byte arrays, `u8` to `u128`, `i8` to `i128`, `bool`, `char`, IP addresses, \
            tuples of 2 to 8 keys, and types that derive `morphishash::Key`",
    note = "convert any other number to one of those integers, as with `to_bits` or `u32::try_from`"
)]
pub trait Key: KeyParts {
    /// The key as lookups take it and as iteration gives it: this type, borrowing for `'k`.
    type Ref<'k>: KeyParts;
    /// The tag that the blob records, so that it does not open as another type.
    const TYPE: TypeTag;
    /// What [`KeyParts::write`] writes.
    const SIZE: KeySize;
    #[doc(hidden)]
    const IGNORE_CASE: bool = false;

    /// Reads back what [`KeyParts::write`] wrote; `None` if the parts are not a valid key, as in a damaged blob.
    fn read<'k>(input: &mut KeyReader<'k>) -> Option<Self::Ref<'k>>;
}

/// A key that is one string, and so can be looked up in parts.
pub trait StringKey: Key + Sealed {}

/// Declares that a table was built to ignore ASCII letter case in the strings of its keys, as in
/// `Map<IgnoreCase<&str>, u8>`. Lookups take a plain `K`, and stored keys keep their spelling.
#[derive(Debug)]
pub struct IgnoreCase<K>(core::convert::Infallible, PhantomData<K>);

impl<K> KeyParts for IgnoreCase<K> {
    fn write(&self, _: &mut impl KeyWriter) {
        match self.0 {}
    }
}

impl<K: Key> Key for IgnoreCase<K> {
    type Ref<'k> = K::Ref<'k>;
    const TYPE: TypeTag = format::ignoring_case(K::TYPE);
    const SIZE: KeySize = K::SIZE;
    const IGNORE_CASE: bool = true;

    #[inline(always)]
    fn read<'k>(input: &mut KeyReader<'k>) -> Option<Self::Ref<'k>> {
        K::read(input)
    }
}

impl<K> Sealed for IgnoreCase<K> {}
impl<K: StringKey> StringKey for IgnoreCase<K> {}
