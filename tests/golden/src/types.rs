//! The types of the golden tables: the reader's, and some such as a user would write.

use core::fmt::{self, Write};
pub use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

pub use morphishash::{
    AnyLayout, Exact, Fast, Fingerprint, Flat, Function, IgnoreCase, Map, Postcard, RangeSet, Ranges, Record, Routes,
    Rs, Set, Sorted, Symbols, Unchecked, WideHash,
};
pub use morphishash::{Compressed, CompressedSymbols};
use morphishash::{Key, Shape, Value};
use serde::{Deserialize, Serialize};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned, big_endian, little_endian};

use crate::Literal;
use crate::literal::{Parse, Parsed, Words};
pub use crate::packed::Signal;

/// A key of a user's own type.
#[derive(Clone, Copy, Debug, Key)]
pub struct Pin {
    /// The first part.
    pub port: Port,
    /// The second part.
    pub line: u16,
}

/// A part of [`Pin`], and a value.
#[derive(Clone, Copy, Debug, Key, Value)]
pub enum Port {
    /// Position 0.
    A,
    /// Position 1.
    B,
}

impl Literal for Port {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(&(*self as u8), out)
    }
}

impl Literal for Pin {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(&(self.port as u8, self.line), out)
    }
}

impl Parse<'_> for Pin {
    fn parse(words: &mut Words<'_>) -> Parsed<Self> {
        Ok(Self { port: [Port::A, Port::B][words.parse::<usize>()?], line: words.parse()? })
    }
}

/// A value that is read in place.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Shape, Unaligned)]
#[repr(C)]
pub struct Register {
    /// A field in one byte order.
    pub address: little_endian::U32,
    /// A field in the other.
    pub reset: big_endian::U16,
    /// A field in neither.
    pub name: [u8; 2],
}

impl Literal for Register {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(self.as_bytes(), out)
    }
}

/// The value columns of a file.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Shape, Unaligned)]
#[repr(C)]
pub struct Board {
    /// An `i16`.
    pub trim: little_endian::I16,
    /// A `bool`.
    pub tested: u8,
}

impl Literal for Board {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(self.as_bytes(), out)
    }
}

/// A value that postcard decodes.
#[derive(Clone, Debug, Deserialize, Serialize, Shape)]
pub struct Service<'a> {
    /// Borrowed from the blob.
    pub name: &'a str,
    /// Copied out of it.
    pub ports: heapless::Vec<u16, 4>,
    /// An enum in an option.
    pub retry: Option<Retry>,
}

/// A part of [`Service`].
#[derive(Clone, Copy, Debug, Deserialize, Serialize, Shape)]
pub enum Retry {
    /// A variant with no fields.
    Never,
    /// A variant with an unnamed field.
    After(i32),
}

impl Literal for Service<'_> {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(postcard::to_slice(self, &mut [0; 32]).or(Err(fmt::Error))?, out)
    }
}
