//! Tables on storage that is not memory-mapped, such as an SPI flash chip or an SD card.
//!
//! [`Map`], [`Set`], [`Ranges`] and [`RangeSet`] open the same blobs as the types of those names in the crate's root,
//! except sorted strings, and compressed tables that have no block size. They hold only the blob's headers, in about 420
//! bytes. Each lookup borrows a [`Device`] to read from and a [`Buffer`] to read into, so many tables can share both. Each
//! method that reads has a twin for an [`AsyncDevice`].
//!
//! ```
//! use morphishash::storage::{Buffer, Map};
//!
//! // On the host. With a block size, each key is stored beside its value.
//! let rows = [(0x1d6b_u16, "Linux Foundation"), (0x2e8a, "Raspberry Pi")];
//! let blob = morphishash_builder::Builder::new().block_size(512).map(rows)?;
//!
//! // In firmware. A slice is a device too, and stands in for the chip here.
//! let (mut flash, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
//! let mut vendors: Map<u16, &str> = Map::open(&mut flash, 0, &mut buffer)?;
//! assert_eq!(vendors.get(&mut flash, 0x2e8a, &mut buffer)?, Some("Raspberry Pi"));
//!
//! // With the index in RAM, a lookup reads less from the device.
//! let mut index = [0; 256];
//! vendors.load_index(&mut flash, &mut index, &mut buffer)?;
//! assert_eq!(vendors.get(&mut flash, 0xffff, &mut buffer)?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// The methods and traits that every table on a device has. The type must have a function `accept` that checks an outline
/// against the declared types, a constant `MAY_HAVE_STARTS` that tells whether it accepts sorted keys or ranges, and either
/// the fields `outline` and `types`, or a function `of` that wraps an outline.
macro_rules! device_methods {
    ($name:ident<$($parameter:ident),*> where $($bounds:tt)*) => {
        impl<'i, $($parameter),*> $name<'i, $($parameter),*> {
            #[inline(always)]
            const fn of(outline: Outline<'i>) -> Self {
                Self { outline, types: core::marker::PhantomData }
            }
        }

        device_methods!($name<$($parameter),*>, outline, where $($bounds)*);
    };
    ($name:ident<$($parameter:ident),*>, $($outline:ident).+, where $($bounds:tt)*) => {
        impl<'i, $($bounds)*> $name<'i, $($parameter),*> {
            /// Reads the headers of the blob that starts at `offset` on a device. This takes about ten reads.
            ///
            /// Always pass the table this same device, and open it again if the blob there is replaced. Opening does not
            /// show that the blob was written whole. Only [`verify`](Self::verify) does.
            ///
            /// # Errors
            ///
            /// If the device fails, or the blob is cut short, is compressed without a block size, or is not a table of the
            /// declared type. With [`Checksum`](crate::Error::Checksum) if the blob's last four bytes are erased or zero.
            pub fn open<D: Device, const N: usize>(
                device: &mut D,
                offset: u64,
                buffer: &mut Buffer<N>,
            ) -> Result<Self, Error<D::Error>> {
                let mut table = Self::of(Outline::at(offset));
                table.$($outline).+.opening_as(device.capacity(), Self::MAY_HAVE_STARTS, Self::accept).run(device, buffer)?;
                Ok(table)
            }

            /// [`open`](Self::open) on an async device.
            pub async fn open_async<D: AsyncDevice, const N: usize>(
                device: &mut D,
                offset: u64,
                buffer: &mut Buffer<N>,
            ) -> Result<Self, Error<D::Error>> {
                let mut table = Self::of(Outline::at(offset));
                table.$($outline).+.opening_as(device.capacity(), Self::MAY_HAVE_STARTS, Self::accept).run_async(device, buffer).await?;
                Ok(table)
            }
        }

        impl<'i, $($parameter),*> $name<'i, $($parameter),*> {
            /// Reads the whole blob through the buffer, and checks it against its checksum.
            ///
            /// # Errors
            ///
            /// If the device fails, or with [`Checksum`](crate::Error::Checksum) if a byte has changed.
            pub fn verify<D: Device, const N: usize>(
                &self,
                device: &mut D,
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.verifying().run(device, buffer)
            }

            /// [`verify`](Self::verify) on an async device.
            pub async fn verify_async<D: AsyncDevice, const N: usize>(
                &self,
                device: &mut D,
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.verifying().run_async(device, buffer).await
            }

            /// The bytes of memory that the table's index takes. [`include_index!`](crate::include_index) gives the same
            /// number at compile time.
            #[inline]
            pub const fn index_size(&self) -> usize {
                self.$($outline).+.index_size()
            }

            /// Copies the index from the device to the start of `memory`, where later lookups read it.
            ///
            /// # Errors
            ///
            /// If the device fails, or `memory` is smaller than [`index_size`](Self::index_size). The table then works as
            /// it did before, but `memory` stays borrowed. To try again with it, use
            /// [`try_load_index`](Self::try_load_index).
            pub fn load_index<D: Device, const N: usize>(
                &mut self,
                device: &mut D,
                memory: &'i mut [u8],
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.loading_index(memory).run(device, buffer)
            }

            /// [`load_index`](Self::load_index) on an async device.
            pub async fn load_index_async<D: AsyncDevice, const N: usize>(
                &mut self,
                device: &mut D,
                memory: &'i mut [u8],
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.loading_index(memory).run_async(device, buffer).await
            }

            /// [`load_index`](Self::load_index), but a failure leaves `memory` with the caller, who can try again with it.
            /// On success the index takes the start of `memory`, which then has the rest, for the index of another table.
            ///
            /// # Errors
            ///
            /// As for `load_index`.
            pub fn try_load_index<D: Device, const N: usize>(
                &mut self,
                device: &mut D,
                memory: &mut &'i mut [u8],
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.loading_index_into(memory).run(device, buffer)
            }

            /// [`try_load_index`](Self::try_load_index) on an async device. Cancelling it counts as a failure.
            pub async fn try_load_index_async<D: AsyncDevice, const N: usize>(
                &mut self,
                device: &mut D,
                memory: &mut &'i mut [u8],
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.loading_index_into(memory).run_async(device, buffer).await
            }

            /// Makes later lookups read a copy of the index that is in memory already, such as one that
            /// [`include_index!`](crate::include_index) has put in internal flash.
            ///
            /// The index of another build would give wrong answers, so this compares the copy with the device once.
            ///
            /// # Errors
            ///
            /// If the device fails, or with [`Error::WrongIndex`] if the two differ. The table then works as it did before.
            pub fn use_index<D: Device, const N: usize>(
                &mut self,
                device: &mut D,
                index: &'i [u8],
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.using_index(index).run(device, buffer)
            }

            /// [`use_index`](Self::use_index) on an async device.
            pub async fn use_index_async<D: AsyncDevice, const N: usize>(
                &mut self,
                device: &mut D,
                index: &'i [u8],
                buffer: &mut Buffer<N>,
            ) -> Result<(), Error<D::Error>> {
                self.$($outline).+.using_index(index).run_async(device, buffer).await
            }
        }

        impl<$($parameter),*> Clone for $name<'_, $($parameter),*> {
            fn clone(&self) -> Self {
                Self::of(self.$($outline).+)
            }
        }

        impl<$($parameter),*> core::fmt::Debug for $name<'_, $($parameter),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("offset", &self.$($outline).+.offset).finish_non_exhaustive()
            }
        }
    };
}

mod cells;
mod device;
pub(crate) mod error;
pub(crate) mod fetched;
mod head;
mod index;
pub(crate) mod job;
pub(crate) mod lookup;
mod map;
#[cfg(any(feature = "embedded-storage", feature = "embedded-storage-async"))]
mod nor_flash;
pub(crate) mod outline;
mod ranges;
mod set;
pub(crate) mod transfer;
mod unpack;
mod view;

pub use device::{AsyncDevice, Buffer, Device};
pub use error::Error;
pub use index::index_size;
pub use map::Map;
#[cfg(any(feature = "embedded-storage", feature = "embedded-storage-async"))]
pub use nor_flash::NorFlash;
pub use ranges::{RangeSet, RangeSetLookups, Ranges};
pub use set::Set;
