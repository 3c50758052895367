//! Where a lookup gets its bytes: from memory, or from a device.
//!
//! Each lookup is written once, against [`Bytes`]. For a slice that trait compiles to plain indexing.

use core::ops::Range;

use super::bits::field;

/// The most bytes that a device fetches ahead of need: a block of 32-bit sorted starts, or the records of 16 such blocks.
pub(crate) const MAX_PREFETCH: usize = 136;

/// A run of a blob's bytes. Positions count from the start of the run, and a read outside it gives `None`.
pub trait Bytes<'a>: Copy {
    /// Whether the bytes are in memory, where a read that turns out to be needless costs almost nothing.
    const IS_IN_MEMORY: bool;

    /// The number of bytes.
    fn size(self) -> usize;

    /// A part of the run. This reads nothing.
    fn part(self, range: Range<usize>) -> Option<Self>;

    /// Reads a part of the run.
    fn read(self, range: Range<usize>) -> Option<&'a [u8]>;

    /// Announces that the next reads lie in this range, so that a device can fetch them together. The range may reach past
    /// the end of the run. It stays at hand until a read outside it.
    fn prefetch(self, range: Range<usize>);

    /// Two neighbouring fields of these widths, of at most 32 bits each, from a bit's position on. A device fetches both with
    /// one read, which only the end of the blob limits. Lookups in memory use faster reads, which take in whole words.
    #[inline(always)]
    fn bit_fields(self, position: usize, [first, second]: [u8; 2]) -> Option<[u32; 2]> {
        let bytes = self.read_all()?;
        Some([field(bytes, position, first), field(bytes, position.wrapping_add(first.into()), second)])
    }

    /// The run without its first bytes. This reads nothing.
    #[inline(always)]
    fn after(self, skipped: usize) -> Option<Self> {
        self.part(skipped..self.size())
    }

    /// Reads `N` bytes.
    #[inline(always)]
    fn array<const N: usize>(self, start: usize) -> Option<&'a [u8; N]> {
        self.read(start..start.wrapping_add(N))?.first_chunk()
    }

    /// Reads one of the entries of `N` bytes that the run consists of.
    #[inline(always)]
    fn entry<const N: usize>(self, index: usize) -> Option<&'a [u8; N]> {
        self.array(index.checked_mul(N)?)
    }

    /// Reads the first `N` bytes, and gives the rest of the run too.
    #[inline(always)]
    fn split_first_chunk<const N: usize>(self) -> Option<(&'a [u8; N], Self)> {
        Some((self.array(0)?, self.after(N)?))
    }

    /// Reads the whole run.
    #[inline(always)]
    fn read_all(self) -> Option<&'a [u8]> {
        self.read(0..self.size())
    }
}

impl<'a> Bytes<'a> for &'a [u8] {
    const IS_IN_MEMORY: bool = true;

    #[inline]
    fn size(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn part(self, range: Range<usize>) -> Option<Self> {
        self.get(range)
    }

    #[inline(always)]
    fn read(self, range: Range<usize>) -> Option<&'a [u8]> {
        self.get(range)
    }

    #[inline(always)]
    fn prefetch(self, _: Range<usize>) {}

    // These make fewer checks of bounds than the provided methods do.

    #[inline]
    fn read_all(self) -> Option<&'a [u8]> {
        Some(self)
    }

    #[inline(always)]
    fn after(self, skipped: usize) -> Option<Self> {
        self.get(skipped..)
    }

    #[inline(always)]
    fn entry<const N: usize>(self, index: usize) -> Option<&'a [u8; N]> {
        self.as_chunks().0.get(index)
    }

    #[inline(always)]
    fn split_first_chunk<const N: usize>(self) -> Option<(&'a [u8; N], Self)> {
        <[u8]>::split_first_chunk(self)
    }
}
