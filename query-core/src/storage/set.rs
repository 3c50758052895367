//! A table of keys alone on a device.

use super::fetched::Fetched;
use super::job::{Attempt, Job};
use super::lookup::Found;
use super::outline::Outline;
use super::{AsyncDevice, Buffer, Device, Error};
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::index::layout::LayoutKind;
use crate::key::format::KeyFormat;
use crate::kinds::Types;
use crate::kinds::table::raw::expect_table;
use crate::{Exact, Flat, Key, Layout, Membership};

/// Tells whether a key is present, from a device. The parameters are those of [`crate::Set`], and `'i` is the lifetime of the
/// memory that holds the index, if any does.
///
/// ```
/// use morphishash::storage::{Buffer, Set};
///
/// let blob = morphishash_builder::Builder::new().set(["ads.example", "tracker.example"])?;
/// let (mut card, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
///
/// let blocked: Set<&str> = Set::open(&mut card, 0, &mut buffer)?;
/// assert!(blocked.contains(&mut card, "ads.example", &mut buffer)?);
/// assert!(!blocked.contains(&mut card, "news.example", &mut buffer)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Set<'i, K, C = Exact, L = Flat> {
    outline: Outline<'i>,
    types: Types<(K, C, L)>,
}

device_methods!(Set<K, C, L> where K: Key, C: Membership, L: Layout);

impl<K: Key, C: Membership, L: Layout> Set<'_, K, C, L> {
    /// The number of keys.
    #[inline]
    pub const fn len(&self) -> usize {
        self.outline.keys() as usize
    }

    /// Whether there are no keys.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the key is present.
    ///
    /// # Errors
    ///
    /// If the device fails, or the buffer is too small for a stored key.
    pub fn contains<D: Device, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &mut Buffer<N>,
    ) -> Result<bool, Error<D::Error>> {
        Ok(self.finding(&key).run(device, buffer)?.is_some())
    }

    /// [`contains`](Self::contains) on an async device.
    pub async fn contains_async<D: AsyncDevice, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &mut Buffer<N>,
    ) -> Result<bool, Error<D::Error>> {
        Ok(self.finding(&key).run_async(device, buffer).await?.is_some())
    }

    /// The key's index in `0..len`, if it is present.
    ///
    /// # Errors
    ///
    /// If the device fails, or the buffer is too small for a stored key.
    pub fn index_of<D: Device, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &mut Buffer<N>,
    ) -> Result<Option<usize>, Error<D::Error>> {
        Ok(self.finding(&key).run(device, buffer)?.map(|found| found.row as usize))
    }

    /// [`index_of`](Self::index_of) on an async device.
    pub async fn index_of_async<D: AsyncDevice, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &mut Buffer<N>,
    ) -> Result<Option<usize>, Error<D::Error>> {
        Ok(self.finding(&key).run_async(device, buffer).await?.map(|found| found.row as usize))
    }

    const MAY_HAVE_STARTS: bool = LayoutKind::Sorted.is_in::<L>();

    #[inline(always)]
    fn accept(outline: &Outline<'_>, fetched: &Fetched<'_>) -> Result<(), crate::Error> {
        expect_table::<K, C>(outline.header(), NO_VALUES)?;
        outline.accept_table_as::<L>(fetched, KeyFormat::of::<K>(), C::CODE, ValueStorage::Absent)
    }

    #[inline(always)]
    fn finding(&self, key: &K::Ref<'_>) -> Job<'_, impl Attempt<Option<Found>>> {
        self.outline.finding_as::<L>(key, KeyFormat::of::<K>(), C::CODE, ValueStorage::Absent)
    }
}
