//! Describes tables, keys and errors to people. Firmware links this code only where it prints one of them.

pub(crate) mod entries;
mod explanation;
pub(crate) mod key;
mod known;

pub use explanation::Explanation;
