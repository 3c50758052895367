//! Runs the ordinary, synchronous lookup on a device, whether that blocks or is async.
//!
//! A job is a function that reads through [`Fetched`]. When it reads bytes that are not at hand, its result is dropped, the
//! bytes are fetched and kept in the caller's buffer, and it is attempted again. So the lookup never waits for a device, and
//! the two loops that do are three lines each.

use core::cell::Cell;
use core::ops::Range;

use super::device::copy;
use super::error::Refusal;
use super::fetched::{Fetched, PIECE_HEADER_BYTES, Wanted, Window};
use super::{AsyncDevice, Buffer, Device, Error};

/// The most bytes that a job keeps, apart from the strings of a row. Most keep under 100. It takes a key that is bumped
/// through the dozen layers of the largest flat index to come near this.
pub const WORKING_BYTES: usize = 512;
/// The same for a search of 64-bit or 128-bit ranges, whose records are larger.
pub const WIDE_WORKING_BYTES: usize = 1024;

/// Whether a buffer of this size has room for one read and for what a job keeps.
pub const fn fits(buffer: usize, read_size: usize, working_bytes: usize) -> bool {
    read_size.is_power_of_two() && buffer.saturating_sub(working_bytes) >= read_size
}

/// Something to do with a blob on a device. `F` is one attempt at it.
#[must_use]
pub struct Job<'i, F> {
    /// Where the blob starts on the device.
    pub(super) offset: u64,
    /// The start of the blob, if that is in memory.
    pub(super) index: &'i [u8],
    pub(super) attempt: F,
}

/// One attempt at a job that gives a `T`.
pub trait Attempt<T>: FnMut(&Fetched<'_>) -> Result<T, Refusal> {}

impl<T, F: FnMut(&Fetched<'_>) -> Result<T, Refusal>> Attempt<T> for F {}

enum Step<'b, T> {
    /// Fill these bytes from this offset of the device.
    Read(u64, &'b mut [u8]),
    Done(T),
}

macro_rules! check_sizes {
    ($buffer:expr, $read_size:expr) => {
        const {
            assert!($read_size.is_power_of_two(), "a device's `READ_SIZE` must be a power of two");
            assert!(fits($buffer, $read_size, WORKING_BYTES), "a `Buffer` needs 512 bytes more than the `READ_SIZE`");
        }
    };
}

impl<F> Job<'_, F> {
    pub(super) fn run<T, D: Device, const N: usize>(
        self,
        device: &mut D,
        buffer: &mut Buffer<N>,
    ) -> Result<T, Error<D::Error>>
    where
        F: Attempt<T>,
    {
        check_sizes!(N, D::READ_SIZE);
        self.run_with(|offset, bytes| device.read(offset, bytes), D::READ_SIZE, &mut buffer.0)
    }

    /// Does the job with a blocking function that reads. The sizes must [fit](fits).
    #[inline]
    pub fn run_with<T, E>(
        mut self,
        mut read: impl FnMut(u64, &mut [u8]) -> Result<(), E>,
        read_size: usize,
        buffer: &mut [u8],
    ) -> Result<T, Error<E>>
    where
        F: Attempt<T>,
    {
        let mut transfer = Transfer::new(buffer, read_size);
        loop {
            match self.step(&mut transfer).map_err(Refusal::on_device)? {
                Step::Read(offset, bytes) => read(offset, bytes).map_err(Error::Device)?,
                Step::Done(output) => return Ok(output),
            }
        }
    }

    pub(super) async fn run_async<T, D: AsyncDevice, const N: usize>(
        mut self,
        device: &mut D,
        buffer: &mut Buffer<N>,
    ) -> Result<T, Error<D::Error>>
    where
        F: Attempt<T>,
    {
        check_sizes!(N, D::READ_SIZE);
        let mut transfer = Transfer::new(&mut buffer.0, D::READ_SIZE);
        loop {
            match self.step(&mut transfer).map_err(Refusal::on_device)? {
                Step::Read(offset, bytes) => device.read(offset, bytes).await.map_err(Error::Device)?,
                Step::Done(output) => return Ok(output),
            }
        }
    }

    /// Makes attempts until one succeeds or needs the device. Each failure keeps or streams more bytes, so they end.
    #[inline]
    fn step<'b, T>(&mut self, transfer: &'b mut Transfer<'_>) -> Result<Step<'b, T>, Refusal>
    where
        F: Attempt<T>,
    {
        let range = loop {
            if let Some(missing) = transfer.fill() {
                break missing;
            }
            let Transfer { window, kept, .. } = *transfer;
            let fetched = Fetched { index: self.index, buffer: transfer.buffer, window, kept, wanted: Cell::new(None) };
            let output = (self.attempt)(&fetched);
            match fetched.wanted.get() {
                None => return output.map(Step::Done),
                Some(Wanted { start, end, keep: true }) => transfer.add_piece(start..end)?,
                Some(Wanted { start, end, keep: false }) => break start..end,
            }
        };
        let (offset, bytes) = transfer.move_window(self.offset, range);
        Ok(Step::Read(offset, bytes))
    }
}

/// The caller's buffer during a job. The device always writes to its start, which has the buffer's alignment. The pieces
/// that are kept grow down from its end.
struct Transfer<'b> {
    buffer: &'b mut [u8],
    read_size: usize,
    window: Window,
    kept: usize,
    /// The bytes of the blob that the newest piece still lacks, and where they go in the buffer.
    missing: Range<usize>,
    destination: usize,
}

impl<'b> Transfer<'b> {
    #[inline]
    fn new(buffer: &'b mut [u8], read_size: usize) -> Self {
        Self { kept: buffer.len(), buffer, read_size, window: Window::default(), missing: 0..0, destination: 0 }
    }

    /// Makes room to keep a range of the blob.
    #[inline(never)]
    fn add_piece(&mut self, range: Range<usize>) -> Result<(), Refusal> {
        let size = range.len().wrapping_add(PIECE_HEADER_BYTES);
        if let Some(lacking @ 1..) = size.saturating_add(self.read_size).checked_sub(self.kept) {
            return Err(Error::TooSmall { needed: self.buffer.len().saturating_add(lacking) });
        }
        self.kept = self.kept.wrapping_sub(size);
        self.window.length = self.window.length.min(self.kept);
        let header = (range.len() as u64) << u32::BITS | range.start as u64;
        copy(&header.to_le_bytes(), self.buffer.get_mut(self.kept..).unwrap_or_default());
        (self.missing, self.destination) = (range, self.kept.wrapping_add(PIECE_HEADER_BYTES));
        Ok(())
    }

    /// Copies what the window has of the newest piece, and gives the range that the piece still lacks.
    #[inline(never)]
    fn fill(&mut self) -> Option<Range<usize>> {
        if let Some(front) = self.window.front_of(&self.missing) {
            let (window, piece) = self.buffer.split_at_mut_checked(self.destination)?;
            copy(window.get(front.clone())?, piece);
            self.missing.start = self.missing.start.wrapping_add(front.len());
            self.destination = self.destination.wrapping_add(front.len());
        }
        (!self.missing.is_empty()).then(|| self.missing.clone())
    }

    /// Plans the read of as much of a range as there is room for, in a blob that starts at `blob` on the device.
    #[inline(never)]
    fn move_window(&mut self, blob: u64, range: Range<usize>) -> (u64, &mut [u8]) {
        let (offset, mask) = (blob.wrapping_add(range.start as u64), self.read_size.wrapping_sub(1));
        let before = offset as usize & mask;
        let length = range.len().saturating_add(before).saturating_add(mask).min(self.kept) & !mask;
        self.window = Window { position: range.start.wrapping_sub(before), length };
        (offset.wrapping_sub(before as u64), self.buffer.get_mut(..length).unwrap_or_default())
    }
}
