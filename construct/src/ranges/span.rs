//! A range of keys, and the Rust types that convert to one.

use std::net::IpAddr;
use std::ops::{Range, RangeInclusive};

use morphishash::raw::ranges::Point;
use morphishash::{Prefix, RangeKey};

/// A range of keys. Both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The lowest key.
    pub first: Point,
    /// The highest key.
    pub last: Point,
}

impl Span {
    /// Whether the ends are in order and in one family.
    #[inline]
    pub fn is_valid(self) -> bool {
        self.first <= self.last && self.first.with_number(0) == self.last.with_number(0)
    }
}

/// The next point of the same family.
#[inline]
pub fn after(point: Point) -> Option<Point> {
    point.with_number(point.number().checked_add(1)?)
}

/// The previous point of the same family.
#[inline]
pub fn before(point: Point) -> Option<Point> {
    point.with_number(point.number().checked_sub(1)?)
}

/// A range that a table can store: `first..=last` or `first..end` of any [`RangeKey`], a [`Prefix`], which is a range of
/// `IpAddr`, or a reference to one of these.
pub trait ToRange: sealed::Sealed {
    /// The key type of the table.
    type Key: RangeKey;

    #[doc(hidden)]
    fn span(&self) -> Span;
}

mod sealed {
    pub trait Sealed {}
}

impl<K> sealed::Sealed for RangeInclusive<K> {}

impl<K: RangeKey> ToRange for RangeInclusive<K> {
    type Key = K;

    fn span(&self) -> Span {
        Span { first: self.start().to_point(), last: self.end().to_point() }
    }
}

impl<K> sealed::Sealed for Range<K> {}

impl<K: RangeKey> ToRange for Range<K> {
    type Key = K;

    fn span(&self) -> Span {
        let (first, end) = (self.start.to_point(), self.end.to_point());
        // A range that ends at the lowest key is empty. It has no last key, so it gets reversed ends, which the build
        // refuses.
        before(end).map_or_else(
            || Span { first: first.max(after(end).unwrap_or(end)), last: end },
            |last| Span { first, last },
        )
    }
}

impl sealed::Sealed for Prefix {}

impl ToRange for Prefix {
    type Key = IpAddr;

    #[inline]
    fn span(&self) -> Span {
        let length = self.length().into();
        let last = match self.address() {
            IpAddr::V4(first) => Point::U32(first.to_bits() | u32::MAX.unbounded_shr(length)),
            IpAddr::V6(first) => Point::U128(first.to_bits() | u128::MAX.unbounded_shr(length)),
        };
        Span { first: self.address().to_point(), last }
    }
}

impl<R: ToRange> sealed::Sealed for &R {}

impl<R: ToRange> ToRange for &R {
    type Key = R::Key;

    fn span(&self) -> Span {
        R::span(self)
    }
}
