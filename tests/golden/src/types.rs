//! The types of the golden tables: the reader's, and some such as a user would write.

use core::fmt::{self, Write};
pub use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

pub use morphishash::{
    AnyLayout, Exact, Fingerprint, Function, IgnoreCase, Map, Postcard, Record, Rs, Set, Unchecked,
};
use morphishash::{Key, KeyParts, KeyReader, KeySize, KeyWriter, Shape, TypeTag};
use serde::{Deserialize, Serialize};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned, big_endian, little_endian};

use crate::Literal;
use crate::literal::{Parse, Parsed, Words};

/// A key of a user's own type.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// The first part.
    pub port: u8,
    /// The second part.
    pub line: u16,
}

impl KeyParts for Pin {
    fn write(&self, out: &mut impl KeyWriter) {
        KeyParts::write(&(self.port, self.line), out);
    }
}

impl Key for Pin {
    type Ref<'k> = Self;
    const TYPE: TypeTag = TypeTag::named("struct").field("port", u8::TYPE).field("line", u16::TYPE);
    const SIZE: KeySize = <(u8, u16)>::SIZE;

    fn read(input: &mut KeyReader<'_>) -> Option<Self> {
        <(u8, u16)>::read(input).map(|(port, line)| Self { port, line })
    }
}

impl Literal for Pin {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(&(self.port, self.line), out)
    }
}

impl Parse<'_> for Pin {
    fn parse(words: &mut Words<'_>) -> Parsed<Self> {
        Ok(Self { port: words.parse()?, line: words.parse()? })
    }
}

/// A value that is read in place.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct Register {
    /// A field in one byte order.
    pub address: little_endian::U32,
    /// A field in the other.
    pub reset: big_endian::U16,
    /// A field in neither.
    pub name: [u8; 2],
}

impl Shape for Register {
    const TAG: TypeTag = TypeTag::named("struct")
        .field("address", little_endian::U32::TAG)
        .field("reset", big_endian::U16::TAG)
        .field("name", <[u8; 2]>::TAG);
}

impl Literal for Register {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(self.as_bytes(), out)
    }
}

/// A value that postcard decodes.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Service<'a> {
    /// Borrowed from the blob.
    pub name: &'a str,
    /// Copied out of it.
    pub ports: heapless::Vec<u16, 4>,
    /// An enum in an option.
    pub retry: Option<Retry>,
}

/// A part of [`Service`].
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub enum Retry {
    /// A variant with no fields.
    Never,
    /// A variant with an unnamed field.
    After(i32),
}

impl Shape for Service<'_> {
    const TAG: TypeTag = TypeTag::named("struct")
        .field("name", str::TAG)
        .field("ports", <[u16]>::TAG)
        .field("retry", Option::<Retry>::TAG);
}

impl Shape for Retry {
    const TAG: TypeTag = TypeTag::named("enum")
        .field("Never", TypeTag::named("struct"))
        .field("After", TypeTag::named("struct").field("0", i32::TAG));
}

impl Literal for Service<'_> {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        Literal::write(postcard::to_slice(self, &mut [0; 32]).or(Err(fmt::Error))?, out)
    }
}
