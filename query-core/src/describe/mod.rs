//! Describes tables, keys and errors to people. Firmware links this code only where it prints one of them.
//!
//! The functions are generic or `#[inline]`, so that other programs do not spend time compiling them either.

mod debug;
mod declared;
mod entries;
mod explanation;
pub(crate) mod include;
pub(crate) mod key;
pub(crate) mod known;
#[cfg(feature = "defmt")]
mod logging;
#[cfg(feature = "serde")]
mod serialize;

pub use explanation::Explanation;
