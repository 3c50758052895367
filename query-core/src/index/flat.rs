//! MorphisHash-Flat: a key hashes straight to a leaf, and stays there or is bumped to the next layer.
//!
//! A record is 12 bytes: the 64-bit retrieval vector, then a word of 26 seed bits under a 6-bit threshold. The five bytes
//! before it salt it: the last byte of a vector salts the leaf, and a threshold salts the choice of who stays.

use core::marker::PhantomData;
use core::mem;

use super::GROUP;
use super::layout::LayoutKind;
use crate::Error;
use crate::format::Bytes;
use crate::format::bits::{mix, scale};
use crate::format::{Frame, Subject};
use crate::hash::Signature;
use crate::index::leaf::Edge;

/// The code of this layout in an index's first section.
pub const CODE: u8 = LayoutKind::Flat as u8;
/// The slots of a leaf.
pub const LEAF_SIZE: u32 = 64;
/// The width of a record's seed.
pub const SEED_BITS: u32 = 26;
/// With this threshold every key stays, and with 0 none does.
pub const MAX_THRESHOLD: u32 = 63;
/// The size of a record.
pub const RECORD_BYTES: usize = 12;
/// The size of a record's salt. A segment starts with this many bytes, which stand for the end of a record.
pub const SALT_BYTES: usize = 5;
/// The leaves of a segment, which is one chain of records. Threads build segments independently.
pub const SEGMENT_LEAVES: usize = 256;

/// The layers that a group of keys passes together. One key in a hundred is bumped beyond them.
const LAYERS_IN_GROUP: usize = 3;

/// A key on its way through the layers.
#[derive(Clone, Copy, Debug, zerocopy::FromZeros)]
pub struct Probe {
    hash: u32,
    low: u32,
}

impl Probe {
    /// The key in the first layer.
    #[inline]
    pub const fn new(key: Signature) -> Self {
        Self { hash: key.high, low: key.low }
    }

    /// The key's leaf in a layer of `size` leaves.
    #[inline(always)]
    pub fn leaf(self, size: u32) -> u32 {
        scale(self.hash, size)
    }

    /// A 7-bit hash of the key, salted by the threshold of the leaf before its own.
    #[inline(always)]
    pub const fn rank(self, previous_threshold: u32) -> u32 {
        self.hash.wrapping_add(self.low).wrapping_mul(previous_threshold << 2 | 3) >> 25
    }

    /// The key in the next layer.
    #[inline(always)]
    pub const fn bumped(self) -> Self {
        Self { hash: mix(self.hash.wrapping_add(self.low)), low: self.low }
    }
}

/// The highest [`Probe::rank`] that stays under a threshold other than 0. At least half of the keys stay.
#[inline]
pub const fn highest_rank(threshold: u32) -> u32 {
    threshold.wrapping_add(64)
}

/// Whether a key of this rank stays in a leaf with this threshold.
#[inline(always)]
pub const fn stays(rank: u32, threshold: u32) -> bool {
    threshold != 0 && rank <= highest_rank(threshold)
}

/// The layers and the leaves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layers<'a, B = &'a [u8]> {
    /// The number of leaves in each layer, as 32-bit words.
    sizes: B,
    records: B,
    blob: PhantomData<&'a ()>,
}

impl<'a> Layers<'a> {
    #[inline(always)]
    pub(crate) const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let sizes = attempt!(frame.payload(Subject::LAYERS));
        Ok(Self::of(sizes, attempt!(frame.payload(Subject::LEAVES))))
    }

    /// The leaf of each of at most [`GROUP`] keys. For the few that it leaves out, call [`slot`](Self::slot).
    ///
    /// A fifth of the keys are bumped, and a CPU cannot predict which. So this takes all keys through one layer before the
    /// next, and lists the bumped ones without a branch.
    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "each index is reduced to the size of the arrays")]
    pub(crate) fn leaves(&self, keys: &[Signature]) -> [Option<Leaf<'a>>; GROUP] {
        let mut leaves = [None; GROUP];
        let mut sizes = self.sizes.as_chunks().0.iter().map(|&size| u32::from_le_bytes(size));
        let mut visit = |at: usize, probe: Probe, first_leaf: u32, size: u32| {
            let number = first_leaf.wrapping_add(probe.leaf(size));
            let Some(record) = self.salted_record(number as usize) else { return false };
            leaves[at % GROUP] = Some(Leaf { number, record });
            !keeps(record, probe)
        };
        // Bit `at` stands for `keys[at]`.
        let (mut bumped, mut first_leaf) = (0_u64, sizes.next().unwrap_or(0));
        let mut probes = [Probe::new(Signature::default()); GROUP];
        for (at, (&key, probe)) in keys.iter().zip(&mut probes).enumerate().rev() {
            *probe = Probe::new(key);
            bumped = bumped << 1 | u64::from(visit(at, *probe, 0, first_leaf));
        }
        for size in sizes.take(LAYERS_IN_GROUP - 1) {
            for at in ones(mem::take(&mut bumped)) {
                probes[at % GROUP] = probes[at % GROUP].bumped();
                bumped |= u64::from(visit(at, probes[at % GROUP], first_leaf, size)) << (at % GROUP);
            }
            first_leaf = first_leaf.wrapping_add(size);
        }
        ones(bumped).for_each(|at| leaves[at % GROUP] = None);
        leaves
    }
}

impl<'a, B: Bytes<'a>> Layers<'a, B> {
    /// The layers with the payloads of their two sections.
    #[inline]
    pub(crate) const fn of(sizes: B, records: B) -> Self {
        Self { sizes, records, blob: PhantomData }
    }

    /// The key's slot among those of all leaves.
    #[inline(always)]
    pub(crate) fn slot(&self, key: Signature) -> Option<u32> {
        let (mut probe, mut first_leaf, mut sizes) = (Probe::new(key), 0_u32, self.sizes);
        loop {
            let (size, later_sizes) = sizes.split_first_chunk()?;
            let size = u32::from_le_bytes(*size);
            let leaf = first_leaf.wrapping_add(probe.leaf(size));
            let record = self.salted_record(leaf as usize)?;
            if keeps(record, probe) {
                return Some(Leaf { number: leaf, record }.slot(key));
            }
            (probe, first_leaf, sizes) = (probe.bumped(), first_leaf.wrapping_add(size), later_sizes);
        }
    }

    #[inline(always)]
    fn salted_record(&self, leaf: usize) -> Option<&'a [u8; SALT_BYTES + RECORD_BYTES]> {
        let start = leaf.wrapping_mul(RECORD_BYTES).wrapping_add((leaf / SEGMENT_LEAVES).wrapping_mul(SALT_BYTES));
        self.records.array(start)
    }
}

/// The leaf that a key stays in.
#[derive(Clone, Copy, Debug)]
pub struct Leaf<'a> {
    number: u32,
    record: &'a [u8; SALT_BYTES + RECORD_BYTES],
}

impl Leaf<'_> {
    /// The key's slot among those of all leaves.
    #[inline(always)]
    pub(crate) fn slot(self, key: Signature) -> u32 {
        self.number.wrapping_mul(LEAF_SIZE).wrapping_add(slot_in_leaf(self.record, key))
    }
}

/// The positions of the bits that are set.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Whether a key stays in the leaf of this record.
#[inline(always)]
fn keeps(record: &[u8; SALT_BYTES + RECORD_BYTES], probe: Probe) -> bool {
    let [_, _, _, _, previous, .., own] = *record;
    stays(probe.rank(u32::from(previous >> 2)), u32::from(own >> 2))
}

#[inline(always)]
fn slot_in_leaf(record: &[u8; SALT_BYTES + RECORD_BYTES], key: Signature) -> u32 {
    let [salt, _, _, _, _, rest @ ..] = record;
    let [low, high, seed]: &[zerocopy::little_endian::U32; 3] = zerocopy::transmute_ref!(rest);
    let edge = Edge::new(key, (*salt).into());
    let side = edge.side(low.get(), high.get());
    // The fields of a 26-bit seed are 6, 7, 6 and 7 bits wide.
    let class = edge.class();
    let start = side.wrapping_mul(13).wrapping_add(class.wrapping_mul(6));
    edge.slot(side, seed.get().wrapping_shr(start) & (class << 6 | 63), LEAF_SIZE / 2)
}
