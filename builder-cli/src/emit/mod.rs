//! Writes a table as text: as a Rust declaration, as C, or as rows that `build` can read.

// A build script writes only the Rust declaration, which needs a part of the description.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod c;
mod description;
#[cfg(feature = "cli")]
mod rows;
mod rust;
mod rust_type;
#[cfg(feature = "cli")]
pub(crate) mod standalone;

#[cfg(feature = "cli")]
pub(crate) use c::c;
pub(crate) use description::{Description, Parameter, layout_name};
#[cfg(feature = "cli")]
pub(crate) use rows::RowWriter;
pub(crate) use rust::rust;
pub(crate) use rust_type::rust_type;
