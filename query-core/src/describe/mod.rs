//! Describes tables, keys and errors to people. Firmware links this code only where it prints one of them.
//!
//! The functions are generic or `#[inline]`, so that other programs do not spend time compiling them either.

pub(crate) mod entries;
mod explanation;
pub(crate) mod key;
mod known;

pub use explanation::Explanation;
