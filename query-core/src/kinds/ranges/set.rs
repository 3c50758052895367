//! A table of ranges with no values.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, RangeInclusive};

use super::iter::{AllRanges, keys_of};
use super::key::RangeKey;
use super::raw::RawRanges;
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::kinds::{Types, table_basics};
use crate::{Error, Flat, Layout};

/// Tells whether a key lies in one of a set of ranges. Answers are always exact.
///
/// `K` is a [`RangeKey`], and `L` is [`Flat`] or [`Fast`](crate::Fast), as for [`Ranges`](crate::Ranges).
///
/// The builder merges ranges that touch or contain each other, and [`len`](Self::len) counts the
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
pub struct RangeSet<'a, K, L = Flat> {
    lookups: RangeSetLookups<'a, K, L>,
}

/// The lookups of a [`RangeSet`] of any layout, which dereferences to this.
//
// Programs rely on `RangeSet::open(blob)?.contains('a')` compiling with no type written anywhere. Rust does not infer a
// parameter from its default, but it does from a method that exists for only one type. So `RangeSet` itself has these
// methods only for `Flat`.
pub struct RangeSetLookups<'a, K, L> {
    raw: RawRanges<'a>,
    types: Types<(K, L)>,
}

table_basics!(RangeSet<K, L>, lookups.raw);

impl<'a, K: RangeKey, L: Layout> RangeSet<'a, K, L> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a set of ranges of this key type and layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let raw = attempt!(RawRanges::open_as::<K, L>(bytes, NO_VALUES, ValueStorage::Absent));
        Ok(Self { lookups: RangeSetLookups { raw, types: PhantomData } })
    }
}

macro_rules! range_set_lookups {
    ([$($generics:tt)*] $type:ty, $layout:ty, $($raw:ident).+) => {
        impl<'a, K: RangeKey, $($generics)*> $type {
            /// Whether a range holds the key.
            #[inline(always)]
            pub fn contains(&self, key: K) -> bool {
                self.$($raw).+.find_in::<$layout>(key.to_point()).is_some()
            }

            /// The range that holds the key.
            #[inline(always)]
            pub fn range_of(&self, key: K) -> Option<RangeInclusive<K>> {
                keys_of(self.$($raw).+.find_range_in::<$layout>(key.to_point())?)
            }

            /// The ranges, in ascending order. IPv4 addresses come before IPv6 addresses.
            #[inline]
            pub fn iter(&self) -> AllRanges<'_, 'a, K, $layout> {
                AllRanges::new(&self.$($raw).+)
            }

            /// Whether the two sets have no key in common.
            pub fn is_disjoint(&self, other: &RangeSet<'_, K, $layout>) -> bool {
                // Where two ranges overlap, one of them holds the other's first key.
                !self.iter().any(|range| other.contains(*range.start()))
                    && !other.iter().any(|range| self.contains(*range.start()))
            }

            /// Whether every key of this set is in the other.
            pub fn is_subset(&self, other: &RangeSet<'_, K, $layout>) -> bool {
                self.iter().all(|range| other.range_of(*range.start()).is_some_and(|outer| outer.contains(range.end())))
            }

            /// Whether every key of the other set is in this one.
            pub fn is_superset(&self, other: &RangeSet<'_, K, $layout>) -> bool {
                other.iter().all(|range| self.range_of(*range.start()).is_some_and(|outer| outer.contains(range.end())))
            }
        }
    };
}

range_set_lookups!([] RangeSet<'a, K>, Flat, lookups.raw);
range_set_lookups!([L: Layout] RangeSetLookups<'a, K, L>, L, raw);

impl<'a, K, L> Deref for RangeSet<'a, K, L> {
    type Target = RangeSetLookups<'a, K, L>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.lookups
    }
}

impl<K, L> Clone for RangeSetLookups<'_, K, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, L> Copy for RangeSetLookups<'_, K, L> {}

impl<'t, 'a, K: RangeKey, L: Layout> IntoIterator for &'t RangeSet<'a, K, L> {
    type Item = RangeInclusive<K>;
    type IntoIter = AllRanges<'t, 'a, K, L>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Sets are equal if they hold the same keys.
impl<K: RangeKey, L: Layout> PartialEq for RangeSet<'_, K, L> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<K: RangeKey, L: Layout> Eq for RangeSet<'_, K, L> {}

impl<K: RangeKey, L: Layout> fmt::Debug for RangeSet<'_, K, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}
