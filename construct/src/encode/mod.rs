//! Writes sections, and frames them as a blob.

pub(crate) mod bits;
pub(crate) mod columns;
pub(crate) mod ids;
mod pages;
pub(crate) mod rows;
pub(crate) mod starts;

use morphishash::TypeTag;
use morphishash::raw::{CHECKSUM_BYTES, Encoding, Header, MAGIC, SectionHeader, Subject, VERSION, mix};
use zerocopy::IntoBytes;

use crate::Error;

/// What a header says of a blob's contents.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contents {
    pub(crate) kind: u8,
    pub(crate) key_type: TypeTag,
    pub(crate) value_type: TypeTag,
    pub(crate) key_format: u8,
    pub(crate) check: u8,
}

/// A run of encoded sections. Lengths and offsets wrap at 4 GiB, a size that [`Sections::into_blob`] refuses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sections {
    bytes: Vec<u8>,
    /// The feature bits that a reader needs for these sections.
    pub(crate) features: u16,
    /// The bytes by which a column may grow so that its entries are whole bytes. It is 0 in the layouts that favour size.
    pub(crate) padding: usize,
}

impl Sections {
    /// Adds a section whose payload is what `write` appends.
    fn push_with(&mut self, tag: u8, parameter: u8, write: impl FnOnce(&mut Vec<u8>)) {
        let start = self.bytes.len();
        let payload = start + size_of::<SectionHeader>();
        self.bytes.resize(payload, 0);
        write(&mut self.bytes);
        let header = SectionHeader { tag, parameter, length: ((self.bytes.len() - payload) as u32).into() };
        self.bytes[start..payload].copy_from_slice(header.as_bytes());
    }

    /// Adds a section of plain bytes.
    #[inline]
    pub(crate) fn bytes(&mut self, subject: Subject, parameter: u8, payload: &[u8]) {
        self.push_with(subject.tag(Encoding::Bytes), parameter, |out| out.extend_from_slice(payload));
    }

    #[inline]
    pub(crate) fn append(&mut self, other: &Self) {
        self.bytes.extend_from_slice(&other.bytes);
        self.features |= other.features;
    }

    /// The size in bytes.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Puts a header before the sections and a checksum after them.
    #[inline]
    pub(crate) fn into_blob(self, contents: Contents) -> Result<Vec<u8>, Error> {
        let length = size_of::<Header>() + self.len() + CHECKSUM_BYTES;
        let length = u32::try_from(length).map_err(|_| Error::TooManyBytes(length))?;
        let header = Header {
            magic: MAGIC,
            version: VERSION,
            kind: contents.kind,
            features: self.features.into(),
            length: length.into(),
            key_type: contents.key_type.to_bits().into(),
            value_type: contents.value_type.to_bits().into(),
            key_format: contents.key_format,
            check: contents.check,
        };
        let mut blob = self.bytes;
        blob.reserve_exact(size_of::<Header>() + CHECKSUM_BYTES);
        blob.splice(..0, header.as_bytes().iter().copied());
        blob.extend_from_slice(&mix(crc32fast::hash(&blob)).to_le_bytes());
        Ok(blob)
    }
}
