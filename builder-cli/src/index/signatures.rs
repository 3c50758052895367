//! Hashes the keys, sorts their signatures, and deals with any that are equal.

use std::collections::HashMap;

use morphishash::raw::Signature;

use crate::keys::Keys;
use crate::parallel::{self, BATCH};
use crate::{Error, OnDuplicate};

/// The signatures of the keys that a table keeps.
pub(super) struct Signatures {
    /// Distinct and rising, and so in the order of any layout's buckets.
    pub(super) sorted: Vec<Signature>,
    /// The rows that repeat a key and are left out, rising.
    pub(super) dropped: Vec<u32>,
}

fn bits(signature: Signature) -> u64 {
    u64::from(signature.high) << 32 | u64::from(signature.low)
}

/// `None` if two different keys share a signature under this seed.
pub(super) fn collect(
    keys: Keys<'_>,
    seed: u32,
    on_duplicate: OnDuplicate,
    threads: usize,
) -> Result<Option<Signatures>, Error> {
    let mut all = vec![0; keys.len()];
    parallel::map(threads, all.chunks_mut(BATCH).enumerate(), |(batch, out)| {
        for (row, out) in (batch * BATCH..).zip(out) {
            *out = bits(keys.signature(row, seed));
        }
    });
    let mut sorted = sort(all, threads);

    let mut kept_rows: HashMap<u64, Option<usize>> = HashMap::new();
    sorted.dedup_by(|a, b| {
        a == b && {
            kept_rows.insert(*a, None);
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
        dropped.push(match on_duplicate {
            OnDuplicate::Error => return Err(Error::duplicate(&keys.describe(row), earlier, row)),
            OnDuplicate::First => row,
            OnDuplicate::Last => {
                *kept = Some(row);
                earlier
            }
        } as u32);
    }
    dropped.sort_unstable();
    let sorted = sorted.into_iter().map(|bits| Signature { high: (bits >> 32) as u32, low: bits as u32 }).collect();
    Ok(Some(Signatures { sorted, dropped }))
}

/// Sorts evenly spread numbers: by their top bits into groups that fit a cache, and then each group on its own.
fn sort(unsorted: Vec<u64>, threads: usize) -> Vec<u64> {
    /// More groups than this would overrun the TLB.
    const MAX_GROUP_BITS: u32 = 11;
    let group_bits = (unsorted.len() / 4096).max(2).ilog2().min(MAX_GROUP_BITS);
    let mut sorted = vec![0; unsorted.len()];
    let ends = distribute(&unsorted, &mut sorted, 0, group_bits);
    drop(unsorted);

    let (mut rest, mut start) = (&mut sorted[..], 0);
    let groups = ends.into_iter().map(|end| rest.split_off_mut(..(end - std::mem::replace(&mut start, end)) as usize));
    parallel::map(threads, groups, |group| group.map(|group| sort_group(group, group_bits)));
    sorted
}

/// With about as many bins as numbers, few are left out of order, and an insertion sort is quickest for those.
fn sort_group(group: &mut [u64], sorted_bits: u32) {
    /// Only many copies of one key make a bin this large.
    const CROWDED: u32 = 64;
    let unsorted = group.to_vec();
    let ends = distribute(&unsorted, group, sorted_bits, group.len().max(2).ilog2() + 1);
    if ends[0] > CROWDED || ends.windows(2).any(|pair| pair[1] - pair[0] > CROWDED) {
        return group.sort_unstable();
    }
    for next in 1..group.len() {
        let (number, mut at) = (group[next], next);
        while at > 0 && group[at - 1] > number {
            group[at] = group[at - 1];
            at -= 1;
        }
        group[at] = number;
    }
}

/// A counting sort on the `bits` bits that follow the top `skip`. Returns where each bin ends.
fn distribute(from: &[u64], to: &mut [u64], skip: u32, bits: u32) -> Vec<u32> {
    let bin = |number: u64| (number << skip >> (u64::BITS - bits)) as usize;
    let mut places = vec![0_u32; 1 << bits];
    for &number in from {
        places[bin(number)] += 1;
    }
    let mut start = 0;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    for &number in from {
        let place = &mut places[bin(number)];
        to[*place as usize] = number;
        *place += 1;
    }
    places
}
