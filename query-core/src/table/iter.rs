//! Walks over a table's rows.

use core::marker::PhantomData;
use core::ops::Range;

use super::Types;
use super::raw::RawTable;
use crate::{Key, Value};

macro_rules! iterators {
    ($(
        $(#[$doc:meta])*
        $name:ident<$($parameter:ident: $bound:path),*> -> $item:ty, |$table:ident, $row:ident| $read:expr;
    )*) => {$(
        $(#[$doc])*
        ///
        /// It passes over a row that does not decode, which only a damaged blob has.
        pub struct $name<'t, 'a, $($parameter),*> {
            table: &'t RawTable<'a>,
            rows: Range<u32>,
            types: Types<($($parameter,)*)>,
        }

        impl<'t, 'a, $($parameter),*> $name<'t, 'a, $($parameter),*> {
            #[inline]
            pub(super) fn new(table: &'t RawTable<'a>) -> Self {
                Self { table, rows: 0..table.len(), types: PhantomData }
            }
        }

        impl<'a, $($parameter: $bound),*> Iterator for $name<'_, 'a, $($parameter),*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                let $table = self.table;
                self.rows.find_map(|$row| $read)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.rows.len()))
            }
        }

        impl<'a, $($parameter: $bound),*> core::iter::FusedIterator for $name<'_, 'a, $($parameter),*> {}

        impl<$($parameter),*> Clone for $name<'_, '_, $($parameter),*> {
            fn clone(&self) -> Self {
                Self { rows: self.rows.clone(), ..*self }
            }
        }

        impl<$($parameter),*> core::fmt::Debug for $name<'_, '_, $($parameter),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("rows", &self.rows).finish_non_exhaustive()
            }
        }
    )*};
}

iterators! {
    /// An iterator over the keys of a table.
    Keys<K: Key> -> K::Ref<'a>, |table, row| table.key_as::<K>(row);

    /// An iterator over the values of a map.
    Values<V: Value<'a>> -> V::Output, |table, row| table.value_as::<V>(row);

    /// An iterator over the keys and values of a map.
    Entries<K: Key, V: Value<'a>> -> (K::Ref<'a>, V::Output),
    |table, row| Some((table.key_as::<K>(row)?, table.value_as::<V>(row)?));
}
