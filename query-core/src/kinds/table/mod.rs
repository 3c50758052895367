//! Functions, sets and maps. Each is a thin typed wrapper around a [`RawTable`](raw::RawTable).

mod const_map;
mod const_set;
mod function;
mod iter;
mod key;
mod map;
pub(crate) mod raw;
mod set;
mod sorted;

pub use const_map::{ConstEntries, ConstMap};
pub use const_set::{ConstKeys, ConstSet};
pub use function::Function;
pub(crate) use iter::row_iterator;
pub use iter::{Entries, Keys, Values};
pub use key::TableKey;
pub use map::Map;
pub use set::Set;

use super::{Types, no_such_key, table_basics};
