//! Range tables on a device.

use core::marker::PhantomData;
use core::ops::Deref;

use super::fetched::Fetched;
use super::job::{WIDE_WORKING_BYTES, fits};
use super::outline::Outline;
use super::{AsyncDevice, Buffer, Device, Error};
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::format::Storage;
use crate::format::kind;
use crate::kinds::Types;
use crate::kinds::ranges::key::form;
use crate::{Flat, Layout, RangeKey, Value};

/// Gives the value of the range that holds a key, from a device. The parameters are those of [`crate::Ranges`], and `'i` is
/// the lifetime of the memory that holds the index, if any does.
///
/// ```
/// use core::net::Ipv4Addr;
/// use morphishash::storage::{Buffer, Ranges};
///
/// let private = Ipv4Addr::new(10, 0, 0, 0)..=Ipv4Addr::new(10, 255, 255, 255);
/// let blob = morphishash_builder::Builder::new().ranges([(private, "private")])?;
/// let (mut flash, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
///
/// let networks: Ranges<Ipv4Addr, &str> = Ranges::open(&mut flash, 0, &mut buffer)?;
/// assert_eq!(networks.get(&mut flash, Ipv4Addr::new(10, 1, 2, 3), &mut buffer)?, Some("private"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Ranges<'i, K, V, L = Flat> {
    outline: Outline<'i>,
    types: Types<(K, V, L)>,
}

device_methods!(Ranges<K, V, L> where 'v, K: RangeKey, V: Value<'v>, L: Layout);

impl<K: RangeKey, V, L: Layout> Ranges<'_, K, V, L> {
    /// The value of the range that holds the key. A string or a record in it borrows the buffer.
    ///
    /// # Errors
    ///
    /// If the device fails, or the buffer is too small for the value.
    pub fn get<'b, D: Device, const N: usize>(
        &self,
        device: &mut D,
        key: K,
        buffer: &'b mut Buffer<N>,
    ) -> Result<Option<V::Output>, Error<D::Error>>
    where
        V: Value<'b>,
    {
        const { check_size::<K>(N, D::READ_SIZE) };
        let found = self
            .outline
            .finding_range_as::<L>(key.to_point(), K::FORM, ValueStorage::Declared(V::STORAGE))
            .run(device, buffer)?;
        Ok(found.and_then(|found| found.value::<V>(&buffer.0)))
    }

    /// [`get`](Self::get) on an async device.
    pub async fn get_async<'b, D: AsyncDevice, const N: usize>(
        &self,
        device: &mut D,
        key: K,
        buffer: &'b mut Buffer<N>,
    ) -> Result<Option<V::Output>, Error<D::Error>>
    where
        V: Value<'b>,
    {
        const { check_size::<K>(N, D::READ_SIZE) };
        let found = self
            .outline
            .finding_range_as::<L>(key.to_point(), K::FORM, ValueStorage::Declared(V::STORAGE))
            .run_async(device, buffer)
            .await?;
        Ok(found.and_then(|found| found.value::<V>(&buffer.0)))
    }

    const MAY_HAVE_STARTS: bool = true;

    #[inline(always)]
    fn accept<'v>(outline: &Outline<'_>, fetched: &Fetched<'_>) -> Result<(), crate::Error>
    where
        V: Value<'v>,
    {
        const { assert!(!matches!(V::STORAGE, Storage::Packed), "a range table on a device cannot be compressed") };
        outline.header().expect(kind::RANGES, K::TYPE, V::TYPE)?;
        outline.accept_ranges_as::<L>(fetched, K::FORM, ValueStorage::Declared(V::STORAGE))
    }
}

/// Tells whether a key lies in one of a set of ranges, from a device. The parameters are those of
/// [`crate::RangeSet`], and `'i` is the lifetime of the memory that holds the index, if any does.
///
/// ```
/// use morphishash::storage::{Buffer, RangeSet};
///
/// let blob = morphishash_builder::Builder::new().range_set([1000..=1999_u32, 5000..=5099])?;
/// let (mut flash, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
///
/// let recalled: RangeSet<u32> = RangeSet::open(&mut flash, 0, &mut buffer)?;
/// assert!(recalled.contains(&mut flash, 5042, &mut buffer)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RangeSet<'i, K, L = Flat> {
    lookups: RangeSetLookups<'i, K, L>,
}

/// The lookups of a [`RangeSet`] of any layout, which dereferences to this.
//
// It exists for the same reason as `crate::RangeSetLookups`.
pub struct RangeSetLookups<'i, K, L> {
    outline: Outline<'i>,
    types: Types<(K, L)>,
}

device_methods!(RangeSet<K, L>, lookups.outline, where K: RangeKey, L: Layout);

impl<'i, K, L> RangeSet<'i, K, L> {
    #[inline(always)]
    const fn of(outline: Outline<'i>) -> Self {
        Self { lookups: RangeSetLookups { outline, types: PhantomData } }
    }
}

impl<K: RangeKey, L: Layout> RangeSet<'_, K, L> {
    const MAY_HAVE_STARTS: bool = true;

    #[inline(always)]
    fn accept(outline: &Outline<'_>, fetched: &Fetched<'_>) -> Result<(), crate::Error> {
        outline.header().expect(kind::RANGES, K::TYPE, NO_VALUES)?;
        outline.accept_ranges_as::<L>(fetched, K::FORM, ValueStorage::Absent)
    }
}

macro_rules! device_range_set_lookups {
    ([$($generics:tt)*] $type:ty, $layout:ty, $($outline:ident).+) => {
        impl<K: RangeKey, $($generics)*> $type {
            /// Whether a range holds the key.
            ///
            /// # Errors
            ///
            /// If the device fails.
            pub fn contains<D: Device, const N: usize>(
                &self,
                device: &mut D,
                key: K,
                buffer: &mut Buffer<N>,
            ) -> Result<bool, Error<D::Error>> {
                const { check_size::<K>(N, D::READ_SIZE) };
                Ok(self.$($outline).+.finding_range_as::<$layout>(key.to_point(), K::FORM, ValueStorage::Absent).run(device, buffer)?.is_some())
            }

            /// [`contains`](Self::contains) on an async device.
            pub async fn contains_async<D: AsyncDevice, const N: usize>(
                &self,
                device: &mut D,
                key: K,
                buffer: &mut Buffer<N>,
            ) -> Result<bool, Error<D::Error>> {
                const { check_size::<K>(N, D::READ_SIZE) };
                Ok(self.$($outline).+.finding_range_as::<$layout>(key.to_point(), K::FORM, ValueStorage::Absent).run_async(device, buffer).await?.is_some())
            }
        }
    };
}

device_range_set_lookups!([] RangeSet<'_, K>, Flat, lookups.outline);
device_range_set_lookups!([L: Layout] RangeSetLookups<'_, K, L>, L, outline);

impl<'i, K, L> Deref for RangeSet<'i, K, L> {
    type Target = RangeSetLookups<'i, K, L>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.lookups
    }
}

/// Fails the compilation if a buffer is too small for these keys.
const fn check_size<K: RangeKey>(buffer: usize, read_size: usize) {
    assert!(
        K::FORM == form::U32 || fits(buffer, read_size, WIDE_WORKING_BYTES),
        "for keys wider than 32 bits, a `Buffer` needs 1,024 bytes more than the `READ_SIZE`"
    );
}
