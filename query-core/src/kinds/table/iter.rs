//! Iterators over a table's rows.

use core::marker::PhantomData;
use core::ops::Range;

use super::Types;
use super::raw::RawTable;
use crate::index::layout::EveryLayout;
use crate::{TableKey, Value};

/// Implements the iterator traits for a struct with the fields `table` and `rows`. `$read` gives the item of one row.
///
/// The generic parameters come twice: as the struct declares them, and with the bounds that reading needs.
macro_rules! row_iterator {
    (
        [$($plain:tt)*] [$($bounded:tt)*] $name:ident<$($argument:tt),*> -> $item:ty,
        |$table:ident, $row:ident| $read:expr
    ) => {
        impl<$($bounded)*> Iterator for $name<$($argument),*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                let $table = self.table;
                self.rows.find_map(|$row| $read)
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<$item> {
                if let Some(last_skipped) = n.checked_sub(1) {
                    self.rows.nth(last_skipped)?;
                }
                self.next()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.rows.size_hint()
            }
        }

        impl<$($bounded)*> DoubleEndedIterator for $name<$($argument),*> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                let $table = self.table;
                self.rows.by_ref().rev().find_map(|$row| $read)
            }
        }

        impl<$($bounded)*> ExactSizeIterator for $name<$($argument),*> {
            // The provided method has an assertion, which could link a panic.
            #[inline]
            fn len(&self) -> usize {
                self.rows.size_hint().0
            }
        }

        impl<$($bounded)*> core::iter::FusedIterator for $name<$($argument),*> {}

        impl<$($plain)*> Clone for $name<$($argument),*> {
            fn clone(&self) -> Self {
                Self { rows: self.rows.clone(), ..*self }
            }
        }

        impl<$($plain)*> core::fmt::Debug for $name<$($argument),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("rows", &self.rows).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use row_iterator;

macro_rules! iterators {
    ($(
        $(#[$doc:meta])*
        $name:ident<$($parameter:ident: $bound:path),*> -> $item:ty, |$table:ident, $row:ident| $read:expr;
    )*) => {$(
        $(#[$doc])*
        ///
        /// It has an exact length and is double-ended. In a damaged blob it skips the rows that do not decode, and so
        /// gives fewer items than its length.
        pub struct $name<'t, 'a, $($parameter),*> {
            table: &'t RawTable<'a>,
            rows: Range<u32>,
            types: Types<($($parameter,)*)>,
        }

        impl<'t, 'a, $($parameter),*> $name<'t, 'a, $($parameter),*> {
            #[inline]
            pub(super) fn new(table: &'t RawTable<'a>) -> Self {
                Self::over(table, 0..table.len())
            }

            #[inline]
            pub(super) fn over(table: &'t RawTable<'a>, rows: Range<u32>) -> Self {
                Self { table, rows, types: PhantomData }
            }

            /// The indices of the items that are left.
            #[inline]
            pub fn indices(&self) -> Range<usize> {
                self.rows.start as usize..self.rows.end as usize
            }
        }

        row_iterator! {
            ['t, 'a, $($parameter),*] ['t, 'a, $($parameter: $bound),*] $name<'t, 'a, $($parameter),*> -> $item,
            |$table, $row| $read
        }
    )*};
}

iterators! {
    /// An iterator over the keys of a table.
    Keys<K: TableKey> -> K::Stored<'a>, |table, row| table.key_as::<K>(row);

    /// An iterator over the values of a map.
    Values<V: Value<'a>> -> V::Output, |table, row| table.value_as::<V, EveryLayout>(row);

    /// An iterator over the keys and values of a map.
    Entries<K: TableKey, V: Value<'a>> -> (K::Stored<'a>, V::Output),
    |table, row| Some((table.key_as::<K>(row)?, table.value_as::<V, EveryLayout>(row)?));
}
