//! Hashes the keys, sorts their signatures, and deals with any that are equal.

use std::collections::HashMap;

use morphishash::raw::Signature;

use super::sort::{self, bits};
use crate::Error;
use crate::duplicates::{self, OnDuplicate};
use crate::keys::Keys;
use crate::values::Values;

/// The signatures of the keys that a table keeps.
pub(super) struct Signatures {
    /// Distinct and rising, and so in the order of any layout's buckets.
    pub(super) sorted: Vec<Signature>,
    /// The rows that repeat a key and are left out, rising.
    pub(super) dropped: Vec<u32>,
}

/// `None` if two different keys share a signature under this seed.
#[inline]
pub(super) fn collect(
    keys: Keys<'_>,
    values: Option<&Values>,
    seed: u32,
    on_duplicate: OnDuplicate,
    threads: usize,
) -> Result<Option<Signatures>, Error> {
    let mut sorted = sort::sorted(keys.len(), threads, |row| keys.signature(row, seed));
    let mut kept_rows: HashMap<u64, Option<usize>> = HashMap::new();
    sorted.dedup_by(|a, b| {
        a == b && {
            kept_rows.insert(bits(*a), None);
            true
        }
    });
    let mut dropped = Vec::new();
    for row in if kept_rows.is_empty() { 0..0 } else { 0..keys.len() } {
        let Some(kept) = kept_rows.get_mut(&bits(keys.signature(row, seed))) else { continue };
        let earlier = *kept.get_or_insert(row);
        if earlier == row {
            continue;
        }
        if !keys.equal(earlier, row) {
            return Ok(None);
        }
        let agree = |a, b| values.is_none_or(|values| values.agree(a, b));
        let chosen = duplicates::choose(on_duplicate, [earlier, row], agree)
            .map_err(|rows| Error::DuplicateKey { key: keys.describe(row), rows })?;
        *kept = Some(chosen);
        dropped.push(if chosen == row { earlier } else { row } as u32);
    }
    dropped.sort_unstable();
    Ok(Some(Signatures { sorted, dropped }))
}
