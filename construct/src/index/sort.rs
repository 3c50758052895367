//! Sorts evenly spread items in linear time, on several threads. Each batch is sorted into groups that fit a cache, and
//! then each group is gathered from the batches and sorted.

use morphishash::raw::Signature;
use zerocopy::FromZeros;

use crate::parallel::{self, BATCH};

/// The target number of signatures in a group, so that sorting it stays inside a cache.
const GROUP_SIZE: usize = 4096;
/// The number of bins in a group, for [`by_bin`]. With one leaf's keys in each bin, a group also fits in a cache.
const GROUP_BINS: usize = 512;
/// More groups than this would overrun the TLB.
const MAX_GROUP_BITS: u32 = 11;
/// More batches than this would leave each with too few signatures for a group.
const MAX_BATCHES: usize = 256;
/// Only many copies of one signature make a bin larger than this.
const CROWDED: u32 = 64;

/// The number by which a signature is sorted.
#[inline]
pub(super) fn bits(signature: Signature) -> u64 {
    u64::from(signature.high) << 32 | u64::from(signature.low)
}

/// The signatures of the rows `0..count`, sorted. They are grouped by their top bits.
pub(super) fn sorted(count: usize, threads: usize, signature_of: impl Fn(usize) -> Signature + Sync) -> Vec<Signature> {
    let group_bits = (count / GROUP_SIZE).max(2).ilog2().min(MAX_GROUP_BITS);
    let batches = parallel::map(threads, parallel::ranges(count, BATCH.max(count / MAX_BATCHES)), |rows| {
        Grouped::new(&rows.map(&signature_of).collect::<Vec<_>>(), 1 << group_bits, bits_after(0, group_bits))
    });
    gather(&batches, threads, |unsorted, group| sort_group(unsorted, group, group_bits))
}

/// The items of all batches in the order of their bins, and within a bin in the order given.
pub(super) fn by_bin<T: Item>(
    batches: Vec<Vec<T>>,
    bins: usize,
    threads: usize,
    bin_of: impl Fn(T) -> usize + Sync,
) -> Vec<T> {
    let groups = bins.div_ceil(GROUP_BINS);
    let batches = parallel::map(threads, batches.into_iter(), |batch| {
        Grouped::new(&batch, groups, |item| bin_of(item) / GROUP_BINS)
    });
    gather(&batches, threads, |unsorted, group| {
        counting_sort(unsorted, group, GROUP_BINS, |item| bin_of(item) % GROUP_BINS);
    })
}

/// An item that can be sorted.
pub(super) trait Item: Copy + Send + Sync + FromZeros {}

impl<T: Copy + Send + Sync + FromZeros> Item for T {}

/// A batch of items in the order of their groups.
struct Grouped<T> {
    items: Vec<T>,
    ends: Vec<u32>,
}

impl<T: Item> Grouped<T> {
    fn new(batch: &[T], groups: usize, group_of: impl Fn(T) -> usize) -> Self {
        let mut items = zeroed(batch.len());
        Self { ends: counting_sort(batch, &mut items, groups, group_of), items }
    }

    fn group(&self, at: usize) -> &[T] {
        &self.items[at.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[at] as usize]
    }
}

/// Gathers each group from the batches, and has `sort` copy it into its place.
fn gather<T: Item>(batches: &[Grouped<T>], threads: usize, sort: impl Fn(&[T], &mut [T]) + Sync) -> Vec<T> {
    let pieces = |group| batches.iter().map(move |batch| batch.group(group));
    let mut sorted = zeroed(batches.iter().map(|batch| batch.items.len()).sum());
    let mut rest = &mut sorted[..];
    let groups = 0..batches.first().map_or(0, |batch| batch.ends.len());
    let places = groups.map(|group| (group, rest.split_off_mut(..pieces(group).map(<[T]>::len).sum())));
    parallel::map(threads, places, |(group, out)| {
        out.map(|out| sort(&pieces(group).collect::<Vec<_>>().concat(), out))
    });
    sorted
}

/// Unlike `vec!`, this does not touch the new pages, so the threads that fill them share the page faults. If memory has
/// run out, it aborts as `vec!` does.
fn zeroed<T: Item>(count: usize) -> Vec<T> {
    T::new_vec_zeroed(count).unwrap_or_else(|_| vec![T::new_zeroed(); count])
}

/// With more bins than signatures, few are left out of order, and an insertion sort is quickest for those.
#[inline]
fn sort_group(unsorted: &[Signature], group: &mut [Signature], sorted_bits: u32) {
    let bin_bits = group.len().max(2).ilog2() + 1;
    let ends = counting_sort(unsorted, group, 1 << bin_bits, bits_after(sorted_bits, bin_bits));
    if ends[0] > CROWDED || ends.windows(2).any(|pair| pair[1] - pair[0] > CROWDED) {
        return group.sort_unstable_by_key(|&signature| bits(signature));
    }
    for next in 1..group.len() {
        let (signature, mut at) = (group[next], next);
        while at > 0 && bits(group[at - 1]) > bits(signature) {
            group[at] = group[at - 1];
            at -= 1;
        }
        group[at] = signature;
    }
}

/// Takes from a signature the `count` bits that follow the top `skip`.
#[inline]
fn bits_after(skip: u32, count: u32) -> impl Fn(Signature) -> usize {
    move |signature| (bits(signature) << skip >> (u64::BITS - count)) as usize
}

/// Copies `from` to `to` in the order of their bins, and returns where each bin ends.
fn counting_sort<T: Copy>(from: &[T], to: &mut [T], bins: usize, bin_of: impl Fn(T) -> usize) -> Vec<u32> {
    let mut places = vec![0_u32; bins];
    from.iter().for_each(|&item| places[bin_of(item)] += 1);
    let mut start = 0;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    for &item in from {
        let place = &mut places[bin_of(item)];
        to[*place as usize] = item;
        *place += 1;
    }
    places
}

#[cfg(test)]
mod tests {
    use morphishash::raw::mix;

    use super::{GROUP_BINS, by_bin};

    #[test]
    fn sorting_by_bin_is_stable_across_batches_and_groups() {
        for bins in [1, GROUP_BINS, 3 * GROUP_BINS + 1] {
            let bin_of = |item: u32| mix(item) as usize % bins;
            let batches = [0..7000, 7000..7000, 7000..7001, 7001..20_000].map(Vec::from_iter);
            let mut expected = batches.concat();
            expected.sort_by_key(|&item| bin_of(item));
            assert_eq!(by_bin(batches.into(), bins, 3, bin_of), expected);
        }
    }
}
