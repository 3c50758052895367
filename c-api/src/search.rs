//! The code that finds a key in a table. Opening chooses it, so a program links only that of the opener that it calls.

use morphishash::raw::{EXACT, Hash, KeyFormat, Query, RawTable, Signature};
use morphishash::{KeySize, Layout};

use crate::parts::Parts;

/// A key of the table's type, in the form that the table has.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(crate) enum Key<'a> {
    Integer(u64),
    String(&'a [u8]),
    Parts(Parts<'a>),
}

/// The format of any integer key, since neither its hash nor its comparison depends on its size.
const INTEGER: KeyFormat = KeyFormat::of::<u64>();

/// Finds the only row that can hold a key with a signature.
type Candidate = fn(&RawTable<'static>, Signature) -> Option<u32>;

/// How a table is searched.
#[derive(Clone, Copy)]
pub(crate) enum Search {
    /// For the default hash and plain keys. Hashing and comparing are left to the
    /// caller, so a program links them only for the kinds of key that it passes.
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
                table.find_with::<L>(number, INTEGER, EXACT)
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
    table.row_to_compare::<L>(signature)
}

/// Each format here has a constant form, so that the reader's code for the other forms is not linked.
#[inline(always)]
fn find_key<const PACKED: bool>(
    table: &RawTable<'static>,
    key: &Key<'_>,
    hash: Hash<'_>,
    candidate: Candidate,
) -> Option<u32> {
    let (stored, is_exact) = (table.key_format(), table.check() == EXACT);
    let parts = KeyFormat::new(KeySize::Variable, stored.ignores_case());
    let string = KeyFormat::new(KeySize::String, stored.ignores_case());
    let signature = match key {
        Key::Integer(key) => key.signature(INTEGER, hash),
        Key::String(key) => key.signature(string, hash),
        Key::Parts(key) => key.signature(parts, hash),
    };
    let row = candidate(table, signature)?;
    let is_present = match (key, table.checks()) {
        _ if !is_exact => true,
        (_, None) => false,
        (Key::Integer(key), Some(keys)) => key.matches(INTEGER, keys, row),
        (Key::String(key), Some(keys)) if PACKED && stored.is_packed() => key.matches(string.packed(), keys, row),
        (Key::String(key), Some(keys)) => key.matches(string, keys, row),
        (Key::Parts(key), Some(keys)) => key.matches(parts, keys, row),
    };
    is_present.then_some(row)
}
