//! Builds the static lookup tables that the `morphishash` crate reads in place.
//!
//! ```
//! use morphishash_builder::Builder;
//!
//! let blob = Builder::new().map([("reboot", 1_u8), ("status", 2)])?;
//! // In a build script: `blob.write_to_out_dir("commands.mph")?`.
//!
//! let commands = morphishash::Map::<&str, u8>::open(blob.as_bytes())?;
//! assert_eq!(commands.get("status"), Some(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every build ends: with a table that has been checked key by key through the reader, or with an [`Error`].
//!
//! The default feature `cli` adds the `morphis` command. Turn it off in a build script, which then compiles no clap.

#![deny(unsafe_code)]

mod blob;
mod build_script;
mod cells;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod emit;
mod encode;
mod error;
mod index;
mod input;
mod keys;
mod options;
mod output;
mod parallel;
mod routes;
mod schema;
mod search;
mod symbols;
mod table;
mod values;

pub use blob::Blob;
pub use error::{Error, ErrorKind};
pub use input::{Format, Input};
pub use morphishash::{Binding, Postcard, Prefix, Record, SymbolKind};
pub use options::{Builder, Check, Effort, Layout, OnDuplicate};
pub use schema::{ColumnType, DecimalMark};
pub use symbols::{SymbolEntry, SymbolList};
pub use values::ToValue;
