//! Columns as typed arrays, for generated code that has the table's parameters compiled in.
//!
//! A blob must be read by one reader, so it stores a row of several columns as one string, and has few encodings.
//! Generated code has a function for each column, and so can store each in its own way. This module makes those choices,
//! with the bit writer, the ramps, the ids and the blocks that blobs use. A generator only writes out what it is given.

mod numbers;
mod rows;
mod text;

pub use numbers::{Favour, Heights, Items, Numbers};
pub use rows::{Column, Fields, Rows};
pub use text::{Dictionary, Packed, Strings, Text, TextForm, ramp_entries};
