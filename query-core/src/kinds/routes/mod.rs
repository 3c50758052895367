//! Longest-prefix match over IPv4 and IPv6.

pub(crate) mod bits;
pub(crate) mod family;
mod prefix;
pub(crate) mod raw;

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::net::IpAddr;
use core::ops::Range;

pub use prefix::{Prefix, PrefixError};
use raw::{KEY_TYPE, RawMatches, RawRoutes};

use crate::column::values::ValueStorage;
use crate::format::{Frame, kind};
use crate::kinds::{Types, table_basics};
use crate::{Error, Flat, Layout, Value};

/// Gives the value of the longest [`Prefix`] that holds an address. Answers are always exact.
///
/// `V` is a [`Value`] and `L` the [`Layout`] that the blob was built with. A lookup probes the perfect hash at most 6 times
/// for IPv4 and 8 times for IPv6. IPv4 and IPv6 routes are matched separately: to match `::ffff:10.0.0.1` against IPv4
/// prefixes, pass it through [`IpAddr::to_canonical`].
///
/// ```
/// use morphishash::{Prefix, Routes};
///
/// let (all, lan): (Prefix, Prefix) = ("0.0.0.0/0".parse()?, "10.1.0.0/16".parse()?);
/// let blob = morphishash_builder::Builder::new().routes([(all, "wan"), (lan, "lan")])?;
///
/// let routes: Routes<&str> = Routes::open(blob.as_bytes())?;
/// assert_eq!(routes.get([192, 0, 2, 1]), Some("wan"));
/// assert_eq!(routes.longest_match([10, 1, 2, 3]), Some((lan, "lan")));
/// assert!(routes.matches([10, 1, 2, 3]).eq([(lan, "lan"), (all, "wan")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Routes<'a, V, L = Flat> {
    pub(crate) raw: RawRoutes<'a>,
    types: Types<(V, L)>,
}

table_basics!(Routes<V, L>);

#[inline(always)]
fn with_value<'a, V: Value<'a>>(routes: &RawRoutes<'a>, (prefix, row): (Prefix, u32)) -> Option<(Prefix, V::Output)> {
    Some((prefix, routes.values()?.read::<V>(row)?))
}

impl<'a, V: Value<'a>, L: Layout> Routes<'a, V, L> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a routing table of this value type and this layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        attempt!(frame.header.expect(kind::ROUTES, KEY_TYPE, V::TYPE));
        let raw = attempt!(RawRoutes::open_sections::<L>(&mut frame, ValueStorage::Declared(V::STORAGE)));
        Ok(Self { raw, types: PhantomData })
    }

    /// The value of the longest prefix that holds the address.
    #[inline(always)]
    pub fn get(&self, address: impl Into<IpAddr>) -> Option<V::Output> {
        Some(self.longest_match(address)?.1)
    }

    /// The longest prefix that holds the address, and its value.
    #[inline(always)]
    pub fn longest_match(&self, address: impl Into<IpAddr>) -> Option<(Prefix, V::Output)> {
        with_value::<V>(&self.raw, self.raw.longest_match::<L>(address.into())?)
    }

    /// The value of exactly this prefix, which takes one probe.
    #[inline]
    pub fn get_prefix(&self, prefix: Prefix) -> Option<V::Output> {
        self.raw.values()?.read::<V>(self.raw.find::<L>(prefix)?)
    }

    /// Every prefix that holds the address, the longest first. The whole walk takes a probe for each length in the table.
    #[inline(always)]
    pub fn matches(&self, address: impl Into<IpAddr>) -> Matches<'_, 'a, V, L> {
        Matches { raw: self.raw.matches(address.into()), types: PhantomData }
    }

    /// [`matches`](Self::matches), in a vector. There are at most 33 for IPv4 and 129 for IPv6.
    ///
    /// # Errors
    ///
    /// If there are more than `N`. For only the longest `N`, collect `matches(address).take(N)`.
    #[cfg(feature = "heapless")]
    #[inline]
    pub fn all_matches<const N: usize>(
        &self,
        address: impl Into<IpAddr>,
    ) -> Result<heapless::Vec<(Prefix, V::Output), N>, heapless::CapacityError> {
        let mut all = heapless::Vec::new();
        for found in self.matches(address) {
            all.push(found).map_err(|_| heapless::CapacityError::default())?;
        }
        Ok(all)
    }

    /// The prefixes and their values: IPv4 and then IPv6, each in an arbitrary order.
    #[inline]
    pub fn iter(&self) -> AllRoutes<'_, 'a, V> {
        AllRoutes { routes: &self.raw, rows: 0..self.raw.rows(), types: PhantomData }
    }
}

impl<'t, 'a, V: Value<'a>, L: Layout> IntoIterator for &'t Routes<'a, V, L> {
    type Item = (Prefix, V::Output);
    type IntoIter = AllRoutes<'t, 'a, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// An iterator over the prefixes that hold an address, and their values.
pub struct Matches<'t, 'a, V, L = Flat> {
    raw: RawMatches<'t, 'a>,
    types: Types<(V, L)>,
}

impl<'a, V: Value<'a>, L: Layout> Iterator for Matches<'_, 'a, V, L> {
    type Item = (Prefix, V::Output);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let routes = self.raw.routes;
        core::iter::from_fn(|| self.raw.next_match::<L>()).find_map(|found| with_value::<V>(routes, found))
    }
}

impl<'a, V: Value<'a>, L: Layout> FusedIterator for Matches<'_, 'a, V, L> {}

impl<V, L> Clone for Matches<'_, '_, V, L> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<V, L> fmt::Debug for Matches<'_, '_, V, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}

/// An iterator over all the prefixes and values of a routing table.
pub struct AllRoutes<'t, 'a, V> {
    routes: &'t RawRoutes<'a>,
    rows: Range<u32>,
    types: Types<V>,
}

impl<'a, V: Value<'a>> Iterator for AllRoutes<'_, 'a, V> {
    type Item = (Prefix, V::Output);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let routes = self.routes;
        self.rows.find_map(|row| with_value::<V>(routes, (routes.prefix(row)?, row)))
    }
}

impl<'a, V: Value<'a>> FusedIterator for AllRoutes<'_, 'a, V> {}

impl<V> Clone for AllRoutes<'_, '_, V> {
    fn clone(&self) -> Self {
        Self { rows: self.rows.clone(), ..*self }
    }
}

impl<V> fmt::Debug for AllRoutes<'_, '_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllRoutes").field("rows", &self.rows).finish_non_exhaustive()
    }
}
