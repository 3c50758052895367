//! The two address families, as integers.

use std::fmt::Debug;
use std::hash::Hash;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

/// `u32` for IPv4, or `u128` for IPv6.
pub trait Address: Copy + Debug + Default + Hash + Ord + poptrie::Address + 'static {
    const FAMILY: &str;
    const WIDTH: u8;

    /// The address, if it is of this family.
    fn of(address: IpAddr) -> Option<Self>;

    fn to_ip(self) -> IpAddr;

    /// The lowest and the highest address that have the same first `length` bits as this one.
    fn block(self, length: u8) -> [Self; 2];

    /// The next address. The lowest follows the highest.
    fn next(self) -> Self;

    /// Any IPv4 address, or any global unicast IPv6 address.
    fn random(random: &mut fastrand::Rng) -> Self;
}

macro_rules! families {
    ($($number:ident: $name:literal, $variant:ident($address:ident), $space:expr;)*) => {$(
        impl Address for $number {
            const FAMILY: &str = $name;
            const WIDTH: u8 = $number::BITS as u8;

            fn of(address: IpAddr) -> Option<Self> {
                if let IpAddr::$variant(address) = address { Some(address.to_bits()) } else { None }
            }

            fn to_ip(self) -> IpAddr {
                $address::from_bits(self).into()
            }

            fn block(self, length: u8) -> [Self; 2] {
                let hosts = Self::MAX.unbounded_shr(length.into());
                [self & !hosts, self | hosts]
            }

            fn next(self) -> Self {
                self.wrapping_add(1)
            }

            fn random(random: &mut fastrand::Rng) -> Self {
                random.$number($space)
            }
        }
    )*};
}

families! {
    u32: "IPv4", V4(Ipv4Addr), ..;
    u128: "IPv6", V6(Ipv6Addr), 1 << 125..1 << 126;
}
