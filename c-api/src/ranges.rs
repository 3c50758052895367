//! From a key to the range that holds it.

use core::ffi::{c_int, c_void};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::Frame;
use morphishash::raw::ranges::{Cursor, Point, RawRange, RawRanges};
use morphishash::{Fast, Flat, Layout, Shape};

use crate::boundary::{Out, give, slice};
use crate::handle::{Contents, Opened, contents, openers};
use crate::status::Failure;
use crate::types::Integer;
use crate::value_source::{Gaps, ValueSource};

type Next = fn(&RawRanges<'static>, &mut Cursor) -> Option<RawRange>;

/// What an `mph_ranges` holds.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Ranges {
    values: ValueSource,
    key_type: u32,
    /// Opening chooses this, so a program links only the layout of the opener that it calls.
    find: fn(&RawRanges<'static>, Point) -> Option<RawRange>,
    /// Set for the fast layout. The walk of the default one is linked only by `mph_ranges_next`, which few programs call.
    next: Option<Next>,
    raw: RawRanges<'static>,
}

impl Contents for Ranges {
    const WORDS: usize = 96;
    /// It is next to that of routes, so that one comparison accepts both.
    const SEAL: u32 = 0x40a7_e5c2;
}

const IPV4: u32 = Ipv4Addr::TAG.to_bits();
const IPV6: u32 = Ipv6Addr::TAG.to_bits();
const IP: u32 = IpAddr::TAG.to_bits();
const U128: u32 = u128::TAG.to_bits();
const I128: u32 = i128::TAG.to_bits();

impl Ranges {
    fn open(blob: &'static [u8]) -> Result<Self, Failure> {
        let raw = RawRanges::open_in::<Flat>(blob)?;
        Self::of::<Flat>(raw, raw.rows(), None, None)
    }

    fn open_fast(blob: &'static [u8]) -> Result<Self, Failure> {
        let raw = RawRanges::open_in::<Fast>(blob)?;
        let starts = raw.narrow.starts().wrapping_add(raw.medium.starts()).wrapping_add(raw.wide.starts());
        Self::of::<Fast>(raw, starts, raw.header().map(Gaps::of), Some(RawRanges::next_range_in::<Fast>))
    }

    #[inline(always)]
    fn of<L: Layout>(
        raw: RawRanges<'static>,
        rows: u32,
        gaps: Option<Gaps>,
        next: Option<Next>,
    ) -> Result<Self, Failure> {
        let header = Frame::open(raw.blob())?.header;
        let values = ValueSource { tag: header.value_type.get(), rows, column: raw.values().copied(), gaps };
        Ok(Self { values, key_type: header.key_type.get(), find: RawRanges::find_range_in::<L>, next, raw })
    }

    /// What turns a 128-bit key into its stored number, and back.
    fn sign_bit(&self) -> u128 {
        if self.key_type == I128 { i128::MIN.cast_unsigned() } else { 0 }
    }

    #[inline(never)]
    fn find_number(&self, key: i128) -> Result<Range, Failure> {
        let integer = Integer::of(self.key_type).ok_or(Failure::KeyType)?;
        let stored = integer.encode(key).ok_or(Failure::NotFound)?;
        self.find(if integer.size() == size_of::<u64>() { Point::U64(stored) } else { Point::U32(stored as u32) })
    }

    fn find_bytes(&self, key: &[u8]) -> Result<Range, Failure> {
        self.find(match (self.key_type, key.try_into(), key.try_into()) {
            (IPV4 | IP, Ok(four), _) => Point::U32(u32::from_be_bytes(four)),
            (IPV6 | IP | U128 | I128, _, Ok(sixteen)) => Point::U128(u128::from_be_bytes(sixteen) ^ self.sign_bit()),
            (IPV4 | IPV6 | IP | U128 | I128, ..) => return Err(Failure::Argument),
            _ => return Err(Failure::KeyType),
        })
    }

    #[inline(never)]
    fn find(&self, point: Point) -> Result<Range, Failure> {
        self.range((self.find)(&self.raw, point))
    }

    fn range(&self, found: Option<RawRange>) -> Result<Range, Failure> {
        let RawRange { first, last, row } = found.ok_or(Failure::NotFound)?;
        let number =
            |point: Point| Integer::of(self.key_type).map_or(0, |integer| integer.decode(point.number() as u64));
        let bytes = |point: Point| match point {
            Point::U32(address) if matches!(self.key_type, IPV4 | IP) => ((u128::from(address) << 96).to_be_bytes(), 4),
            Point::U128(number) => ((number ^ self.sign_bit()).to_be_bytes(), 16),
            _ => ([0; 16], 0),
        };
        let ((first_bytes, size), (last_bytes, _)) = (bytes(first), bytes(last));
        let (first, last) = (number(first) as u64, number(last) as u64);
        Ok(Range { first, last, first_bytes, last_bytes, index: row, size, reserved: [0; 11] })
    }
}

/// `mph_range`.
#[repr(C)]
pub(crate) struct Range {
    pub(crate) first: u64,
    pub(crate) last: u64,
    pub(crate) first_bytes: [u8; 16],
    pub(crate) last_bytes: [u8; 16],
    pub(crate) index: u32,
    pub(crate) size: u8,
    pub(crate) reserved: [u8; 11],
}

/// `mph_cursor`. A reader's cursor is a few integers, so any bytes make a valid one.
#[repr(transparent)]
pub(crate) struct RangeCursor(Cursor);

openers!(Ranges: mph_ranges_open = Ranges::open, mph_ranges_open_fast = Ranges::open_fast);

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_ranges_find_uint(ranges: Opened<'_, Ranges>, key: u64, range: Out<'_, Range>) -> c_int {
    give(range, || contents(ranges)?.find_number(key.into()))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_ranges_find_int(ranges: Opened<'_, Ranges>, key: i64, range: Out<'_, Range>) -> c_int {
    give(range, || contents(ranges)?.find_number(key.into()))
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_ranges_find_bytes(
    ranges: Opened<'_, Ranges>,
    key: *const c_void,
    size: usize,
    range: Out<'_, Range>,
) -> c_int {
    // SAFETY: the caller guarantees that `key` is null or has `size` readable bytes.
    give(range, || contents(ranges)?.find_bytes(unsafe { slice(key.cast(), size) }?))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_ranges_next(
    ranges: Opened<'_, Ranges>,
    cursor: Option<&mut RangeCursor>,
    range: Out<'_, Range>,
) -> c_int {
    give(range, || {
        let (ranges, RangeCursor(cursor)) = (contents(ranges)?, cursor.ok_or(Failure::Null)?);
        ranges.range(ranges.next.unwrap_or(RawRanges::next_range_in::<Flat>)(&ranges.raw, cursor))
    })
}
