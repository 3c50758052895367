//! The fast layout: a key hashes to a bucket, and the bucket's one-byte pilot sends it to its slot.
//!
//! This is the scheme of PTHash (Pibiri and Trani), with the fixed-size pilots of PtrHash (Groot Koerkamp). There are
//! exactly as many slots as keys, so a lookup has no loop and no remap list, and reads one pilot.
//!
//! A small table uses 16-bit ranges, which suit cores that have no long multiplication. A large one is cut into
//! partitions that are built separately. There the pilot's low bits are a plain shift, as in PHast+ (Beling and Sanders),
//! so that the builder tries 32 pilots at once.

mod quotient;

pub use quotient::{Quotients, Split};
use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::layout::LayoutKind;
use crate::Error;
use crate::format::Bytes;
use crate::format::bits::{MULTIPLIER, scale, scale_short, unlikely};
use crate::format::{Frame, Subject, feature, split_struct};
use crate::hash::Signature;

/// The code of this layout in an index's first section.
pub const CODE: u8 = LayoutKind::Fast as u8;
/// The parameter of the pilots' section if keys have the sampled hash. Otherwise it is 0.
pub const SAMPLED: u8 = 1;
/// The buckets that share an entry in the list of partitions.
pub const PARTITION_BUCKETS: u32 = 1 << 13;
/// The buckets of a large table come in runs of this many, within which their sizes are uneven.
pub const RUN: u32 = 4;

/// The start of the pilots' section. The positions, the partitions and the pilots follow it, in that order.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct PilotsHeader {
    /// The number of partitions, which is 0 in a small table.
    pub partitions: U16,
    /// The number of positions at which the sampled hash reads a string.
    pub positions: u8,
    /// The width of the largest key, if keys are stored as quotients.
    pub key_bits: u8,
    /// The bits of a key that its slot implies, or 0 if keys are not stored as quotients.
    pub low_bits: u8,
}

impl PilotsHeader {
    /// The size of the list of partitions.
    #[inline]
    pub(crate) const fn partition_bytes(&self) -> usize {
        (self.partitions.get() as usize).wrapping_mul(size_of::<Partition>())
    }
}

/// A run of slots that has its own keys and buckets.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Partition {
    /// Its first slot.
    pub first: U32,
    /// The number of its slots.
    pub size: U16,
    /// Changes what its pilots mean, so that a search that fails can start again.
    pub salt: U16,
}

/// A key's bucket in a small table.
#[inline(always)]
pub fn small_bucket(key: Signature, buckets: u32) -> u32 {
    scale_short(key.high, buckets)
}

/// A key's slot in a small table, before its quotient shifts it.
#[inline(always)]
pub fn small_start(low: u32, pilot: u32, slots: u32) -> u32 {
    scale_short(low.wrapping_mul(MULTIPLIER.wrapping_add(pilot)), slots)
}

/// A key's bucket in a large table.
///
/// The `|` gives the buckets of a run 1, 3, 3 and 9 sixteenths of its keys. Large buckets are placed while most slots are
/// free, and small ones fill the gaps, so fewer pilots are needed than for even buckets.
#[inline(always)]
pub fn large_bucket(key: Signature, buckets: usize) -> usize {
    (u64::from(key.high).wrapping_mul(buckets as u64) >> 32) as usize | (key.low % RUN) as usize
}

/// A key's slot in its partition, before its quotient shifts it and before it wraps around.
///
/// The builder sets the salt's five low bits, so that each group of 32 pilots sends a key to 32 consecutive slots.
#[inline(always)]
pub fn start_in_partition(low: u32, pilot: u32, salt: u32, slots: u32) -> u32 {
    scale(low.wrapping_mul(salt | pilot), slots).wrapping_add(pilot)
}

/// `slot` mod `slots`, for a `slot` below twice that.
#[inline]
pub fn wrap(slot: u32, slots: u32) -> u32 {
    slot.checked_sub(slots).unwrap_or(slot)
}

/// The pilots, and how keys are hashed to them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pilots<'a, B = &'a [u8]> {
    positions: &'a [u8],
    partitions: B,
    pilots: B,
    key_bits: u8,
    low_bits: u8,
    is_sampled: bool,
}

impl<'a> Pilots<'a> {
    #[inline(always)]
    pub(crate) const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::PILOTS));
        if !frame.header.has(feature::FAST_LAYOUT) {
            return Err(Error::Damaged);
        }
        let (header, rest) = split_struct!(section.payload, PilotsHeader, Err(Error::Damaged));
        let Some((positions, rest)) = rest.split_at_checked(header.positions as usize) else {
            return Err(Error::Damaged);
        };
        let Some((partitions, pilots)) = rest.split_at_checked(header.partition_bytes()) else {
            return Err(Error::Damaged);
        };
        Ok(Self::of(section.header.parameter, header, positions, partitions, pilots))
    }

    /// Reads the memory that a lookup of this key in a large table has to wait for.
    #[inline(always)]
    pub(crate) fn touch(&self, key: Signature) -> Option<u8> {
        self.pilots.get(large_bucket(key, self.pilots.len())).copied()
    }
}

impl<'a, B: Bytes<'a>> Pilots<'a, B> {
    /// The pilots of a section that has this parameter and these four parts.
    #[inline(always)]
    pub(crate) const fn of(
        parameter: u8,
        header: &PilotsHeader,
        positions: &'a [u8],
        partitions: B,
        pilots: B,
    ) -> Self {
        let PilotsHeader { key_bits, low_bits, .. } = *header;
        Self { positions, partitions, pilots, key_bits, low_bits, is_sampled: parameter == SAMPLED }
    }

    /// Where the sampled hash reads a string, if keys have that hash.
    #[inline]
    pub(crate) const fn sampled_positions(&self) -> Option<&'a [u8]> {
        if self.is_sampled { Some(self.positions) } else { None }
    }

    /// A member's slot in a table of `keys` keys. In a damaged blob it may be `keys` or more.
    #[inline(always)]
    pub(crate) fn slot(&self, key: Signature, keys: u32) -> Option<u32> {
        Some(self.slot_and_range(key, None, keys)?.0)
    }

    /// The slot, and the number of slots within which `shift` wraps around. That is the low part of a key that is stored as
    /// a quotient.
    #[inline(always)]
    fn slot_and_range(&self, key: Signature, shift: Option<u32>, keys: u32) -> Option<(u32, u32)> {
        if self.partitions.size() == 0 {
            let [pilot] = *self.pilots.entry(small_bucket(key, self.pilots.size() as u32) as usize)?;
            let start = small_start(key.low, pilot.into(), keys);
            return Some((shift.map_or(start, |shift| wrap(start.wrapping_add(shift), keys)), keys));
        }
        let bucket = large_bucket(key, self.pilots.size());
        let [pilot] = self.pilots.entry(bucket)?.map(u32::from);
        let partition = self.partitions.entry::<{ size_of::<Partition>() }>(bucket >> PARTITION_BUCKETS.ilog2())?;
        let partition: &Partition = zerocopy::transmute_ref!(partition);
        let slots = u32::from(partition.size.get());
        let start = start_in_partition(key.low, pilot, partition.salt.get().into(), slots);
        let slot = match shift {
            Some(shift) => wrap(start.wrapping_add(shift), slots),
            None if unlikely(start >= slots) => start.wrapping_sub(slots),
            None => start,
        };
        Some((slot.wrapping_add(partition.first.get()), slots))
    }
}
