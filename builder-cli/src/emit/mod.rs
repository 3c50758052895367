//! Writes a table as text: its declaration in Rust, its bytes in C, and its rows for `build` to read again.

mod c;
mod rows;
mod rust;

use std::path::Path;

pub(crate) use c::c;
pub(crate) use rows::RowWriter;
pub(crate) use rust::{rust, rust_key};

use crate::schema::{ValueType, row};

/// Stands for the value's type among a [`Description`]'s parameters, as the name of a row's struct is not known yet.
pub(crate) const VALUE: &str = "V";

/// What a blob of any kind holds, and how firmware declares it.
pub(crate) struct Description<'a> {
    pub(crate) blob: &'a [u8],
    pub(crate) keys: usize,
    /// The leaf size and the retrieval bits of an rs index; `None` for a flat one.
    pub(crate) leaf_shape: Option<(u32, u32)>,
    pub(crate) keeps_order: bool,
    /// The reader's type, such as `Map`, and its type parameters in full.
    pub(crate) rust_type: &'static str,
    pub(crate) parameters: Vec<String>,
    /// The type of the values, if there are any and they are made of columns.
    pub(crate) value: Option<ValueType>,
    /// The tag of the values, if there are any.
    pub(crate) value_tag: Option<u32>,
}

/// An identifier in snake case for the table in this file.
fn identifier(file: &Path) -> String {
    let name = row::snake_case(&file.file_stem().unwrap_or_default().to_string_lossy());
    match name.bytes().next() {
        None => "table".into(),
        Some(b'0'..=b'9') => format!("table_{name}"),
        Some(_) => name,
    }
}
