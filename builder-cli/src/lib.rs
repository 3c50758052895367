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

#![forbid(unsafe_code)]

mod blob;
mod build_script;
mod builder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod emit;
mod error;
#[cfg(feature = "cli")]
mod gperf;
mod input;
mod message;
mod output;
mod ranges;
mod schema;
mod source;

pub use blob::Blob;
pub use build_script::watch_only_named_files;
pub use builder::Builder;
pub use error::{Error, ErrorKind};
pub use input::symbols::SymbolList;
pub use input::{Format, Input, RangeEnd};
pub use morphishash::{Binding, Postcard, Prefix, Record, SymbolKind};
#[doc(inline)]
pub use morphishash_construct::{
    Check, Effort, Layout, duplicates::OnDuplicate, ranges::ToRange, symbols::SymbolEntry, values::ToValue,
};
pub use schema::{ColumnType, DecimalMark};
pub use source::RustSource;
