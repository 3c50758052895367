//! A table of ranges and their values.

use core::fmt;
use core::hint::select_unpredictable;
use core::marker::PhantomData;
use core::ops::{Index, RangeInclusive};

use super::family::Segment;
use super::iter::{RangeEntries, entry};
use super::key::RangeKey;
use super::raw::RawRanges;
use crate::column::starts::BATCH;
use crate::column::values::ValueStorage;
use crate::format::Storage;
use crate::format::bits::IS_HOST;
use crate::index::layout::LayoutKind;
use crate::kinds::{Types, no_such_key, table_basics};
use crate::{Error, Flat, Layout, Value};

/// Gives the value of the range that holds a key. Answers are always exact.
///
/// `K` is a [`RangeKey`] and `V` a [`Value`]. `L` is [`Flat`] for the smallest table, or [`Fast`](crate::Fast) for one that
/// is a little larger and several times as fast.
///
/// The table's ranges do not overlap: the builder cuts an outer range around
/// the ones inside it, and merges neighbours that have equal values. [`len`](Self::len) counts the ranges that result.
///
/// ```
/// use morphishash::Ranges;
///
/// let ports = [(0..=1023_u16, "system"), (80..=80, "http"), (49152..=65535, "dynamic")];
/// let blob = morphishash_builder::Builder::new().ranges(ports)?;
///
/// let ports: Ranges<u16, &str> = Ranges::open(blob.as_bytes())?;
/// assert_eq!(ports.get(80), Some("http"));
/// assert_eq!(ports.get(8080), None);
/// assert_eq!(ports.get_with_range(443), Some((81..=1023, "system")));
/// assert!(ports.iter().map(|(range, _)| range).eq([0..=79, 80..=80, 81..=1023, 49152..=65535]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Ranges<'a, K, V, L = Flat> {
    pub(crate) raw: RawRanges<'a>,
    types: Types<(K, V, L)>,
}

table_basics!(Ranges<K, V, L>);

impl<'a, K: RangeKey, V: Value<'a>, L: Layout> Ranges<'a, K, V, L> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a range table of these types and this layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let raw = attempt!(RawRanges::open_as::<K, L>(bytes, V::TYPE, ValueStorage::Declared(V::STORAGE)));
        Ok(Self { raw, types: PhantomData })
    }

    /// The value of the range that holds the key.
    #[inline(always)]
    pub fn get(&self, key: K) -> Option<V::Output> {
        self.value_of(self.raw.segment::<L>(key.to_point())?)
    }

    /// The range that holds the key, and its value.
    #[inline(always)]
    pub fn get_with_range(&self, key: K) -> Option<(RangeInclusive<K>, V::Output)> {
        entry::<K, V>(&self.raw, self.raw.find_range_in::<L>(key.to_point())?)
    }

    /// Passes [`get`](Self::get) of each key to `each`, in order. On a host, that is faster than a loop for a
    /// large [`Flat`] table of 32-bit keys, such as IPv4 addresses.
    #[inline]
    pub fn get_each(&self, keys: &[K], mut each: impl FnMut(Option<V::Output>)) {
        if !IS_HOST || const { LayoutKind::Fast.is_in::<L>() } {
            return keys.iter().for_each(|&key| each(self.get(key)));
        }
        for keys in keys.chunks(BATCH) {
            for segment in self.raw.segments(keys).iter().take(keys.len()) {
                each(segment.and_then(|segment| self.value_of(segment)));
            }
        }
    }

    /// Whether a range holds the key.
    #[inline(always)]
    pub fn contains_key(&self, key: K) -> bool {
        self.raw.find_in::<L>(key.to_point()).is_some()
    }

    /// The ranges and their values, in ascending order. IPv4 addresses come before IPv6 addresses.
    #[inline]
    pub fn iter(&self) -> RangeEntries<'_, 'a, K, V, L> {
        RangeEntries::new(&self.raw)
    }

    #[inline(always)]
    fn value_of(&self, Segment { is_range, row, .. }: Segment) -> Option<V::Output> {
        // On a host, it is cheaper to read an integer that is not needed than to mispredict whether the key is in a gap.
        if IS_HOST && matches!(V::STORAGE, Storage::Integers) {
            select_unpredictable(is_range, Some(self.raw.values()?.read::<V>(row)?), None)
        } else if is_range {
            self.raw.values()?.read::<V>(row)
        } else {
            None
        }
    }
}

impl<'t, 'a, K: RangeKey, V: Value<'a>, L: Layout> IntoIterator for &'t Ranges<'a, K, V, L> {
    type Item = (RangeInclusive<K>, V::Output);
    type IntoIter = RangeEntries<'t, 'a, K, V, L>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// `table[key]` works where a lookup gives a reference: for strings, byte strings and records.
///
/// It panics if no range holds the key. A program that does not use it links no panic.
impl<'a, K: RangeKey, T: ?Sized + 'a, V: Value<'a, Output = &'a T>, L: Layout> Index<K> for Ranges<'a, K, V, L> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: K) -> &T {
        let Some(value) = self.get(key) else { no_such_key() };
        value
    }
}

/// Tables are equal if they have the same ranges with equal values.
impl<'a, K: RangeKey, V: Value<'a, Output: PartialEq>, L: Layout> PartialEq for Ranges<'a, K, V, L> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<'a, K: RangeKey, V: Value<'a, Output: Eq>, L: Layout> Eq for Ranges<'a, K, V, L> {}

impl<'a, K: RangeKey, V: Value<'a, Output: fmt::Debug>, L: Layout> fmt::Debug for Ranges<'a, K, V, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
