//! The code that finds a key in a table. Opening chooses it, so a program links only that of the opener that it calls.

use morphishash::raw::sorted::Rank;
use morphishash::raw::{EXACT, EveryLayout, Hash, KeyFormat, Query, RawTable, Signature, Storage, row_has_key};
use morphishash::{Flat, KeySize, Layout, Sorted};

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
    /// In a sorted table, it also gives the rank that a missing key would have.
    ByKey(fn(&RawTable<'static>, &Key<'_>) -> Option<Rank>),
}

impl Search {
    pub(crate) const fn by_signature<L: Layout>() -> Self {
        Self::BySignature(candidate::<L>)
    }

    /// A search of the perfect hashes of `L`, and of packed keys if `PACKED` is set.
    pub(crate) const fn by_key<L: Layout, const PACKED: bool>() -> Self {
        Self::ByKey(find_hashed::<L, PACKED>)
    }

    /// A search of the sorted layout, and of front-coded keys if `PACKED` is set.
    pub(crate) const fn sorted<const PACKED: bool>() -> Self {
        Self::ByKey(find_sorted::<PACKED>)
    }

    /// A search of any table.
    pub(crate) const ANY: Self = Self::ByKey(|table, key| match table.index().sorted::<Sorted>() {
        Some(_) => find_sorted::<true>(table, key),
        None => find_hashed::<EveryLayout, true>(table, key),
    });

    /// The row of a key, unless the table's check shows that it is missing.
    #[inline(always)]
    pub(crate) fn find(self, table: &RawTable<'static>, key: &Key<'_>) -> Option<u32> {
        match self {
            Self::BySignature(candidate) => {
                find_key::<false>(table, key, Hash::Marvin(table.index().seed()), candidate)
            }
            Self::ByKey(find) => find(table, key)?.ok(),
        }
    }
}

#[inline(never)]
fn find_hashed<L: Layout, const PACKED: bool>(table: &RawTable<'static>, key: &Key<'_>) -> Option<Rank> {
    let row = match (key, table.index().quotients::<L>(INTEGER)) {
        (&Key::Integer(number), Some(quotients)) if table.check() == EXACT => {
            let (row, quotient) = quotients.slot(number, quotients.signature(number))?;
            (table.checks()?.get_as(Storage::Integers, row)?.integer()? == quotient).then_some(row)
        }
        _ => find_key::<PACKED>(table, key, table.index().hash::<L>(), candidate::<L>),
    };
    row.map(Ok)
}

fn find_sorted<const PACKED: bool>(table: &RawTable<'static>, key: &Key<'_>) -> Option<Rank> {
    let rank = match *key {
        Key::Integer(number) => table.rank_of_integer(number)?,
        _ => {
            // A constant form leaves out the search of integers. `byte_at` does not depend on the form.
            let format = KeyFormat::new(KeySize::String, table.key_format().ignores_case());
            let format = if PACKED && table.key_format().is_packed() { format.packed() } else { format };
            table.index().sorted::<Sorted>()?.search(table.len(), key, format)?
        }
    };
    Some(match rank {
        Ok(rank) if rank < table.len() => Ok(rank),
        Ok(rank) | Err(rank) => Err(rank.min(table.len())),
    })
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
