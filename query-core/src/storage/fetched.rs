//! The bytes of a blob that are at hand, and the [`Bytes`] that the ordinary lookup reads them through.

use core::cell::Cell;
use core::ops::Range;

use super::head::Head;
use crate::format::Bytes;

/// The most bytes that are fetched ahead of need: a block of 32-bit sorted starts, or the records of 16 such blocks.
const MAX_PREFETCH: usize = 136;
/// A kept piece starts with its position in the blob and its length, as two little-endian words.
pub(super) const PIECE_HEADER_BYTES: usize = 8;

/// A range of the blob that an attempt needed and did not have.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub(super) start: usize,
    pub(super) end: usize,
    /// Whether later attempts need it too. Otherwise it is streamed.
    pub(super) keep: bool,
}

/// The result of the device's latest read.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    /// The position of its first byte in the blob. It wraps if the read began before the blob.
    pub(super) position: usize,
    pub(super) length: usize,
}

impl Window {
    /// Where the buffer has the first bytes of a range of the blob, if it has any.
    #[inline]
    pub(super) fn front_of(self, range: &Range<usize>) -> Option<Range<usize>> {
        let start = range.start.wrapping_sub(self.position);
        let length = self.length.checked_sub(start)?.min(range.len());
        (length != 0).then_some(start..start.wrapping_add(length))
    }
}

/// What one attempt at a job can read.
pub struct Fetched<'a> {
    /// The start of the blob, if the caller keeps that in memory.
    pub(super) index: &'a [u8],
    /// It starts with the window, and ends with the pieces that are kept.
    pub(super) buffer: &'a [u8],
    pub(super) window: Window,
    /// Where the kept pieces start. The newest is the first.
    pub(super) kept: usize,
    /// The first thing that was missing.
    pub(super) wanted: Cell<Option<Wanted>>,
}

impl<'a> Fetched<'a> {
    /// Where the buffer keeps a range of the blob. If it does not, the range is fetched for the next attempt.
    #[inline(never)]
    pub(super) fn locate(&self, range: Range<usize>) -> Option<Range<usize>> {
        let mut rest = self.buffer.get(self.kept..)?;
        while let Some((&[a, b, c, d, length @ ..], bytes)) = rest.split_first_chunk::<PIECE_HEADER_BYTES>() {
            let (position, length) = (u32::from_le_bytes([a, b, c, d]) as usize, u32::from_le_bytes(length) as usize);
            if position <= range.start && range.end.wrapping_sub(position) <= length {
                let shift = self.buffer.len().wrapping_sub(bytes.len()).wrapping_sub(position);
                return Some(range.start.wrapping_add(shift)..range.end.wrapping_add(shift));
            }
            rest = bytes.get(length..)?;
        }
        if range.is_empty() { Some(0..0) } else { self.want(&range, true) }
    }

    /// A range of the blob. If it is not at hand, it is fetched for the next attempt.
    #[inline]
    pub(super) fn read(&self, range: Range<usize>) -> Option<&'a [u8]> {
        self.index.get(range.clone()).or_else(|| self.buffer.get(self.locate(range)?))
    }

    /// Passes the next bytes of `left` to `take`, with their position, and removes them from it. This gives `None` until
    /// the last attempt, and always reads the device.
    #[inline]
    pub(super) fn stream(&self, left: &mut Range<usize>, take: impl FnOnce(usize, &[u8])) -> Option<()> {
        if let Some(bytes) = self.window.front_of(left).and_then(|front| self.buffer.get(front)) {
            take(left.start, bytes);
            left.start = left.start.wrapping_add(bytes.len());
        }
        if Range::is_empty(left) { Some(()) } else { self.want(left, false) }
    }

    /// Gives a result back if every read of this attempt has found its bytes. Otherwise the result may be wrong.
    #[inline(always)]
    pub(super) fn if_complete<T>(&self, result: T) -> Option<T> {
        self.wanted.get().is_none().then_some(result)
    }

    #[inline]
    fn want<T>(&self, &Range { start, end }: &Range<usize>, keep: bool) -> Option<T> {
        self.wanted.set(self.wanted.get().or(Some(Wanted { start, end, keep })));
        None
    }
}

/// A run of a blob's bytes on a device. A read of bytes that are not at hand fails, and has them fetched.
#[derive(Clone, Copy)]
pub(super) struct Remote<'a> {
    pub(super) fetched: &'a Fetched<'a>,
    /// The start of the section that the run lies in, which is always at hand.
    pub(super) head: &'a Head,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'a> Bytes<'a> for Remote<'a> {
    const IS_IN_MEMORY: bool = false;

    #[inline(always)]
    fn size(self) -> usize {
        self.end.wrapping_sub(self.start)
    }

    #[inline(always)]
    fn part(self, range: Range<usize>) -> Option<Self> {
        let (start, end) = (self.start.wrapping_add(range.start), self.start.wrapping_add(range.end));
        (range.start <= range.end && range.end <= self.size()).then_some(Self { start, end, ..self })
    }

    #[inline(always)]
    fn read(self, range: Range<usize>) -> Option<&'a [u8]> {
        self.read_part(range)
    }

    #[inline]
    fn prefetch(self, range: Range<usize>) {
        let range = range.start..range.end.min(self.size());
        if range.len() <= MAX_PREFETCH {
            self.read(range);
        }
    }
}

impl<'a> Remote<'a> {
    /// Every read of a lookup comes here, so firmware gets one copy.
    #[inline(never)]
    fn read_part(&self, range: Range<usize>) -> Option<&'a [u8]> {
        let Self { start, end, .. } = self.part(range)?;
        let in_head = |position: usize| position.wrapping_sub(self.head.position());
        self.head.bytes.get(in_head(start)..in_head(end)).or_else(|| self.fetched.read(start..end))
    }
}
