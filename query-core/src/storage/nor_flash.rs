//! Adapts the drivers of `embedded-storage` and `embedded-storage-async`.

/// Makes a [`Device`](super::Device) of a `ReadNorFlash` from `embedded-storage` 0.3, or an
/// [`AsyncDevice`](super::AsyncDevice) of one from `embedded-storage-async` 0.4. Each needs the feature of its crate's name.
///
/// It can wrap the driver or a `&mut` to it, as in `cards.get(&mut NorFlash(&mut driver), id, &mut buffer)`.
#[derive(Clone, Copy, Debug)]
pub struct NorFlash<F>(pub F);

/// The drivers take 32-bit offsets. A larger one becomes one that they refuse.
fn narrow(offset: u64) -> u32 {
    offset.try_into().unwrap_or(u32::MAX)
}

#[cfg(feature = "embedded-storage")]
impl<F: embedded_storage::nor_flash::ReadNorFlash> super::Device for NorFlash<F> {
    type Error = F::Error;
    const READ_SIZE: usize = F::READ_SIZE;

    #[inline]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), F::Error> {
        self.0.read(narrow(offset), bytes)
    }

    #[inline]
    fn capacity(&self) -> u64 {
        self.0.capacity() as u64
    }
}

#[cfg(feature = "embedded-storage-async")]
impl<F: embedded_storage_async::nor_flash::ReadNorFlash> super::AsyncDevice for NorFlash<F> {
    type Error = F::Error;
    const READ_SIZE: usize = F::READ_SIZE;

    #[inline]
    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> impl Future<Output = Result<(), F::Error>> {
        self.0.read(narrow(offset), bytes)
    }

    #[inline]
    fn capacity(&self) -> u64 {
        self.0.capacity() as u64
    }
}
