//! Runs the ordinary, synchronous lookup on a device, whether that blocks or is async.
//!
//! A job is a function that reads through [`Fetched`]. On a blocking device it runs once. It cannot wait for an async
//! device, so there the first read that needs the device fails. The driver awaits that read and attempts the job again.
//! The new attempt asks for the same bytes in the same order, finds them in the buffer, and gets one read further.

use core::cell::RefCell;
use core::marker::PhantomData;

use super::error::Refusal;
use super::fetched::Fetched;
#[cfg(feature = "_compact")]
use super::transfer::Foreign;
use super::transfer::{Link, Progress, Reader, Transfer};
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
    /// Where the blob starts on the device, and its size.
    offset: u64,
    size: usize,
    /// The start of the blob, if that is in memory.
    index: &'i [u8],
    /// The bytes at the end of the buffer that are the job's own. They keep their contents from one attempt to the next.
    pub(super) reserved: usize,
    attempt: F,
}

/// One attempt at a job that gives a `T`. Its second argument is the part of the buffer that the job has reserved.
pub trait Attempt<T>: FnMut(&Fetched<'_>, &mut [u8]) -> Result<T, Refusal> {}

impl<T, F: FnMut(&Fetched<'_>, &mut [u8]) -> Result<T, Refusal>> Attempt<T> for F {}

macro_rules! check_sizes {
    ($buffer:expr, $read_size:expr) => {
        const {
            assert!($read_size.is_power_of_two(), "a device's `READ_SIZE` must be a power of two");
            assert!(fits($buffer, $read_size, WORKING_BYTES), "a `Buffer` needs 512 bytes more than the `READ_SIZE`");
        }
    };
}

impl<'i, F> Job<'i, F> {
    /// A job on the blob of this size at this offset.
    #[inline(always)]
    pub(super) fn new<T>(offset: u64, size: usize, index: &'i [u8], attempt: F) -> Self
    where
        F: FnMut(&Fetched<'_>, &mut [u8]) -> Result<T, Refusal>,
    {
        Self { offset, size, index, reserved: 0, attempt }
    }

    #[inline(always)]
    pub(super) fn run<T, D: Device, const N: usize>(
        mut self,
        device: &mut D,
        buffer: &mut Buffer<N>,
    ) -> Result<T, Error<D::Error>>
    where
        F: Attempt<T>,
    {
        check_sizes!(N, D::READ_SIZE);
        self.attempt(device, &mut buffer.0, &mut { Progress::NONE }, |transfer| Link::Any(transfer))
    }

    /// Does the job with a blocking function that reads. The sizes must [fit](fits).
    #[inline(always)]
    pub fn run_with<T, E>(
        mut self,
        read: impl FnMut(u64, &mut [u8]) -> Result<(), E>,
        read_size: usize,
        buffer: &mut [u8],
    ) -> Result<T, Error<E>>
    where
        F: Attempt<T>,
    {
        self.attempt(Callback { read, read_size }, buffer, &mut { Progress::NONE }, |transfer| Link::Any(transfer))
    }

    /// The same with the device of a C program.
    #[cfg(feature = "_compact")]
    #[inline(always)]
    pub fn run_foreign<T>(mut self, device: Foreign, buffer: &'static mut [u8]) -> Result<T, Error<core::ffi::c_int>>
    where
        F: Attempt<T>,
    {
        self.attempt(device, buffer, &mut { Progress::NONE }, |transfer| Link::Foreign(transfer))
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
        let mut progress = Progress::NONE;
        loop {
            let deferred = Deferred::<D>(PhantomData);
            let (offset, length) =
                match self.attempt(deferred, &mut buffer.0, &mut progress, |transfer| Link::Any(transfer)) {
                    Ok(output) => return Ok(output),
                    Err(Error::Device(wanted)) => wanted,
                    Err(Error::Table(error)) => return Err(Error::Table(error)),
                    Err(Error::TooSmall { needed }) => return Err(Error::TooSmall { needed }),
                    Err(Error::WrongIndex) => return Err(Error::WrongIndex),
                };
            device.read(offset, buffer.0.get_mut(..length).unwrap_or_default()).await.map_err(Error::Device)?;
        }
    }

    #[inline(always)]
    fn attempt<'b, T, R: Reader>(
        &mut self,
        reader: R,
        buffer: &'b mut [u8],
        progress: &mut Progress,
        link: impl for<'t> FnOnce(&'t RefCell<Transfer<'b, R>>) -> Link<'t>,
    ) -> Result<T, Error<R::Error>>
    where
        F: Attempt<T>,
    {
        let (size, needed) = (buffer.len(), self.reserved.saturating_add(reader.read_size()));
        if self.reserved != 0 && size < needed {
            return Err(Error::TooSmall { needed: needed.saturating_add(WORKING_BYTES) });
        }
        let (buffer, reserved) = buffer.split_at_mut_checked(size.wrapping_sub(self.reserved)).unwrap_or_default();
        let mut transfer = RefCell::new(Transfer::new(reader, self.offset, self.size, buffer, *progress));
        let output = (self.attempt)(&Fetched { index: self.index, source: link(&transfer) }, reserved);
        let transfer = transfer.get_mut();
        *progress = transfer.progress;
        match (transfer.error.take(), transfer.lacking) {
            (Some(error), _) => Err(Error::Device(error)),
            (None, 0) => output.map_err(Refusal::on_device),
            (None, lacking) => Err(Error::TooSmall { needed: size.saturating_add(lacking) }),
        }
    }
}

impl<D: Device> Reader for &mut D {
    type Error = D::Error;

    #[inline(always)]
    fn read_size(&self) -> usize {
        D::READ_SIZE
    }

    #[inline(always)]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), D::Error> {
        D::read(self, offset, bytes)
    }
}

/// A function that reads, and the unit of its reads.
struct Callback<F> {
    read: F,
    read_size: usize,
}

impl<E, F: FnMut(u64, &mut [u8]) -> Result<(), E>> Reader for Callback<F> {
    type Error = E;

    #[inline(always)]
    fn read_size(&self) -> usize {
        self.read_size
    }

    #[inline(always)]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), E> {
        (self.read)(offset, bytes)
    }
}

/// Stands for an async device. Each read fails with its own offset and length, so that the driver can await it.
struct Deferred<D>(PhantomData<D>);

impl<D: AsyncDevice> Reader for Deferred<D> {
    type Error = (u64, usize);
    const IS_DEFERRED: bool = true;

    #[inline(always)]
    fn read_size(&self) -> usize {
        D::READ_SIZE
    }

    #[inline(always)]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), (u64, usize)> {
        Err((offset, bytes.len()))
    }
}
