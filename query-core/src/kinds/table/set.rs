//! A table of keys alone.

use core::marker::PhantomData;

use super::raw::RawTable;
use super::{Keys, Types, table_basics};
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::index::query::{Joined, Query};
use crate::{Error, Exact, Flat, Key, Layout, Membership, StringKey, TableKey};

/// Tells whether a key is present, and gives each present one its own index in `0..len`.
///
/// ```
/// use morphishash::{IgnoreCase, Set};
///
/// let blob = morphishash_builder::Builder::new().ignore_case(true).set(["GET", "HEAD"])?;
///
/// let methods: Set<IgnoreCase<&str>> = Set::open(blob.as_bytes())?;
/// assert!(methods.contains("get"));
/// assert!(!methods.contains("BREW"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Set<'a, K, C = Exact, L = Flat> {
    pub(crate) raw: RawTable<'a>,
    types: Types<(K, C, L)>,
}

table_basics!(Set<K, C, L>);

impl<'a, K: TableKey, C: Membership, L: Layout> Set<'a, K, C, L> {
    /// Opens a blob that has no values, in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a set of this key type, check and layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        Ok(Self {
            raw: attempt!(RawTable::open_as::<K, C, L>(bytes, NO_VALUES, ValueStorage::Absent)),
            types: PhantomData,
        })
    }

    /// Whether the key is present.
    #[inline]
    pub fn contains(&self, key: K::Ref<'_>) -> bool {
        self.index_of(key).is_some()
    }

    /// The key's index, if it is present. That is its rank in the [`Sorted`](crate::Sorted) layout, its row in the input if
    /// the table was built to keep the order, and otherwise arbitrary.
    #[inline]
    pub fn index_of(&self, key: K::Ref<'_>) -> Option<usize> {
        self.find(&key)
    }

    /// Passes [`index_of`](Self::index_of) of each key to `each`, in order. On a host, that is faster for a table that
    /// outgrows the caches.
    #[inline]
    pub fn index_of_each(&self, keys: &[K::Ref<'_>], mut each: impl FnMut(Option<usize>)) {
        self.raw.find_each_as::<K, C, L>(keys, |row| each(row.map(|row| row as usize)));
    }

    /// [`index_of`](Self::index_of) for the key that these pieces make when joined.
    #[inline]
    pub fn index_of_in_parts(&self, parts: &[&[u8]]) -> Option<usize>
    where
        K::Plain: StringKey,
    {
        self.find(&Joined(parts))
    }

    #[inline(always)]
    pub(super) fn find(&self, key: &impl Query) -> Option<usize> {
        Some(self.raw.find_as::<K, C, L>(key)? as usize)
    }
}

impl<'a, K: TableKey, L: Layout> Set<'a, K, Exact, L> {
    /// The key as the set has it, which borrows the blob and may be in another letter case.
    #[inline]
    pub fn get_key(&self, key: K::Ref<'_>) -> Option<K::Stored<'a>> {
        self.key_at(self.index_of(key)?)
    }

    /// The key that has this index.
    #[inline]
    pub fn key_at(&self, index: usize) -> Option<K::Stored<'a>> {
        self.raw.key_as::<K>(self.raw.row(index)?)
    }

    /// The keys, by index.
    #[inline]
    pub fn iter(&self) -> Keys<'_, 'a, K> {
        Keys::new(&self.raw)
    }
}

impl<K: Key, L: Layout> Set<'_, K, Exact, L> {
    /// Whether the two sets have no key in common.
    pub fn is_disjoint(&self, other: &Set<'_, K, Exact, impl Layout>) -> bool {
        !self.iter().any(|key| other.contains(key))
    }

    /// Whether every key of this set is in the other.
    pub fn is_subset(&self, other: &Set<'_, K, Exact, impl Layout>) -> bool {
        self.iter().all(|key| other.contains(key))
    }

    /// Whether every key of the other set is in this one.
    pub fn is_superset(&self, other: &Set<'_, K, Exact, impl Layout>) -> bool {
        other.is_subset(self)
    }
}

/// Sets are equal if they have the same keys, in any order.
impl<K: Key, L: Layout> PartialEq for Set<'_, K, Exact, L> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.is_subset(other)
    }
}

impl<K: Key, L: Layout> Eq for Set<'_, K, Exact, L> {}

impl<'t, 'a, K: TableKey, L: Layout> IntoIterator for &'t Set<'a, K, Exact, L> {
    type Item = K::Stored<'a>;
    type IntoIter = Keys<'t, 'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
