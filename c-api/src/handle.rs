//! The memory that a caller owns for an open blob.

use core::ffi::{c_int, c_void};
use core::mem::{MaybeUninit, offset_of};

use crate::boundary::{Out, slice};
use crate::routes::{RouteValues, Routes};
use crate::status::{Failure, status};
use crate::table::Table;

/// What a handle can hold.
pub(crate) trait Contents: Copy {
    /// The size of the C type in pointers. It can never change, so it leaves room to grow.
    const WORDS: usize;
    /// Marks a handle that holds this type: an arbitrary number that zeroed, erased or stale memory is unlikely to have.
    const SEAL: u32;
}

/// The part of a C handle that is in use. It has no pointers into itself, so C may copy it.
#[repr(C)]
pub(crate) struct Handle<T> {
    seal: u32,
    contents: MaybeUninit<T>,
}

/// A handle as a function that reads it takes it.
pub(crate) type Opened<'a, T> = Option<&'a Handle<T>>;

/// Fills a handle with what `read` makes of a blob, or leaves it closed.
///
/// # Safety
///
/// Unless `blob` is null, its `size` bytes must stay readable and unchanged for as long as the handle is used.
#[inline(always)]
pub(crate) unsafe fn open<T: Contents>(
    handle: Out<'_, Handle<T>>,
    blob: *const c_void,
    size: usize,
    read: impl FnOnce(&'static [u8]) -> Result<T, Failure>,
) -> c_int {
    const {
        assert!(size_of::<Handle<T>>() <= T::WORDS * size_of::<*const ()>(), "the C handle is too small");
        assert!(align_of::<Handle<T>>() <= align_of::<u64>(), "the C handle is not aligned enough");
    }
    status(|| {
        let handle = handle.ok_or(Failure::Null)?.write(Handle { seal: 0, contents: MaybeUninit::uninit() });
        // SAFETY: the caller vouches for the blob, and C's handle stands for the lifetime.
        handle.contents.write(read(unsafe { slice(blob.cast(), size) }?)?);
        handle.seal = T::SEAL;
        Ok(())
    })
}

/// Exports two functions over a type's `open`: one for the flat layout, and one for either.
macro_rules! openers {
    ($type:ty: $flat:ident, $any:ident) => {
        openers!(@one $type, $flat, morphishash::Flat);
        openers!(@one $type, $any, morphishash::AnyLayout);
    };
    (@one $type:ty, $name:ident, $layout:ty) => {
        #[unsafe(no_mangle)]
        pub(crate) unsafe extern "C" fn $name(
            handle: Out<'_, $crate::handle::Handle<$type>>,
            blob: *const c_void,
            size: usize,
        ) -> c_int {
            // SAFETY: the header's rule.
            unsafe { $crate::handle::open(handle, blob, size, <$type>::open::<$layout>) }
        }
    };
}
pub(crate) use openers;

/// The values of an open `mph_routes`, which C passes as the `mph_table` at its start.
#[inline(always)]
pub(crate) fn route_values(handle: Opened<'_, Table>) -> Option<&RouteValues> {
    const {
        assert!(offset_of!(Handle<Routes>, contents) == offset_of!(Handle<Table>, contents));
        assert!(size_of::<RouteValues>() <= size_of::<Table>() && align_of::<RouteValues>() <= align_of::<Table>());
    }
    let handle = handle.filter(|handle| handle.seal == Routes::SEAL)?;
    // SAFETY: by the seal these bytes are the start of a `Routes`, and by the assertions they hold all of its first field.
    Some(unsafe { &*handle.contents.as_ptr().cast() })
}

/// What an open handle holds.
#[inline(always)]
pub(crate) fn contents<T: Contents>(handle: Opened<'_, T>) -> Result<&T, Failure> {
    let handle = handle.ok_or(Failure::Null)?;
    if handle.seal != T::SEAL {
        return Err(Failure::NotOpen);
    }
    // SAFETY: only `open` sets the seal, after it has written the contents.
    Ok(unsafe { handle.contents.assume_init_ref() })
}
