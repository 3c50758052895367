//! The map that `map!` makes: keys in a blob, and values in an array that the compiler lays out.

use core::ops::{Index, Range};
use core::{fmt, slice};

use super::{ConstKeys, ConstSet, no_such_key, row_iterator};
use crate::ConstKey;

/// A map whose values are any constant expressions, made by `morphishash_macros::map!` or by `Builder::const_map`.
///
/// It has the methods of phf's `Map` and `OrderedMap`. Unlike a [`Map`](crate::Map), it takes keys by reference, gives
/// references to values, and is always part of the program. Its answers are always exact.
///
/// ```
/// use morphishash::ConstMap;
///
/// static OPERATORS: ConstMap<&str, fn(i32, i32) -> i32> = morphishash_macros::map! {
///     "+" | "plus" => i32::wrapping_add,
///     "max" => |a, b| a.max(b),
/// };
///
/// assert_eq!(OPERATORS["plus"](2, 3), 5);
/// assert!(OPERATORS.get("minus").is_none());
/// ```
// Generated code fills the fields in with a struct expression. As the argument of a function, the array would not be
// `'static` if its values had a destructor.
pub struct ConstMap<K, V: 'static> {
    #[doc(hidden)]
    pub keys: ConstSet<K>,
    /// The value of each key, by the key's index.
    #[doc(hidden)]
    pub values: &'static [V],
}

impl<K, V> ConstMap<K, V> {
    /// The empty map.
    pub const fn new() -> Self {
        Self { keys: ConstSet::new(), values: &[] }
    }

    /// The number of keys.
    #[inline]
    pub const fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no keys.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The values, by index.
    #[inline]
    pub fn values(&self) -> slice::Iter<'static, V> {
        self.values.iter()
    }
}

impl<K: ConstKey, V> ConstMap<K, V> {
    /// The key's value, if the key is present.
    #[inline]
    pub fn get(&self, key: &K::Borrowed<'_>) -> Option<&'static V> {
        self.values.get(self.keys.get_index(key)?)
    }

    /// Whether the key is present.
    #[inline]
    pub fn contains_key(&self, key: &K::Borrowed<'_>) -> bool {
        self.keys.contains(key)
    }

    /// The key as the map has it, which may be in another letter case.
    #[inline]
    pub fn get_key(&self, key: &K::Borrowed<'_>) -> Option<K::Ref<'static>> {
        self.keys.get_key(key)
    }

    /// The key as the map has it, and its value.
    #[inline]
    pub fn get_entry(&self, key: &K::Borrowed<'_>) -> Option<(K::Ref<'static>, &'static V)> {
        self.index(self.keys.get_index(key)?)
    }

    /// The key's index, if it is present. That is its position in the source only if the map keeps its order.
    #[inline]
    pub fn get_index(&self, key: &K::Borrowed<'_>) -> Option<usize> {
        self.keys.get_index(key)
    }

    /// The key that has this index, and its value.
    #[inline]
    pub fn index(&self, index: usize) -> Option<(K::Ref<'static>, &'static V)> {
        self.keys.index(index).zip(self.values.get(index))
    }

    /// The keys, by index.
    #[inline]
    pub fn keys(&self) -> ConstKeys<'_, K> {
        self.keys.iter()
    }

    /// The keys and their values, by index.
    #[inline]
    pub fn iter(&self) -> ConstEntries<'_, K, V> {
        ConstEntries { table: self, rows: 0..self.len() }
    }

    /// phf's name for [`iter`](Self::iter).
    #[inline]
    pub fn entries(&self) -> ConstEntries<'_, K, V> {
        self.iter()
    }
}

/// `map[key]` panics if the key is missing. A program that does not use it links no panic.
impl<K: ConstKey, V> Index<&K::Borrowed<'_>> for ConstMap<K, V> {
    type Output = V;

    #[inline]
    #[track_caller]
    fn index(&self, key: &K::Borrowed<'_>) -> &V {
        let Some(value) = self.get(key) else { no_such_key() };
        value
    }
}

impl<K, V> Clone for ConstMap<K, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V> Copy for ConstMap<K, V> {}

impl<K, V> Default for ConstMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: ConstKey<Ref<'static>: fmt::Debug>, V: fmt::Debug> fmt::Debug for ConstMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

/// Maps are equal if they have the same keys, in any order, with equal values.
impl<K: ConstKey, V: PartialEq> PartialEq for ConstMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        let their_value = |key| other.values.get(other.keys.index_of(key)?);
        self.len() == other.len() && self.iter().all(|(key, value)| their_value(key) == Some(value))
    }
}

impl<K: ConstKey, V: Eq> Eq for ConstMap<K, V> {}

impl<'t, K: ConstKey, V> IntoIterator for &'t ConstMap<K, V> {
    type Item = (K::Ref<'static>, &'static V);
    type IntoIter = ConstEntries<'t, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// An iterator over the keys and values of a [`ConstMap`].
pub struct ConstEntries<'t, K, V: 'static> {
    table: &'t ConstMap<K, V>,
    rows: Range<usize>,
}

row_iterator! {
    ['t, K, V] ['t, K: ConstKey, V] ConstEntries<'t, K, V> -> (K::Ref<'static>, &'static V),
    |map, row| ConstMap::index(map, row)
}
