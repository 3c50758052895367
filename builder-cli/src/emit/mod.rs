//! Writes a table as text: as a Rust declaration, as C, or as rows that `build` can read.

mod c;
mod description;
mod rows;
mod rust;
mod rust_type;
pub(crate) mod standalone;

pub(crate) use c::c;
pub(crate) use description::{Description, Parameter, layout_name};
pub(crate) use rows::RowWriter;
pub(crate) use rust::rust;
pub(crate) use rust_type::rust_type;
