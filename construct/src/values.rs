//! The values of a build.

use morphishash::TypeTag;
pub use morphishash::raw::ToValue;
use morphishash::raw::ValueColumn;

use crate::Error;
use crate::cells::Cells;

/// The values of a build, by row, and their type.
#[derive(Clone, Debug)]
pub struct Values {
    /// The tag of their type.
    pub tag: TypeTag,
    /// The values, in the form that a blob stores.
    pub cells: Cells,
    /// Whether they are strings or rows that can hold strings, so that they can be compressed.
    pub has_text: bool,
}

impl Values {
    /// Separates the keys of some entries from their values.
    ///
    /// # Errors
    ///
    /// If postcard cannot encode a value.
    pub fn split<K, V: ToValue>(entries: impl IntoIterator<Item = (K, V)>) -> Result<(Vec<K>, Self), Error> {
        let (mut keys, mut cells) = (Vec::new(), Cells::new(V::STORED_AS));
        for (key, value) in entries {
            match &mut cells {
                Cells::Integers(integers) => integers.push(value.stored_integer()),
                Cells::Strings(pool) => pool
                    .push_with(|bytes| value.append_stored(bytes))
                    .map_err(|cause| Error::Unencodable { row: keys.len(), cause })?,
            }
            keys.push(key);
        }
        Ok((keys, Self { tag: V::STORED_TYPE, cells, has_text: V::HAS_TEXT }))
    }

    /// Whether two rows have the same value.
    #[inline]
    pub fn agree(&self, a: usize, b: usize) -> bool {
        self.cells.get(a) == self.cells.get(b)
    }
}

/// Whether the value of an input's row is in a row of a finished table. That is true if neither has values.
#[inline]
pub(crate) fn is_stored(
    values: Option<&Values>,
    row: usize,
    column: Option<&ValueColumn<'_>>,
    stored_row: u32,
) -> bool {
    match (values, column) {
        (Some(values), Some(column)) => values.cells.get(row).is_value(column, stored_row),
        (values, column) => values.is_none() && column.is_none(),
    }
}
