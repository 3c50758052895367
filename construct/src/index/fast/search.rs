//! Finds a pilot for each bucket, so that the keys fill their slots exactly.
//!
//! Buckets are placed from the largest to the smallest. One that fits nowhere takes the pilot that collides with the
//! smallest buckets and evicts them, as in PtrHash. Near the end, buckets of one key evict each other until they
//! land on the last free slots.

use std::collections::{BinaryHeap, VecDeque};

use morphishash::raw::MULTIPLIER;
use morphishash::raw::fast::{small_start, start_in_partition, wrap};

pub(super) const PILOTS: u32 = 256;
/// In a partition, each group of this many pilots sends a key to consecutive slots. They are tried at once.
const SHIFTS: u32 = u32::BITS;
/// The weight of a free slot. The weight of a taken slot is the cost of evicting its bucket.
const FREE: u8 = 0;
/// The weight of the buckets that most recently evicted others. It keeps two buckets from evicting each other forever.
const PROTECTED: u8 = u8::MAX;
/// The number of such buckets. It is a precaution: the 20,528 USB ids give a table of the same size with 0 or 16.
const PROTECTED_BUCKETS: usize = 4;
/// A search gives up after one eviction for every two keys, and this many more. It usually needs one for every ten keys.
const SPARE_EVICTIONS: usize = 200;

/// What decides a key's slot, besides its pilot.
#[derive(Clone, Copy, Default)]
pub(super) struct Key {
    /// The low half of its signature.
    pub(super) low: u32,
    /// The low part of a key that is stored as a quotient, or 0.
    pub(super) shift: u32,
}

/// How pilots send keys to slots. The pilots of a group send a key to consecutive slots.
pub(super) trait Placement: Copy {
    /// The number of pilots in a group: 1 or [`SHIFTS`].
    const GROUP: u32;
    /// The slot for the group's first pilot, before the key's shift.
    fn start(self, low: u32, group: u32, slots: u32) -> u32;
}

#[derive(Clone, Copy)]
pub(super) struct InSmallTable;

impl Placement for InSmallTable {
    const GROUP: u32 = 1;

    #[inline(always)]
    fn start(self, low: u32, group: u32, slots: u32) -> u32 {
        small_start(low, group, slots)
    }
}

#[derive(Clone, Copy)]
pub(super) struct InPartition {
    pub(super) salt: u16,
}

impl InPartition {
    /// The salt's high byte is arbitrary, and differs between attempts. Its low byte masks out a pilot's offset in its
    /// group, so that the whole group has one start.
    #[inline]
    pub(super) fn new(attempt: u32) -> Self {
        Self { salt: (((MULTIPLIER >> 24) + attempt) << 8 | (SHIFTS - 1)) as u16 }
    }
}

impl Placement for InPartition {
    const GROUP: u32 = SHIFTS;

    #[inline(always)]
    fn start(self, low: u32, group: u32, slots: u32) -> u32 {
        start_in_partition(low, group * SHIFTS, self.salt.into(), slots)
    }
}

/// Keys in the order of their buckets.
pub(super) struct Buckets {
    keys: Vec<Key>,
    /// Where each bucket starts, and then the number of keys.
    starts: Vec<u32>,
}

impl Buckets {
    /// Sorts keys, each given with its bucket.
    #[inline]
    pub(super) fn new(unsorted: &[(u32, Key)], buckets: u32) -> Self {
        let mut starts = vec![0; buckets as usize + 1];
        unsorted.iter().for_each(|&(bucket, _)| starts[bucket as usize] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut keys = vec![Key::default(); unsorted.len()];
        for &(bucket, key) in unsorted {
            starts[bucket as usize] -= 1;
            keys[starts[bucket as usize] as usize] = key;
        }
        Self { keys, starts }
    }

    #[inline(always)]
    fn get(&self, bucket: u16) -> &[Key] {
        &self.keys[self.starts[usize::from(bucket)] as usize..self.starts[usize::from(bucket) + 1] as usize]
    }

    /// The buckets that have keys, from the largest to the smallest.
    #[inline]
    fn by_size(&self) -> Vec<u16> {
        let mut of_size: Vec<Vec<u16>> = vec![Vec::new()];
        for bucket in 0..(self.starts.len() - 1) as u16 {
            let size = self.get(bucket).len();
            of_size.resize_with(of_size.len().max(size + 1), Vec::new);
            of_size[size].push(bucket);
        }
        of_size.drain(1..).rev().flatten().collect()
    }
}

/// The pilot of each bucket, or `None` if the search gives up.
pub(super) fn pilots<P: Placement>(buckets: &Buckets, placement: P) -> Option<Vec<u8>> {
    let slots = buckets.keys.len();
    let mut search = Search {
        buckets,
        placement,
        weights: vec![FREE; slots + SHIFTS as usize],
        taken: vec![0; (slots + SHIFTS as usize) / 32 + 2],
        owners: vec![0; slots],
        pilots: vec![0; buckets.starts.len() - 1],
        evictions_left: slots / 2 + SPARE_EVICTIONS,
        random: 0,
    };
    for bucket in buckets.by_size() {
        if !search.place_in_free_slots(bucket) {
            search.place_by_evicting(bucket)?;
        }
    }
    Some(search.pilots)
}

struct Search<'a, P> {
    buckets: &'a Buckets,
    placement: P,
    /// The weight of each slot. The first slots are repeated at the end, so that a group of pilots never wraps around.
    weights: Vec<u8>,
    /// A bit for each weight, set if it is not [`FREE`].
    taken: Vec<u32>,
    /// The bucket that has each slot, if that is not free.
    owners: Vec<u16>,
    pilots: Vec<u8>,
    evictions_left: usize,
    /// Breaks ties, so that evictions do not go in circles.
    random: u32,
}

impl<P: Placement> Search<'_, P> {
    const GROUPS: u32 = PILOTS / P::GROUP;

    #[inline(always)]
    fn start(&self, key: Key, group: u32) -> usize {
        let slots = self.owners.len() as u32;
        wrap(self.placement.start(key.low, group, slots) + key.shift, slots) as usize
    }

    #[inline(always)]
    fn slot(&self, key: Key, pilot: u8) -> usize {
        let (group, offset) = (u32::from(pilot) / P::GROUP, u32::from(pilot) % P::GROUP);
        wrap(self.start(key, group) as u32 + offset, self.owners.len() as u32) as usize
    }

    #[inline(always)]
    fn set_weight(&mut self, slot: usize, weight: u8) {
        let repeat = (slot < SHIFTS as usize).then_some(slot + self.owners.len());
        for at in std::iter::once(slot).chain(repeat) {
            self.weights[at] = weight;
            self.taken[at / 32] = self.taken[at / 32] & !(1 << (at % 32)) | u32::from(weight != FREE) << (at % 32);
        }
    }

    /// Sets the weight of each slot of a bucket.
    fn weigh(&mut self, bucket: u16, weight: u8) {
        for &key in self.buckets.get(bucket) {
            self.set_weight(self.slot(key, self.pilots[usize::from(bucket)]), weight);
        }
    }

    /// The cost of evicting a bucket. A larger one is much harder to place again.
    #[inline(always)]
    fn weight_of(&self, bucket: u16) -> u8 {
        self.buckets.get(bucket).len().saturating_pow(2).min(usize::from(PROTECTED) / 2) as u8
    }

    /// Whether the pilots of this group keep a bucket's keys apart from each other.
    fn separates(&self, keys: &[Key], group: u32) -> bool {
        let mut starts: Vec<usize> = keys.iter().map(|&key| self.start(key, group)).collect();
        starts.sort_unstable();
        starts.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// A random pilot of a group, from those that have their bit set in `offsets`.
    #[inline(always)]
    fn any_pilot(&mut self, group: u32, offsets: u32) -> u8 {
        self.random = self.random.wrapping_mul(MULTIPLIER).wrapping_add(1);
        let first = self.random >> 27;
        (group * P::GROUP + (offsets.rotate_right(first).trailing_zeros() + first) % 32) as u8
    }

    /// Tries to place a bucket without evicting another, which works for most. Returns whether it succeeded.
    #[inline(always)]
    fn place_in_free_slots(&mut self, bucket: u16) -> bool {
        let keys = self.buckets.get(bucket);
        let Some(pilot) = self.free_pilot(keys) else { return false };
        let weight = self.weight_of(bucket);
        for (placed, &key) in keys.iter().enumerate() {
            let slot = self.slot(key, pilot);
            if self.weights[slot] != FREE {
                // Two of the bucket's own keys collide.
                keys[..placed].iter().for_each(|&key| self.set_weight(self.slot(key, pilot), FREE));
                return false;
            }
            self.set_weight(slot, weight);
            self.owners[slot] = bucket;
        }
        self.pilots[usize::from(bucket)] = pilot;
        true
    }

    /// A pilot that sends each of these keys to a free slot.
    #[inline(always)]
    fn free_pilot(&mut self, keys: &[Key]) -> Option<u8> {
        if P::GROUP == 1 {
            return (0..=u8::MAX).find(|&pilot| keys.iter().all(|&key| self.weights[self.slot(key, pilot)] == FREE));
        }
        let mut free = [u32::MAX; (PILOTS / SHIFTS) as usize];
        for &key in keys {
            for (group, free) in (0..).zip(&mut free) {
                let start = self.start(key, group);
                let words = &self.taken[start / 32..][..2];
                *free &= !((u64::from(words[1]) << 32 | u64::from(words[0])) >> (start % 32)) as u32;
            }
        }
        // Taking the group with the most room keeps the free slots spread evenly. Otherwise the last are hard to reach.
        let best = (0..).zip(free).map(|(group, free)| free.count_ones() * Self::GROUPS + group).max()?;
        let group = best % Self::GROUPS;
        (best >= Self::GROUPS).then(|| self.any_pilot(group, free[group as usize]))
    }

    /// Places a bucket, and then in turn every bucket that this evicts.
    fn place_by_evicting(&mut self, first: u16) -> Option<()> {
        let (mut waiting, mut protected) = (BinaryHeap::from([(0, first)]), VecDeque::new());
        while let Some((size, bucket)) = waiting.pop() {
            if size > 0 && self.place_in_free_slots(bucket) {
                continue;
            }
            let pilot = self.lightest_pilot(self.buckets.get(bucket))?;
            self.pilots[usize::from(bucket)] = pilot;
            for &key in self.buckets.get(bucket) {
                let slot = self.slot(key, pilot);
                let owner = std::mem::replace(&mut self.owners[slot], bucket);
                if self.weights[slot] != FREE {
                    self.evictions_left = self.evictions_left.checked_sub(1)?;
                    self.weigh(owner, FREE);
                    protected.retain(|&bucket| bucket != owner);
                    waiting.push((self.buckets.get(owner).len(), owner));
                }
            }
            self.weigh(bucket, PROTECTED);
            protected.push_back(bucket);
            if protected.len() > PROTECTED_BUCKETS {
                let oldest = protected.pop_front()?;
                self.weigh(oldest, self.weight_of(oldest));
            }
        }
        protected.into_iter().for_each(|bucket| self.weigh(bucket, self.weight_of(bucket)));
        Some(())
    }

    /// Of the pilots that keep these keys apart, the one whose slots weigh least.
    fn lightest_pilot(&mut self, keys: &[Key]) -> Option<u8> {
        let mut best: Option<(u8, u32, [u8; SHIFTS as usize])> = None;
        for group in (self.random >> 24..).take(Self::GROUPS as usize).map(|group| group % Self::GROUPS) {
            let mut sums = [FREE; SHIFTS as usize];
            let used = &mut sums[..P::GROUP as usize];
            for &key in keys {
                let weights = &self.weights[self.start(key, group)..][..P::GROUP as usize];
                used.iter_mut().zip(weights).for_each(|(sum, &weight)| *sum = sum.saturating_add(weight));
            }
            let least = used.iter().fold(u8::MAX, |least, &sum| least.min(sum));
            if best.is_none_or(|(best, ..)| least < best) && (keys.len() == 1 || self.separates(keys, group)) {
                best = Some((least, group, sums));
            }
        }
        let (least, group, sums) = best?;
        let offsets = (0..P::GROUP).zip(sums).fold(0, |offsets, (at, sum)| offsets | u32::from(sum == least) << at);
        Some(self.any_pilot(group, offsets))
    }
}
