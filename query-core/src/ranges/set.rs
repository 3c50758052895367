//! A table of ranges with no values.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::raw::{Cursor, RawRanges};
use super::{RangeKey, keys_of};
use crate::Error;
use crate::table::{Types, table_basics};
use crate::value::{NO_VALUES, ValueStorage};

/// Tells whether a key lies in one of a set of ranges. Answers are always exact.
///
/// `K` is a [`RangeKey`]. The builder merges ranges that touch or contain each other, and [`len`](Self::len) counts the
/// ranges that result.
///
/// ```
/// use morphishash::RangeSet;
///
/// let blob = morphishash_builder::Builder::new().range_set(['a'..='f', '0'..='4', '5'..='9'])?;
///
/// let digits: RangeSet<char> = RangeSet::open(blob.as_bytes())?;
/// assert!(digits.contains('c') && !digits.contains('g'));
/// assert!(digits.iter().eq(['0'..='9', 'a'..='f']));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RangeSet<'a, K> {
    raw: RawRanges<'a>,
    types: Types<K>,
}

table_basics!(RangeSet<K>);

impl<'a, K: RangeKey> RangeSet<'a, K> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a set of ranges of this key type.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let raw = attempt!(RawRanges::open_as::<K>(bytes, NO_VALUES, ValueStorage::Absent));
        Ok(Self { raw, types: PhantomData })
    }

    /// Whether a range holds the key.
    #[inline(always)]
    pub fn contains(&self, key: K) -> bool {
        self.raw.find(key.to_point()).is_some()
    }

    /// The range that holds the key.
    #[inline(always)]
    pub fn range_of(&self, key: K) -> Option<RangeInclusive<K>> {
        keys_of(self.raw.find_range(key.to_point())?)
    }

    /// The ranges, in ascending order. IPv4 addresses come before IPv6 addresses.
    #[inline]
    pub fn iter(&self) -> AllRanges<'_, 'a, K> {
        AllRanges { raw: &self.raw, cursor: Cursor::default(), types: PhantomData }
    }
}

impl<'t, 'a, K: RangeKey> IntoIterator for &'t RangeSet<'a, K> {
    type Item = RangeInclusive<K>;
    type IntoIter = AllRanges<'t, 'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// An iterator over the ranges of a [`RangeSet`], in ascending order.
pub struct AllRanges<'t, 'a, K> {
    raw: &'t RawRanges<'a>,
    cursor: Cursor,
    types: Types<K>,
}

impl<K: RangeKey> Iterator for AllRanges<'_, '_, K> {
    type Item = RangeInclusive<K>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        core::iter::from_fn(|| self.raw.next_range_of(K::FORM, &mut self.cursor)).find_map(keys_of)
    }
}

impl<K: RangeKey> FusedIterator for AllRanges<'_, '_, K> {}

impl<K> Clone for AllRanges<'_, '_, K> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K> fmt::Debug for AllRanges<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllRanges").finish_non_exhaustive()
    }
}
