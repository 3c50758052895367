//! Searches for large processors, which spend more code and more instructions to wait less for each read.

use core::hint::select_unpredictable;

use super::{BLOCK, Block, Starts, Word, position};
use crate::format::Bytes;
use crate::format::bits::mask;
use crate::format::window::window;

/// The most keys that are searched for together.
pub(crate) const BATCH: usize = 32;
/// In a table of the Internet's routes, 97.5% of the buckets have at most this many blocks, and 90% at most half as
/// many.
const SCANNED_RECORDS: u32 = 8;
/// A number that no block has.
const NO_BLOCK: u32 = u32::MAX;

/// A power of two that is above the position of every bit in a block of narrow distances.
const BLOCK_BITS: u32 = BLOCK * u32::BITS;
/// Enough bytes for a 64-bit read at any such position, so that the reads need no check of bounds.
type BlockBytes = [u8; BLOCK_BITS as usize / 8 + size_of::<u64>()];

impl<'a, W: Word, B: Bytes<'a>> Block<W, B> {
    /// The bytes of a full block whose distances are at most this wide, unless it is near the end of the blob.
    #[inline(always)]
    fn bytes_if_full(&self, max_width: u32) -> Option<&'a BlockBytes> {
        self.bits.array(0).filter(|_| self.last == BLOCK - 1 && self.width <= max_width)
    }

    /// The index of the last start within a distance, in two rounds of reads where a binary search takes five.
    ///
    /// It gives `None` unless the block is full and four of its distances fit a word.
    #[inline(always)]
    pub(super) fn search_by_words(&self, distance: u32) -> Option<u32> {
        let bytes = self.bytes_if_full(u64::BITS / 4)?;
        let word_at = |bit: u32| u64::read(bytes.get((bit % BLOCK_BITS / 8) as usize..)?).map(|word| word >> (bit % 8));
        let bits_of = |distances: u32| distances.wrapping_mul(self.width);
        let is_reached = |word: u64| word as u32 & mask(self.width) <= distance;
        let count = |reached: [bool; 3]| reached.into_iter().map(u32::from).fold(0, u32::wrapping_add);

        // The distance of the start at index `i` is the one after `i - 1` others.
        let quarter = count([word_at(bits_of(7))?, word_at(bits_of(15))?, word_at(bits_of(23))?].map(is_reached));
        let first = quarter.wrapping_mul(8);
        let (low, high) = (word_at(bits_of(first))?, word_at(bits_of(first | 4))?);
        let is_high = is_reached(low.wrapping_shr(bits_of(3)));
        let word = select_unpredictable(is_high, high, low);
        let rest = count([0, 1, 2].map(|others| is_reached(word.wrapping_shr(bits_of(others)))));
        Some(first | u32::from(is_high) << 2 | rest)
    }
}

/// One key's binary search of a full block.
#[derive(Clone, Copy)]
struct Probe<'a> {
    bytes: &'a BlockBytes,
    mask: u32,
    distance: u32,
    /// The index so far times [`BLOCK_BITS`], plus the position of that start's distance in the bits.
    found: u32,
    /// What one more index adds to `found`.
    stride: u32,
}

impl<'a, W: Word, B: Bytes<'a>> Starts<'a, W, B> {
    /// The last of `len` blocks that begins at or below the key, with no branch, if they are few enough.
    #[inline(always)]
    pub(super) fn scan_records(&self, from: u32, len: u32, key: W) -> Option<u32> {
        let records = self.records.after((from as usize).checked_mul(Self::RECORD_BYTES)?)?;
        let records = records.read(0..Self::RECORD_BYTES.wrapping_mul(SCANNED_RECORDS as usize))?;
        // The blocks after the first `len` begin above the key, so it does no harm to count among them too.
        let firsts = records.chunks_exact(Self::RECORD_BYTES).skip(1).filter_map(W::read);
        (len <= SCANNED_RECORDS).then(|| firsts.fold(from, |block, first| block.wrapping_add((first <= key).into())))
    }

    /// Passes the place and the [`last_at_or_below`](Self::last_at_or_below) of up to [`BATCH`] keys to `each`. It skips
    /// those that are `None` or have no answer.
    ///
    /// It takes each step for all the keys before the next step, so that the processor can overlap their reads.
    #[inline(always)]
    pub(crate) fn search_batch(&self, keys: impl Iterator<Item = Option<W>> + Clone, mut each: impl FnMut(usize, u32)) {
        let idle = Probe { bytes: &[0; size_of::<BlockBytes>()], mask: 0, distance: 0, found: 0, stride: 0 };
        let (mut numbers, mut probes) = ([NO_BLOCK; BATCH], [idle; BATCH]);
        for (number, key) in numbers.iter_mut().zip(keys.clone()) {
            *number = key.and_then(|key| self.block_of(key)).unwrap_or(NO_BLOCK);
        }
        for (place, ((probe, &number), key)) in probes.iter_mut().zip(&numbers).zip(keys).enumerate() {
            let (Some(block), Some(key)) = (self.block(number), key) else { continue };
            if let Some(bytes) = block.bytes_if_full(u32::BITS) {
                let (distance, width) = (key.distance_from(block.first, block.shift).saturate(), block.width);
                let (found, stride) = (width.wrapping_neg(), BLOCK_BITS | width);
                *probe = Probe { bytes, mask: mask(width), distance, found, stride };
            } else if let Some(index) = block.search(key) {
                each(place, position(number, index));
            }
        }
        for step in [16, 8, 4, 2, 1] {
            for probe in &mut probes {
                let middle = probe.found.wrapping_add(probe.stride.wrapping_mul(step));
                let stored = window(probe.bytes.as_slice(), (middle % BLOCK_BITS) as usize).unwrap_or(0) & probe.mask;
                probe.found = select_unpredictable(stored <= probe.distance, middle, probe.found);
            }
        }
        for (place, (probe, &number)) in probes.iter().zip(&numbers).enumerate() {
            if probe.stride != idle.stride {
                each(place, position(number, probe.found.wrapping_add(probe.stride % BLOCK_BITS) / BLOCK_BITS));
            }
        }
    }
}
