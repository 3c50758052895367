//! What a table is read from, and what it is read into.

use core::fmt;

use crate::format::bits::prevent_unrolling;

/// Storage that reads bytes at an offset, and blocks until it has them.
///
/// `NorFlash` adapts the drivers of `embedded-storage`. For anything else, implement it:
///
/// ```
/// use std::io::{Read, Seek, SeekFrom};
///
/// struct TableFile(std::fs::File);
///
/// impl morphishash::storage::Device for TableFile {
///     type Error = std::io::Error;
///
///     fn read(&mut self, offset: u64, bytes: &mut [u8]) -> std::io::Result<()> {
///         self.0.seek(SeekFrom::Start(offset))?;
///         self.0.read_exact(bytes)
///     }
/// }
/// ```
pub trait Device {
    /// Why a read failed.
    type Error;

    /// The offset and the length of every read are multiples of this, which must be a power of two.
    ///
    /// So a read may go on to the end of the unit that holds the blob's last byte. Pad a file to a multiple of this. Opening
    /// reads that unit, and so fails if the device does not have all of it.
    const READ_SIZE: usize = 1;

    /// Fills `bytes` from this offset on. `bytes` is not empty, and starts at an address that is a multiple of 32.
    ///
    /// # Errors
    ///
    /// If not all of the bytes can be read.
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), Self::Error>;

    /// The number of bytes on the device, if that is known. Opening refuses a blob that ends past it.
    fn capacity(&self) -> u64 {
        u64::MAX
    }
}

/// Storage that reads bytes at an offset while other tasks run. Its items are those of [`Device`].
///
/// A lookup may be cancelled whenever a read may. The table and the buffer can be used again afterwards.
pub trait AsyncDevice {
    /// Why a read failed.
    type Error;

    /// See [`Device::READ_SIZE`].
    const READ_SIZE: usize = 1;

    /// See [`Device::read`].
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> impl Future<Output = Result<(), Self::Error>>;

    /// See [`Device::capacity`].
    fn capacity(&self) -> u64 {
        u64::MAX
    }
}

/// A blob in memory, for tests and for tables that keep their rows together.
impl Device for &[u8] {
    type Error = crate::Error;

    #[inline]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), crate::Error> {
        let source = usize::try_from(offset).ok().and_then(|start| self.get(start..)?.get(..bytes.len()));
        copy(source.ok_or(crate::Error::Truncated)?, bytes);
        Ok(())
    }

    #[inline]
    fn capacity(&self) -> u64 {
        self.len() as u64
    }
}

/// Copies as many bytes as both have. Unlike `copy_from_slice`, it links no panic at any optimisation level.
#[inline(always)]
pub(super) fn copy(from: &[u8], to: &mut [u8]) {
    // On a Cortex-M0, counting down takes four instructions for a byte, and counting up takes six.
    for (to, from) in to.iter_mut().zip(from).rev() {
        // On Arm, this also keeps the loop from becoming a call of `memcpy`, which is slower for a few bytes.
        prevent_unrolling();
        *to = *from;
    }
}

/// The memory that a table on a device works in, and that the strings of a lookup's result borrow.
///
/// `N` must be at least the device's `READ_SIZE` plus 512, or plus 1,024 for ranges of keys wider than 32 bits. The compiler
/// checks that. If keys or values are not integers, add twice the size of the longest row, and for a compressed table
/// its longest value too. A lookup of a row that does not fit gives [`TooSmall`](super::Error::TooSmall).
///
/// It is aligned to 32 bytes, which suits DMA and the data cache of a Cortex-M7.
///
/// ```compile_fail,E0080
/// use morphishash::storage::{Buffer, Set};
///
/// let blocked = Set::<u32>::open(&mut [0_u8; 64].as_slice(), 0, &mut Buffer::<64>::new());
/// ```
#[derive(Clone)]
#[repr(C, align(32))]
pub struct Buffer<const N: usize>(pub(super) [u8; N]);

impl<const N: usize> Buffer<N> {
    /// A buffer, which may be a `static`.
    #[inline]
    pub const fn new() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> Default for Buffer<N> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> fmt::Debug for Buffer<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer<{N}>")
    }
}
