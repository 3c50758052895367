//! A range table of any types: the family or families of its keys, and their values.

use super::family::{Family, RangesHeader, Segment, is_paged};
use super::key::{Point, RangeKey, form};
use crate::column::starts::BATCH;
use crate::column::values::{ValueColumn, ValueStorage};
use crate::format::check::EXACT;
use crate::format::{Frame, Subject, kind, split_struct};
use crate::index::layout::{EveryLayout, LayoutKind};
use crate::{Error, Layout, TypeTag};

/// A range table whose types are not known to the compiler. Lookups give rows of [`values`](Self::values).
///
/// The methods that take a layout link only the code for that, and the others accept both.
#[derive(Clone, Copy, Debug)]
pub struct RawRanges<'a> {
    blob: &'a [u8],
    /// The ranges whose keys are `u32`s.
    pub narrow: Family<'a, u32>,
    /// The ranges whose keys are `u64`s.
    pub medium: Family<'a, u64>,
    /// The ranges whose keys are `u128`s.
    pub wide: Family<'a, u128>,
    values: Option<ValueColumn<'a>>,
}

/// A range of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawRange {
    /// Its lowest key.
    pub first: Point,
    /// Its highest key.
    pub last: Point,
    /// The row of its value. It has no meaning in a set.
    pub row: u32,
}

/// Evaluates `$then` with the family of a point and the point's number, at that family's word size.
macro_rules! in_family {
    ($table:expr, $point:expr, |$family:ident, $number:pat_param| $then:expr) => {
        match $point {
            Point::U32($number) => in_family!($table.narrow, $family, $then),
            Point::U64($number) => in_family!($table.medium, $family, $then),
            Point::U128($number) => in_family!($table.wide, $family, $then),
        }
    };
    ($field:expr, $family:ident, $then:expr) => {{
        let $family = &$field;
        $then
    }};
}

impl<'a> RawRanges<'a> {
    /// Opens a range table of any types and layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::open_in::<EveryLayout>(bytes)
    }

    /// Opens a range table of any types that has a layout of `L`.
    #[inline]
    pub const fn open_in<L: Layout>(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        let header = frame.header;
        if header.kind != kind::RANGES {
            return Err(Error::WrongKind);
        }
        if !matches!(header.key_format, form::U32 | form::U64 | form::U128 | form::IP) {
            return Err(Error::Damaged);
        }
        Self::open_sections::<L>(&mut frame, header.key_format, ValueStorage::of_tag(header.value_type.get()))
    }

    /// Opens a range table that must have these types. Only the code for those is linked.
    #[inline(always)]
    pub(super) const fn open_as<K: RangeKey, L: Layout>(
        bytes: &'a [u8],
        value_type: TypeTag,
        values: ValueStorage,
    ) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        attempt!(frame.header.expect(kind::RANGES, K::TYPE, value_type));
        Self::open_sections::<L>(&mut frame, K::FORM, values)
    }

    /// Takes the sections of a range table whose keys have this form.
    #[inline(always)]
    const fn open_sections<L: Layout>(frame: &mut Frame<'a>, form: u8, values: ValueStorage) -> Result<Self, Error> {
        if frame.header.key_format != form || frame.header.check != EXACT {
            return Err(Error::Damaged);
        }
        let has_values = !matches!(values, ValueStorage::Absent);
        let header = match attempt!(is_paged::<L>(frame.header)) {
            true => Some(split_struct!(attempt!(frame.payload(Subject::RANGES)), RangesHeader, Err(Error::Damaged)).0),
            false => None,
        };
        Ok(Self {
            blob: frame.blob,
            narrow: attempt!(Family::open(frame, form, has_values, header)),
            medium: attempt!(Family::open(frame, form, has_values, header)),
            wide: attempt!(Family::open(frame, form, has_values, header)),
            values: attempt!(ValueColumn::open_expected(frame, values)),
        })
    }

    /// The first section, if the table has the fast layout and any ranges.
    #[inline(always)]
    pub const fn header(&self) -> Option<&'a RangesHeader> {
        match (&self.narrow, &self.medium, &self.wide) {
            (Family::Paged { header, .. }, _, _)
            | (_, Family::Paged { header, .. }, _)
            | (_, _, Family::Paged { header, .. }) => Some(header),
            _ => None,
        }
    }

    /// The number of ranges.
    #[inline]
    pub const fn len(&self) -> u32 {
        match self.header() {
            Some(header) => header.ranges.get(),
            None => self.rows(),
        }
    }

    /// The number of rows of values. In the fast layout, gaps have rows too.
    #[inline]
    pub const fn rows(&self) -> u32 {
        self.narrow.rows().wrapping_add(self.medium.rows()).wrapping_add(self.wide.rows())
    }

    /// The layout: flat for blocks, and fast for paged starts.
    #[inline]
    pub const fn layout(&self) -> LayoutKind {
        match Frame::open(self.blob) {
            Ok(frame) if matches!(is_paged::<EveryLayout>(frame.header), Ok(true)) => LayoutKind::Fast,
            _ => LayoutKind::Flat,
        }
    }

    /// Whether there are no ranges.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The whole blob.
    #[inline]
    pub const fn blob(&self) -> &'a [u8] {
        self.blob
    }

    /// The values, if there are any.
    #[inline]
    pub const fn values(&self) -> Option<&ValueColumn<'a>> {
        self.values.as_ref()
    }

    /// The row of the range that holds a point.
    #[inline]
    pub fn find(&self, point: Point) -> Option<u32> {
        self.find_in::<EveryLayout>(point)
    }

    /// [`find`](Self::find) in a table that has a layout of `L`.
    #[inline(always)]
    pub fn find_in<L: Layout>(&self, point: Point) -> Option<u32> {
        self.segment::<L>(point).filter(|segment| segment.is_range).map(|segment| segment.row)
    }

    /// The range that holds a point.
    #[inline]
    pub fn find_range(&self, point: Point) -> Option<RawRange> {
        self.find_range_in::<EveryLayout>(point)
    }

    /// [`find_range`](Self::find_range) in a table that has a layout of `L`.
    #[inline(always)]
    pub fn find_range_in<L: Layout>(&self, point: Point) -> Option<RawRange> {
        self.range::<L>(point, self.segment::<L>(point)?)
    }

    /// The next range in ascending order. A walk begins with the default cursor.
    #[inline]
    pub fn next_range(&self, cursor: &mut Cursor) -> Option<RawRange> {
        self.next_range_in::<EveryLayout>(cursor)
    }

    /// [`next_range`](Self::next_range) in a table that has a layout of `L`.
    #[inline(always)]
    pub fn next_range_in<L: Layout>(&self, cursor: &mut Cursor) -> Option<RawRange> {
        self.step::<L>(form::U32 | form::U64 | form::U128, cursor, End::Front)
    }

    /// The next range from one end of a walk, for a caller that knows the form at compile time.
    #[inline(always)]
    pub(super) fn step<L: Layout>(&self, form: u8, cursor: &mut Cursor, end: End) -> Option<RawRange> {
        let starts = |size: u8, count: u32| if form & size != 0 { count } else { 0 };
        let medium_from = starts(form::U32, self.narrow.starts());
        let wide_from = medium_from.saturating_add(starts(form::U64, self.medium.starts()));
        let total = wide_from.saturating_add(starts(form::U128, self.wide.starts()));
        loop {
            let mut left = cursor.front..total.saturating_sub(cursor.back);
            let place = if end == End::Front { left.next() } else { left.next_back() }?;
            (cursor.front, cursor.back) = (left.start, total.wrapping_sub(left.end));
            let (of, position) = match place {
                _ if form & form::U32 != 0 && place < medium_from => (Point::U32(0), place),
                _ if form & form::U64 != 0 && place < wide_from => (Point::U64(0), place.wrapping_sub(medium_from)),
                _ if form & form::U128 != 0 => (Point::U128(0), place.wrapping_sub(wide_from)),
                _ => return None,
            };
            let segment = in_family!(self, of, |family, _| family.segment::<L>(position, self.values()));
            if let Some(range) = segment.and_then(|segment| self.range::<L>(of, segment)) {
                cursor.given = cursor.given.wrapping_add(1);
                return Some(range);
            }
        }
    }

    /// The number of ranges that a walk has not given yet.
    #[inline]
    pub(super) fn remaining(&self, cursor: &Cursor) -> usize {
        // Callers reserve memory by this, so a damaged count must not exceed what the blob could describe.
        (self.len().saturating_sub(cursor.given) as usize).min(self.blob.len().wrapping_mul(8))
    }

    #[inline(always)]
    pub(super) fn segment<L: Layout>(&self, point: Point) -> Option<Segment> {
        in_family!(self, point, |family, key| family.find::<L>(key, self.values()))
    }

    /// [`segment`](Self::segment) for each of up to [`BATCH`] keys, in the default layout.
    #[inline(always)]
    pub(super) fn segments<K: RangeKey>(&self, keys: &[K]) -> [Option<Segment>; BATCH] {
        let mut found = [None; BATCH];
        macro_rules! find_each {
            ($($size:ident $family:ident),*) => {$(
                if K::FORM & form::$size != 0 {
                    let number = |key: &K| if let Point::$size(number) = key.to_point() { Some(number) } else { None };
                    self.$family.find_each(keys.iter().map(number), &mut found);
                }
            )*};
        }
        find_each!(U32 narrow, U64 medium, U128 wide);
        found
    }

    /// A segment in the family of a point, unless it is a gap.
    #[inline(always)]
    fn range<L: Layout>(&self, of: Point, Segment { position, is_range, row }: Segment) -> Option<RawRange> {
        let [first, last] = match of {
            _ if !is_range => return None,
            Point::U32(_) => self.narrow.ends::<L>(position)?.map(Point::U32),
            Point::U64(_) => self.medium.ends::<L>(position)?.map(Point::U64),
            Point::U128(_) => self.wide.ends::<L>(position)?.map(Point::U128),
        };
        Some(RawRange { first, last, row })
    }
}

/// How far a walk over a table's ranges has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The starts that have been passed at each end, counting through the families in turn.
    front: u32,
    back: u32,
    /// How many of those began ranges.
    given: u32,
}

/// An end of a walk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Front,
    Back,
}
