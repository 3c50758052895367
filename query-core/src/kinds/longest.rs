//! The longest string of each kind of compressed table. For a `static` it is a constant, so it can size a buffer.

use crate::column::values::ValueColumn;
use crate::{Compressed, Exact, Map, Ranges, Routes, Set};

const fn longest_value(values: Option<&ValueColumn<'_>>) -> Option<usize> {
    let Some(values) = values else { return None };
    let Some(packed) = values.packed() else { return None };
    Some(packed.longest())
}

macro_rules! longest {
    ($method:ident, |$raw:ident| $length:expr, $doc:literal: $([$($parameter:ident),*] $table:ty;)*) => {$(
        impl<$($parameter),*> $table {
            #[doc = $doc]
            ///
            /// For a `static` this is known at compile time, so it can be the size of an array.
            #[inline]
            pub const fn $method(&self) -> usize {
                let $raw = &self.raw;
                if let Some(length) = $length { length } else { 0 }
            }
        }
    )*};
}

longest! { longest_key, |raw| raw.longest_key(), "The length in bytes of the longest key.":
    [K, V, L] Map<'_, Compressed<K>, V, Exact, L>;
    [K, L] Set<'_, Compressed<K>, Exact, L>;
}

longest! { longest_value, |raw| longest_value(raw.values()),
    "The length in bytes of the longest value. For a row, that covers all its fields.":
    [K, V, C, L] Map<'_, K, Compressed<V>, C, L>;
    [V, L] Routes<'_, Compressed<V>, L>;
    [K, V, L] Ranges<'_, K, Compressed<V>, L>;
}
