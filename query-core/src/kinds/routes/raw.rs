//! A routing table of any value type: the IPv4 family, the IPv6 family, and the values of both.

use core::net::IpAddr;

use super::Prefix;
use super::family::{Family, Node};
use crate::column::values::{ValueColumn, ValueStorage};
use crate::format::check::EXACT;
use crate::format::{Frame, kind};
use crate::index::Index;
use crate::{AnyLayout, Error, Layout, TypeTag};

/// The key type in the header of a routing table.
pub const KEY_TYPE: TypeTag = TypeTag::named("cidr");

/// A routing table whose value type is not known to the compiler. Lookups give rows of [`values`](Self::values).
#[derive(Clone, Copy, Debug)]
pub struct RawRoutes<'a> {
    blob: &'a [u8],
    v4: Option<Family<'a>>,
    v6: Option<Family<'a>>,
    values: Option<ValueColumn<'a>>,
}

impl<'a> RawRoutes<'a> {
    /// Opens a routing table of any value type and layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        let values = ValueStorage::of_tag(frame.header.value_type.get());
        Self::open_sections::<AnyLayout>(&mut frame, values)
    }

    /// Takes a routing table's sections, if the blob is one and has a layout that `L` accepts.
    #[inline(always)]
    pub const fn open_sections<L: Layout>(frame: &mut Frame<'a>, values: ValueStorage) -> Result<Self, Error> {
        if frame.header.kind != kind::ROUTES {
            return Err(Error::WrongKind);
        }
        let header = frame.header;
        if header.key_type.get() != KEY_TYPE.to_bits() || header.key_format != 0 || header.check != EXACT {
            return Err(Error::Damaged);
        }
        let v4 = attempt!(Family::open::<L>(frame, 0));
        let v6 = attempt!(Family::open::<L>(frame, if let Some(v4) = &v4 { v4.end_row() } else { 0 }));
        let values = attempt!(ValueColumn::open_expected(frame, values));
        Ok(Self { blob: frame.blob, v4, v6, values })
    }

    /// The number of IPv4 prefixes and that of IPv6 prefixes.
    #[inline]
    pub const fn counts(&self) -> [u32; 2] {
        const fn count(family: &Option<Family<'_>>) -> u32 {
            if let Some(family) = family { family.prefixes() } else { 0 }
        }
        [count(&self.v4), count(&self.v6)]
    }

    /// The number of prefixes.
    #[inline]
    pub const fn len(&self) -> u32 {
        let [v4, v6] = self.counts();
        v4.wrapping_add(v6)
    }

    /// Whether there are no prefixes.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The whole blob.
    #[inline]
    pub const fn blob(&self) -> &'a [u8] {
        self.blob
    }

    /// The number of rows: prefixes and markers.
    #[inline]
    pub fn rows(&self) -> u32 {
        self.v6.as_ref().or(self.v4.as_ref()).map_or(0, Family::end_row)
    }

    /// The perfect hash of the first family that has routes.
    pub fn index(&self) -> Option<&Index<'a>> {
        self.v4.as_ref().or(self.v6.as_ref()).map(|family| &family.index)
    }

    /// The values, if there are any.
    #[inline]
    pub const fn values(&self) -> Option<&ValueColumn<'a>> {
        self.values.as_ref()
    }

    /// The longest prefix that holds the address, and the row of its value.
    #[inline(always)]
    pub fn longest_match<L: Layout>(&self, address: IpAddr) -> Option<(Prefix, u32)> {
        let (length, row) = match address {
            IpAddr::V4(address) => self.v4.as_ref()?.longest::<_, L>(address.to_bits()),
            IpAddr::V6(address) => self.v6.as_ref()?.longest::<_, L>(address.to_bits()),
        }?;
        Some((Prefix::around(address, length), row))
    }

    /// The row of exactly this prefix.
    #[inline(always)]
    pub fn find<L: Layout>(&self, prefix: Prefix) -> Option<u32> {
        match prefix.address() {
            IpAddr::V4(address) => self.v4.as_ref()?.exact::<_, L>(address.to_bits(), prefix.length()),
            IpAddr::V6(address) => self.v6.as_ref()?.exact::<_, L>(address.to_bits(), prefix.length()),
        }
    }

    /// Starts a walk over every prefix that holds the address.
    #[inline(always)]
    pub fn matches(&self, address: IpAddr) -> RawMatches<'_, 'a> {
        let family = if address.is_ipv4() { &self.v4 } else { &self.v6 };
        RawMatches { routes: self, address, nodes: family.as_ref().map_or(&[], |family| family.nodes) }
    }

    /// The prefix in a row; `None` for a marker.
    pub fn prefix(&self, row: u32) -> Option<Prefix> {
        let v4 = self.v4.as_ref().and_then(|family| family.prefix::<u32>(row));
        v4.or_else(|| self.v6.as_ref()?.prefix::<u128>(row))
    }
}

/// A walk over the prefixes that hold an address, with one probe for each length that the table has.
#[derive(Clone, Copy, Debug)]
pub struct RawMatches<'t, 'a> {
    pub(super) routes: &'t RawRoutes<'a>,
    address: IpAddr,
    nodes: &'a [Node],
}

impl RawMatches<'_, '_> {
    /// The longest prefix that has not been given yet, and its row.
    #[inline(always)]
    pub fn next_match<L: Layout>(&mut self) -> Option<(Prefix, u32)> {
        loop {
            let &[length, ..] = self.nodes.split_off_last()?;
            let prefix = Prefix::around(self.address, length);
            if let Some(row) = self.routes.find::<L>(prefix) {
                return Some((prefix, row));
            }
        }
    }
}
