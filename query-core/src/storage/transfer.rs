//! Moves bytes from a device to the caller's buffer.
//!
//! The device always writes to the start of the buffer, which has the buffer's alignment. That is the *window*. Bytes that a
//! job borrows are copied from there to *pieces*, which grow down from the end of the buffer.

use core::cell::{RefCell, RefMut};
#[cfg(feature = "_compact")]
use core::ffi::{c_int, c_void};
use core::mem;

use super::device::copy;
use crate::format::bits::prevent_unrolling;

/// A blocking function that reads, and the unit of its reads.
pub(super) trait Reader {
    type Error;
    /// Whether a failed read is done later, after which the job is attempted again.
    const IS_DEFERRED: bool = false;

    fn read_size(&self) -> usize;

    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), Self::Error>;
}

/// A [`Transfer`] from any device, so that the code of a lookup does not depend on the device's type.
pub(super) trait Source {
    /// Some bytes of the blob, which stay in the buffer.
    fn piece(&self, start: usize, length: usize) -> Option<&[u8]>;

    /// As many of the first of some bytes as one read gives.
    fn front(&self, start: usize, length: usize) -> Option<RefMut<'_, [u8]>>;
}

/// How a job reaches its [`Transfer`].
#[derive(Clone, Copy)]
pub(super) enum Link<'a> {
    Any(&'a dyn Source),
    /// The C library's device. A `dyn` would need a table of pointers, and the library has no data to relocate.
    #[cfg(feature = "_compact")]
    Foreign(&'a RefCell<Transfer<'static, Foreign>>),
}

impl<'a> Link<'a> {
    #[inline(always)]
    pub(super) fn piece(self, start: usize, length: usize) -> Option<&'a [u8]> {
        match self {
            Self::Any(source) => source.piece(start, length),
            #[cfg(feature = "_compact")]
            Self::Foreign(source) => source.piece(start, length),
        }
    }

    #[inline(always)]
    pub(super) fn front(self, start: usize, length: usize) -> Option<RefMut<'a, [u8]>> {
        match self {
            Self::Any(source) => source.front(start, length),
            #[cfg(feature = "_compact")]
            Self::Foreign(source) => source.front(start, length),
        }
    }
}

/// A device that a C program reads.
#[cfg(feature = "_compact")]
#[derive(Debug)]
pub struct Foreign {
    /// Takes the context, an offset, and the address and the size of the bytes to fill. It returns 0 or an error.
    pub read: extern "C" fn(*mut c_void, u64, *mut c_void, usize) -> c_int,
    /// The first argument of `read`.
    pub context: *mut c_void,
    /// The unit of its reads.
    pub read_size: usize,
}

#[cfg(feature = "_compact")]
impl Reader for Foreign {
    type Error = c_int;

    #[inline(always)]
    fn read_size(&self) -> usize {
        self.read_size
    }

    #[inline(always)]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), c_int> {
        match (self.read)(self.context, offset, bytes.as_mut_ptr().cast(), bytes.len()) {
            0 => Ok(()),
            code => Err(code),
        }
    }
}

/// What the buffer holds. An async job keeps this from one attempt to the next.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// The position of the window's first byte in the blob. It wraps if the read began before the blob.
    window_start: usize,
    window_length: usize,
    /// The size of the buffer without the bytes that have been copied to pieces.
    unfilled: usize,
}

impl Progress {
    pub(super) const NONE: Self = Self { window_start: 0, window_length: 0, unfilled: usize::MAX };
}

/// The device and the buffer during one attempt at a job.
pub(super) struct Transfer<'b, R: Reader> {
    reader: R,
    /// Where the blob starts on the device, and its size.
    offset: u64,
    size: usize,
    /// The buffer up to the newest piece. It is empty once a read has failed or a piece has not fitted.
    free: &'b mut [u8],
    /// The newest piece, and its position in the blob.
    newest: (usize, &'b [u8]),
    pub(super) progress: Progress,
    pub(super) error: Option<R::Error>,
    /// How many more bytes the buffer needs, if a piece did not fit.
    pub(super) lacking: usize,
}

impl<'b, R: Reader> Transfer<'b, R> {
    #[inline(always)]
    pub(super) fn new(reader: R, offset: u64, size: usize, free: &'b mut [u8], progress: Progress) -> Self {
        Self { reader, offset, size, free, newest: (0, &[]), progress, error: None, lacking: 0 }
    }

    /// The window from a position on. If it does not have that position, this reads up to `length` bytes from there.
    #[inline(never)]
    fn window(&mut self, start: usize, length: usize) -> Option<&mut [u8]> {
        let progress = &mut self.progress;
        let mut skipped = start.wrapping_sub(progress.window_start);
        if skipped >= progress.window_length {
            let mask = self.reader.read_size().wrapping_sub(1);
            skipped = (self.offset as usize).wrapping_add(start) & mask;
            let length = length.wrapping_add(skipped).wrapping_add(mask).min(self.free.len()) & !mask;
            let window = self.free.get_mut(..length).filter(|window| !window.is_empty())?;
            (progress.window_start, progress.window_length) = (start.wrapping_sub(skipped), length);
            let Err(error) = self.reader.read(self.offset.wrapping_add(start as u64) & !(mask as u64), window) else {
                return self.free.get_mut(skipped..length);
            };
            (self.error, self.free) = (Some(error), &mut []);
            return None;
        }
        self.free.get_mut(..progress.window_length)?.get_mut(skipped..)
    }

    /// Each `prevent_unrolling` here keeps two conditions from being merged, which costs a Cortex-M0 more than a branch.
    #[inline(always)]
    fn piece(&mut self, start: usize, length: usize) -> Option<&'b [u8]> {
        let (newest_start, newest) = self.newest;
        if let Some(known) = newest.get(start.wrapping_sub(newest_start)..) {
            prevent_unrolling();
            if let Some(bytes) = known.get(..length) {
                return Some(bytes);
            }
        }
        let in_blob = self.size.checked_sub(start)?;
        prevent_unrolling();
        in_blob.checked_sub(length)?;
        prevent_unrolling();

        let before = self.free.len();
        let room = before.checked_sub(self.reader.read_size())?;
        if length > room {
            (self.lacking, self.free) = (length.wrapping_sub(room), &mut []);
            return None;
        }
        let piece;
        (self.free, piece) = mem::take(&mut self.free).split_at_mut_checked(before.wrapping_sub(length))?;
        self.progress.window_length = self.progress.window_length.min(self.free.len());

        // An earlier attempt may have filled all of the piece, or its start.
        let mut done = if R::IS_DEFERRED { before.saturating_sub(self.progress.unfilled) } else { 0 };
        while done < length {
            if R::IS_DEFERRED {
                self.progress.unfilled = before.wrapping_sub(done);
            }
            let rest = piece.get_mut(done..)?;
            let bytes = self.window(start.wrapping_add(done), rest.len())?;
            done = done.wrapping_add(bytes.len());
            copy(bytes, rest);
        }
        if R::IS_DEFERRED {
            self.progress.unfilled = self.progress.unfilled.min(self.free.len());
        }
        self.newest = (start, piece);
        Some(self.newest.1)
    }
}

impl<R: Reader> Source for RefCell<Transfer<'_, R>> {
    fn piece(&self, start: usize, length: usize) -> Option<&[u8]> {
        self.try_borrow_mut().ok()?.piece(start, length)
    }

    fn front(&self, start: usize, length: usize) -> Option<RefMut<'_, [u8]>> {
        RefMut::filter_map(self.try_borrow_mut().ok()?, |transfer| transfer.window(start, length)).ok()
    }
}
