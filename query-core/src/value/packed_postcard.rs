//! Decodes a postcard value from packed text.
//!
//! postcard's own deserializer borrows each string from one slice, so this one replaces it. It gives each string as a
//! [`Text`], and lets postcard decode each number from a copy of the next few bytes.

use postcard::{Error as Fault, Result as Decoded};
use serde::de::value::{BorrowedBytesDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};

use super::compressed::Compressed;
use super::compressed::packed_of;
use crate::column::Stored;
use crate::format::Storage;
use crate::text::Text;
use crate::text::serde::TEXT_NAME;
use crate::value::postcard_of;
use crate::{Error, Postcard, Shape, TypeTag, Value};

/// The longest string that can be read into a type that owns its bytes, such as a `heapless::String`.
const MAX_COPIED_BYTES: usize = 256;

impl<'a, T: Shape + de::Deserialize<'a>> Value<'a> for Compressed<Postcard<T>> {
    type Output = Result<T, Error>;
    const TYPE: TypeTag = packed_of(postcard_of(T::TAG));
    const STORAGE: Storage = Storage::Packed;

    #[inline]
    fn decode(stored: Stored<'a>) -> Option<Self::Output> {
        let mut decoder = Decoder(stored.packed()?.as_binary());
        Some(T::deserialize(&mut decoder).ok().filter(|_| decoder.0.is_empty()).ok_or(Error::Decode))
    }
}

/// Holds the bytes that are not decoded yet.
struct Decoder<'a>(Text<'a, [u8]>);

impl<'a> Decoder<'a> {
    /// Decodes a number, a `bool` or a `char`.
    fn scalar<T: DeserializeOwned>(&mut self) -> Decoded<T> {
        // A varint takes eight bits for every seven, and a `char` has a byte for its length.
        let mut buffer = [0; 19];
        let ahead = self.0.len().min(const { (size_of::<T>() * 8).div_ceil(7) });
        let copy = self.0.get(0..ahead).and_then(|ahead| ahead.copy_to(&mut buffer).ok());
        let (value, unused) = postcard::take_from_bytes(copy.ok_or(Fault::DeserializeUnexpectedEnd)?)?;
        self.take(ahead.wrapping_sub(unused.len()))?;
        Ok(value)
    }

    fn take(&mut self, length: usize) -> Decoded<Text<'a, [u8]>> {
        self.0.split_off(length).ok_or(Fault::DeserializeUnexpectedEnd)
    }

    fn length(&mut self) -> Decoded<usize> {
        Ok(self.scalar::<u32>()? as usize)
    }

    fn string(&mut self) -> Decoded<Text<'a, [u8]>> {
        let length = self.length()?;
        self.take(length)
    }
}

macro_rules! deserialize_scalars {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Decoded<V::Value> {
            visitor.$visit(self.scalar()?)
        }
    )*};
}

/// Defines methods that take these arguments before the visitor.
macro_rules! methods {
    (|$decoder:pat_param, $visitor:pat_param| $($method:ident($($name:tt: $type:ty),*) => $body:expr;)*) => {$(
        fn $method<V: Visitor<'a>>(self, $($name: $type,)* $visitor: V) -> Decoded<V::Value> {
            let $decoder = self;
            $body
        }
    )*};
}

impl<'a> de::Deserializer<'a> for &mut Decoder<'a> {
    type Error = Fault;

    fn is_human_readable(&self) -> bool {
        false
    }

    deserialize_scalars! {
        deserialize_bool visit_bool deserialize_char visit_char deserialize_f32 visit_f32 deserialize_f64 visit_f64
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32 deserialize_u64 visit_u64
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32 deserialize_i64 visit_i64
        deserialize_u128 visit_u128 deserialize_i128 visit_i128
    }

    methods! { |decoder, visitor|
        deserialize_str() => match decoder.string()?.cast::<str>().copy_to(&mut [0; MAX_COPIED_BYTES]) {
            Ok(copy) => visitor.visit_str(copy),
            Err(_) => Err(Fault::DeserializeBadEncoding),
        };
        deserialize_bytes() => match decoder.string()?.copy_to(&mut [0; MAX_COPIED_BYTES]) {
            Ok(copy) => visitor.visit_bytes(copy),
            Err(_) => Err(Fault::DeserializeBadEncoding),
        };
        deserialize_string() => decoder.deserialize_str(visitor);
        deserialize_byte_buf() => decoder.deserialize_bytes(visitor);
        deserialize_newtype_struct(name: &'static str) => match name {
            TEXT_NAME => visitor.visit_map(HandOver(decoder.string()?)),
            _ => visitor.visit_newtype_struct(decoder),
        };
        deserialize_option() => if decoder.scalar()? { visitor.visit_some(decoder) } else { visitor.visit_none() };
        deserialize_seq() => visitor.visit_seq(Items { left: decoder.length()?, decoder });
        deserialize_map() => visitor.visit_map(Items { left: decoder.length()?, decoder });
        deserialize_tuple(left: usize) => visitor.visit_seq(Items { left, decoder });
        deserialize_tuple_struct(_: &'static str, length: usize) => decoder.deserialize_tuple(length, visitor);
        deserialize_struct(_: &'static str, fields: &'static [&'static str]) =>
            decoder.deserialize_tuple(fields.len(), visitor);
        deserialize_enum(_: &'static str, _: &'static [&'static str]) => visitor.visit_enum(decoder);
    }

    methods! { |_, visitor|
        deserialize_unit() => visitor.visit_unit();
        deserialize_unit_struct(_: &'static str) => visitor.visit_unit();
    }

    methods! { |_, _|
        deserialize_any() => Err(Fault::WontImplement);
        deserialize_identifier() => Err(Fault::WontImplement);
        deserialize_ignored_any() => Err(Fault::WontImplement);
    }
}

/// The elements of a sequence, the fields of a struct, or the entries of a map.
struct Items<'d, 'a> {
    left: usize,
    decoder: &'d mut Decoder<'a>,
}

impl<'a> de::SeqAccess<'a> for Items<'_, 'a> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Decoded<Option<S::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        seed.deserialize(&mut *self.decoder).map(Some)
    }
}

impl<'a> de::MapAccess<'a> for Items<'_, 'a> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Decoded<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Decoded<S::Value> {
        seed.deserialize(&mut *self.decoder)
    }
}

impl<'a> de::EnumAccess<'a> for &mut Decoder<'a> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Decoded<(S::Value, Self)> {
        Ok((seed.deserialize(self.scalar::<u32>()?.into_deserializer())?, self))
    }
}

impl<'a> de::VariantAccess<'a> for &mut Decoder<'a> {
    type Error = Fault;

    fn unit_variant(self) -> Decoded<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Decoded<S::Value> {
        seed.deserialize(self)
    }

    methods! { |decoder, visitor|
        tuple_variant(left: usize) => visitor.visit_seq(Items { left, decoder });
        struct_variant(fields: &'static [&'static str]) => decoder.tuple_variant(fields.len(), visitor);
    }
}

/// The map that carries a text to its visitor: the source is the key, and the other fields make up the value.
struct HandOver<'a>(Text<'a, [u8]>);

impl<'a> de::MapAccess<'a> for HandOver<'a> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Decoded<Option<S::Value>> {
        seed.deserialize(BorrowedBytesDeserializer::new(self.0.source)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Decoded<S::Value> {
        let Text { length, code, skip, .. } = self.0;
        seed.deserialize(SeqDeserializer::new([length as u32, code, skip.map_or(u32::MAX, u32::from)].into_iter()))
    }
}
