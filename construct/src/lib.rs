//! Turns keys and values into a blob that the `morphishash` crate reads. It knows nothing of files, flags or text formats.
//!
//! This crate holds the code that `morphishash-builder` and `morphishash-macros` share. Use one of those instead: the
//! items here may change in any release, and the crates that use them pin this one's exact version.
//!
//! ```
//! use morphishash_construct::{Options, table};
//!
//! let keys = vec!["GET", "HEAD"];
//! let blob = table::build(&Options::default(), &table::Rows::of(&keys, None))?;
//! assert!(morphishash::Set::<&str>::open(&blob.bytes)?.contains("HEAD"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Why every function is generic or `#[inline]`
//!
//! Cargo does not optimise the dependencies of a build script, so users set `opt-level = 3` for `morphishash-builder`.
//! Generic and inline functions are compiled as part of the crate that calls them, so that one setting covers this code
//! too. It also means that a caller compiles only the kinds of table that it builds.

#![deny(unsafe_code)]

pub mod arrays;
mod blob;
pub mod cells;
pub mod choose;
pub mod constant;
pub mod duplicates;
mod encode;
mod error;
mod index;
pub mod keys;
mod options;
mod parallel;
pub mod ranges;
pub mod routes;
pub mod search;
mod sorted;
pub mod symbols;
pub mod table;
pub mod text;
pub mod values;

pub use blob::Blob;
pub use error::{Error, Setting};
pub use index::check_options;
pub use options::{Check, Choice, Effort, Given, Goal, Layout, Options, Progress};
