//! A table of keys and values.

use core::marker::PhantomData;
use core::ops::Index;

use super::raw::RawTable;
use super::{Entries, Keys, Types, Values, no_such_key, table_basics};
use crate::column::values::ValueStorage;
use crate::index::query::{Joined, Query};
use crate::{Check, Error, Exact, Flat, Key, Layout, Membership, StringKey, TableKey, Unchecked, Value};

/// Gives the value of a key.
///
/// `K` is a [`Key`] and `V` a [`Value`]. `C` is the [`Check`] and `L` the [`Layout`] that the blob was built with; only
/// the code for those is linked.
///
/// ```
/// let blob = morphishash_builder::Builder::new().keep_order(true).map([(22_u16, "ssh"), (443, "https")])?;
///
/// let services = morphishash::Map::<u16, &str>::open(blob.as_bytes())?;
/// assert_eq!(services.get(22), Some("ssh"));
/// assert_eq!(&services[443], "https");
/// assert_eq!(format!("{services:?}"), r#"{22: "ssh", 443: "https"}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// An [`Unchecked`] map has no `get`, because it cannot detect a missing key:
///
/// ```compile_fail,E0277
/// fn name<'a>(names: &morphishash::Map<'a, u32, &str, morphishash::Unchecked>) -> Option<&'a str> {
///     names.get(7)
/// }
/// ```
pub struct Map<'a, K, V, C = Exact, L = Flat> {
    pub(crate) raw: RawTable<'a>,
    types: Types<(K, V, C, L)>,
}

table_basics!(Map<K, V, C, L>);

impl<'a, K: TableKey, V: Value<'a>, C: Check, L: Layout> Map<'a, K, V, C, L> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a map of these types, this check and this layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let raw = attempt!(RawTable::open_as::<K, C, L>(bytes, V::TYPE, ValueStorage::Declared(V::STORAGE)));
        Ok(Self { raw, types: PhantomData })
    }

    /// The key's value, if the key is present.
    #[inline]
    pub fn get(&self, key: K::Ref<'_>) -> Option<V::Output>
    where
        C: Membership,
    {
        self.raw.value_as::<V, L>(self.raw.find_as::<K, C, L>(&key)?)
    }

    /// Passes [`get`](Self::get) of each key to `each`, in order. On a host, that is faster for a table that outgrows the
    /// caches.
    #[inline]
    pub fn get_each(&self, keys: &[K::Ref<'_>], mut each: impl FnMut(Option<V::Output>))
    where
        C: Membership,
    {
        self.raw.find_each_as::<K, C, L>(keys, |row| each(row.and_then(|row| self.raw.value_as::<V, L>(row))));
    }

    /// [`get`](Self::get) for the key that these pieces make when joined, without needing a buffer to join them in.
    #[inline]
    pub fn get_in_parts(&self, parts: &[&[u8]]) -> Option<V::Output>
    where
        C: Membership,
        K::Plain: StringKey,
    {
        self.raw.value_as::<V, L>(self.raw.find_as::<K, C, L>(&Joined(parts))?)
    }

    /// Whether the key is present.
    #[inline]
    pub fn contains_key(&self, key: K::Ref<'_>) -> bool
    where
        C: Membership,
    {
        self.index_of(key).is_some()
    }

    /// The key's index, if it is present. That is its rank in the [`Sorted`](crate::Sorted) layout, its row in the input if
    /// the table was built to keep the order, and otherwise arbitrary.
    #[inline]
    pub fn index_of(&self, key: K::Ref<'_>) -> Option<usize>
    where
        C: Membership,
    {
        Some(self.raw.find_as::<K, C, L>(&key)? as usize)
    }

    /// The value of the key that has this index.
    #[inline]
    pub fn value_at(&self, index: usize) -> Option<V::Output> {
        self.raw.value_as::<V, L>(self.raw.row(index)?)
    }

    /// The values, by index.
    #[inline]
    pub fn values(&self) -> Values<'_, 'a, V> {
        Values::new(&self.raw)
    }
}

impl<'a, K: TableKey, V: Value<'a>, L: Layout> Map<'a, K, V, Unchecked, L> {
    /// The value of a key that is known to be a member. Any other key gets some member's value.
    ///
    /// # Errors
    ///
    /// [`Error::Empty`] or [`Error::Damaged`] if there is no value to give. A missing key is not an error.
    #[inline]
    pub fn value_of_member(&self, key: K::Ref<'_>) -> Result<V::Output, Error> {
        self.some_value(&key)
    }

    /// [`value_of_member`](Self::value_of_member) for the key that these pieces make when joined.
    ///
    /// # Errors
    ///
    /// As for `value_of_member`.
    #[inline]
    pub fn value_of_member_in_parts(&self, parts: &[&[u8]]) -> Result<V::Output, Error>
    where
        K::Plain: StringKey,
    {
        self.some_value(&Joined(parts))
    }

    /// The index of a key that is known to be a member. Any other key gets some member's index, or 0 if there is none.
    #[inline]
    pub fn index_of_member(&self, key: K::Ref<'_>) -> usize {
        self.raw.find_as::<K, Unchecked, L>(&key).unwrap_or(0) as usize
    }

    #[inline(always)]
    fn some_value(&self, key: &impl Query) -> Result<V::Output, Error> {
        if self.is_empty() {
            return Err(Error::Empty);
        }
        self.raw.value_as::<V, L>(self.raw.find_as::<K, Unchecked, L>(key).unwrap_or(0)).ok_or(Error::Damaged)
    }
}

impl<'a, K: TableKey, V: Value<'a>, L: Layout> Map<'a, K, V, Exact, L> {
    /// The key as the map has it, which borrows the blob and may be in another letter case.
    #[inline]
    pub fn get_key(&self, key: K::Ref<'_>) -> Option<K::Stored<'a>> {
        self.key_at(self.index_of(key)?)
    }

    /// The key as the map has it, and its value.
    #[inline]
    pub fn get_entry(&self, key: K::Ref<'_>) -> Option<(K::Stored<'a>, V::Output)> {
        let index = self.index_of(key)?;
        self.key_at(index).zip(self.value_at(index))
    }

    /// The key that has this index.
    #[inline]
    pub fn key_at(&self, index: usize) -> Option<K::Stored<'a>> {
        self.raw.key_as::<K>(self.raw.row(index)?)
    }

    /// The keys, by index.
    #[inline]
    pub fn keys(&self) -> Keys<'_, 'a, K> {
        Keys::new(&self.raw)
    }

    /// The keys and their values, by index.
    #[inline]
    pub fn iter(&self) -> Entries<'_, 'a, K, V> {
        Entries::new(&self.raw)
    }
}

impl<'t, 'a, K: TableKey, V: Value<'a>, L: Layout> IntoIterator for &'t Map<'a, K, V, Exact, L> {
    type Item = (K::Stored<'a>, V::Output);
    type IntoIter = Entries<'t, 'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// `map[key]` works where a lookup gives a reference: for strings, byte strings and records.
///
/// It panics if the key is missing. A program that does not use it links no panic.
impl<'a, K: TableKey, T: ?Sized + 'a, V: Value<'a, Output = &'a T>, C: Membership, L: Layout> Index<K::Ref<'_>>
    for Map<'a, K, V, C, L>
{
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: K::Ref<'_>) -> &T {
        let Some(value) = self.get(key) else { no_such_key() };
        value
    }
}

/// Maps are equal if they have the same keys, in any order, with equal values.
impl<'a, K: Key, V: Value<'a, Output: PartialEq>, L: Layout> PartialEq for Map<'a, K, V, Exact, L> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<'a, K: Key, V: Value<'a, Output: Eq>, L: Layout> Eq for Map<'a, K, V, Exact, L> {}
