//! Reads ranges and their values from an input of any format.

mod end;
mod key;
pub(super) mod line;
mod load;
mod row;
mod watch;

#[cfg(feature = "cli")]
pub(crate) use key::RangeType;
#[cfg(feature = "cli")]
pub(crate) use load::LoadedRanges;
