//! From a key to its row: the lookup that tables in memory and tables on a device share.

use crate::Layout;
use crate::column::{Column, Integers, Stored};
use crate::format::Bytes;
use crate::format::Storage;
use crate::format::check::{EXACT, UNCHECKED};
use crate::hash::Signature;
use crate::index::Index;
use crate::index::fast::Quotients;
use crate::index::flat::Leaf;
use crate::index::layout::LayoutKind;
use crate::index::query::Query;
use crate::key::format::KeyFormat;

/// The sections of a table that find the row of a key.
///
/// Its methods take the table's layout, key format and check. Where those are constants, only their code is linked.
#[derive(Clone, Copy, Debug)]
pub struct Finder<'a, B = &'a [u8]> {
    pub(crate) index: Index<'a, B>,
    pub(crate) order: Option<Integers<'a, B>>,
    /// The keys or their fingerprints.
    pub(crate) checks: Option<Column<'a, B>>,
}

impl<'a> Finder<'a> {
    /// Passes what [`find`](Self::find) gives for each of `count` keys to `each`. That is faster if the table is large.
    #[inline(always)]
    pub fn find_each<L: Layout, Q: Query>(
        &self,
        count: usize,
        key: impl Fn(usize) -> Option<Q>,
        format: KeyFormat,
        check: u8,
        mut each: impl FnMut(Option<u32>),
    ) {
        if self.is_sorted::<L>() {
            return (0..count).for_each(|at| each(key(at).and_then(|key| self.rank_of::<L>(&key, format))));
        }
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

    /// The only row that can hold a key with this signature, unless its fingerprint differs. If the check is exact, the
    /// caller must then call [`row_has_key`]. This cannot find keys that are stored as quotients.
    #[inline(always)]
    pub fn row_to_compare<L: Layout>(&self, signature: Signature, check: u8) -> Option<u32> {
        let row = self.row_of::<L>(signature, None)?;
        match &self.checks {
            Some(Column::Integers(fingerprints)) if check != EXACT => {
                (fingerprints.get32(row)? == signature.fingerprint(check.into())).then_some(row)
            }
            _ => Some(row),
        }
    }
}

impl<'a, B: Bytes<'a>> Finder<'a, B> {
    /// The row of a key, unless the check shows that the key is missing.
    #[inline(always)]
    pub fn find<L: Layout>(&self, key: &(impl Query + ?Sized), format: KeyFormat, check: u8) -> Option<u32> {
        if self.is_sorted::<L>() {
            return self.rank_of::<L>(key, format);
        }
        self.find_signed::<L>(key, self.signature::<L>(key, format, check), None, format, check)
    }

    /// Whether the table has the sorted layout. Unless `L` accepts both that and a hash, this is a constant.
    #[inline(always)]
    pub(crate) fn is_sorted<L: Layout>(&self) -> bool {
        (const { LayoutKind::Sorted.is_all_of::<L>() }) || self.index.sorted::<L>().is_some()
    }

    /// The row of a key in the sorted layout.
    #[inline(always)]
    pub(crate) fn rank_of<L: Layout>(&self, key: &(impl Query + ?Sized), format: KeyFormat) -> Option<u32> {
        let count = self.index.keys();
        self.index.sorted::<L>()?.search(count, key, format)?.ok().filter(|&rank| rank < count)
    }

    #[inline(always)]
    fn quotients<L: Layout>(&self, format: KeyFormat, check: u8) -> Option<Quotients<'_, 'a, B>> {
        if check == EXACT { self.index.quotients::<L>(format) } else { None }
    }

    #[inline(always)]
    pub(crate) fn signature<L: Layout>(&self, key: &(impl Query + ?Sized), format: KeyFormat, check: u8) -> Signature {
        match self.quotients::<L>(format, check) {
            Some(quotients) => quotients.signature(key.as_integer().unwrap_or(0)),
            None => key.signature(format, self.index.hash::<L>()),
        }
    }

    /// [`find`](Self::find), given the key's signature, and its leaf if a batch has found that.
    #[inline(always)]
    fn find_signed<L: Layout>(
        &self,
        key: &(impl Query + ?Sized),
        signature: Signature,
        leaf: Option<Leaf<'_>>,
        format: KeyFormat,
        check: u8,
    ) -> Option<u32> {
        let candidate = self.locate::<L>(key, signature, leaf, format, check)?;
        candidate.is_in::<L>(self.checks.as_ref(), key, format, check).then_some(candidate.row)
    }

    /// The only row that can hold a key. This reads the index and the order, but no key.
    #[inline(always)]
    pub(crate) fn locate<L: Layout>(
        &self,
        key: &(impl Query + ?Sized),
        signature: Signature,
        leaf: Option<Leaf<'_>>,
        format: KeyFormat,
        check: u8,
    ) -> Option<Candidate> {
        let (row, quotient) = match self.quotients::<L>(format, check) {
            Some(quotients) => {
                quotients.slot(key.as_integer()?, signature).map(|(row, quotient)| (row, Some(quotient)))?
            }
            None => (self.row_of::<L>(signature, leaf)?, None),
        };
        Some(Candidate { row, signature, quotient })
    }

    /// The only row that can hold a key with this signature.
    #[inline(always)]
    fn row_of<L: Layout>(&self, signature: Signature, leaf: Option<Leaf<'_>>) -> Option<u32> {
        if let Some(pilots) = self.index.pilots::<L>() {
            // A slot that is out of range takes the slow path too, and fails there. That leaves the usual path one exit.
            let slot = pilots.slot(signature, self.index.keys())?;
            let is_row = slot < self.index.keys() && self.order.is_none();
            return if is_row { Some(slot) } else { self.row_in_order(slot) };
        }
        let slot = self.index.slot_given::<L>(signature, leaf)?;
        if self.order.is_some() { self.row_in_order(slot) } else { Some(slot) }
    }

    /// On a host this is out of line, which leaves the registers to the lookups in tables that have no order.
    #[cfg_attr(target_pointer_width = "64", cold, inline(never))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(always))]
    fn row_in_order(&self, slot: u32) -> Option<u32> {
        self.order.as_ref()?.get32(slot).filter(|&row| row < self.index.keys())
    }
}

/// The only row that can hold a key, and what that row has if it does.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub(crate) row: u32,
    signature: Signature,
    /// Set if the table stores quotients.
    quotient: Option<u64>,
}

impl Candidate {
    /// Whether the key passes the table's check, given the table's keys or fingerprints.
    #[inline(always)]
    pub(crate) fn is_in<'a, L: Layout>(
        self,
        checks: Option<&Column<'a, impl Bytes<'a>>>,
        key: &(impl Query + ?Sized),
        format: KeyFormat,
        check: u8,
    ) -> bool {
        let Some(checks) = checks.filter(|_| check != UNCHECKED) else { return check == UNCHECKED };
        match (self.quotient, check) {
            (Some(quotient), _) => integer_check::<L>(checks, self.row) == Some(quotient),
            (None, EXACT) => row_has_key::<L, _>(checks, self.row, key, format),
            (None, bits) => integer_check::<L>(checks, self.row)
                .is_some_and(|stored| stored as u32 == self.signature.fingerprint(bits.into())),
        }
    }

    /// The same, given the key or the fingerprint that has been read from the row.
    #[inline(always)]
    pub(crate) fn matches(self, stored: Stored<'_>, key: &(impl Query + ?Sized), format: KeyFormat, check: u8) -> bool {
        match (self.quotient, check) {
            (Some(quotient), _) => stored.integer() == Some(quotient),
            (None, EXACT) => key.equals(format, stored),
            (None, bits) => {
                stored.integer().map(|stored| stored as u32) == Some(self.signature.fingerprint(bits.into()))
            }
        }
    }
}

/// Whether a row of a column of whole keys has this key.
#[inline(always)]
pub fn row_has_key<'a, L: Layout, B: Bytes<'a>>(
    keys: &Column<'a, B>,
    row: u32,
    key: &(impl Query + ?Sized),
    format: KeyFormat,
) -> bool {
    if format.is_packed() {
        let Column::Packed(keys) = keys else { return false };
        return key.equals_packed(format, keys, row);
    }
    let Some(stored) = check_of::<L, B>(keys, format.plain().storage(), row) else { return false };
    key.equals(format, stored)
}

/// A row's key or fingerprint. Only tools on the host link the code for rows kept together.
#[inline(always)]
fn check_of<'a, L: Layout, B: Bytes<'a>>(checks: &Column<'a, B>, storage: Storage, row: u32) -> Option<Stored<'a, B>> {
    match checks {
        Column::InRows(rows, field) if L::IS_FOR_TOOLS => rows.get::<false>(row, *field),
        _ => checks.get_as(storage, row),
    }
}

#[inline(always)]
fn integer_check<'a, L: Layout>(checks: &Column<'a, impl Bytes<'a>>, row: u32) -> Option<u64> {
    check_of::<L, _>(checks, Storage::Integers, row)?.integer()
}
