//! An address as an integer, and the forms in which a prefix of it is hashed and stored.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::hash::Signature;
use crate::sealed::Sealed;

/// The longest prefix that has a short form. Adding the count of long keys to that form still fits 64 bits.
pub const MAX_SHORT_LENGTH: u8 = 62;

/// An address of one family: `u32` or `u128`, so that IPv4 needs no wide arithmetic.
///
/// A prefix is such an integer, with zeros after its length. Its *short form* is a one and then its bits, as an integer.
/// Its *long form* is a byte of its length and then the octets that hold its bits.
pub trait Bits: Copy + Ord + Sealed {
    /// The bits in an address.
    const WIDTH: u8;
    /// The depth of a balanced tree over every length from 0 to `WIDTH`.
    const MAX_PROBES: u32;

    /// The address.
    fn address(self) -> IpAddr;

    /// The first `length` bits, and then zeros.
    fn first(self, length: u8) -> Self;

    /// The signature of a prefix: that of the key `(address, length)` in any table.
    fn signature(self, length: u8, seed: u32) -> Signature;

    /// The short form of a prefix, if it has one.
    fn short_form(self, length: u8) -> Option<u64>;

    /// The address that starts with these octets, and then has zeros.
    fn from_octets(octets: &[u8]) -> Self;
}

fn padded<const N: usize>(octets: &[u8]) -> [u8; N] {
    core::array::from_fn(|at| octets.get(at).copied().unwrap_or(0))
}

impl Sealed for u32 {}
impl Bits for u32 {
    const WIDTH: u8 = 32;
    const MAX_PROBES: u32 = 6;

    #[inline(always)]
    fn address(self) -> IpAddr {
        IpAddr::V4(Ipv4Addr::from_bits(self))
    }

    #[inline]
    fn first(self, length: u8) -> Self {
        self & !Self::MAX.unbounded_shr(length.into())
    }

    #[inline(always)]
    fn signature(self, length: u8, seed: u32) -> Signature {
        Signature::of_integer(u64::from(self) << 8 | u64::from(length), seed)
    }

    #[inline(always)]
    fn short_form(self, length: u8) -> Option<u64> {
        Some(match 31_u32.checked_sub(length.into()) {
            Some(unused) => u64::from((1 << 31 | self >> 1).wrapping_shr(unused)),
            None => 1 << 32 | u64::from(self),
        })
    }

    #[inline]
    fn from_octets(octets: &[u8]) -> Self {
        Self::from_be_bytes(padded(octets))
    }
}

impl Sealed for u128 {}
impl Bits for u128 {
    const WIDTH: u8 = 128;
    const MAX_PROBES: u32 = 8;

    #[inline(always)]
    fn address(self) -> IpAddr {
        IpAddr::V6(Ipv6Addr::from_bits(self))
    }

    #[inline]
    fn first(self, length: u8) -> Self {
        self & !Self::MAX.unbounded_shr(length.into())
    }

    #[inline(always)]
    fn signature(self, length: u8, seed: u32) -> Signature {
        let mut key = [length; 17];
        if let Some(octets) = key.first_chunk_mut() {
            *octets = self.to_be_bytes();
        }
        Signature::of_bytes(&key, seed, false)
    }

    #[inline(always)]
    fn short_form(self, length: u8) -> Option<u64> {
        let marked = 1 << 63 | (self >> 65) as u64;
        (length <= MAX_SHORT_LENGTH).then(|| marked.wrapping_shr(63_u32.wrapping_sub(length.into())))
    }

    #[inline]
    fn from_octets(octets: &[u8]) -> Self {
        Self::from_be_bytes(padded(octets))
    }
}
