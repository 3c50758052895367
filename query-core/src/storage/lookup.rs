//! The jobs that look a key up on a device, and the checks that a blob can answer them.

use super::fetched::Fetched;
use super::head::place_of;
use super::job::{Attempt, Job};
use super::outline::Outline;
use super::unpack::Unpacking;
use super::view::View;
use crate::column::Stored;
use crate::column::rows::Field;
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::format::check::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};
use crate::format::{Encoding, MAX_KEYS, Storage, Subject, feature};
use crate::index::layout::LayoutKind;
use crate::index::query::Query;
use crate::key::format::KeyFormat;
use crate::kinds::ranges::family::is_paged;
use crate::kinds::ranges::key::{Point, form};
use crate::{Error, Layout, Text, Value};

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
    /// The address and the length of a string in the buffer.
    String(usize, usize),
}

impl Found {
    /// A row with its value, unless that could not be read.
    #[inline(always)]
    fn with(row: u32, value: Option<Stored<'_>>) -> Option<Self> {
        let value = match value? {
            Stored::Integer(integer) => Held::Integer(integer),
            Stored::String(bytes) => Held::String(bytes.as_ptr().addr(), bytes.len()),
            Stored::Packed(_) => return None,
        };
        Some(Self { row, value: Some(value) })
    }

    /// The row's value, if it has one. A packed one has been unpacked. `buffer` is the one that the lookup used.
    #[inline(always)]
    pub fn stored<'b>(&self, buffer: &'b [u8]) -> Option<Stored<'b>> {
        Some(match self.value.clone()? {
            Held::Integer(integer) => Stored::Integer(integer),
            Held::String(_, 0) => Stored::String(&[]),
            Held::String(address, length) => {
                Stored::String(buffer.get(address.wrapping_sub(buffer.as_ptr().addr())..)?.get(..length)?)
            }
        })
    }

    #[inline(always)]
    pub(super) fn value<'b, V: Value<'b>>(&self, buffer: &'b [u8]) -> Option<V::Output> {
        V::decode(match (V::STORAGE, self.stored(buffer)?) {
            (Storage::Packed, Stored::String(unpacked)) => Stored::Packed(Text::plain(unpacked)),
            (_, stored) => stored,
        })
    }
}

/// The subject and the storage of the column that a check reads.
#[inline(always)]
const fn checked_column(format: KeyFormat, check: u8) -> (Subject, Storage) {
    if check == EXACT { (Subject::KEYS, format.storage()) } else { (Subject::FINGERPRINTS, Storage::Integers) }
}

impl View<'_> {
    /// How to read the values, or `None` if the caller wants none.
    #[inline(always)]
    fn storage_of<L: Layout>(self, values: ValueStorage) -> Option<Storage> {
        match values {
            ValueStorage::Absent => None,
            ValueStorage::Declared(storage) => Some(storage),
            _ if self.has_values::<L>(Storage::Integers) => Some(Storage::Integers),
            ValueStorage::Any if self.has_values::<L>(Storage::Packed) => Some(Storage::Packed),
            _ => Some(Storage::Strings),
        }
    }

    #[inline(always)]
    fn has_due_values<L: Layout>(self, values: ValueStorage) -> bool {
        self.storage_of::<L>(values).is_none_or(|storage| self.has_values::<L>(storage))
    }

    /// A row, with its value from the column of values if the caller wants that.
    #[inline(always)]
    fn found<L: Layout>(self, row: u32, values: ValueStorage) -> Option<Found> {
        let Some(storage) = self.storage_of::<L>(values) else { return Some(Found { row, value: None }) };
        Found::with(row, self.value::<L>(storage, row))
    }

    /// Finds the only row that can hold a key, reads it, and compares it with the key.
    #[inline(always)]
    fn find<L: Layout>(
        self,
        key: &(impl Query + ?Sized),
        format: KeyFormat,
        check: u8,
        values: ValueStorage,
        (unpacking, room): (&mut Unpacking, &mut [u8]),
    ) -> Option<Found> {
        let finder = self.finder::<L>(format)?;
        if finder.is_sorted::<L>() {
            return self.found::<L>(finder.rank_of::<L>(key, format)?, values);
        }
        let candidate = finder.locate::<L>(key, finder.signature::<L>(key, format, check), None, format, check);
        let row = match candidate {
            Some(candidate) => candidate.row,
            None if check == UNCHECKED && self.outline.keys() != 0 => 0,
            None => return None,
        };

        let fields = if self.has_rows_together() { Some(self.fields(row)?) } else { None };
        if check != UNCHECKED {
            let (subject, storage) = checked_column(format, check);
            let stored = match &fields {
                Some(fields) => fields.get(Field::Check, storage)?,
                None => self.cell(subject, storage, row)?,
            };
            if !candidate?.matches(stored, key, format, check) {
                return None;
            }
        }
        match (&fields, self.storage_of::<L>(values)) {
            (Some(fields), Some(Storage::Packed)) => {
                Found::with(row, unpacking.unpack(self, fields.rest, room).map(Stored::String))
            }
            (Some(fields), Some(storage)) => Found::with(row, fields.get(Field::Value, storage)),
            _ => self.found::<L>(row, values),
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
        index.first_word()
    }

    /// The length of the longest value if values are packed, and otherwise 0.
    #[inline(always)]
    fn longest_packed_value(&self) -> usize {
        let head = place_of(Subject::DICTIONARY, Encoding::Bytes).and_then(|place| self.heads.get(place));
        head.filter(|head| head.header().subject() == Subject::DICTIONARY).map_or(0, |head| head.first_word() as usize)
    }

    /// Checks that a map or a set has a layout of `L`, and all of its sections.
    #[inline(always)]
    pub fn accept_table<L: Layout>(&self, fetched: &Fetched<'_>) -> Result<(), Error> {
        if self.header().has(feature::PACKED_ROWS) && !L::IS_FOR_TOOLS {
            return Err(Error::WrongLayout);
        }
        let format = KeyFormat::from_code(self.header().key_format).filter(|format| !format.is_packed());
        self.accept_table_as::<L>(
            fetched,
            format.ok_or(Error::Damaged)?,
            self.header().check,
            any_values::<L>(self.has_values()),
        )
    }

    /// The same, given the key format, the check and the values that the header has.
    #[inline(always)]
    pub(super) fn accept_table_as<L: Layout>(
        &self,
        fetched: &Fetched<'_>,
        format: KeyFormat,
        check: u8,
        values: ValueStorage,
    ) -> Result<(), Error> {
        let view = View { outline: self, fetched, is_accepted: false };
        let (header, (layout, _)) = (self.header(), view.layout::<L>()?);
        let has_keys = match layout {
            LayoutKind::Sorted if !format.is_integer() => return Err(Error::SortedStrings),
            LayoutKind::Sorted => {
                check == EXACT
                    && !view.has_rows_together()
                    && header.has(feature::SORTED_LAYOUT)
                    && self.keys() <= MAX_KEYS
            }
            // A key takes more than a bit.
            _ if (self.keys() >> 3) as usize > self.blob_size() => false,
            _ if !matches!(check, UNCHECKED..=MAX_FINGERPRINT_BITS | EXACT) => false,
            _ if check == UNCHECKED => !view.has_rows_together() || view.rows_header().is_some(),
            _ if check == EXACT => view.has(Subject::KEYS, format.storage()),
            _ => view.has(Subject::FINGERPRINTS, Storage::Integers),
        };
        let is_whole = has_keys && view.finder::<L>(format).is_some() && view.has_due_values::<L>(values);
        if is_whole { Ok(()) } else { Err(Error::Damaged) }
    }

    /// Checks that a range table has a layout of `L`, keys of this form, and all of its sections.
    #[inline(always)]
    pub fn accept_ranges<L: Layout>(&self, fetched: &Fetched<'_>, form: u8) -> Result<(), Error> {
        self.accept_ranges_as::<L>(fetched, form, any_values::<L>(self.has_values()))
    }

    /// The same, given the values that the header has.
    #[inline(always)]
    pub(super) fn accept_ranges_as<L: Layout>(
        &self,
        fetched: &Fetched<'_>,
        form: u8,
        values: ValueStorage,
    ) -> Result<(), Error> {
        let (view, header, has_values) =
            (View { outline: self, fetched, is_accepted: false }, self.header(), self.has_values());
        let is_paged = is_paged::<L>(header)?;
        let is_whole = !view.has_rows_together()
            && (header.key_format, header.check) == (form, EXACT)
            && (is_paged || header.has(feature::SORTED_STARTS))
            && (form & form::U32 == 0 || view.family::<u32, L>(form, has_values).is_some())
            && (form & form::U64 == 0 || view.family::<u64, L>(form, has_values).is_some())
            && (form & form::U128 == 0 || view.family::<u128, L>(form, has_values).is_some());
        if is_whole && view.has_due_values::<L>(values) { Ok(()) } else { Err(Error::Damaged) }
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
        self.finding_as::<L>(key, format, check, any_values::<L>(has_values))
    }

    /// The same for a caller that may know how the values are stored.
    #[inline(always)]
    pub(super) fn finding_as<L: Layout>(
        &self,
        key: &(impl Query + ?Sized),
        format: KeyFormat,
        check: u8,
        values: ValueStorage,
    ) -> Job<'_, impl Attempt<Option<Found>>> {
        let mut unpacking = Unpacking::default();
        let mut job = self.lookup(
            #[inline(always)]
            move |view, room| view.find::<L>(key, format, check, values, (&mut unpacking, room)),
        );
        if matches!(values, ValueStorage::Declared(Storage::Packed) | ValueStorage::Any) {
            job.reserved = self.longest_packed_value();
        }
        job
    }

    /// A job that finds the range that holds a point, in a table whose keys have this form.
    #[inline(always)]
    pub fn finding_range<L: Layout>(
        &self,
        point: Point,
        form: u8,
        has_values: bool,
    ) -> Job<'_, impl Attempt<Option<Found>>> {
        self.finding_range_as::<L>(point, form, any_values::<L>(has_values))
    }

    /// The same for a caller that may know how the values are stored.
    #[inline(always)]
    pub(super) fn finding_range_as<L: Layout>(
        &self,
        point: Point,
        form: u8,
        values: ValueStorage,
    ) -> Job<'_, impl Attempt<Option<Found>>> {
        self.lookup(
            #[inline(always)]
            move |view, _| {
                let has_values = !matches!(values, ValueStorage::Absent);
                let marks = if has_values && const { LayoutKind::Fast.is_in::<L>() } { view.marks() } else { None };
                let marks = marks.as_ref();
                let segment = match point {
                    Point::U32(key) if form & form::U32 != 0 => {
                        view.family::<_, L>(form, has_values)?.find::<L>(key, marks)?
                    }
                    Point::U64(key) if form & form::U64 != 0 => {
                        view.family::<_, L>(form, has_values)?.find::<L>(key, marks)?
                    }
                    Point::U128(key) if form & form::U128 != 0 => {
                        view.family::<_, L>(form, has_values)?.find::<L>(key, marks)?
                    }
                    _ => return None,
                };
                if segment.is_range { view.found::<L>(segment.row, values) } else { None }
            },
        )
    }

    #[inline(always)]
    fn lookup(
        &self,
        mut find: impl FnMut(View<'_>, &mut [u8]) -> Option<Found>,
    ) -> Job<'_, impl Attempt<Option<Found>>> {
        Job::new(
            self.offset,
            self.blob_size(),
            self.index,
            #[inline(always)]
            move |fetched, room| Ok(find(View { outline: self, fetched, is_accepted: true }, room)),
        )
    }
}

/// What a caller that declares no types expects. It links the code for packed values only if it accepts every layout.
#[inline(always)]
const fn any_values<L: Layout>(has_values: bool) -> ValueStorage {
    match (has_values, L::IS_FOR_TOOLS) {
        (false, _) => ValueStorage::Absent,
        (true, false) => ValueStorage::Plain,
        (true, true) => ValueStorage::Any,
    }
}
