//! serde's traits for a text. To any ordinary format it is a string that borrows from the input.
//!
//! The decoder of packed rows cannot pass a text through serde's data model as it is. So a text asks for a newtype with a
//! name of its own, and that decoder answers with a map whose one entry holds the text's fields.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::ser::{Serialize, SerializeSeq, Serializer};

use super::Text;

pub(crate) const TEXT_NAME: &str = "$morphishash::Text";

struct TextVisitor<T: ?Sized>(PhantomData<T>);

impl<'de, T: AsRef<[u8]> + ?Sized + 'de> Visitor<'de> for TextVisitor<T>
where
    &'de T: Deserialize<'de>,
{
    type Value = Text<'de, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a borrowed string")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        Ok(Text::plain(T::as_ref(<&T>::deserialize(deserializer)?)))
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let entry = map.next_entry::<&[u8], [u32; 3]>()?;
        let (source, [length, code, skip]) = entry.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        Ok(Text { length: length as usize, code, skip: skip.try_into().ok(), ..Text::plain(source) })
    }
}

/// As with any type that borrows, mark a `Text` field with `#[serde(borrow)]`.
impl<'de: 'a, 'a, T: AsRef<[u8]> + ?Sized + 'de> Deserialize<'de> for Text<'a, T>
where
    &'de T: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TEXT_NAME, TextVisitor::<T>(PhantomData))
    }
}

impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Text<'_, [u8]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = serializer.serialize_seq(Some(self.len()))?;
        self.bytes().try_for_each(|byte| bytes.serialize_element(&byte))?;
        bytes.end()
    }
}
