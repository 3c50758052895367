//! Builds the fast layout: it chooses the hash and how keys are stored, and then searches for the pilots.
//!
//! Each failed attempt makes the next one easier. It gets another seed and more buckets, and after a few attempts the
//! sampled hash and quotients, which depend on the keys' structure, are given up.

mod positions;
mod search;

use morphishash::raw::fast::{Partition, PilotsHeader, SAMPLED, SHIFTS, Split, partition_and_bucket, small_bucket};
use morphishash::raw::{Hash, LayoutKind, Signature, Subject, feature};
use search::{InPartition, InSmallTable, Key};
use zerocopy::IntoBytes;

use super::signatures::Signatures;
use super::{BuiltIndex, Input, Work, sort};
use crate::cells::Cells;
use crate::encode::Sections;
use crate::encode::bits::width_of;
use crate::encode::columns::{MIN_PADDING, base_and_width};
use crate::parallel::{self, BATCH};
use crate::{Check, Error};

/// The most keys of a small table, beyond which a 16-bit hash covers the slots too unevenly. It is also the largest mean
/// size of a partition, whose search then stays inside a cache.
const PARTITION_KEYS: usize = 1 << 15;
/// The mean keys of 100 buckets, in a small table and in a partition. With 10% more, the search takes about twice as long.
const LOADS: (usize, usize) = (300, 340);
/// The attempts that may use the sampled hash.
const SAMPLED_ATTEMPTS: usize = 8;
/// The attempts that may store quotients.
const QUOTIENT_ATTEMPTS: usize = 16;
/// The salts that a partition tries before the table takes another seed. About one in five fails.
const MAX_SALTS: u32 = 64;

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

        // With an order, a row does not tell its slot, which is needed to restore a key from its quotient.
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
    partitions: u32,
    /// Of each partition, or of a small table.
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
        let (partitions, load) =
            if keys <= PARTITION_KEYS { (0, LOADS.0) } else { (keys.div_ceil(PARTITION_KEYS), LOADS.1) };
        let buckets = (keys / partitions.max(1) * (100 + attempt)).div_ceil(load);
        Self { work, partitions: partitions as u32, buckets: buckets as u32, key_bits: 0, low_bits: 0 }
    }

    /// The widths of the keys and of their low parts, if storing quotients saves space.
    #[inline]
    fn quotient_widths(&self, keys: &[u64]) -> Option<(u8, u8)> {
        let key_bits = width_of(*keys.iter().max()?);
        // A shift may wrap around its slots only once. No partition is much smaller than the mean.
        let slots = match self.partitions as usize {
            0 => keys.len(),
            partitions => keys.len() / partitions * 15 / 16,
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
        let partition_of = |key| partition_and_bucket(hashed(key).0, self.partitions, self.buckets).0 as usize;
        self.solve(&sort::by_bin(batches, bins, self.work.threads, partition_of), hashed)
    }

    /// Finds the pilots of keys that are in the order of their partitions. `hashed` gives a key's signature and shift.
    fn solve<K: Copy + Sync>(&self, keys: &[K], hashed: impl Fn(K) -> (Signature, u32) + Sync) -> Option<Pilots> {
        let place = |signature| match self.partitions {
            0 => (0, small_bucket(signature, self.buckets)),
            partitions => partition_and_bucket(signature, partitions, self.buckets),
        };
        let buckets_of = |keys: &[K]| {
            let key = |&key: &K| {
                let (signature, shift) = hashed(key);
                (place(signature).1, Key { low: signature.low, shift })
            };
            search::Buckets::new(&keys.iter().map(key).collect::<Vec<_>>(), self.buckets)
        };
        if self.partitions == 0 {
            let pilots = search::pilots(&buckets_of(keys), InSmallTable)?;
            self.work.advance(keys.len(), keys.len());
            return Some(Pilots { partitions: Vec::new(), pilots });
        }
        let first_of = |partition| keys.partition_point(|&key| place(hashed(key).0).0 < partition);
        let solved = parallel::map(self.work.threads, 0..self.partitions, |partition| {
            let (first, end) = (first_of(partition), first_of(partition + 1));
            let size =
                u16::try_from(end - first).ok().filter(|&size| u32::from(size) >= (1 << self.low_bits) + SHIFTS)?;
            let buckets = buckets_of(&keys[first..end]);
            // A salt is added to the number of a pilot's group, so these steps give each salt its own multipliers.
            let mut salts = (0..MAX_SALTS).map(|attempt| attempt * (256 / SHIFTS));
            let (salt, pilots) =
                salts.find_map(|salt| Some((salt, search::pilots(&buckets, InPartition { salt })?)))?;
            self.work.advance(size.into(), keys.len());
            Some((Partition { first: (first as u32).into(), size: size.into(), salt: (salt as u16).into() }, pilots))
        });
        let (partitions, pilots): (Vec<_>, Vec<_>) = solved.into_iter().collect::<Option<_>>()?;
        Some(Pilots { partitions, pilots: pilots.concat() })
    }

    /// `positions` are those of the sampled hash, if keys have that.
    #[inline]
    fn encode(&self, positions: Option<&[u8]>, Pilots { partitions, pilots }: &Pilots) -> Sections {
        let (parameter, positions) = positions.map_or((0, &[][..]), |positions| (SAMPLED, positions));
        let header = PilotsHeader {
            buckets: (self.buckets as u16).into(),
            partitions: (self.partitions as u16).into(),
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
