//! Tuples and field-less enums as values. They are stored in the forms of keys: as one integer if they fit in 8 bytes, and
//! otherwise as a string of their parts.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::column::Stored;
use crate::format::Storage;
use crate::key::format::KeyFormat;
use crate::value::sealed::Sealed;
use crate::{Key, KeyParts, KeyReader, KeySize, KeyWriter, Shape, TypeTag, Value};

/// A type that can be a field of a tuple that a table has as its [`Value`].
///
/// Numbers, `bool`, `char`, strings, byte strings, byte arrays, IP addresses, tuples of these, and enums that derive
/// `Value` all can. On the host, a `String` stands for a `&str` and a `Vec<u8>` for a `&[u8]`.
///
/// ```
/// let blob = morphishash_builder::Builder::new().map([("uart0", (115_200_u32, "8N1", 3.3_f32))])?;
///
/// let ports = morphishash::Map::<&str, (u32, &str, f32)>::open(blob.as_bytes())?;
/// assert_eq!(ports.get("uart0"), Some((115_200, "8N1", 3.3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of a table's value",
    note = "fields are numbers of a fixed width, `bool`, `char`, strings, byte arrays, IP addresses, tuples, and \
            field-less enums that derive `morphishash::Value`"
)]
// The items' names differ from those of `Key`, so that `u16::SIZE` is not ambiguous where both traits are in scope.
pub trait PlainValue {
    /// What a lookup in a blob of lifetime `'a` gives.
    type Field<'a>;
    #[doc(hidden)]
    const FIELD_TYPE: TypeTag;
    #[doc(hidden)]
    const FIELD_SIZE: KeySize;
    #[doc(hidden)]
    fn write_field(&self, out: &mut impl KeyWriter);
    #[doc(hidden)]
    fn read_field<'a>(input: &mut KeyReader<'a>) -> Option<Self::Field<'a>>;
}

/// A value as the parts of a key, to store it.
#[derive(Debug)]
pub struct AsParts<'v, V>(pub &'v V);

impl<V: PlainValue> KeyParts for AsParts<'_, V> {
    #[inline]
    fn write(&self, out: &mut impl KeyWriter) {
        self.0.write_field(out);
    }
}

/// A reader over the fields of a value, which have this size together.
#[inline(always)]
pub fn fields_of(stored: Stored<'_>, size: KeySize) -> Option<KeyReader<'_>> {
    stored.key_reader(KeyFormat::new(size, false))
}

macro_rules! keys_as_fields {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        impl<$($generics)*> PlainValue for $type {
            type Field<'a> = <Self as Key>::Ref<'a>;
            const FIELD_TYPE: TypeTag = <Self as Key>::TYPE;
            const FIELD_SIZE: KeySize = Self::SIZE;

            #[inline]
            fn write_field(&self, out: &mut impl KeyWriter) {
                self.write(out);
            }

            #[inline(always)]
            fn read_field<'a>(input: &mut KeyReader<'a>) -> Option<Self::Field<'a>> {
                <Self as Key>::read(input)
            }
        }
    )*};
}

keys_as_fields! {
    [] u8, [] u16, [] u32, [] u64, [] u128, [] i8, [] i16, [] i32, [] i64, [] i128, [] bool, [] char, [] str, [] [u8],
    [const N: usize] [u8; N], [] Ipv4Addr, [] Ipv6Addr, [] IpAddr,
}

#[cfg(feature = "alloc")]
keys_as_fields!([] alloc::string::String, [] alloc::vec::Vec<u8>);

macro_rules! floats {
    ($($type:ident $bits:ident)*) => {$(
        impl PlainValue for $type {
            type Field<'a> = Self;
            const FIELD_TYPE: TypeTag = Self::TAG;
            const FIELD_SIZE: KeySize = $bits::SIZE;

            #[inline]
            fn write_field(&self, out: &mut impl KeyWriter) {
                self.to_bits().write(out);
            }

            #[inline(always)]
            fn read_field(input: &mut KeyReader<'_>) -> Option<Self> {
                $bits::read_field(input).map(Self::from_bits)
            }
        }
    )*};
}

floats!(f32 u32 f64 u64);

impl<V: PlainValue + ?Sized> PlainValue for &V {
    type Field<'a> = V::Field<'a>;
    const FIELD_TYPE: TypeTag = V::FIELD_TYPE;
    const FIELD_SIZE: KeySize = V::FIELD_SIZE;

    #[inline]
    fn write_field(&self, out: &mut impl KeyWriter) {
        V::write_field(self, out);
    }

    #[inline(always)]
    fn read_field<'a>(input: &mut KeyReader<'a>) -> Option<Self::Field<'a>> {
        V::read_field(input)
    }
}

macro_rules! tuple_value {
    ($($field:ident $place:tt)*) => {
        impl<$($field: PlainValue),*> PlainValue for ($($field,)*) {
            type Field<'a> = ($($field::Field<'a>,)*);
            const FIELD_TYPE: TypeTag = TypeTag::named("tuple")$(.then($field::FIELD_TYPE))*;
            const FIELD_SIZE: KeySize = KeySize::Fixed(0)$(.then($field::FIELD_SIZE))*;

            #[inline]
            fn write_field(&self, out: &mut impl KeyWriter) {
                $(self.$place.write_field(out);)*
            }

            #[inline(always)]
            fn read_field<'a>(input: &mut KeyReader<'a>) -> Option<Self::Field<'a>> {
                Some(($($field::read_field(input)?,)*))
            }
        }

        impl<$($field),*> Sealed for ($($field,)*) {}

        impl<'a, $($field: PlainValue),*> Value<'a> for ($($field,)*) {
            type Output = ($($field::Field<'a>,)*);
            const TYPE: TypeTag = Self::FIELD_TYPE;
            const STORAGE: Storage = KeyFormat::new(Self::FIELD_SIZE, false).storage();

            #[inline(always)]
            fn decode(stored: Stored<'a>) -> Option<Self::Output> {
                Self::read_field(&mut fields_of(stored, Self::FIELD_SIZE)?)
            }
        }

        #[cfg(feature = "alloc")]
        impl<$($field: PlainValue),*> crate::value::to_value::ToValue for ($($field,)*) {
            const STORED_TYPE: TypeTag = Self::FIELD_TYPE;
            const STORED_AS: Storage = <Self as Value<'static>>::STORAGE;
            const HAS_TEXT: bool = matches!(Self::FIELD_SIZE, KeySize::Variable);

            fn stored_integer(&self) -> u64 {
                crate::key::format::integer_of(&AsParts(self))
            }

            fn append_stored(&self, bytes: &mut alloc::vec::Vec<u8>) -> Result<(), alloc::string::String> {
                if KeyFormat::new(Self::FIELD_SIZE, false).is_string() {
                    crate::key::format::string_of(&AsParts(self), |string| bytes.extend(string));
                } else {
                    crate::key::format::parts_of(&AsParts(self), |byte, _| bytes.push(byte));
                }
                Ok(())
            }
        }
    };
}

for_each_tuple!(tuple_value);
