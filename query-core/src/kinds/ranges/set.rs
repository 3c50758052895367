//! A table of ranges with no values.

use core::fmt;
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::iter::{AllRanges, keys_of};
use super::key::RangeKey;
use super::raw::RawRanges;
use crate::Error;
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::kinds::{Types, table_basics};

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
        AllRanges::new(&self.raw)
    }

    /// Whether the two sets have no key in common.
    pub fn is_disjoint(&self, other: &RangeSet<'_, K>) -> bool {
        // Where two ranges overlap, one of them holds the other's first key.
        !self.iter().any(|range| other.contains(*range.start()))
            && !other.iter().any(|range| self.contains(*range.start()))
    }

    /// Whether every key of this set is in the other.
    pub fn is_subset(&self, other: &RangeSet<'_, K>) -> bool {
        self.iter().all(|range| other.range_of(*range.start()).is_some_and(|outer| outer.contains(range.end())))
    }

    /// Whether every key of the other set is in this one.
    pub fn is_superset(&self, other: &RangeSet<'_, K>) -> bool {
        other.is_subset(self)
    }
}

impl<'t, 'a, K: RangeKey> IntoIterator for &'t RangeSet<'a, K> {
    type Item = RangeInclusive<K>;
    type IntoIter = AllRanges<'t, 'a, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Sets are equal if they hold the same keys.
impl<K: RangeKey> PartialEq for RangeSet<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<K: RangeKey> Eq for RangeSet<'_, K> {}

impl<K: RangeKey> fmt::Debug for RangeSet<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}
