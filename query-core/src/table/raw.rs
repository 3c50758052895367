//! A table of any types: an index, then perhaps an order, keys or fingerprints, and values.

use crate::check::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};
use crate::column::{Column, Integers, Storage};
use crate::index::Index;
use crate::key::format::KeyFormat;
use crate::key::query::Query;
use crate::layout::fast::Quotients;
use crate::layout::flat::Leaf;
use crate::layout::{EveryLayout, LayoutKind};
use crate::signature::Signature;
use crate::value::{ValueColumn, ValueStorage};
use crate::wire::{Encoding, Frame, Subject, kind};
use crate::{Check, Error, Key, KeyReader, Layout, TableKey, TypeTag, Value};

/// A function, a set or a map whose types are not known to the compiler.
#[derive(Clone, Copy, Debug)]
pub struct RawTable<'a> {
    blob: &'a [u8],
    index: Index<'a>,
    order: Option<Integers<'a>>,
    /// The keys or their fingerprints.
    checks: Option<Column<'a>>,
    values: Option<ValueColumn<'a>>,
    /// Set if keys may be stored as quotients. Iterators do not know the layout, and this way they do not link its code.
    restore_key: Option<fn(&RawTable<'_>, u32) -> Option<u64>>,
    format: KeyFormat,
    check: u8,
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
        Self::open_sections::<EveryLayout>(&mut frame, format, header.check, values)
    }

    /// Opens a table that must have these types, this check and this layout. Only the code for those is linked.
    #[inline(always)]
    pub(crate) const fn open_as<K: TableKey, C: Check, L: Layout>(
        bytes: &'a [u8],
        value_type: TypeTag,
        values: ValueStorage,
    ) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        attempt!(frame.header.expect(kind::TABLE, K::Plain::TYPE, value_type));
        if frame.header.key_format != K::KEY_FORMAT.code() {
            return Err(Error::WrongKeyType);
        }
        if frame.header.check != C::CODE {
            return Err(Error::WrongCheck);
        }
        Self::open_sections::<L>(&mut frame, K::KEY_FORMAT, C::CODE, values)
    }

    /// Takes a table's sections from a blob, which may hold more.
    #[inline(always)]
    pub const fn open_sections<L: Layout>(
        frame: &mut Frame<'a>,
        format: KeyFormat,
        check: u8,
        values: ValueStorage,
    ) -> Result<Self, Error> {
        let index = attempt!(Index::open::<L>(frame));
        let order = attempt!(Integers::open_if_present(frame, Subject::ORDER, Encoding::Integers));
        let checks = match check {
            UNCHECKED => None,
            1..=MAX_FINGERPRINT_BITS => Some(attempt!(Column::open(frame, Subject::FINGERPRINTS, Storage::Integers))),
            EXACT => Some(attempt!(Column::open(frame, Subject::KEYS, format.storage()))),
            _ => return Err(Error::Damaged),
        };
        let values = attempt!(ValueColumn::open_expected(frame, values));
        let may_have_quotients = const { LayoutKind::Fast.is_in::<L>() } && check == EXACT && format.is_integer();
        let restore_key = if may_have_quotients { Some(restore_key::<L> as _) } else { None };
        Ok(Self { blob: frame.blob, index, order, checks, values, restore_key, format, check })
    }

    /// The number of rows.
    #[inline(always)]
    pub const fn len(&self) -> u32 {
        self.index.keys()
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
        &self.index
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
        self.order.is_some()
    }

    /// The keys or their fingerprints, if there is a check. For integer keys use [`integer_key`](Self::integer_key),
    /// because this may hold their quotients.
    #[inline(always)]
    pub const fn checks(&self) -> Option<&Column<'a>> {
        self.checks.as_ref()
    }

    /// The values, if there are any. The caller keeps to rows below [`len`](Self::len).
    #[inline(always)]
    pub const fn values(&self) -> Option<&ValueColumn<'a>> {
        self.values.as_ref()
    }

    /// The row of a key, which must write the parts of the table's key type; `None` if the check finds it absent.
    #[inline]
    pub fn find(&self, key: &(impl Query + ?Sized)) -> Option<u32> {
        self.find_with::<EveryLayout>(key, self.format, self.check)
    }

    /// [`find`](Self::find), for a caller that knows the table's layout, format and check at compile time.
    #[inline(always)]
    pub fn find_with<L: Layout>(&self, key: &(impl Query + ?Sized), format: KeyFormat, check: u8) -> Option<u32> {
        self.find_signed::<L>(key, self.signature::<L>(key, format, check), None, format, check)
    }

    /// Passes what [`find_with`](Self::find_with) gives for each of `count` keys to `each`, sooner if the table is large.
    #[inline(always)]
    pub fn find_each<L: Layout, Q: Query>(
        &self,
        count: usize,
        key: impl Fn(usize) -> Option<Q>,
        format: KeyFormat,
        check: u8,
        mut each: impl FnMut(Option<u32>),
    ) {
        self.index.batch::<L>(
            count,
            #[inline(always)]
            |at| key(at).map_or_else(Signature::default, |key| self.signature::<L>(&key, format, check)),
            #[inline(always)]
            |at, signature, leaf| {
                each(match key(at) {
                    Some(key) => self.find_signed::<L>(&key, signature, leaf, format, check),
                    None => None,
                })
            },
        );
    }

    #[inline(always)]
    fn quotients<L: Layout>(&self, format: KeyFormat, check: u8) -> Option<Quotients<'_>> {
        if check == EXACT { self.index.quotients::<L>(format) } else { None }
    }

    #[inline(always)]
    fn signature<L: Layout>(&self, key: &(impl Query + ?Sized), format: KeyFormat, check: u8) -> Signature {
        match self.quotients::<L>(format, check) {
            Some(quotients) => quotients.signature(key.as_integer().unwrap_or(0)),
            None => key.signature(format, self.index.hash::<L>()),
        }
    }

    #[inline(always)]
    fn find_signed<L: Layout>(
        &self,
        key: &(impl Query + ?Sized),
        signature: Signature,
        leaf: Option<Leaf<'_>>,
        format: KeyFormat,
        check: u8,
    ) -> Option<u32> {
        if let Some(quotients) = self.quotients::<L>(format, check) {
            let (row, quotient) = quotients.slot(key.as_integer()?, signature)?;
            return (self.checks.as_ref()?.integer(row)? == quotient).then_some(row);
        }
        let row = self.candidate::<L>(signature, leaf)?;
        let present = match check {
            UNCHECKED => true,
            EXACT => key.matches(format, self.checks.as_ref()?, row),
            bits => self.checks.as_ref()?.integer(row)? as u32 == signature.fingerprint(bits.into()),
        };
        present.then_some(row)
    }

    /// The only row that can hold a key with this signature, unless its fingerprint differs. If the check is exact, the
    /// caller must then call [`Query::matches`]. This cannot find keys that are stored as quotients.
    #[inline(always)]
    pub fn row_to_compare<L: Layout>(&self, signature: Signature) -> Option<u32> {
        let row = self.candidate::<L>(signature, None)?;
        match &self.checks {
            Some(Column::Integers(fingerprints)) if self.check != EXACT => {
                (fingerprints.get32(row)? == signature.fingerprint(self.check.into())).then_some(row)
            }
            _ => Some(row),
        }
    }

    /// The only row that can hold a key with this signature.
    #[inline(always)]
    fn candidate<L: Layout>(&self, signature: Signature, leaf: Option<Leaf<'_>>) -> Option<u32> {
        if let Some(pilots) = self.index.pilots::<L>() {
            // A slot that is out of range takes the slow path too, and fails there. That leaves the usual path one exit.
            let slot = pilots.slot(signature, self.len())?;
            let is_row = slot < self.len() && !self.keeps_order();
            return if is_row { Some(slot) } else { self.row_in_order(slot) };
        }
        let slot = self.index.slot_given::<L>(signature, leaf)?;
        if self.keeps_order() { self.row_in_order(slot) } else { Some(slot) }
    }

    /// On a host this is out of line, which leaves the registers to the lookups in tables that have no order.
    #[cfg_attr(target_pointer_width = "64", cold, inline(never))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(always))]
    fn row_in_order(&self, slot: u32) -> Option<u32> {
        self.order.as_ref()?.get32(slot).filter(|&row| row < self.len())
    }

    #[inline(always)]
    pub(crate) fn find_as<K: TableKey, C: Check, L: Layout>(&self, key: &impl Query) -> Option<u32> {
        self.find_with::<L>(key, K::KEY_FORMAT, C::CODE)
    }

    #[inline(always)]
    pub(crate) fn find_each_as<K: TableKey, C: Check, L: Layout>(
        &self,
        keys: &[K::Ref<'_>],
        each: impl FnMut(Option<u32>),
    ) {
        self.find_each::<L, _>(keys.len(), |at| keys.get(at), K::KEY_FORMAT, C::CODE, each);
    }

    /// The parts of a row's key, if keys are stored.
    #[inline]
    pub fn key(&self, row: u32) -> Option<KeyReader<'a>> {
        if self.check == EXACT && row < self.len() { self.read_key(self.format, row) } else { None }
    }

    /// A row's key, in a table that stores keys in the integer form. The caller keeps to rows below [`len`](Self::len).
    #[inline(always)]
    pub fn integer_key(&self, row: u32) -> Option<u64> {
        match self.restore_key {
            Some(restore_key) => restore_key(self, row),
            None => self.checks.as_ref()?.integer(row),
        }
    }

    #[inline(always)]
    fn read_key(&self, format: KeyFormat, row: u32) -> Option<KeyReader<'a>> {
        if format.is_integer() {
            return Some(KeyReader::of_integer(self.integer_key(row)?, format.code().into()));
        }
        format.reader(self.checks.as_ref()?, row)
    }

    /// The row for an index that a user gave.
    #[inline(always)]
    pub(crate) fn row(&self, index: usize) -> Option<u32> {
        (index < self.len() as usize).then_some(index as u32)
    }

    #[inline(always)]
    pub(crate) fn key_as<K: Key>(&self, row: u32) -> Option<K::Ref<'a>> {
        K::read(&mut self.read_key(KeyFormat::of::<K>(), row)?)
    }

    #[inline(always)]
    pub(crate) fn value_as<V: Value<'a>>(&self, row: u32) -> Option<V::Output> {
        V::read(self.values.as_ref()?, row)
    }
}

/// A row's integer key, whether the table stores that or its quotient.
fn restore_key<L: Layout>(table: &RawTable<'_>, row: u32) -> Option<u64> {
    let stored = table.checks.as_ref()?.integer(row)?;
    table.index.quotients::<L>(table.format).map_or(Some(stored), |quotients| quotients.key(row, stored))
}
