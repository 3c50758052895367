//! The bare minimal perfect hash function.

use core::marker::PhantomData;

use super::raw::RawTable;
use super::{Types, table_basics};
use crate::column::values::{NO_VALUES, ValueStorage};
use crate::index::query::Joined;
use crate::{Error, Flat, Key, Layout, StringKey, Unchecked};

/// Gives each of its keys its own index in `0..len`, in about 1.5 bits a key. It cannot tell whether a key is one of them.
///
/// The index is not the key's row in the input, unless the table was built to keep the order.
///
/// ```
/// let blob = morphishash_builder::Builder::new().function([80_u16, 443, 8080])?;
///
/// let ports = morphishash::Function::<u16>::open(blob.as_bytes())?;
/// let mut indices = [80, 443, 8080].map(|port| ports.index_of_member(port));
/// indices.sort();
/// assert_eq!(indices, [0, 1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Function<'a, K, L = Flat> {
    raw: RawTable<'a>,
    types: Types<(K, L)>,
}

table_basics!(Function<K, L>);

impl<'a, K: Key, L: Layout> Function<'a, K, L> {
    /// Opens a blob that has no values and no check, in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a function of this key type and layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        Ok(Self {
            raw: attempt!(RawTable::open_as::<K, Unchecked, L>(bytes, NO_VALUES, ValueStorage::Absent)),
            types: PhantomData,
        })
    }

    /// The index of a key that is known to be a member. Any other key gets some member's index, or 0 if there is none.
    #[inline]
    pub fn index_of_member(&self, key: K::Ref<'_>) -> usize {
        self.raw.find_as::<K, Unchecked, L>(&key).unwrap_or(0) as usize
    }

    /// Passes [`index_of_member`](Self::index_of_member) of each key to `each`, in order. On a host, that is faster for a
    /// table that outgrows the caches.
    #[inline]
    pub fn index_of_each_member(&self, keys: &[K::Ref<'_>], mut each: impl FnMut(usize)) {
        self.raw.find_each_as::<K, Unchecked, L>(keys, |row| each(row.unwrap_or(0) as usize));
    }

    /// [`index_of_member`](Self::index_of_member) for the key that these pieces make when joined.
    #[inline]
    pub fn index_of_member_in_parts(&self, parts: &[&[u8]]) -> usize
    where
        K: StringKey,
    {
        self.raw.find_as::<K, Unchecked, L>(&Joined(parts)).unwrap_or(0) as usize
    }
}
