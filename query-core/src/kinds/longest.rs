//! The longest string of each kind of compressed table. For a `static` it is a constant, so it can size a buffer.

use crate::column::Column;
use crate::column::packed::PackedStrings;
use crate::column::values::ValueColumn;
use crate::{Compressed, Exact, Map, Ranges, Routes, Set};

const fn longest(packed: Option<&PackedStrings<'_>>) -> usize {
    match packed {
        Some(packed) => packed.longest(),
        None => 0,
    }
}

macro_rules! columns {
    ($column:ident, $method:ident, $getter:ident, $doc:literal: $([$($parameter:ident),*] $table:ty;)*) => {$(
        impl<$($parameter),*> $table {
            #[doc = $doc]
            ///
            /// For a `static` this is known at compile time, so it can be the size of an array.
            #[inline]
            pub const fn $method(&self) -> usize {
                match self.raw.$getter() {
                    Some(column) => longest($column::packed(column)),
                    None => 0,
                }
            }
        }
    )*};
}

columns! { Column, longest_key, checks, "The length in bytes of the longest key.":
    [K, V, L] Map<'_, Compressed<K>, V, Exact, L>;
    [K, L] Set<'_, Compressed<K>, Exact, L>;
}

columns! { ValueColumn, longest_value, values, "The length in bytes of the longest value. For a row, that covers all its fields.":
    [K, V, C, L] Map<'_, K, Compressed<V>, C, L>;
    [V, L] Routes<'_, Compressed<V>, L>;
    [K, V] Ranges<'_, K, Compressed<V>>;
}
