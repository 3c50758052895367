//! `Serialize` for the tables that store their keys: a map as a map, and a set as a sequence.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{ConstKey, ConstMap, ConstSet, Error, Exact, Key, Layout, Map, PlainValue, Record, Set, Value};

/// Writes a map of `length` entries. Where a damaged blob gives fewer, it fails instead of leaving some out.
fn entries<S: Serializer>(
    serializer: S,
    length: usize,
    mut entries: impl Iterator<Item = (impl Serialize, Result<impl Serialize, Error>)>,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(length))?;
    for _ in 0..length {
        let (key, value) = entries.next().ok_or_else(|| serde::ser::Error::custom(Error::Damaged))?;
        map.serialize_entry(&key, &value.map_err(serde::ser::Error::custom)?)?;
    }
    map.end()
}

impl<'a, K, V, L: Layout> Serialize for Map<'a, K, V, Exact, L>
where
    K: Key<Ref<'a>: Serialize>,
    V: PlainValue + Value<'a, Output: Serialize>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        entries(serializer, self.len(), self.iter().map(|(key, value)| (key, Ok(value))))
    }
}

impl<'a, K, T, L: Layout> Serialize for Map<'a, K, Record<T>, Exact, L>
where
    K: Key<Ref<'a>: Serialize>,
    Record<T>: Value<'a, Output: Serialize>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        entries(serializer, self.len(), self.iter().map(|(key, value)| (key, Ok(value))))
    }
}

/// A value that does not decode fails the serialization.
#[cfg(feature = "postcard")]
impl<'a, K, T, L: Layout> Serialize for Map<'a, K, crate::Postcard<T>, Exact, L>
where
    K: Key<Ref<'a>: Serialize>,
    T: crate::Shape + serde::Deserialize<'a> + Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        entries(serializer, self.len(), self.iter())
    }
}

impl<'a, K: Key<Ref<'a>: Serialize>, L: Layout> Serialize for Set<'a, K, Exact, L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.iter().count() != self.len() {
            return Err(serde::ser::Error::custom(Error::Damaged));
        }
        serializer.collect_seq(self)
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
