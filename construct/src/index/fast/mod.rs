//! Builds the fast layout: it chooses the hash and how keys are stored, and then searches for the pilots.
//!
//! Each failed attempt makes the next one easier. It gets another seed and more buckets, and after a few attempts the
//! sampled hash and quotients, which depend on the keys' structure, are given up.

mod positions;
mod search;

use std::sync::atomic::{AtomicBool, Ordering};

use morphishash::raw::fast::{
    PARTITION_BUCKETS, Partition, PilotsHeader, RUN, SAMPLED, Split, large_bucket, small_bucket,
};
use morphishash::raw::{Hash, LayoutKind, Signature, Subject, feature};
use search::{Buckets, InPartition, InSmallTable, Key, PILOTS};
use zerocopy::IntoBytes;

use super::signatures::Signatures;
use super::{BuiltIndex, Input, Work, sort};
use crate::cells::Cells;
use crate::encode::Sections;
use crate::encode::bits::width_of;
use crate::encode::columns::{MIN_PADDING, base_and_width};
use crate::parallel::{self, BATCH};
use crate::{Check, Error};

/// The maximum number of keys in a small table. Beyond this, a 16-bit hash covers the slots too unevenly.
const MAX_SMALL_TABLE: usize = 1 << 15;
/// The mean number of keys in 100 buckets of a small table. With 10% more, the search takes about twice as long. It
/// saves the HTML entities only 65 bytes.
const SMALL_LOAD: usize = 300;
/// The same for a large table. With 10% more, 104,334 English words take 2,588 bytes less and several times as long to
/// build. With 300, they take 3,168 bytes more.
const LARGE_LOAD: usize = 330;
/// The number of attempts that may use the sampled hash. The HTML entities need only the first.
const SAMPLED_ATTEMPTS: usize = 8;
/// The number of attempts that may store quotients. Without quotients, a set of the USB ids is 68% larger. LVGL's 1,433
/// glyphs need only the first attempt.
const QUOTIENT_ATTEMPTS: usize = 16;
/// The number of salts that a partition tries before the table takes another seed. The first nearly always works.
const MAX_SALTS: u32 = 4;

/// `None` if no seed works.
#[inline]
pub(super) fn build(input: &Input<'_>) -> Result<Option<BuiltIndex>, Error> {
    let Input { options, keys, work, .. } = *input;
    for (attempt, signatures) in input.signatures().enumerate() {
        let Signatures { hash, sorted, dropped } = signatures?;
        let count = sorted.len();
        let kept_rows = || (0..keys.len()).filter(|&row| dropped.binary_search(&(row as u32)).is_err());
        let kept_keys = || keys.copy(kept_rows(), keys.format.ignores_case());
        let mut plan = Plan::new(count, attempt, work);

        let needs_strong_hash = options.wide_hash || matches!(options.check, Check::Fingerprint(_));
        let can_sample = attempt < SAMPLED_ATTEMPTS && !needs_strong_hash && plan.partitions == 0;
        let positions = match keys.format {
            format if can_sample && format.is_integer() => Some(Vec::new()),
            format if can_sample && format.is_string() => positions::choose(&kept_keys(), format.ignores_case()),
            _ => None,
        };
        let used_hash = positions.as_ref().map_or(hash, |positions| Hash::Sampled(hash.seed(), positions));

        // Restoring a key from its quotient needs its slot, which a table that keeps the input's order cannot find from
        // a row.
        let can_split = attempt < QUOTIENT_ATTEMPTS
            && options.check == Check::Exact
            && !options.keep_order
            && keys.format.is_integer();
        let mut split = None;
        let pilots = if let Some(Cells::Integers(integers)) = can_split.then(kept_keys)
            && let Some(widths) = plan.quotient_widths(&integers)
        {
            drop(sorted);
            (plan.key_bits, plan.low_bits) = widths;
            let split = *split.insert(Split::new(hash.seed(), plan.key_bits, plan.low_bits));
            plan.solve_quotients(&integers, split, used_hash)
        } else if positions.is_some() {
            plan.solve(&kept_rows().map(|row| keys.signature(row, used_hash)).collect::<Vec<_>>(), |key| (key, 0))
        } else {
            plan.solve(&sorted, |key| (key, 0))
        };
        if let Some(pilots) = pilots {
            let sections = plan.encode(positions.as_deref(), &pilots);
            let mut index = BuiltIndex::of_layout(LayoutKind::Fast, &sections, hash, count, dropped);
            (index.split, index.sections.padding) = (split, MIN_PADDING);
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The parameters of one attempt.
struct Plan<'a> {
    work: &'a Work<'a>,
    /// 0 for a small table. The last partition also takes the buckets that are left over.
    partitions: u32,
    buckets: u32,
    key_bits: u8,
    low_bits: u8,
}

/// The result of a search.
struct Pilots {
    partitions: Vec<Partition>,
    pilots: Vec<u8>,
}

impl<'a> Plan<'a> {
    #[inline]
    fn new(keys: usize, attempt: usize, work: &'a Work<'a>) -> Self {
        let buckets = |load: usize| (keys as u64 * (100 + attempt as u64)).div_ceil(load as u64) as u32;
        if keys <= MAX_SMALL_TABLE {
            return Self { work, partitions: 0, buckets: buckets(SMALL_LOAD), key_bits: 0, low_bits: 0 };
        }
        let buckets = buckets(LARGE_LOAD).next_multiple_of(RUN);
        Self { work, partitions: buckets / PARTITION_BUCKETS, buckets, key_bits: 0, low_bits: 0 }
    }

    /// A key's partition, and its bucket there.
    #[inline(always)]
    fn place(&self, key: Signature) -> (u32, u32) {
        let Some(last) = self.partitions.checked_sub(1) else { return (0, small_bucket(key, self.buckets)) };
        let bucket = large_bucket(key, self.buckets as usize) as u32;
        let partition = last.min(bucket / PARTITION_BUCKETS);
        (partition, bucket - partition * PARTITION_BUCKETS)
    }

    /// The widths of the keys and of their low parts, if storing quotients saves space.
    #[inline]
    fn quotient_widths(&self, keys: &[u64]) -> Option<(u8, u8)> {
        let key_bits = width_of(*keys.iter().max()?);
        // A shift may wrap around its slots only once. No partition is much smaller than the mean.
        let slots = match self.partitions {
            0 => keys.len(),
            _ => (keys.len() as u64 * u64::from(PARTITION_BUCKETS) / u64::from(self.buckets) * 7 / 8) as usize,
        };
        // Keys with one quotient share a bucket, so there have to be more quotients than keys.
        let low_bits = slots.ilog2().min(key_bits.checked_sub(width_of(keys.len() as u64))?);
        let saved_bits = base_and_width(keys.iter().copied()).1.checked_sub(key_bits - low_bits)?;
        (saved_bits as usize * keys.len() / 8 > MIN_PADDING).then_some((key_bits as u8, low_bits as u8))
    }

    #[inline]
    fn solve_quotients(&self, keys: &[u64], split: Split, hash: Hash<'_>) -> Option<Pilots> {
        let hashed = |key| {
            let (quotient, low) = split.of(key);
            (hash.of_integer(quotient), low)
        };
        if self.partitions == 0 {
            return self.solve(keys, hashed);
        }
        let (batches, bins) = (keys.chunks(BATCH).map(Vec::from).collect(), self.partitions as usize);
        let partition_of = |key| self.place(hashed(key).0).0 as usize;
        self.solve(&sort::by_bin(batches, bins, self.work.threads, partition_of), hashed)
    }

    /// Finds the pilots of keys that are in the order of their partitions. `hashed` gives a key's signature and shift.
    fn solve<K: Copy + Sync>(&self, keys: &[K], hashed: impl Fn(K) -> (Signature, u32) + Sync) -> Option<Pilots> {
        let first_of = |partition| keys.partition_point(|&key| self.place(hashed(key).0).0 < partition);
        let buckets_of = |keys: &[K], buckets| {
            let key = |&key: &K| {
                let (signature, shift) = hashed(key);
                (self.place(signature).1, Key { low: signature.low, shift })
            };
            Buckets::new(&keys.iter().map(key).collect::<Vec<_>>(), buckets)
        };
        if self.partitions == 0 {
            let pilots = search::pilots(&buckets_of(keys, self.buckets), InSmallTable)?;
            self.work.advance(keys.len(), keys.len());
            return Some(Pilots { partitions: Vec::new(), pilots });
        }
        let has_failed = AtomicBool::new(false);
        let solve_partition = |partition: u32| {
            let (first, end) = (first_of(partition), first_of(partition + 1));
            let size =
                u16::try_from(end - first).ok().filter(|&size| u32::from(size) >= (1 << self.low_bits) + PILOTS)?;
            let left_over = if partition + 1 == self.partitions { self.buckets % PARTITION_BUCKETS } else { 0 };
            let buckets = buckets_of(&keys[first..end], PARTITION_BUCKETS + left_over);
            let mut placements = (0..MAX_SALTS).map(InPartition::new);
            let (salt, pilots) = placements.find_map(|place| Some((place.salt, search::pilots(&buckets, place)?)))?;
            self.work.advance(size.into(), keys.len());
            Some((Partition { first: (first as u32).into(), size: size.into(), salt: salt.into() }, pilots))
        };
        let solved = parallel::map(self.work.threads, 0..self.partitions, |partition| {
            let solved = if has_failed.load(Ordering::Relaxed) { None } else { solve_partition(partition) };
            has_failed.fetch_or(solved.is_none(), Ordering::Relaxed);
            solved
        });
        let (mut partitions, pilots): (Vec<_>, Vec<_>) = solved.into_iter().collect::<Option<_>>()?;
        // The buckets that were left over find their partition through a second entry for it.
        partitions.resize(self.buckets.div_ceil(PARTITION_BUCKETS) as usize, *partitions.last()?);
        Some(Pilots { partitions, pilots: pilots.concat() })
    }

    /// `positions` are those of the sampled hash, if the table uses it.
    #[inline]
    fn encode(&self, positions: Option<&[u8]>, Pilots { partitions, pilots }: &Pilots) -> Sections {
        let (parameter, positions) = positions.map_or((0, &[][..]), |positions| (SAMPLED, positions));
        let header = PilotsHeader {
            partitions: (partitions.len() as u16).into(),
            positions: positions.len() as u8,
            key_bits: self.key_bits,
            low_bits: self.low_bits,
        };
        let mut sections = Sections::default();
        sections.features = feature::FAST_LAYOUT;
        sections.bytes(
            Subject::PILOTS,
            parameter,
            &[header.as_bytes(), positions, partitions.as_bytes(), pilots].concat(),
        );
        sections
    }
}
