//! A table of keys and values on a device.

use super::fetched::Fetched;
use super::job::{Attempt, Job};
use super::lookup::Found;
use super::outline::Outline;
use super::{AsyncDevice, Buffer, Device, Error};
use crate::column::values::ValueStorage;
use crate::index::layout::LayoutKind;
use crate::key::format::KeyFormat;
use crate::kinds::Types;
use crate::kinds::table::raw::expect_table;
use crate::{Check, Exact, Flat, Key, Layout, Membership, Unchecked, Value};

/// Gives the value of a key, from a device. The parameters are those of [`crate::Map`], and `'i` is the lifetime of the
/// memory that holds the index, if any does.
///
/// ```
/// use morphishash::storage::{Buffer, Map};
///
/// let blob = morphishash_builder::Builder::new().map([(*b"\x04\x5a\x21\x3b\x6c\x11\x80", 0b101_u16)])?;
/// let (mut flash, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
///
/// let doors: Map<[u8; 7], u16> = Map::open(&mut flash, 0, &mut buffer)?;
/// doors.verify(&mut flash, &mut buffer)?;
/// assert_eq!(doors.get(&mut flash, *b"\x04\x5a\x21\x3b\x6c\x11\x80", &mut buffer)?, Some(0b101));
/// assert_eq!(doors.get(&mut flash, [0; 7], &mut buffer)?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Map<'i, K, V, C = Exact, L = Flat> {
    outline: Outline<'i>,
    types: Types<(K, V, C, L)>,
}

device_methods!(Map<K, V, C, L> where 'v, K: Key, V: Value<'v>, C: Check, L: Layout);

impl<K: Key, V, C: Check, L: Layout> Map<'_, K, V, C, L> {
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

    /// The key's value, if the key is present. A string or a record in it borrows the buffer.
    ///
    /// # Errors
    ///
    /// If the device fails, or the buffer is too small for the row.
    pub fn get<'b, D: Device, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &'b mut Buffer<N>,
    ) -> Result<Option<V::Output>, Error<D::Error>>
    where
        V: Value<'b>,
        C: Membership,
    {
        let found = self.finding(&key, ValueStorage::Declared(V::STORAGE)).run(device, buffer)?;
        Ok(found.and_then(|found| found.value::<V>(&buffer.0)))
    }

    /// [`get`](Self::get) on an async device.
    pub async fn get_async<'b, D: AsyncDevice, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &'b mut Buffer<N>,
    ) -> Result<Option<V::Output>, Error<D::Error>>
    where
        V: Value<'b>,
        C: Membership,
    {
        let found = self.finding(&key, ValueStorage::Declared(V::STORAGE)).run_async(device, buffer).await?;
        Ok(found.and_then(|found| found.value::<V>(&buffer.0)))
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
    ) -> Result<Option<usize>, Error<D::Error>>
    where
        C: Membership,
    {
        Ok(self.finding(&key, ValueStorage::Absent).run(device, buffer)?.map(|found| found.row as usize))
    }

    /// [`index_of`](Self::index_of) on an async device.
    pub async fn index_of_async<D: AsyncDevice, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &mut Buffer<N>,
    ) -> Result<Option<usize>, Error<D::Error>>
    where
        C: Membership,
    {
        Ok(self.finding(&key, ValueStorage::Absent).run_async(device, buffer).await?.map(|found| found.row as usize))
    }

    const MAY_HAVE_STARTS: bool = LayoutKind::Sorted.is_in::<L>();

    #[inline(always)]
    fn accept<'v>(outline: &Outline<'_>, fetched: &Fetched<'_>) -> Result<(), crate::Error>
    where
        V: Value<'v>,
    {
        expect_table::<K, C>(outline.header(), V::TYPE)?;
        outline.accept_table_as::<L>(fetched, KeyFormat::of::<K>(), C::CODE, ValueStorage::Declared(V::STORAGE))
    }

    #[inline(always)]
    fn finding(&self, key: &K::Ref<'_>, values: ValueStorage) -> Job<'_, impl Attempt<Option<Found>>> {
        self.outline.finding_as::<L>(key, KeyFormat::of::<K>(), C::CODE, values)
    }
}

impl<K: Key, V, L: Layout> Map<'_, K, V, Unchecked, L> {
    /// The value of a key that is known to be a member. Any other key gets some member's value.
    ///
    /// # Errors
    ///
    /// If the device fails, or the buffer is too small for the row.
    /// With [`Empty`](crate::Error::Empty) or [`Damaged`](crate::Error::Damaged) if there is no value to give.
    pub fn value_of_member<'b, D: Device, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &'b mut Buffer<N>,
    ) -> Result<V::Output, Error<D::Error>>
    where
        V: Value<'b>,
    {
        let found = self.finding(&key, ValueStorage::Declared(V::STORAGE)).run(device, buffer)?;
        self.some_value(found, &buffer.0)
    }

    /// [`value_of_member`](Self::value_of_member) on an async device.
    pub async fn value_of_member_async<'b, D: AsyncDevice, const N: usize>(
        &self,
        device: &mut D,
        key: K::Ref<'_>,
        buffer: &'b mut Buffer<N>,
    ) -> Result<V::Output, Error<D::Error>>
    where
        V: Value<'b>,
    {
        let found = self.finding(&key, ValueStorage::Declared(V::STORAGE)).run_async(device, buffer).await?;
        self.some_value(found, &buffer.0)
    }

    #[inline(always)]
    fn some_value<'b, E>(&self, found: Option<Found>, buffer: &'b [u8]) -> Result<V::Output, Error<E>>
    where
        V: Value<'b>,
    {
        let error = if self.is_empty() { crate::Error::Empty } else { crate::Error::Damaged };
        found.and_then(|found| found.value::<V>(buffer)).ok_or(error.into())
    }
}
