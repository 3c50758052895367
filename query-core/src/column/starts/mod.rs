//! Sorted starts: a compressed list of ascending numbers, searched in place for the last one at or below a key.
//!
//! The starts are stored in blocks. A search reads three short runs of bytes: two entries of the directory, the records
//! of the blocks between those entries, and the distances of one block.

mod host;

use core::marker::PhantomData;

pub(crate) use host::BATCH;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::word::{Word, last_where};
use crate::Error;
use crate::format::Bytes;
use crate::format::bits::{IS_HOST, mask, prevent_unrolling};
use crate::format::window::{WINDOW_BITS, window};
use crate::format::{Frame, Subject, feature, split_struct};

/// The number of starts in every block but the last.
pub const BLOCK: u32 = 32;
/// The widest distances that are bit-packed. Wider ones take whole bytes, so that no read has to join two words.
pub const MAX_PACKED_WIDTH: u32 = WINDOW_BITS;
/// The size of a directory entry, and of the offset in a block's record.
const ENTRY_BYTES: usize = size_of::<u32>();

/// The beginning of a section of sorted starts.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct StartsHeader {
    /// The number of starts.
    pub count: U32,
    /// The number of directory entries: 0, or one more than the number of buckets.
    pub entries: U32,
    /// A key's bucket is its distance from the first start, shifted right by this many bits.
    pub shift: u8,
}

impl StartsHeader {
    /// The sizes of the directory and of the records, for numbers of `word_bytes` bytes.
    ///
    /// They can overflow only in a damaged blob, whose reads are still checked.
    #[inline(always)]
    pub(crate) const fn sizes(&self, word_bytes: usize) -> (usize, usize) {
        let (entries, blocks) = (self.entries.get() as usize, self.count.get().div_ceil(BLOCK) as usize);
        (entries.wrapping_mul(ENTRY_BYTES), blocks.wrapping_mul(word_bytes.wrapping_add(ENTRY_BYTES)))
    }
}

/// Numbers in ascending order, which may repeat.
#[derive(Clone, Copy, Debug)]
pub struct Starts<'a, W, B = &'a [u8]> {
    count: u32,
    shift: u8,
    /// For each bucket, the last block that begins at or below the bucket's lowest key.
    directory: B,
    /// For each block, its first start and the offset of its distances.
    records: B,
    /// The distances of all blocks, and then the rest of the blob.
    distances: B,
    word: PhantomData<&'a W>,
}

impl<'a, W: Word> Starts<'a, W> {
    /// Takes the next section, which must hold starts of this size.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::STARTS));
        let (header, rest) = split_struct!(section.padded, StartsHeader, Err(Error::Damaged));
        let has_size = section.header.parameter as usize == W::BYTES;
        if !frame.header.has(feature::SORTED_STARTS) || !has_size || header.entries.get() as usize > rest.len() {
            return Err(Error::Damaged);
        }
        let (directory, records) = header.sizes(W::BYTES);
        let Some((directory, rest)) = rest.split_at_checked(directory) else { return Err(Error::Damaged) };
        let Some((records, distances)) = rest.split_at_checked(records) else { return Err(Error::Damaged) };
        Ok(Self::of(header, directory, records, distances))
    }
}

impl<'a, W: Word, B: Bytes<'a>> Starts<'a, W, B> {
    const RECORD_BYTES: usize = W::BYTES + ENTRY_BYTES;

    /// The starts of a section that has these four parts.
    #[inline]
    pub(crate) const fn of(header: &StartsHeader, directory: B, records: B, distances: B) -> Self {
        Self { count: header.count.get(), shift: header.shift, directory, records, distances, word: PhantomData }
    }

    /// The number of starts.
    #[inline]
    pub const fn len(&self) -> u32 {
        self.count
    }

    /// Whether there are no starts.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The start at a position, in constant time.
    #[inline]
    pub fn get(&self, position: u32) -> Option<W> {
        let (block, index) = (self.block(position / BLOCK)?, position % BLOCK);
        match index {
            0 => Some(block.first),
            _ if index > block.last => None,
            _ if block.is_narrow() => Some(block.first.advance(block.narrow_distance(index)?.into(), block.shift)),
            _ => Some(block.first.advance(block.wide_distance(index)?, block.shift)),
        }
    }

    /// The position of the last start at or below the key. It is less than [`len`](Self::len), even in a damaged blob.
    #[inline(always)]
    pub fn last_at_or_below(&self, key: W) -> Option<u32> {
        let number = self.block_of(key)?;
        Some(position(number, self.block(number)?.search(key)?))
    }

    /// The last block that begins at or below the key.
    #[inline(always)]
    fn block_of(&self, key: W) -> Option<u32> {
        let (mut from, mut len) = self.candidates(key)?;
        // On a device, halve the candidates until one read takes in all that are left.
        while !B::IS_IN_MEMORY && len >= const { (crate::format::MAX_PREFETCH / Self::RECORD_BYTES) as u32 } {
            let (half, middle) = (len / 2, from.wrapping_add(len / 2));
            (from, len) =
                if W::read(self.record(middle)?)? <= key { (middle, len.wrapping_sub(half)) } else { (from, half) };
        }
        // The record after the last candidate tells where that block's distances end.
        self.records.prefetch(Self::record_at(from)..Self::record_at(from.wrapping_add(len).wrapping_add(1)));
        if IS_HOST
            && B::IS_IN_MEMORY
            && let Some(block) = self.scan_records(from, len, key)
        {
            return Some(block);
        }
        last_where(from, len, |block| Some(W::read(self.record(block)?)? <= key))
    }

    /// The first of the blocks that may hold the last start at or below the key, and how many they are.
    #[inline(always)]
    fn candidates(&self, key: W) -> Option<(u32, u32)> {
        let lowest = W::read(self.records.read(0..W::BYTES)?).filter(|&lowest| lowest <= key)?;
        let Some(last_bucket) = (self.directory.size() / ENTRY_BYTES).checked_sub(2) else {
            return Some((0, self.blocks()));
        };
        let bucket = last_bucket.min(key.distance_from(lowest, self.shift).saturate() as usize);
        let at = bucket.wrapping_mul(ENTRY_BYTES);
        let (from, to) = self.directory.read(at..at.wrapping_add(2 * ENTRY_BYTES))?.split_at_checked(ENTRY_BYTES)?;
        Some((u32::read(from)?, u32::read(to)?.wrapping_sub(u32::read(from)?).wrapping_add(1)))
    }

    /// The number of blocks. If a damaged count makes the sum wrap, there are none.
    #[inline]
    fn blocks(&self) -> u32 {
        self.count.wrapping_add(BLOCK - 1) / BLOCK
    }

    #[inline]
    fn record_at(block: u32) -> usize {
        (block as usize).wrapping_mul(Self::RECORD_BYTES)
    }

    #[inline(always)]
    fn record(&self, block: u32) -> Option<&'a [u8]> {
        let at = Self::record_at(block);
        self.records.read(at..at.wrapping_add(Self::RECORD_BYTES))
    }

    #[inline(always)]
    fn block(&self, number: u32) -> Option<Block<W, B>> {
        let before = number.wrapping_mul(BLOCK);
        let record = self.record(number).filter(|_| before < self.count)?;
        let offset_in = |record: &[u8]| Some(u32::read(record.get(W::BYTES..)?)? as usize);
        let offset = offset_in(record)?;
        if !B::IS_IN_MEMORY {
            let end = self.record(number.wrapping_add(1)).and_then(offset_in).unwrap_or(self.distances.size());
            self.distances.prefetch(offset..end.wrapping_add(size_of::<u32>()));
        }
        let (&[width, shift], bits) = self.distances.after(offset)?.split_first_chunk()?;
        let last = self.count.wrapping_sub(before).min(BLOCK).wrapping_sub(1);
        Some(Block { first: W::read(record)?, last, width: width.into(), shift, bits })
    }
}

/// Up to [`BLOCK`] starts: the first, and each other's distance from it without the trailing zeros that they all have.
struct Block<W, B> {
    first: W,
    /// The index of the last start.
    last: u32,
    width: u32,
    shift: u8,
    bits: B,
}

impl<'a, W: Word, B: Bytes<'a>> Block<W, B> {
    /// The index of the last start at or below a key, which is not below the first.
    #[inline(always)]
    fn search(&self, key: W) -> Option<u32> {
        let distance = key.distance_from(self.first, self.shift);
        if IS_HOST
            && B::IS_IN_MEMORY
            && let Some(index) = self.search_by_words(distance.saturate())
        {
            Some(index)
        } else if self.is_narrow() {
            self.last_index_where(|index| Some(self.narrow_distance(index)? <= distance.saturate()))
        } else {
            self.last_index_where(|index| Some(self.wide_distance(index)? <= distance))
        }
    }

    /// [`last_where`] for the indexes of the block.
    #[inline(always)]
    fn last_index_where(&self, passes: impl Fn(u32) -> Option<bool>) -> Option<u32> {
        if IS_HOST {
            return last_where(0, self.last.wrapping_add(1), passes);
        }
        // A small core pays little for a branch, and this form needs fewer registers.
        let (mut low, mut high) = (0, self.last);
        while low < high {
            let middle = low.wrapping_add(high) / 2;
            if passes(middle.wrapping_add(1))? {
                low = middle.wrapping_add(1);
            } else {
                prevent_unrolling();
                high = middle;
            }
        }
        Some(low)
    }

    /// Whether the distances fit 32 bits.
    #[inline]
    fn is_narrow(&self) -> bool {
        W::BYTES == size_of::<u32>() || self.width <= u32::BITS
    }

    /// The position of a start's distance in the bits. The first start, at index 0, has none.
    #[inline]
    fn bit_of(&self, index: u32) -> usize {
        index.wrapping_sub(1).wrapping_mul(self.width) as usize
    }

    #[inline(always)]
    fn narrow_distance(&self, index: u32) -> Option<u32> {
        Some(window(self.bits, self.bit_of(index))? & mask(self.width))
    }

    #[inline]
    fn wide_distance(&self, index: u32) -> Option<W> {
        let bytes = self.bits.after(self.bit_of(index) / 8)?.read(0..self.width as usize / 8)?;
        Some(bytes.iter().rfold(W::from(0), |higher, &byte| W::from(byte.into()).advance(higher, 8)))
    }
}

/// The position of a start, from the number of its block and its index there.
#[inline(always)]
fn position(block: u32, index: u32) -> u32 {
    // The remainder shows the compiler that a caller who divides this by `BLOCK` need not wait for the index.
    block.wrapping_mul(BLOCK) | (index % BLOCK)
}
