//! Range tables: ranges of integers, characters or IP addresses, with or without values.

pub(crate) mod family;
pub(crate) mod key;
mod map;
pub(crate) mod raw;
mod set;

use core::ops::RangeInclusive;

pub use key::RangeKey;
pub use map::{RangeEntries, Ranges};
use raw::RawRange;
pub use set::{AllRanges, RangeSet};

/// The keys of a range. Only in a damaged blob can its ends fail to be keys.
#[inline(always)]
fn keys_of<K: RangeKey>(range: RawRange) -> Option<RangeInclusive<K>> {
    Some(K::from_point(range.first)?..=K::from_point(range.last)?)
}
