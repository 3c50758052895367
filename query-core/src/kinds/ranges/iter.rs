//! Iterators over a table's ranges.

use core::fmt;
use core::iter::{FusedIterator, from_fn};
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::key::RangeKey;
use super::raw::{Cursor, End, RawRange, RawRanges};
use crate::kinds::Types;
use crate::{Flat, Layout, Value};

/// The keys of a range. Only in a damaged blob can its ends fail to be keys.
#[inline(always)]
pub(super) fn keys_of<K: RangeKey>(range: RawRange) -> Option<RangeInclusive<K>> {
    Some(K::from_point(range.first)?..=K::from_point(range.last)?)
}

/// The keys of a range, and its value.
#[inline(always)]
pub(super) fn entry<'a, K: RangeKey, V: Value<'a>>(
    table: &RawRanges<'a>,
    range: RawRange,
) -> Option<(RangeInclusive<K>, V::Output)> {
    Some((keys_of(range)?, table.values()?.read::<V>(range.row)?))
}

macro_rules! range_iterators {
    ($(
        $(#[$doc:meta])*
        $name:ident<K $(, $parameter:ident: $bound:path)?> -> $item:ty, |$table:pat_param, $range:ident| $read:expr;
    )*) => {$(
        $(#[$doc])*
        ///
        /// It has an exact length and is double-ended. In a damaged blob the length may be wrong.
        pub struct $name<'t, 'a, K $(, $parameter)?, L = Flat> {
            table: &'t RawRanges<'a>,
            cursor: Cursor,
            types: Types<(K, L, $($parameter)?)>,
        }

        impl<'t, 'a, K: RangeKey $(, $parameter: $bound)?, L: Layout> $name<'t, 'a, K $(, $parameter)?, L> {
            #[inline]
            pub(super) fn new(table: &'t RawRanges<'a>) -> Self {
                Self { table, cursor: Cursor::default(), types: PhantomData }
            }

            #[inline(always)]
            fn step(&mut self, end: End) -> Option<$item> {
                let $table = self.table;
                from_fn(|| self.table.step::<L>(K::FORM, &mut self.cursor, end)).find_map(|$range| $read)
            }
        }

        impl<'a, K: RangeKey $(, $parameter: $bound)?, L: Layout> Iterator for $name<'_, 'a, K $(, $parameter)?, L> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.step(End::Front)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.len(), Some(self.len()))
            }
        }

        impl<'a, K: RangeKey $(, $parameter: $bound)?, L: Layout> DoubleEndedIterator for $name<'_, 'a, K $(, $parameter)?, L> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.step(End::Back)
            }
        }

        impl<'a, K: RangeKey $(, $parameter: $bound)?, L: Layout> ExactSizeIterator for $name<'_, 'a, K $(, $parameter)?, L> {
            #[inline]
            fn len(&self) -> usize {
                self.table.remaining(&self.cursor)
            }
        }

        impl<'a, K: RangeKey $(, $parameter: $bound)?, L: Layout> FusedIterator for $name<'_, 'a, K $(, $parameter)?, L> {}

        impl<K $(, $parameter)?, L> Clone for $name<'_, '_, K $(, $parameter)?, L> {
            fn clone(&self) -> Self {
                Self { ..*self }
            }
        }

        impl<K $(, $parameter)?, L> fmt::Debug for $name<'_, '_, K $(, $parameter)?, L> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("len", &self.table.remaining(&self.cursor)).finish_non_exhaustive()
            }
        }
    )*};
}

range_iterators! {
    /// An iterator over the ranges of a [`RangeSet`](crate::RangeSet), in ascending order.
    AllRanges<K> -> RangeInclusive<K>, |_, range| keys_of(range);

    /// An iterator over the ranges of a [`Ranges`](crate::Ranges) table and their values, in ascending order.
    RangeEntries<K, V: Value<'a>> -> (RangeInclusive<K>, V::Output), |table, range| entry::<K, V>(table, range);
}
