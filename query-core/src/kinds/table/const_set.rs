//! The set that `set!` makes, which is also the keys of a [`ConstMap`](super::ConstMap).

use core::fmt;
use core::ops::Range;

use super::{Set, row_iterator};
use crate::{ConstKey, Exact, Fast};

/// The layout of every constant table, which `morphishash_construct::constant` builds.
///
/// It takes about half the code and half the instructions of the flat layout. It is fixed, because a table whose blob the
/// compiler cannot see, such as one in another crate, would link the code for every layout that it might have.
type ConstLayout = Fast;

/// A set that is written in the program's source, by `morphishash_macros::set!` or by `Builder::const_set`.
///
/// It has the methods of phf's `Set` and `OrderedSet`. Unlike a [`Set`], it takes keys by reference, and its type names
/// neither a check nor a layout. Its answers are always exact.
///
/// ```
/// use morphishash::ConstSet;
///
/// static PRIMES: ConstSet<u8> = morphishash_macros::set! { 2_u8, 3, 5, 7 };
///
/// assert!(PRIMES.contains(&5));
/// assert_eq!(PRIMES.iter().sum::<u8>(), 17);
/// ```
pub struct ConstSet<K> {
    /// An empty set has no blob, because the macro cannot know its key type.
    pub(crate) keys: Option<Set<'static, K, Exact, ConstLayout>>,
}

impl<K> ConstSet<K> {
    /// The empty set.
    pub const fn new() -> Self {
        Self { keys: None }
    }

    /// The number of keys.
    #[inline]
    pub const fn len(&self) -> usize {
        match &self.keys {
            Some(keys) => keys.len(),
            None => 0,
        }
    }

    /// Whether there are no keys.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<K: ConstKey> ConstSet<K> {
    /// Whether the key is present.
    #[inline]
    pub fn contains(&self, key: &K::Borrowed<'_>) -> bool {
        self.get_index(key).is_some()
    }

    /// The key as the set has it, which may be in another letter case.
    #[inline]
    pub fn get_key(&self, key: &K::Borrowed<'_>) -> Option<K::Ref<'static>> {
        self.index(self.get_index(key)?)
    }

    /// The key's index, if it is present. That is its position in the source only if the set keeps its order.
    #[inline]
    pub fn get_index(&self, key: &K::Borrowed<'_>) -> Option<usize> {
        self.keys.as_ref()?.find(&key)
    }

    /// The key that has this index.
    #[inline]
    pub fn index(&self, index: usize) -> Option<K::Ref<'static>> {
        self.keys.as_ref()?.key_at(index)
    }

    /// The keys, by index.
    #[inline]
    pub fn iter(&self) -> ConstKeys<'_, K> {
        ConstKeys { table: self, rows: 0..self.len() }
    }

    /// Whether the two sets have no key in common.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.keys.as_ref().zip(other.keys.as_ref()).is_none_or(|(ours, theirs)| ours.is_disjoint(theirs))
    }

    /// Whether every key of this set is in the other.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.keys.as_ref().zip(other.keys.as_ref()).map_or(self.is_empty(), |(ours, theirs)| ours.is_subset(theirs))
    }

    /// Whether every key of the other set is in this one.
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }

    /// The index in this set of a key that iteration gave.
    pub(super) fn index_of(&self, key: K::Ref<'_>) -> Option<usize> {
        self.keys.as_ref()?.index_of(key)
    }
}

impl<K> Clone for ConstSet<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for ConstSet<K> {}

impl<K> Default for ConstSet<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: ConstKey<Ref<'static>: fmt::Debug>> fmt::Debug for ConstSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

/// Sets are equal if they have the same keys, in any order.
impl<K: ConstKey> PartialEq for ConstSet<K> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.is_subset(other)
    }
}

impl<K: ConstKey> Eq for ConstSet<K> {}

impl<'t, K: ConstKey> IntoIterator for &'t ConstSet<K> {
    type Item = K::Ref<'static>;
    type IntoIter = ConstKeys<'t, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// An iterator over the keys of a [`ConstSet`] or a [`ConstMap`](super::ConstMap).
pub struct ConstKeys<'t, K> {
    table: &'t ConstSet<K>,
    rows: Range<usize>,
}

row_iterator!(['t, K] ['t, K: ConstKey] ConstKeys<'t, K> -> K::Ref<'static>, |set, row| set.index(row));
