//! Sorted starts: a compressed list of ascending numbers, searched in place for the last one at or below a key.
//!
//! The starts are stored in blocks. A search reads three short runs of bytes: two entries of the directory, the records
//! of the blocks between those entries, and the distances of one block.

mod word;

use core::hint::select_unpredictable;
use core::marker::PhantomData;

pub use word::Word;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Error;
use crate::bits::{WINDOW_BITS, mask, window};
use crate::wire::{Frame, Subject, feature, split_struct};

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

/// Numbers in ascending order, which may repeat.
#[derive(Clone, Copy, Debug)]
pub struct Starts<'a, W> {
    count: u32,
    shift: u8,
    /// For each bucket, the last block that begins at or below the bucket's lowest key.
    directory: &'a [u8],
    /// For each block, its first start and the offset of its distances.
    records: &'a [u8],
    /// The distances of all blocks, and then the rest of the blob.
    distances: &'a [u8],
    word: PhantomData<W>,
}

impl<'a, W: Word> Starts<'a, W> {
    const RECORD_BYTES: usize = W::BYTES + ENTRY_BYTES;

    /// Takes the next section, which must hold starts of this size.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::STARTS));
        let (header, rest) = split_struct!(section.padded, StartsHeader, Error::Damaged);
        let (count, entries) = (header.count.get(), header.entries.get() as usize);
        // Neither product below can overflow: there are at most 2^27 blocks, and `Frame` limits the size of a blob.
        let blocks = count.div_ceil(BLOCK) as usize;
        let is_declared = frame.header.features.get() & feature::SORTED_STARTS != 0;
        if !is_declared || section.header.parameter as usize != W::BYTES || entries > rest.len() {
            return Err(Error::Damaged);
        }
        let Some((directory, rest)) = rest.split_at_checked(entries.wrapping_mul(ENTRY_BYTES)) else {
            return Err(Error::Damaged);
        };
        let Some((records, distances)) = rest.split_at_checked(blocks.wrapping_mul(Self::RECORD_BYTES)) else {
            return Err(Error::Damaged);
        };
        Ok(Self { count, shift: header.shift, directory, records, distances, word: PhantomData })
    }

    /// The number of starts.
    #[inline(always)]
    pub const fn len(&self) -> u32 {
        self.count
    }

    /// Whether there are no starts.
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The start at a position, in constant time.
    #[inline]
    pub fn get(&self, position: u32) -> Option<W> {
        let (block, index) = (self.block(position / BLOCK)?, position % BLOCK);
        match index {
            0 => Some(block.first),
            _ if index >= block.len => None,
            _ if block.is_narrow() => Some(block.first.advance(block.narrow_distance(index)?.into(), block.shift)),
            _ => Some(block.first.advance(block.wide_distance(index)?, block.shift)),
        }
    }

    /// The position of the last start at or below the key. It is less than [`len`](Self::len), even in a damaged blob.
    #[inline(always)]
    pub fn last_at_or_below(&self, key: W) -> Option<u32> {
        self.position_in(self.block_of(key)?, key)
    }

    /// The first half of a search: the last block that begins at or below the key.
    #[inline(always)]
    pub(crate) fn block_of(&self, key: W) -> Option<u32> {
        let lowest = W::read(self.records).filter(|&lowest| lowest <= key)?;
        let (from, to) = match (self.directory.len() / ENTRY_BYTES).checked_sub(2) {
            None => (0, self.count.wrapping_sub(1) / BLOCK),
            Some(last_bucket) => {
                let bucket = last_bucket.min(key.distance_from(lowest, self.shift).saturate() as usize);
                let entries = self.directory.get(bucket.wrapping_mul(ENTRY_BYTES)..)?;
                (u32::read(entries)?, u32::read(entries.get(ENTRY_BYTES..)?)?)
            }
        };
        last_where(from, to.wrapping_sub(from).wrapping_add(1), |block| Some(W::read(self.record(block)?)? <= key))
    }

    /// The second half of a search: the position of the last start at or below the key, which is in this block.
    #[inline(always)]
    pub(crate) fn position_in(&self, number: u32, key: W) -> Option<u32> {
        let block = self.block(number)?;
        let distance = key.distance_from(block.first, block.shift);
        let index = if block.is_narrow() {
            let distance = distance.saturate();
            let is_reached = |index: u32| Some(block.narrow_distance(index)? <= distance);
            // A constant length lets the compiler unroll the search, which is worth its code only on a host.
            if cfg!(target_pointer_width = "64") && block.len == BLOCK {
                last_where(0, BLOCK, is_reached)
            } else {
                last_where(0, block.len, is_reached)
            }
        } else {
            last_where(0, block.len, |index| Some(block.wide_distance(index)? <= distance))
        };
        Some(number.wrapping_mul(BLOCK).wrapping_add(index?))
    }

    #[inline(always)]
    fn record(&self, block: u32) -> Option<&'a [u8]> {
        let at = (block as usize).wrapping_mul(Self::RECORD_BYTES);
        self.records.get(at..at.wrapping_add(Self::RECORD_BYTES))
    }

    #[inline(always)]
    fn block(&self, number: u32) -> Option<Block<'a, W>> {
        let record = self.record(number)?;
        let offset = u32::read(record.get(W::BYTES..)?)?;
        let &[width, shift, ref bits @ ..] = self.distances.get(offset as usize..)? else { return None };
        let len = self.count.checked_sub(number.wrapping_mul(BLOCK)).filter(|&left| left > 0)?.min(BLOCK);
        Some(Block { first: W::read(record)?, len, width: width.into(), shift, bits })
    }
}

/// Up to [`BLOCK`] starts: the first, and each other's distance from it without the trailing zeros that they all have.
struct Block<'a, W> {
    first: W,
    len: u32,
    width: u32,
    shift: u8,
    bits: &'a [u8],
}

impl<W: Word> Block<'_, W> {
    /// Whether the distances fit 32 bits.
    #[inline(always)]
    fn is_narrow(&self) -> bool {
        W::BYTES == size_of::<u32>() || self.width <= u32::BITS
    }

    /// The position of a start's distance in the bits. The first start, at index 0, has none.
    #[inline(always)]
    fn bit_of(&self, index: u32) -> usize {
        index.wrapping_sub(1).wrapping_mul(self.width) as usize
    }

    #[inline(always)]
    fn narrow_distance(&self, index: u32) -> Option<u32> {
        Some(window(self.bits, self.bit_of(index))? & mask(self.width))
    }

    #[inline]
    fn wide_distance(&self, index: u32) -> Option<W> {
        let bytes = self.bits.get(self.bit_of(index) / 8..)?.get(..self.width as usize / 8)?;
        Some(bytes.iter().rfold(W::from(0), |higher, &byte| W::from(byte.into()).advance(higher, 8)))
    }
}

/// A binary search for the last of `len` numbers from `first` that passes a test. `first` is assumed to pass.
#[inline(always)]
fn last_where(mut first: u32, mut len: u32, passes: impl Fn(u32) -> Option<bool>) -> Option<u32> {
    while len > 1 {
        let middle = first.wrapping_add(len / 2);
        first = select_unpredictable(passes(middle)?, middle, first);
        len = len.wrapping_sub(len / 2);
    }
    Some(first)
}
