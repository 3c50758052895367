//! `Serialize` for the tables that store their keys. Maps and routes are maps, and sets and ranges are sequences.
//!
//! A table fails to serialize rather than leave out a row that is damaged or does not decode.

use serde::ser::{Error as _, Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::{
    Compressed, ConstKey, ConstMap, ConstSet, Error, Exact, Layout, Map, PlainValue, Prefix, RangeKey, RangeSet,
    Ranges, Record, Routes, Set, TableKey, Value,
};

mod sealed {
    /// A [`Value`](crate::Value) whose contents can be serialized.
    pub trait SerializeValue<'a>: crate::Value<'a> {
        fn serialize_output<S: serde::Serializer>(output: &Self::Output, serializer: S) -> Result<S::Ok, S::Error>;
    }
}
use sealed::SerializeValue;

/// Implements [`SerializeValue`] for values whose lookups cannot fail.
macro_rules! serialize_as_output {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<'a, $($generics)*> SerializeValue<'a> for $type
        where
            Self: Value<'a, Output: Serialize>,
        {
            fn serialize_output<S: Serializer>(output: &Self::Output, serializer: S) -> Result<S::Ok, S::Error> {
                output.serialize(serializer)
            }
        }
    )*};
}

serialize_as_output! {
    [V: PlainValue] V;
    [V: PlainValue] Compressed<V>;
    [T] Record<T>;
}

/// Implements [`SerializeValue`] for values whose lookups give a `Result<T, Error>`.
macro_rules! serialize_if_decoded {
    ($($type:ty),*) => {$(
        #[cfg(feature = "postcard")]
        impl<'a, T: Serialize> SerializeValue<'a> for $type
        where
            Self: Value<'a, Output = Result<T, Error>>,
        {
            fn serialize_output<S: Serializer>(output: &Result<T, Error>, serializer: S) -> Result<S::Ok, S::Error> {
                output.as_ref().map_err(S::Error::custom)?.serialize(serializer)
            }
        }
    )*};
}

serialize_if_decoded!(crate::Postcard<T>, Compressed<crate::Postcard<T>>);

/// What a lookup of a `V` gave.
struct Output<'a, V: Value<'a>>(V::Output);

impl<'a, V: SerializeValue<'a>> Serialize for Output<'a, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        V::serialize_output(&self.0, serializer)
    }
}

fn as_map<'a, V: SerializeValue<'a>, S: Serializer>(
    serializer: S,
    length: usize,
    mut entries: impl Iterator<Item = (impl Serialize, V::Output)>,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(length))?;
    for _ in 0..length {
        let (key, value) = entries.next().ok_or_else(|| S::Error::custom(Error::Damaged))?;
        map.serialize_entry(&key, &Output::<V>(value))?;
    }
    map.end()
}

fn as_sequence<S: Serializer>(
    serializer: S,
    length: usize,
    mut items: impl Iterator<Item: Serialize>,
) -> Result<S::Ok, S::Error> {
    let mut sequence = serializer.serialize_seq(Some(length))?;
    for _ in 0..length {
        sequence.serialize_element(&items.next().ok_or_else(|| S::Error::custom(Error::Damaged))?)?;
    }
    sequence.end()
}

impl<'a, K: TableKey<Stored<'a>: Serialize>, V: SerializeValue<'a>, L: Layout> Serialize for Map<'a, K, V, Exact, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_map::<V, S>(serializer, self.len(), self.iter())
    }
}

impl<'a, K: TableKey<Stored<'a>: Serialize>, L: Layout> Serialize for Set<'a, K, Exact, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_sequence(serializer, self.len(), self.iter())
    }
}

impl<K: ConstKey<Ref<'static>: Serialize>, V: Serialize> Serialize for ConstMap<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

impl<K: ConstKey<Ref<'static>: Serialize>> Serialize for ConstSet<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'a, V: SerializeValue<'a>, L: Layout> Serialize for Routes<'a, V, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_map::<V, S>(serializer, self.len(), self.iter())
    }
}

/// A prefix is a string, such as `10.0.0.0/8`.
impl Serialize for Prefix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A sequence of pairs, because most formats do not take a range as the key of a map.
impl<'a, K: RangeKey + Serialize, V: SerializeValue<'a>, L: Layout> Serialize for Ranges<'a, K, V, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_sequence(serializer, self.len(), self.iter().map(|(range, value)| (range, Output::<V>(value))))
    }
}

impl<K: RangeKey + Serialize, L: Layout> Serialize for RangeSet<'_, K, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_sequence(serializer, self.len(), self.iter())
    }
}
