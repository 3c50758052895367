//! Writes a table as text: its declaration in Rust, its bytes in C, and its rows for `build` to read again.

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
