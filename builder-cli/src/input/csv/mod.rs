//! CSV and TSV: detect the delimiter and the header, and split each row into fields.

mod dialect;
pub(super) mod header;
mod rows;
pub(super) mod shape;
pub(super) mod splitter;

pub(super) use rows::open;
