//! What a job can read, and the [`Bytes`] that the ordinary lookup reads it through.
//!
//! Each `prevent_unrolling` here keeps two conditions from being merged, which costs a Cortex-M0 more than a branch.

use core::ops::Range;

use super::transfer::Link;
use crate::format::bits::{field, prevent_unrolling};
use crate::format::{Bytes, MAX_PREFETCH};

/// What one attempt at a job can read. If the device fails or the buffer is full, the attempt's result is dropped.
pub struct Fetched<'a> {
    /// The start of the blob, if the caller keeps that in memory.
    pub(super) index: &'a [u8],
    pub(super) source: Link<'a>,
}

impl<'a> Fetched<'a> {
    /// Some bytes of the blob, from the index in memory or else from the device.
    #[inline(never)]
    pub(super) fn read(&self, start: usize, length: usize) -> Option<&'a [u8]> {
        self.read_inline(start, length)
    }

    #[inline(always)]
    fn read_inline(&self, start: usize, length: usize) -> Option<&'a [u8]> {
        self.index.get(start..start.wrapping_add(length)).or_else(|| self.source.piece(start, length))
    }

    #[inline(always)]
    fn array<const N: usize>(&self, start: usize) -> Option<&'a [u8; N]> {
        let bytes = self.read(start, N)?;
        prevent_unrolling();
        bytes.first_chunk()
    }

    /// See [`Bytes::bit_fields`]. Every column of integers is read here, so firmware gets one copy.
    #[inline(never)]
    fn bit_fields(&self, start: usize, position: usize, [first, second]: [u8; 2]) -> Option<[u32; 2]> {
        let middle = (position & 7).wrapping_add(first.into());
        let length = middle.wrapping_add(second.into()).wrapping_add(7) >> 3;
        let bytes = self.read_inline(start.wrapping_add(position >> 3), length)?;
        Some([field(bytes, position & 7, first), field(bytes, middle, second)])
    }

    /// Passes the bytes of `left` from the device to `take`, with their position, and removes them from it.
    #[inline(always)]
    pub(super) fn stream(&self, left: &mut Range<usize>, mut take: impl FnMut(usize, &[u8])) -> Option<()> {
        while left.start < left.end {
            let window = self.source.front(left.start, left.len())?;
            let bytes = window.get(..left.len()).unwrap_or(&window);
            take(left.start, bytes);
            left.start = left.start.wrapping_add(bytes.len());
        }
        Some(())
    }
}

/// A run of a blob's bytes on a device.
#[derive(Clone, Copy)]
pub(super) struct Remote<'a> {
    pub(super) fetched: &'a Fetched<'a>,
    /// What the head of its section has from `start` on. The compiler turns a read of a header there into plain loads.
    pub(super) known: &'a [u8],
    pub(super) start: usize,
    pub(super) size: usize,
}

impl<'a> Remote<'a> {
    /// Reads the whole run into the buffer, where it outlives the job.
    #[inline(always)]
    pub(super) fn fetch(self) -> Option<&'a [u8]> {
        self.fetched.source.piece(self.start, self.size)
    }
}

impl<'a> Bytes<'a> for Remote<'a> {
    const IS_IN_MEMORY: bool = false;

    #[inline(always)]
    fn size(self) -> usize {
        self.size
    }

    #[inline(always)]
    fn part(self, range: Range<usize>) -> Option<Self> {
        if range.end > self.size {
            return None;
        }
        prevent_unrolling();
        let (known, start) = (self.known.get(range.start..).unwrap_or_default(), self.start.wrapping_add(range.start));
        Some(Self { known, start, size: range.end.checked_sub(range.start)?, ..self })
    }

    #[inline(always)]
    fn read(self, range: Range<usize>) -> Option<&'a [u8]> {
        let Self { start, size, .. } = self.part(range.clone())?;
        match self.known.get(range) {
            Some(bytes) => Some(bytes),
            None => self.fetched.read(start, size),
        }
    }

    #[inline(always)]
    fn prefetch(self, range: Range<usize>) {
        let range = range.start..range.end.min(self.size);
        if range.len() <= MAX_PREFETCH {
            self.read(range);
        }
    }

    #[inline(always)]
    fn bit_fields(self, position: usize, widths: [u8; 2]) -> Option<[u32; 2]> {
        self.fetched.bit_fields(self.start, position, widths)
    }

    // These take less code than the provided methods do.

    #[inline(always)]
    fn array<const N: usize>(self, start: usize) -> Option<&'a [u8; N]> {
        if start > self.size.checked_sub(N)? {
            return None;
        }
        match self.known.get(start..).and_then(<[u8]>::first_chunk) {
            Some(known) => Some(known),
            None => self.fetched.array(self.start.wrapping_add(start)),
        }
    }

    #[inline(always)]
    fn split_first_chunk<const N: usize>(self) -> Option<(&'a [u8; N], Self)> {
        let rest = Self { start: self.start.wrapping_add(N), size: self.size.checked_sub(N)?, known: &[], ..self };
        match self.known.split_first_chunk() {
            Some((first, known)) => Some((first, Self { known, ..rest })),
            None => Some((self.fetched.array(self.start)?, rest)),
        }
    }
}
