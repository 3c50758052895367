//! The kinds of table that programs declare. Each has a raw form, whose types are not known to the compiler, and typed
//! wrappers around that.

mod basics;
mod longest;
pub(crate) mod ranges;
pub(crate) mod routes;
pub(crate) mod symbols;
pub(crate) mod table;

pub(crate) use basics::{Types, no_such_key, table_basics};
