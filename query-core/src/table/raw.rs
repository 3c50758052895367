//! A table of any types: an index, then perhaps an order, keys or fingerprints, and values.

use super::finder::Finder;
use crate::check::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};
use crate::column::rows::{Field, Rows};
use crate::column::values::{ValueColumn, ValueStorage};
use crate::column::{Column, Integers, Storage, Stored};
use crate::index::Index;
use crate::key::format::KeyFormat;
use crate::key::query::Query;
use crate::layout::{EveryLayout, LayoutKind};
use crate::wire::{Encoding, Frame, Header, Subject, feature, kind};
use crate::{Check, Error, Key, KeyReader, Layout, TableKey, TypeTag, Value};

/// Gives the integer key of a row from what is stored there, which may be the key's quotient.
type RestoreKey = fn(&RawTable<'_>, u32, u64) -> Option<u64>;

/// A function, a set or a map whose types are not known to the compiler.
#[derive(Clone, Copy, Debug)]
pub struct RawTable<'a> {
    blob: &'a [u8],
    pub(super) keys: Finder<'a>,
    values: Option<ValueColumn<'a>>,
    /// Set if keys may be stored as quotients. Iterators do not know the layout, and this way they do not link its code.
    restore_key: Option<RestoreKey>,
    format: KeyFormat,
    check: u8,
}

/// Checks that a header is that of a table with these types and this check.
#[inline(always)]
pub(crate) const fn expect_table<K: TableKey, C: Check>(header: &Header, value_type: TypeTag) -> Result<(), Error> {
    attempt!(header.expect(kind::TABLE, K::Plain::TYPE, value_type));
    if header.key_format != K::KEY_FORMAT.code() {
        Err(Error::WrongKeyType)
    } else if header.check != C::CODE {
        Err(Error::WrongCheck)
    } else {
        Ok(())
    }
}

impl<'a> RawTable<'a> {
    /// Opens a table of any types, check and layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        let header = frame.header;
        if header.kind != kind::TABLE {
            return Err(Error::WrongKind);
        }
        let Some(format) = KeyFormat::from_code(header.key_format) else { return Err(Error::Damaged) };
        let values = ValueStorage::of_tag(header.value_type.get());
        if !header.has(feature::ROWS_TOGETHER) {
            return Self::open_sections::<EveryLayout>(&mut frame, format, header.check, values);
        }
        let index = attempt!(Index::open::<EveryLayout>(&mut frame));
        let order = attempt!(Integers::open_if_present(&mut frame, Subject::ORDER, Encoding::Integers));
        let rows = attempt!(Rows::open(&mut frame));
        let checks = match header.check {
            UNCHECKED => None,
            1..=MAX_FINGERPRINT_BITS | EXACT => Some(Column::InRows(rows, Field::Check)),
            _ => return Err(Error::Damaged),
        };
        let values = match values {
            ValueStorage::Absent => None,
            _ => Some(ValueColumn { ids: None, column: Column::InRows(rows, Field::Value) }),
        };
        Ok(Self::of::<EveryLayout>(frame.blob, Finder { index, order, checks }, values, format, header.check))
    }

    /// Opens a table that must have these types, this check and this layout. Only the code for those is linked.
    #[inline(always)]
    pub(crate) const fn open_as<K: TableKey, C: Check, L: Layout>(
        bytes: &'a [u8],
        value_type: TypeTag,
        values: ValueStorage,
    ) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        attempt!(expect_table::<K, C>(frame.header, value_type));
        Self::open_sections::<L>(&mut frame, K::KEY_FORMAT, C::CODE, values)
    }

    /// Takes a table's sections from a blob, which may hold more. It refuses a table that keeps its rows together.
    #[inline(always)]
    pub const fn open_sections<L: Layout>(
        frame: &mut Frame<'a>,
        format: KeyFormat,
        check: u8,
        values: ValueStorage,
    ) -> Result<Self, Error> {
        if frame.header.has(feature::ROWS_TOGETHER) {
            return Err(Error::RowsTogether);
        }
        let index = attempt!(Index::open::<L>(frame));
        let order = attempt!(Integers::open_if_present(frame, Subject::ORDER, Encoding::Integers));
        let checks = match check {
            UNCHECKED => None,
            1..=MAX_FINGERPRINT_BITS => Some(attempt!(Column::open(frame, Subject::FINGERPRINTS, Storage::Integers))),
            EXACT => Some(attempt!(Column::open(frame, Subject::KEYS, format.storage()))),
            _ => return Err(Error::Damaged),
        };
        let values = attempt!(ValueColumn::open_expected(frame, values));
        Ok(Self::of::<L>(frame.blob, Finder { index, order, checks }, values, format, check))
    }

    #[inline(always)]
    const fn of<L: Layout>(
        blob: &'a [u8],
        keys: Finder<'a>,
        values: Option<ValueColumn<'a>>,
        format: KeyFormat,
        check: u8,
    ) -> Self {
        let may_have_quotients = const { LayoutKind::Fast.is_in::<L>() } && check == EXACT && format.is_integer();
        let restore_key = if may_have_quotients { Some(restore_key::<L> as _) } else { None };
        Self { blob, keys, values, restore_key, format, check }
    }

    /// The number of rows.
    #[inline(always)]
    pub const fn len(&self) -> u32 {
        self.keys.index.keys()
    }

    /// Whether there are no rows.
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The whole blob.
    #[inline(always)]
    pub const fn blob(&self) -> &'a [u8] {
        self.blob
    }

    /// The perfect hash.
    pub const fn index(&self) -> &Index<'a> {
        &self.keys.index
    }

    /// How keys are hashed and stored.
    pub const fn key_format(&self) -> KeyFormat {
        self.format
    }

    /// The code of the check.
    pub const fn check(&self) -> u8 {
        self.check
    }

    /// Whether rows are in the order of the input.
    #[inline(always)]
    pub const fn keeps_order(&self) -> bool {
        self.keys.order.is_some()
    }

    /// The keys or their fingerprints, if there is a check. For integer keys use [`integer_key`](Self::integer_key),
    /// because this may hold their quotients.
    #[inline(always)]
    pub const fn checks(&self) -> Option<&Column<'a>> {
        self.keys.checks.as_ref()
    }

    /// The values, if there are any. The caller must ask only for rows below [`len`](Self::len).
    #[inline(always)]
    pub const fn values(&self) -> Option<&ValueColumn<'a>> {
        self.values.as_ref()
    }

    /// The part of the table that finds the row of a key.
    #[inline(always)]
    pub const fn finder(&self) -> &Finder<'a> {
        &self.keys
    }

    /// The row of a key, which must write the parts of the table's key type. It is `None` if the key is missing.
    #[inline]
    pub fn find(&self, key: &(impl Query + ?Sized)) -> Option<u32> {
        self.keys.find::<EveryLayout>(key, self.format, self.check)
    }

    #[inline(always)]
    pub(crate) fn find_as<K: TableKey, C: Check, L: Layout>(&self, key: &impl Query) -> Option<u32> {
        self.keys.find::<L>(key, K::KEY_FORMAT, C::CODE)
    }

    #[inline(always)]
    pub(crate) fn find_each_as<K: TableKey, C: Check, L: Layout>(
        &self,
        keys: &[K::Ref<'_>],
        each: impl FnMut(Option<u32>),
    ) {
        self.keys.find_each::<L, _>(keys.len(), |at| keys.get(at), K::KEY_FORMAT, C::CODE, each);
    }

    /// The parts of a row's key, if keys are stored and not packed.
    #[inline]
    pub fn key(&self, row: u32) -> Option<KeyReader<'a>> {
        let keys = self.checks().filter(|keys| self.check == EXACT && row < self.len() && keys.packed().is_none())?;
        self.read_key(self.format, row, keys.get(row)?)
    }

    /// A row's key, in a column of keys in the integer form. The caller must ask only for rows below [`len`](Self::len).
    #[inline(always)]
    pub fn integer_key(&self, row: u32) -> Option<u64> {
        self.restored(row, self.checks()?.integer(row)?)
    }

    #[inline(always)]
    fn restored(&self, row: u32, stored: u64) -> Option<u64> {
        self.restore_key.map_or(Some(stored), |restore_key| restore_key(self, row, stored))
    }

    #[inline(always)]
    fn read_key(&self, format: KeyFormat, row: u32, stored: Stored<'a>) -> Option<KeyReader<'a>> {
        Some(match format.is_integer() {
            true => KeyReader::of_integer(self.restored(row, stored.integer()?)?, format.code().into()),
            false => format.bytes_reader(stored.string()?),
        })
    }

    /// The row for an index that a user gave.
    #[inline(always)]
    pub(crate) fn row(&self, index: usize) -> Option<u32> {
        (index < self.len() as usize).then_some(index as u32)
    }

    #[inline(always)]
    pub(crate) fn key_as<K: Key>(&self, row: u32) -> Option<K::Ref<'a>> {
        let format = KeyFormat::of::<K>();
        K::read(&mut self.read_key(format, row, self.checks()?.get_as(format.storage(), row)?)?)
    }

    #[inline(always)]
    pub(crate) fn value_as<V: Value<'a>>(&self, row: u32) -> Option<V::Output> {
        self.values.as_ref()?.read::<V>(row)
    }
}

fn restore_key<L: Layout>(table: &RawTable<'_>, row: u32, stored: u64) -> Option<u64> {
    table.index().quotients::<L>(table.format).map_or(Some(stored), |quotients| quotients.key(row, stored))
}
