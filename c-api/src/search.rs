//! The code that finds a key in a table. Opening chooses it, so a program links only that of the opener that it calls.

use morphishash::raw::{EXACT, Hash, Query, RawTable, Signature, row_has_key};
use morphishash::{Flat, Layout};

use crate::key::{INTEGER, Key};

/// Finds the only row that can hold a key with a signature.
type Candidate = fn(&RawTable<'static>, Signature) -> Option<u32>;

/// How a table is searched.
#[derive(Clone, Copy)]
pub(crate) enum Search {
    /// For the default hash and plain keys. Hashing and comparing are left to the caller, so a program links them only for
    /// the kinds of key that it passes.
    BySignature(Candidate),
    /// For any table. The function does the whole lookup, and so has the code for every kind of key.
    ByKey(fn(&RawTable<'static>, &Key<'_>) -> Option<u32>),
}

impl Search {
    pub(crate) const fn by_signature<L: Layout>() -> Self {
        Self::BySignature(candidate::<L>)
    }

    /// A search of the layouts and hashes of `L`, and of packed keys if `PACKED` is set.
    pub(crate) const fn by_key<L: Layout, const PACKED: bool>() -> Self {
        Self::ByKey(|table, key| match key {
            Key::Integer(number) if table.check() == EXACT && table.index().quotients::<L>(INTEGER).is_some() => {
                table.finder().find::<L>(number, INTEGER, EXACT)
            }
            _ => find_key::<PACKED>(table, key, table.index().hash::<L>(), candidate::<L>),
        })
    }

    /// The row of a key, unless the table's check shows that it is missing.
    #[inline(always)]
    pub(crate) fn find(self, table: &RawTable<'static>, key: &Key<'_>) -> Option<u32> {
        match self {
            Self::BySignature(candidate) => {
                find_key::<false>(table, key, Hash::Marvin(table.index().seed()), candidate)
            }
            Self::ByKey(find) => find(table, key),
        }
    }
}

#[inline(never)]
fn candidate<L: Layout>(table: &RawTable<'static>, signature: Signature) -> Option<u32> {
    table.finder().row_to_compare::<L>(signature, table.check())
}

#[inline(always)]
fn find_key<const PACKED: bool>(
    table: &RawTable<'static>,
    key: &Key<'_>,
    hash: Hash<'_>,
    candidate: Candidate,
) -> Option<u32> {
    let (stored, is_exact) = (table.key_format(), table.check() == EXACT);
    let row = candidate(table, key.signature(stored, hash))?;
    let format = key.format_in(stored);
    let is_present = match table.checks() {
        _ if !is_exact => true,
        Some(keys) if PACKED && stored.is_packed() => row_has_key::<Flat, _>(keys, row, key, format.packed()),
        Some(keys) => row_has_key::<Flat, _>(keys, row, key, format),
        None => false,
    };
    is_present.then_some(row)
}
