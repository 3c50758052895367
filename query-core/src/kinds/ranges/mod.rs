//! Range tables: ranges of integers, characters or IP addresses, with or without values.

pub(crate) mod family;
mod iter;
pub(crate) mod key;
mod map;
pub(crate) mod raw;
mod set;

pub use iter::{AllRanges, RangeEntries};
pub use key::RangeKey;
pub use map::Ranges;
pub use set::{RangeSet, RangeSetLookups};
