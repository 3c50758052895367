//! Converts between C's pointers and Rust's references and slices.

use core::ffi::c_int;
use core::mem::MaybeUninit;

use crate::status::{Failure, status};

/// Where a function puts a result.
pub(crate) type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// Writes to `out` only on success, and returns the status code.
#[inline(always)]
pub(crate) fn give<T>(out: Out<'_, T>, result: impl FnOnce() -> Result<T, Failure>) -> c_int {
    status(|| {
        out.ok_or(Failure::Null)?.write(result()?);
        Ok(())
    })
}

/// Returns a slice to C: its start in `data`, and its length in `size`.
#[inline(always)]
pub(crate) fn give_bytes<T>(
    data: Out<'_, *const T>,
    size: Out<'_, usize>,
    result: impl FnOnce() -> Result<&'static [u8], Failure>,
) -> c_int {
    give(data, || {
        let (size, bytes) = (size.ok_or(Failure::Null)?, result()?);
        size.write(bytes.len());
        Ok(bytes.as_ptr().cast())
    })
}

/// The `count` items at `start`, which may be null if there are none.
///
/// # Safety
///
/// Unless `start` is null, the items must stay readable and unchanged for `'a`.
#[inline(always)]
pub(crate) unsafe fn slice<'a, T>(start: *const T, count: usize) -> Result<&'a [T], Failure> {
    if start.is_null() {
        return if count == 0 { Ok(&[]) } else { Err(Failure::Null) };
    }
    // No object is this large. This catches an error code of -1 that was passed on as a size.
    if count > const { isize::MAX as usize / size_of::<T>() } {
        return Err(Failure::Argument);
    }
    // SAFETY: `start` is not null and the size fits an `isize`. The caller guarantees that the items are readable.
    Ok(unsafe { core::slice::from_raw_parts(start, count) })
}

/// The `capacity` bytes at `start`, for a function to write to.
///
/// # Safety
///
/// Unless `start` is null, the bytes must be writable for `'a`, and nothing else may use them during that time.
#[inline(always)]
pub(crate) unsafe fn room<'a>(
    start: *mut MaybeUninit<u8>,
    capacity: usize,
) -> Result<&'a mut [MaybeUninit<u8>], Failure> {
    // SAFETY: the caller guarantees that the bytes exist, and they need not be initialised.
    if unsafe { slice(start, capacity) }?.is_empty() {
        return Ok(&mut []);
    }
    // SAFETY: `slice` has checked the pointer and the size, and the caller guarantees exclusive access.
    Ok(unsafe { core::slice::from_raw_parts_mut(start, capacity) })
}
