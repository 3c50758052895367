//! The searches that only maps and sets in the sorted layout have.

use core::ops::{Bound, Range, RangeBounds};

use super::iter::{Entries, Keys};
use super::key::TableKey;
use super::map::Map;
use super::raw::RawTable;
use super::set::Set;
use crate::index::query::Query;
use crate::{Exact, Sorted, StringKey, Value};

impl<'a, K: TableKey, V: Value<'a>> Map<'a, K, V, Exact, Sorted> {
    /// The entries whose keys lie in a range, in ascending order. There are none if the range ends before it starts.
    ///
    /// ```
    /// use morphishash::{Exact, Map, Sorted};
    /// use morphishash_builder::{Builder, Layout};
    ///
    /// let blob = Builder::new().layout(Layout::Sorted).map([(404_u16, "Not Found"), (200, "OK"), (410, "Gone")])?;
    /// let statuses: Map<u16, &str, Exact, Sorted> = Map::open(blob.as_bytes())?;
    /// assert!(statuses.range(400..500).eq([(404, "Not Found"), (410, "Gone")]));
    /// assert_eq!(statuses.range(..404).next_back(), Some((200, "OK")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn range<'k>(&self, keys: impl RangeBounds<K::Ref<'k>>) -> Entries<'_, 'a, K, V> {
        Entries::over(&self.raw, rows_in::<K>(&self.raw, &keys))
    }

    /// The entries whose keys start with a prefix, in ascending order. The iterator's `len` counts them without reading
    /// them.
    #[inline]
    pub fn starting_with(&self, prefix: K::Ref<'_>) -> Entries<'_, 'a, K, V>
    where
        K::Plain: StringKey,
    {
        Entries::over(&self.raw, rows_starting_with::<K>(&self.raw, &prefix))
    }

    /// The longest key that `query` starts with, which may be all of it, and that key's value.
    #[inline]
    pub fn longest_prefix_of(&self, query: K::Ref<'_>) -> Option<(K::Stored<'a>, V::Output)>
    where
        K::Plain: StringKey,
    {
        let index = longest_prefix::<K>(&self.raw, &query)?;
        self.key_at(index).zip(self.value_at(index))
    }
}

impl<'a, K: TableKey> Set<'a, K, Exact, Sorted> {
    /// The keys that lie in a range, in ascending order. There are none if the range ends before it starts.
    #[inline]
    pub fn range<'k>(&self, keys: impl RangeBounds<K::Ref<'k>>) -> Keys<'_, 'a, K> {
        Keys::over(&self.raw, rows_in::<K>(&self.raw, &keys))
    }

    /// The keys that start with a prefix, in ascending order. The iterator's `len` counts them without reading them.
    ///
    /// ```
    /// use morphishash::{Compressed, Exact, Set, Sorted};
    /// use morphishash_builder::{Builder, Layout};
    ///
    /// let blob = Builder::new().layout(Layout::Sorted).compress(true).set(["reset", "read", "re", "write"])?;
    /// let commands: Set<Compressed<&str>, Exact, Sorted> = Set::open(blob.as_bytes())?;
    /// assert!(commands.starting_with("re").eq(["re", "read", "reset"]));
    /// assert_eq!(commands.starting_with("res").len(), 1);
    /// assert_eq!(commands.longest_prefix_of("ready").unwrap(), "read");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn starting_with(&self, prefix: K::Ref<'_>) -> Keys<'_, 'a, K>
    where
        K::Plain: StringKey,
    {
        Keys::over(&self.raw, rows_starting_with::<K>(&self.raw, &prefix))
    }

    /// The longest key that `query` starts with, which may be all of it.
    #[inline]
    pub fn longest_prefix_of(&self, query: K::Ref<'_>) -> Option<K::Stored<'a>>
    where
        K::Plain: StringKey,
    {
        self.key_at(longest_prefix::<K>(&self.raw, &query)?)
    }
}

#[inline]
fn rows_in<'k, K: TableKey>(table: &RawTable<'_>, keys: &impl RangeBounds<K::Ref<'k>>) -> Range<u32> {
    // The number of keys below a key, or at or below it.
    let below = |key: &K::Ref<'k>, or_equal: bool| {
        Some(match table.index().sorted::<Sorted>()?.search(table.len(), key, K::KEY_FORMAT)? {
            Ok(rank) => rank.saturating_add(or_equal.into()).min(table.len()),
            Err(rank) => rank.min(table.len()),
        })
    };
    let start = match keys.start_bound() {
        Bound::Included(key) => below(key, false),
        Bound::Excluded(key) => below(key, true),
        Bound::Unbounded => Some(0),
    };
    let end = match keys.end_bound() {
        Bound::Included(key) => below(key, true),
        Bound::Excluded(key) => below(key, false),
        Bound::Unbounded => Some(table.len()),
    };
    start.zip(end).map_or(0..0, |(start, end)| start..end.max(start))
}

#[inline]
fn rows_starting_with<K: TableKey>(table: &RawTable<'_>, prefix: &impl Query) -> Range<u32> {
    table.index().sorted::<Sorted>().map_or(0..0, |keys| keys.starting_with(table.len(), prefix, K::KEY_FORMAT))
}

#[inline]
fn longest_prefix<K: TableKey>(table: &RawTable<'_>, query: &impl Query) -> Option<usize> {
    Some(table.index().sorted::<Sorted>()?.longest_prefix(table.len(), query, K::KEY_FORMAT)? as usize)
}
