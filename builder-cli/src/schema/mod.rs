//! Types that are known only at run time, with the same tags and the same bytes as the reader's Rust types.

// Half of this module reads tables back, which only the command does.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub(crate) mod formula;
mod key;
mod number;
pub(crate) mod row;
mod section;
mod text;
mod types;
mod value;

pub(crate) use key::{KeyColumn, KeyType, MAX_KEY_COLUMNS};
pub use number::DecimalMark;
pub(crate) use number::{Notation, RANGE_MARKS, is_range};
pub(crate) use section::Schema;
pub(crate) use text::{code_point, describe, is_code_point, quoted, utf8};
pub use types::ColumnType;
pub(crate) use types::Datum;
pub(crate) use value::{RowForm, ValueRows, ValueType};
