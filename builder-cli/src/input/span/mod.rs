//! The syntax of keys that stand for many: ranges and prefixes.

pub(super) mod end;
mod key;
pub(super) mod route;

pub(crate) use key::RangeType;
pub(super) use key::{is_mark, split_ends};
