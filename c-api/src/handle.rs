//! The memory that a caller owns for an open blob.

use core::ffi::c_int;
use core::mem::{MaybeUninit, offset_of};

use crate::boundary::Out;
use crate::status::{Failure, status};

/// What a handle can hold.
pub(crate) trait Contents: Sized {
    /// The size of the C type in pointers. It can never change, so it leaves room to grow.
    const WORDS: usize;
    /// Marks a handle that holds this type: an arbitrary number that zeroed, erased or stale memory is unlikely to have.
    const SEAL: u32;
}

/// The start of a C handle, whose other bytes are unused. It has no pointers into itself, so C may copy it.
#[repr(C)]
pub(crate) struct Handle<T> {
    seal: u32,
    contents: MaybeUninit<T>,
}

impl<T: Contents> Handle<T> {
    const FITS: () = {
        assert!(size_of::<Self>() <= T::WORDS * size_of::<*const ()>(), "the C handle is too small");
        assert!(align_of::<Self>() <= align_of::<u64>(), "the C handle is not aligned enough");
    };

    /// An open handle.
    #[inline(always)]
    pub(crate) fn new(contents: T) -> Self {
        const { Self::FITS };
        Self { seal: T::SEAL, contents: MaybeUninit::new(contents) }
    }
}

/// A handle as a function that reads it takes it.
pub(crate) type Opened<'a, T> = Option<&'a Handle<T>>;

/// Fills a handle with what `open` gives, or leaves it closed.
#[inline(always)]
pub(crate) fn fill<T: Contents>(handle: Out<'_, Handle<T>>, open: impl FnOnce() -> Result<T, Failure>) -> c_int {
    const { Handle::<T>::FITS };
    status(|| {
        let handle = handle.ok_or(Failure::Null)?.write(Handle { seal: 0, contents: MaybeUninit::uninit() });
        handle.contents.write(open()?);
        handle.seal = T::SEAL;
        Ok(())
    })
}

/// [`fill`] for large contents, which `open` completes in the handle so that the stack holds no copy of them.
#[inline(always)]
pub(crate) fn fill_in_place<T: Contents>(
    handle: Out<'_, Handle<T>>,
    blank: impl FnOnce() -> T,
    open: impl FnOnce(&mut T) -> Result<(), Failure>,
) -> c_int {
    const { Handle::<T>::FITS };
    status(|| {
        let handle = handle.ok_or(Failure::Null)?.write(Handle { seal: 0, contents: MaybeUninit::uninit() });
        open(handle.contents.write(blank()))?;
        handle.seal = T::SEAL;
        Ok(())
    })
}

/// Exports functions that open a blob as `$type`, each with its function from the bytes to the contents.
macro_rules! openers {
    ($type:ty: $($name:ident = $read:expr),+) => {$(
        #[unsafe(no_mangle)]
        pub(crate) unsafe extern "C" fn $name(
            handle: Out<'_, $crate::handle::Handle<$type>>,
            blob: *const c_void,
            size: usize,
        ) -> c_int {
            let read: fn(&'static [u8]) -> Result<$type, Failure> = $read;
            // SAFETY: the caller guarantees that `blob` is null or has `size` bytes that stay unchanged while it is open,
            // which is what `'static` means here.
            $crate::handle::fill(handle, || read(unsafe { slice(blob.cast(), size) }?))
        }
    )+};
}
pub(crate) use openers;

/// What an open handle holds.
#[inline(always)]
pub(crate) fn contents<T: Contents>(handle: Opened<'_, T>) -> Result<&T, Failure> {
    let handle = handle.ok_or(Failure::Null)?;
    if handle.seal != T::SEAL {
        return Err(Failure::NotOpen);
    }
    // SAFETY: the seal is set only together with the contents, or after them.
    Ok(unsafe { handle.contents.assume_init_ref() })
}

/// The same for a handle that a function changes.
#[inline(always)]
pub(crate) fn contents_mut<T: Contents>(handle: Option<&mut Handle<T>>) -> Result<&mut T, Failure> {
    let handle = handle.ok_or(Failure::Null)?;
    contents(Some(handle))?;
    // SAFETY: `contents` has just checked the seal.
    Ok(unsafe { handle.contents.assume_init_mut() })
}

/// The first field, of type `F`, of a handle that C passed as a `Handle<T>` but that really holds an `A`, a `B` or a `C`.
///
/// # Safety
///
/// All three must be `#[repr(C)]`, with an `F` as their first field.
#[inline(always)]
pub(crate) unsafe fn first_field<T: Contents, A: Contents, B: Contents, C: Contents, F>(
    handle: Opened<'_, T>,
) -> Option<&F> {
    const {
        let offset = offset_of!(Handle<T>, contents);
        assert!(offset_of!(Handle<A>, contents) == offset && offset_of!(Handle<B>, contents) == offset);
        assert!(offset_of!(Handle<C>, contents) == offset);
        assert!(size_of::<F>() <= size_of::<T>() && align_of::<F>() <= align_of::<T>());
    }
    let handle = handle.filter(|handle| handle.seal == A::SEAL || handle.seal == B::SEAL || handle.seal == C::SEAL)?;
    // SAFETY: the seal shows that one of the three was written here, and the caller guarantees that each starts with
    // an `F`. The assertions show that the whole field lies inside `contents` and is aligned.
    Some(unsafe { &*handle.contents.as_ptr().cast() })
}
