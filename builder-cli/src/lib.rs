//! Builds the static lookup tables that the [`morphishash`] crate reads in place.
//!
//! A [`Builder`] turns keys and values into a [`Blob`]. They come from an iterator, or from a file that an [`Input`]
//! describes. Before a build returns, it looks up every key in the new blob to check it.
//!
//! ```
//! use morphishash::Map;
//! use morphishash_builder::{Builder, ColumnType, Input};
//!
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! // Build from an iterator.
//! let blob = Builder::new().map([("reboot", 1_u8), ("status", 2)])?;
//!
//! // The same rows in a file give the same table.
//! std::fs::write("commands.csv", "command,opcode\nreboot,1\nstatus,2\n")?;
//! let from_file = Builder::new().file(Input::new("commands.csv").value_type(ColumnType::U8))?;
//! assert_eq!(from_file, blob);
//!
//! // Look keys up, as firmware does.
//! let commands: Map<&str, u8> = Map::open(blob.as_bytes())?;
//! assert_eq!(commands.get("status"), Some(2));
//! assert_eq!(commands.get("explode"), None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # In a build script
//!
//! Add this crate under `[build-dependencies]` with `default-features = false`. In `build.rs`, choose a [`Goal`] with
//! [`Builder::optimize`], and write the table's [`Declaration`] for the program to `include!`. To declare the table yourself,
//! call [`Blob::write_to_out_dir`] and embed it with [`morphishash::include_table!`].
//!
//! # Kinds of table
//!
//! | to read with | from an iterator | from a file |
//! |---|---|---|
//! | [`Map`](morphishash::Map) | [`Builder::map`] | [`Builder::file`] |
//! | [`Set`](morphishash::Set) | [`Builder::set`] | [`Builder::file`] |
//! | [`Function`](morphishash::Function) | [`Builder::function`] | [`Builder::file`] |
//! | [`Ranges`](morphishash::Ranges) | [`Builder::ranges`] | [`Builder::ranges_file`] |
//! | [`RangeSet`](morphishash::RangeSet) | [`Builder::range_set`] | [`Builder::ranges_file`] |
//! | [`Routes`](morphishash::Routes) | [`Builder::routes`] | [`Builder::routes_file`] |
//! | [`Symbols`](morphishash::Symbols) | [`Builder::symbols`] | [`SymbolList`] |
//! | [`ConstMap`](morphishash::ConstMap) | [`Builder::const_map`] | |
//! | [`ConstSet`](morphishash::ConstSet) | [`Builder::const_set`] | |
//!
//! # Features
//!
//! - `cli`, which is on by default, adds the `morphis` command and turns on `elf`.
//! - `elf` adds `SymbolList::read_elf`.

#![forbid(unsafe_code)]

mod blob;
mod build_script;
mod builder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod declaration;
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
pub use declaration::Declaration;
pub use error::{Error, ErrorKind};
pub use input::symbols::SymbolList;
pub use input::{Format, Input, RangeEnd};
pub use morphishash::{Binding, Postcard, Prefix, Record, SymbolKind};
#[doc(inline)]
pub use morphishash_construct::{
    Check, Effort, Goal, Layout, duplicates::OnDuplicate, ranges::ToRange, symbols::SymbolEntry, values::ToValue,
};
pub use schema::{ColumnType, DecimalMark};
pub use source::RustSource;
