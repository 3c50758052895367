//! Reads ranges and their values from an input of any format.

mod end;
mod key;
mod line;
mod load;
mod watch;

#[cfg(feature = "cli")]
pub(crate) use key::RangeType;
pub(super) use line::RangeLines;
#[cfg(feature = "cli")]
pub(crate) use load::LoadedRanges;
