//! A block of IP addresses, and its text.

use core::fmt;
use core::net::{IpAddr, Ipv4Addr};
use core::str::FromStr;

use super::bits::Bits;

/// The IPv4 or IPv6 addresses that start with the same bits, such as `10.0.0.0/8`.
///
/// It parses from `ADDRESS/LENGTH`, from `ADDRESS/NETMASK`, and from a bare address, which is a prefix of its full length.
/// Prefixes sort by family, then by address, then by length.
///
/// ```
/// use morphishash::{Prefix, PrefixError};
///
/// assert_eq!("10.0.0.0/255.0.0.0".parse(), Prefix::new([10, 0, 0, 0], 8));
/// assert!(matches!("10.0.0.1/8".parse::<Prefix>(), Err(PrefixError::HostBits(_))));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Prefix {
    address: IpAddr,
    length: u8,
}

impl Prefix {
    /// The addresses whose first `length` bits are those of `address`.
    ///
    /// # Errors
    ///
    /// If the address has fewer bits than `length`, or a bit set after them.
    pub fn new(address: impl Into<IpAddr>, length: u8) -> Result<Self, PrefixError> {
        let address = address.into();
        if length > bits_in(address) {
            return Err(PrefixError::Length);
        }
        let prefix = Self::around(address, length);
        if prefix.address == address { Ok(prefix) } else { Err(PrefixError::HostBits(prefix)) }
    }

    /// The prefix of this length that holds the address.
    #[inline(always)]
    pub(super) fn around(address: IpAddr, length: u8) -> Self {
        let length = length.min(bits_in(address));
        let address = match address {
            IpAddr::V4(address) => address.to_bits().first(length).address(),
            IpAddr::V6(address) => address.to_bits().first(length).address(),
        };
        Self { address, length }
    }

    /// The lowest address.
    #[inline]
    pub const fn address(&self) -> IpAddr {
        self.address
    }

    /// The number of leading bits that the addresses share.
    #[inline]
    pub const fn length(&self) -> u8 {
        self.length
    }

    /// Whether the address is one of them.
    #[inline]
    pub fn contains(&self, address: impl Into<IpAddr>) -> bool {
        Self::around(address.into(), self.length) == *self
    }
}

#[inline(always)]
const fn bits_in(address: IpAddr) -> u8 {
    if address.is_ipv4() { u32::WIDTH } else { u128::WIDTH }
}

impl FromStr for Prefix {
    type Err = PrefixError;

    fn from_str(text: &str) -> Result<Self, PrefixError> {
        let (address, length) = text.split_once('/').map_or((text, None), |(address, length)| (address, Some(length)));
        let address: IpAddr = address.parse().map_err(|_| PrefixError::Address)?;
        let length = match length {
            None => bits_in(address),
            Some(netmask) if netmask.contains('.') => {
                let netmask = netmask.parse::<Ipv4Addr>().map_err(|_| PrefixError::Netmask)?.to_bits();
                if address.is_ipv6() || netmask.leading_ones() != netmask.count_ones() {
                    return Err(PrefixError::Netmask);
                }
                netmask.count_ones() as u8
            }
            Some(signed) if signed.starts_with('+') => return Err(PrefixError::Length),
            Some(digits) => digits.parse().map_err(|_| PrefixError::Length)?,
        };
        Self::new(address, length)
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.address, self.length)
    }
}

impl fmt::Debug for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Why an address and a length, or some text, are not a valid [`Prefix`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PrefixError {
    /// The text before the slash is not an IP address.
    Address,
    /// The length is not a number from 0 to the address's bits.
    Length,
    /// The netmask is not a run of ones and then a run of zeros, or follows an IPv6 address.
    Netmask,
    /// The address has a bit set after the length. This is the prefix without those bits.
    HostBits(Prefix),
}

impl fmt::Display for PrefixError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Address => "not an IP address: write it as in 10.0.0.0/8 or 2001:db8::/32, with no leading zeros",
            Self::Length => "bad prefix length: write 0 to 32 for IPv4, or 0 to 128 for IPv6",
            Self::Netmask => "bad netmask: write ones and then zeros, as in 255.255.240.0, and only for IPv4",
            Self::HostBits(meant) => return write!(f, "host bits are set: write {meant}, or a longer length"),
        })
    }
}

impl core::error::Error for PrefixError {}
