//! A table of any types: an index, then perhaps an order, keys or fingerprints, and values.

use crate::column::front::Rank;
use crate::column::rows::{Field, Rows};
use crate::column::values::{ValueColumn, ValueStorage};
use crate::column::{Column, Integers, Stored};
use crate::format::Storage;
use crate::format::bits::IS_COMPACT;
use crate::format::check::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};
use crate::format::{Encoding, Frame, Header, Subject, feature, kind};
use crate::index::Index;
use crate::index::finder::Finder;
use crate::index::layout::{EveryLayout, LayoutKind};
use crate::index::query::Query;
use crate::index::sorted::{SortedKeys, is_narrow};
use crate::key::format::KeyFormat;
use crate::{Check, Compressed, Error, Key, Layout, Sorted, TableKey, TypeTag, Value};

/// Gives the key of a row, in a table that does not store it as it is. It takes the row's quotient, if there is one.
type RestoreKey = for<'a> fn(&RawTable<'a>, u32, u64) -> Option<Stored<'a>>;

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
        let dictionary = attempt!(Rows::open_dictionary(&mut frame));
        let order = attempt!(Integers::open_if_present(&mut frame, Subject::ORDER, Encoding::Integers));
        let rows = attempt!(Rows::open(&mut frame, dictionary));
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
        let index = attempt!(Index::open_for::<L>(frame, Some(format)));
        let is_sorted = index.sorted::<L>().is_some();
        let order = match is_sorted {
            true => None,
            false => attempt!(Integers::open_if_present(frame, Subject::ORDER, Encoding::Integers)),
        };
        let checks = match check {
            _ if is_sorted => None,
            UNCHECKED => None,
            1..=MAX_FINGERPRINT_BITS => Some(attempt!(Column::open(frame, Subject::FINGERPRINTS, Storage::Integers))),
            EXACT => Some(attempt!(Column::open(frame, Subject::KEYS, format.storage()))),
            _ => return Err(Error::Damaged),
        };
        let values = attempt!(ValueColumn::open_of_table(frame, values, is_sorted));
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
        let restore_key = match keys.index.sorted::<L>() {
            Some(_) => Some(sorted_key_reader(format)),
            None if may_have_quotients => Some(restore_quotient::<L> as _),
            None => None,
        };
        Self { blob, keys, values, restore_key, format, check }
    }

    /// The number of rows.
    #[inline]
    pub const fn len(&self) -> u32 {
        self.keys.index.keys()
    }

    /// Whether there are no rows.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The whole blob.
    #[inline]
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
    #[inline]
    pub const fn keeps_order(&self) -> bool {
        self.keys.order.is_some()
    }

    /// The keys or their fingerprints, if there is a check and a hash. To read a key, use [`stored_key`](Self::stored_key),
    /// because this may hold its quotient.
    #[inline]
    pub const fn checks(&self) -> Option<&Column<'a>> {
        self.keys.checks.as_ref()
    }

    /// The length in bytes of the longest key, if keys are stored and compressed.
    #[inline(always)]
    pub const fn longest_key(&self) -> Option<usize> {
        match (self.index().sorted::<EveryLayout>(), self.checks()) {
            (Some(SortedKeys::FrontCoded(keys)), _) => Some(keys.longest as usize),
            (_, Some(Column::Packed(keys))) => Some(keys.longest()),
            _ => None,
        }
    }

    /// The values, if there are any. The caller must ask only for rows below [`len`](Self::len).
    #[inline]
    pub const fn values(&self) -> Option<&ValueColumn<'a>> {
        self.values.as_ref()
    }

    /// The part of the table that finds the row of a key.
    #[inline]
    pub const fn finder(&self) -> &Finder<'a> {
        &self.keys
    }

    /// The row of a key, which must write the parts of the table's key type. It is `None` if the key is missing.
    #[inline]
    pub fn find(&self, key: &(impl Query + ?Sized)) -> Option<u32> {
        self.keys.find::<EveryLayout>(key, self.format, self.check)
    }

    /// Where an integer key is, or would be, in a sorted table. In a damaged blob the rank may be anything.
    #[cfg_attr(feature = "_compact", inline(never))]
    #[cfg_attr(not(feature = "_compact"), inline)]
    pub fn rank_of_integer(&self, key: u64) -> Option<Rank> {
        self.index().sorted::<Sorted>().filter(|_| self.format.is_integer())?.search(self.len(), &key, self.format)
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

    /// A row's key, if the table stores its keys.
    #[inline]
    pub fn stored_key(&self, row: u32) -> Option<Stored<'a>> {
        let is_stored = self.check == EXACT && row < self.len();
        is_stored.then(|| self.restored(row, self.checks().and_then(|keys| keys.get(row))))?
    }

    /// A row's key, if keys have this storage. For a constant `storage`, only the code for that is linked. The caller
    /// must ask only for rows below [`len`](Self::len).
    #[inline(always)]
    pub fn stored_key_as(&self, storage: Storage, row: u32) -> Option<Stored<'a>> {
        self.restored(row, self.checks().and_then(|keys| keys.get_as(storage, row)))
    }

    #[inline(always)]
    fn restored(&self, row: u32, stored: Option<Stored<'a>>) -> Option<Stored<'a>> {
        match self.restore_key {
            Some(_) if stored.is_none() && self.checks().is_some() => None,
            Some(restore_key) => restore_key(self, row, stored.and_then(Stored::integer).unwrap_or(0)),
            None => stored,
        }
    }

    /// The row for an index that a user gave.
    #[inline(always)]
    pub(crate) fn row(&self, index: usize) -> Option<u32> {
        (index < self.len() as usize).then_some(index as u32)
    }

    #[inline(always)]
    pub(crate) fn key_as<K: TableKey>(&self, row: u32) -> Option<K::Stored<'a>> {
        K::decode_key(self.stored_key_as(K::KEY_FORMAT.storage(), row)?)
    }

    #[inline(always)]
    pub(crate) fn value_as<V: Value<'a>, L: Layout>(&self, row: u32) -> Option<V::Output> {
        self.values.as_ref()?.read_in::<V, L>(row)
    }
}

fn restore_quotient<'a, L: Layout>(table: &RawTable<'a>, row: u32, stored: u64) -> Option<Stored<'a>> {
    let quotients = table.index().quotients::<L>(table.format);
    quotients.map_or(Some(stored), |quotients| quotients.key(row, stored)).map(Stored::Integer)
}

/// The function that reads the keys of a sorted table. Each has the code for one kind of key.
#[inline(always)]
const fn sorted_key_reader(format: KeyFormat) -> RestoreKey {
    match format.storage() {
        Storage::Integers if IS_COMPACT => bisected_key,
        Storage::Integers if is_narrow(format) => sorted_key::<u32>,
        Storage::Integers => sorted_key::<u64>,
        Storage::Strings => sorted_key::<&'static [u8]>,
        Storage::Packed => sorted_key::<Compressed<&'static [u8]>>,
    }
}

fn sorted_key<'a, K: TableKey>(table: &RawTable<'a>, row: u32, _: u64) -> Option<Stored<'a>> {
    table.index().sorted::<Sorted>()?.get(K::KEY_FORMAT, row)
}

/// Reads a sorted integer key by searching once for each of its bits. The C library's openers must link a reader of keys
/// whether or not the program uses it, and on a Cortex-M0 this one is 2,400 bytes smaller than the faster ones.
fn bisected_key<'a>(table: &RawTable<'a>, row: u32, _: u64) -> Option<Stored<'a>> {
    let mut key = 0;
    for bit in (0..u32::from(table.format.code().min(8)).wrapping_mul(8)).rev() {
        let higher = key | 1_u64.wrapping_shl(bit);
        let (Ok(below) | Err(below)) = table.rank_of_integer(higher)?;
        key = if below <= row { higher } else { key };
    }
    Some(Stored::Integer(key))
}
