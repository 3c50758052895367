//! Sorts evenly spread 64-bit numbers in linear time, on several threads.

use std::ops::Range;

use crate::parallel::{self, BATCH};

/// The numbers that a group aims at, so that sorting it stays inside a cache.
const GROUP_SIZE: usize = 4096;
/// More groups than this would overrun the TLB.
const MAX_GROUP_BITS: u32 = 11;
/// More batches than this would leave each with too few numbers for a group.
const MAX_BATCHES: usize = 256;
/// Only many copies of one number make a bin larger than this.
const CROWDED: u32 = 64;

/// The numbers of `0..count`, sorted. Each batch is made and sorted into groups by its top bits, and then each group
/// is gathered from the batches and sorted.
pub(super) fn sorted(count: usize, threads: usize, number_of: impl Fn(usize) -> u64 + Sync) -> Vec<u64> {
    let group_bits = (count / GROUP_SIZE).max(2).ilog2().min(MAX_GROUP_BITS);
    let batches = parallel::map(threads, parallel::ranges(count, BATCH.max(count / MAX_BATCHES)), |rows| {
        let unsorted: Vec<u64> = rows.map(&number_of).collect();
        let mut grouped = vec![0; unsorted.len()];
        let ends = distribute(&unsorted, &mut grouped, 0, group_bits);
        (grouped, ends)
    });
    let pieces = |group| batches.iter().map(move |(grouped, ends)| &grouped[bin(ends, group)]);

    let mut sorted = vec![0; count];
    let mut rest = &mut sorted[..];
    let groups = (0..1 << group_bits).map(|group| (group, rest.split_off_mut(..pieces(group).map(<[u64]>::len).sum())));
    parallel::map(threads, groups, |(group, out)| {
        out.map(|out| sort_group(&pieces(group).collect::<Vec<_>>().concat(), out, group_bits))
    });
    sorted
}

fn bin(ends: &[u32], at: usize) -> Range<usize> {
    at.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[at] as usize
}

/// With more bins than numbers, few are left out of order, and an insertion sort is quickest for those.
fn sort_group(unsorted: &[u64], group: &mut [u64], sorted_bits: u32) {
    let ends = distribute(unsorted, group, sorted_bits, group.len().max(2).ilog2() + 1);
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

/// Sorts by the `bits` bits that follow the top `skip`.
fn distribute(from: &[u64], to: &mut [u64], skip: u32, bits: u32) -> Vec<u32> {
    counting_sort(from.iter().copied(), to, 1 << bits, |number| (number << skip >> (u64::BITS - bits)) as usize)
}

/// Copies `from` to `to` in the order of their bins, and returns where each bin ends.
pub(super) fn counting_sort<T: Copy>(
    from: impl Iterator<Item = T> + Clone,
    to: &mut [T],
    bins: usize,
    bin_of: impl Fn(T) -> usize,
) -> Vec<u32> {
    let mut places = vec![0_u32; bins];
    from.clone().for_each(|item| places[bin_of(item)] += 1);
    let mut start = 0;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    from.for_each(|item| {
        let place = &mut places[bin_of(item)];
        to[*place as usize] = item;
        *place += 1;
    });
    places
}
