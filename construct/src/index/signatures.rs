//! Hashes the keys, sorts their signatures, and deals with any that are equal.

use std::collections::HashMap;

use morphishash::raw::{Hash, MULTIPLIER, Signature, mix};

use super::Work;
use super::sort::{self, bits};
use crate::duplicates;
use crate::keys::Keys;
use crate::values::Values;
use crate::{Error, Options};

/// The number of seeds that a build tries. Of 100 million keys, two share a signature under about one seed in 4,000.
pub(super) const MAX_SEEDS: u32 = 64;

#[inline]
pub(super) fn seed_of(attempt: u32) -> u32 {
    mix(attempt.wrapping_mul(MULTIPLIER))
}

/// What a layout builds an index from.
pub(super) struct Input<'a> {
    pub(super) options: &'a Options,
    pub(super) keys: Keys<'a>,
    /// The rule for duplicates may compare these.
    pub(super) values: Option<&'a Values>,
    pub(super) work: &'a Work<'a>,
}

impl Input<'_> {
    /// The signatures under each seed in turn, skipping any seed under which two different keys share one.
    #[inline]
    pub(super) fn signatures(&self) -> impl Iterator<Item = Result<Signatures, Error>> {
        let hash = if self.options.wide_hash { Hash::Wide } else { Hash::Marvin };
        (1..=MAX_SEEDS).filter_map(move |attempt| collect(self, hash(seed_of(attempt))).transpose())
    }
}

/// The signatures of the keys that a table keeps.
pub(super) struct Signatures {
    /// The hash that made them.
    pub(super) hash: Hash<'static>,
    /// Distinct and ascending, and so in the order of any layout's buckets.
    pub(super) sorted: Vec<Signature>,
    /// The rows that repeat a key and are left out, in ascending order.
    pub(super) dropped: Vec<u32>,
}

/// `None` if two different keys share a signature under this hash.
#[inline]
fn collect(
    &Input { options, keys, values, work }: &Input<'_>,
    hash: Hash<'static>,
) -> Result<Option<Signatures>, Error> {
    let mut sorted = sort::sorted(keys.len(), work.threads, |row| keys.signature(row, hash));
    let mut kept_rows: HashMap<u64, Option<usize>> = HashMap::new();
    sorted.dedup_by(|a, b| {
        a == b && {
            kept_rows.insert(bits(*a), None);
            true
        }
    });
    let mut dropped = Vec::new();
    for row in if kept_rows.is_empty() { 0..0 } else { 0..keys.len() } {
        let Some(kept) = kept_rows.get_mut(&bits(keys.signature(row, hash))) else { continue };
        let earlier = *kept.get_or_insert(row);
        if earlier == row {
            continue;
        }
        if !keys.equal(earlier, row) {
            return Ok(None);
        }
        let agree = |a, b| values.is_none_or(|values| values.agree(a, b));
        let chosen = duplicates::choose(options.on_duplicate.unwrap_or_default(), [earlier, row], agree)
            .map_err(|rows| Error::DuplicateKey { key: keys.describe(row), rows })?;
        *kept = Some(chosen);
        dropped.push(if chosen == row { earlier } else { row } as u32);
    }
    dropped.sort_unstable();
    Ok(Some(Signatures { hash, sorted, dropped }))
}
