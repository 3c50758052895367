//! The callback and the buffer through which a table on storage is read.

use core::ffi::{c_int, c_void};
use core::{mem, ptr};

use morphishash::raw::storage::{Attempt, Foreign, Job, fits};
use morphishash::storage::Error;

use crate::boundary::slice;
use crate::status::Failure;

/// Fills `size` bytes from an offset, and returns 0 or an error of the caller's own.
pub(crate) type Read = Option<UnsafeRead>;
type UnsafeRead = unsafe extern "C" fn(*mut c_void, u64, *mut c_void, usize) -> c_int;

/// `mph_device`.
#[repr(C)]
pub(crate) struct Device {
    pub(crate) read: Read,
    pub(crate) context: *mut c_void,
    pub(crate) read_size: usize,
    pub(crate) buffer: *mut c_void,
    pub(crate) buffer_size: usize,
    pub(crate) error: c_int,
}

/// A device whose members have been checked, for the length of one call.
pub(crate) struct Reader<'d> {
    device: &'d mut Device,
    pub(crate) buffer: &'static mut [u8],
}

impl<'d> Reader<'d> {
    /// Checks that a device has a callback, and a buffer with this much room beside one read.
    ///
    /// # Safety
    ///
    /// The device must be as the header describes: its callback is safe to call with its context, and its buffer is null
    /// or has `buffer_size` initialised bytes that nothing else uses.
    #[inline(never)]
    pub(crate) unsafe fn new(device: Option<&'d mut Device>, working_bytes: usize) -> Result<Self, Failure> {
        let device = device.filter(|device| device.read.is_some() && !device.buffer.is_null()).ok_or(Failure::Null)?;
        if !device.read_size.is_power_of_two() {
            return Err(Failure::Argument);
        } else if !fits(device.buffer_size, device.read_size, working_bytes) {
            return Err(Failure::Range);
        }
        // SAFETY: the caller guarantees that the buffer has this many initialised bytes.
        unsafe { slice::<u8>(device.buffer.cast(), device.buffer_size) }?;
        // SAFETY: `slice` has checked the pointer and the size, and the caller guarantees exclusive access.
        let buffer = unsafe { core::slice::from_raw_parts_mut(device.buffer.cast(), device.buffer_size) };
        Ok(Self { device, buffer })
    }

    /// Does a job. If the callback fails, its code is left in the device.
    #[inline(always)]
    pub(crate) fn run<T>(&mut self, job: Job<'_, impl Attempt<T>>) -> Result<T, Failure> {
        let Device { read, context, read_size, .. } = *self.device;
        let read = read.ok_or(Failure::Null)?;
        // SAFETY: the caller of `new` guarantees that the callback is safe to call with its context, and a job passes it
        // only writable bytes.
        let read =
            unsafe { mem::transmute::<UnsafeRead, extern "C" fn(*mut c_void, u64, *mut c_void, usize) -> c_int>(read) };
        // SAFETY: `self.buffer` is not used until the job has ended, and a job's result does not borrow the buffer.
        let buffer = unsafe { &mut *ptr::from_mut(self.buffer) };
        job.run_foreign(Foreign { read, context, read_size }, buffer).map_err(|error| self.failure(error))
    }

    #[inline(never)]
    fn failure(&mut self, error: Error<c_int>) -> Failure {
        match error {
            Error::Device(code) => {
                self.device.error = code;
                Failure::Device
            }
            Error::Table(error) => error.into(),
            Error::TooSmall { .. } => Failure::Range,
            Error::WrongIndex => Failure::WrongIndex,
            _ => Failure::Damaged,
        }
    }
}
