//! The jobs that look a key up on a device, and the checks that a blob can answer them.

use core::ops::Range;

use super::fetched::Fetched;
use super::job::{Attempt, Job};
use super::outline::Outline;
use super::view::View;
use crate::column::Stored;
use crate::column::values::NO_VALUES;
use crate::format::check::{EXACT, UNCHECKED};
use crate::format::{MAX_KEYS, feature};
use crate::index::layout::LayoutKind;
use crate::index::query::Query;
use crate::key::format::KeyFormat;
use crate::kinds::ranges::family::is_paged;
use crate::kinds::ranges::key::{Point, form};
use crate::{Error, Layout, Value};

/// The row that a lookup has found.
#[derive(Clone, Debug)]
pub struct Found {
    /// Its number.
    pub row: u32,
    value: Option<Held>,
}

/// A value that no longer borrows the attempt that read it.
#[derive(Clone, Debug)]
enum Held {
    Integer(u64),
    /// Where the string is in the buffer.
    String(Range<usize>),
}

impl Found {
    /// The row's value, if it has one. `buffer` is the one that the lookup used.
    #[inline(always)]
    pub fn stored<'b>(&self, buffer: &'b [u8]) -> Option<Stored<'b>> {
        match self.value.clone()? {
            Held::Integer(integer) => Some(Stored::Integer(integer)),
            Held::String(place) => buffer.get(place).map(Stored::String),
        }
    }

    #[inline(always)]
    pub(super) fn value<'b, V: Value<'b>>(&self, buffer: &'b [u8]) -> Option<V::Output> {
        V::decode(self.stored(buffer)?)
    }
}

impl View<'_> {
    /// A row, with its value if the table has values.
    #[inline(always)]
    fn found(self, row: u32, has_values: bool) -> Option<Found> {
        Some(Found { row, value: if has_values { Some(self.value(row)?) } else { None } })
    }

    #[inline(never)]
    fn value(self, row: u32) -> Option<Held> {
        match self.values()?.get(row)? {
            Stored::Integer(integer) => Some(Held::Integer(integer)),
            Stored::String(bytes) => self.fetched.locate(bytes.start..bytes.end).map(Held::String),
            Stored::Packed(_) => None,
        }
    }
}

impl Outline<'_> {
    /// Whether the table has values.
    #[inline(always)]
    pub const fn has_values(&self) -> bool {
        self.header().value_type.get() != NO_VALUES.to_bits()
    }

    /// The number of keys in a map or a set.
    #[inline]
    pub const fn keys(&self) -> u32 {
        let [index, ..] = &self.heads;
        let [_, _, _, _, _, _, a, b, c, d, ..] = index.bytes;
        u32::from_le_bytes([a, b, c, d])
    }

    /// Checks that a map or a set has a layout of `L`, and all of its sections.
    #[inline(always)]
    pub fn accept_table<L: Layout>(&self, fetched: &Fetched<'_>) -> Result<(), Error> {
        let view = View { outline: self, fetched };
        let (header, (layout, _)) = (self.header(), view.layout::<L>()?);
        let format =
            KeyFormat::from_code(header.key_format).filter(|format| !format.is_packed()).ok_or(Error::Damaged)?;
        let has_keys = match layout {
            LayoutKind::Sorted if !format.is_integer() => return Err(Error::SortedStrings),
            LayoutKind::Sorted => {
                header.check == EXACT && header.has(feature::SORTED_LAYOUT) && self.keys() <= MAX_KEYS
            }
            // A key takes more than a bit.
            _ if (self.keys() >> 3) as usize > self.blob_size() => false,
            _ => header.check == UNCHECKED || view.checks(header.check).is_some(),
        };
        let is_whole = has_keys && view.finder::<L>(format).is_some() && self.has_due_values(view);
        if is_whole { Ok(()) } else { Err(Error::Damaged) }
    }

    /// Checks that a range table has a layout of `L`, keys of this form, and all of its sections.
    #[inline(always)]
    pub fn accept_ranges<L: Layout>(&self, fetched: &Fetched<'_>, form: u8) -> Result<(), Error> {
        let (view, header, has_values) = (View { outline: self, fetched }, self.header(), self.has_values());
        let is_paged = is_paged::<L>(header)?;
        let is_whole = (header.key_format, header.check) == (form, EXACT)
            && (is_paged || header.has(feature::SORTED_STARTS))
            && (form & form::U32 == 0 || view.family::<u32, L>(form, has_values).is_some())
            && (form & form::U64 == 0 || view.family::<u64, L>(form, has_values).is_some())
            && (form & form::U128 == 0 || view.family::<u128, L>(form, has_values).is_some());
        if is_whole && self.has_due_values(view) { Ok(()) } else { Err(Error::Damaged) }
    }

    #[inline(always)]
    fn has_due_values(&self, view: View<'_>) -> bool {
        !self.has_values() || view.values().is_some()
    }

    /// A job that looks a key up in a map or a set. Without a check, every key finds a row unless the table is empty.
    #[inline(always)]
    pub fn finding<L: Layout>(
        &self,
        key: &(impl Query + ?Sized),
        format: KeyFormat,
        check: u8,
        has_values: bool,
    ) -> Job<'_, impl Attempt<Option<Found>>> {
        // Each step keeps its result once it has had all its bytes, so that later attempts skip it.
        let (mut signature, mut candidate, mut row) = (None, None, None);
        self.lookup(
            #[inline(always)]
            move |view| {
                if candidate.is_none() && row.is_none() {
                    let finder = view.finder::<L>(format)?;
                    if finder.is_sorted::<L>() {
                        row = view.fetched.if_complete(finder.rank_of::<L>(key, format))?;
                        return view.found(row?, has_values);
                    }
                    let signature = *signature.get_or_insert_with(|| finder.signature::<L>(key, format, check));
                    candidate = view.fetched.if_complete(finder.locate::<L>(key, signature, None, format, check))?;
                    row = (candidate.is_none() && check == UNCHECKED && self.keys() != 0).then_some(0);
                }
                if row.is_none() {
                    let is_present = candidate?.is_in::<L>(view.checks(check).as_ref(), key, format, check);
                    row = view.fetched.if_complete(is_present)?.then_some(candidate?.row);
                }
                view.found(row?, has_values)
            },
        )
    }

    /// A job that finds the range that holds a point, in a table whose keys have this form.
    #[inline(always)]
    pub fn finding_range<L: Layout>(
        &self,
        point: Point,
        form: u8,
        has_values: bool,
    ) -> Job<'_, impl Attempt<Option<Found>>> {
        let mut row = None;
        self.lookup(
            #[inline(always)]
            move |view| {
                if row.is_none() {
                    let values = if const { LayoutKind::Fast.is_in::<L>() } { view.values() } else { None };
                    let values = values.as_ref();
                    let segment = match point {
                        Point::U32(key) if form & form::U32 != 0 => {
                            view.family::<_, L>(form, has_values)?.find::<L>(key, values)?
                        }
                        Point::U64(key) if form & form::U64 != 0 => {
                            view.family::<_, L>(form, has_values)?.find::<L>(key, values)?
                        }
                        Point::U128(key) if form & form::U128 != 0 => {
                            view.family::<_, L>(form, has_values)?.find::<L>(key, values)?
                        }
                        _ => return None,
                    };
                    row = view.fetched.if_complete(segment.is_range)?.then_some(segment.row);
                }
                view.found(row?, has_values)
            },
        )
    }

    #[inline(always)]
    fn lookup(&self, mut find: impl FnMut(View<'_>) -> Option<Found>) -> Job<'_, impl Attempt<Option<Found>>> {
        let attempt = move |fetched: &Fetched<'_>| Ok(find(View { outline: self, fetched }));
        Job { offset: self.offset, index: self.index, attempt }
    }
}
