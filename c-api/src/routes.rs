//! From an address to its route.

use core::ffi::{c_int, c_void};
use core::net::IpAddr;

use morphishash::raw::Frame;
use morphishash::raw::routes::RawRoutes;
use morphishash::{AnyLayout, Flat, Layout, Prefix};

use crate::boundary::{Out, give, slice};
use crate::handle::{Contents, Opened, contents, openers};
use crate::parts::address;
use crate::status::{Failure, status};
use crate::value_source::{ValueSource, storage_of};

/// What an `mph_routes` holds.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Routes {
    values: ValueSource,
    longest: fn(&RawRoutes<'static>, IpAddr) -> Option<(Prefix, u32)>,
    raw: RawRoutes<'static>,
}

impl Contents for Routes {
    const WORDS: usize = 96;
    const SEAL: u32 = 0x40a7_e5c3;
}

impl Routes {
    #[inline(always)]
    fn open<L: Layout, const PACKED: bool>(blob: &'static [u8]) -> Result<Self, Failure> {
        let mut frame = Frame::open(blob)?;
        let (tag, storage) = (frame.header.value_type.get(), storage_of::<PACKED>(frame.header)?);
        let raw = RawRoutes::open_sections::<L>(&mut frame, storage)?;
        let values = ValueSource { tag, rows: raw.rows(), column: raw.values().copied(), gaps: None };
        Ok(Self { values, longest: RawRoutes::longest_match::<L>, raw })
    }
}

/// `mph_route`.
#[repr(C)]
pub(crate) struct Route {
    pub(crate) index: u32,
    pub(crate) length: u8,
    pub(crate) address_size: u8,
    pub(crate) address: [u8; 16],
    pub(crate) reserved: [u8; 10],
}

impl Route {
    fn new(found: Option<(Prefix, u32)>) -> Result<Self, Failure> {
        let (prefix, index) = found.ok_or(Failure::NotFound)?;
        let (address, address_size) = match prefix.address() {
            IpAddr::V4(address) => ((u128::from(address.to_bits()) << 96).to_be_bytes(), 4),
            IpAddr::V6(address) => (address.octets(), 16),
        };
        Ok(Self { index, length: prefix.length(), address_size, address, reserved: [0; 10] })
    }
}

openers!(Routes:
    mph_routes_open = Routes::open::<Flat, false>,
    mph_routes_open_any = Routes::open::<AnyLayout, false>,
    mph_routes_open_all = Routes::open::<AnyLayout, true>
);

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_routes_match(
    routes: Opened<'_, Routes>,
    bytes: *const c_void,
    size: usize,
    route: Out<'_, Route>,
) -> c_int {
    give(route, || {
        let routes = contents(routes)?;
        // SAFETY: the caller guarantees that `bytes` is null or has `size` readable bytes.
        Route::new((routes.longest)(&routes.raw, address(unsafe { slice(bytes.cast(), size) }?)?))
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_routes_next(routes: Opened<'_, Routes>, route: Option<&mut Route>) -> c_int {
    status(|| {
        let (routes, route) = (contents(routes)?, route.ok_or(Failure::Null)?);
        let address = address(route.address.get(..route.address_size.into()).ok_or(Failure::Argument)?)?;
        let mut matches = routes.raw.matches(address);
        let mut matches = core::iter::from_fn(|| matches.next_match::<AnyLayout>());
        *route = Route::new(matches.find(|(prefix, _)| prefix.length() < route.length))?;
        Ok(())
    })
}
