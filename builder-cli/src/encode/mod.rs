//! Writes sections, and frames them as a blob.

pub(crate) mod bits;
mod columns;

use morphishash::TypeTag;
use morphishash::raw::{CHECKSUM_BYTES, Header, MAGIC, Part, SectionHeader, Subject, VERSION, mix};
use zerocopy::IntoBytes;

use crate::{Error, ErrorKind};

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
pub(crate) struct Sections(Vec<u8>);

impl Sections {
    /// Adds a section whose payload is what `write` appends.
    fn push_with(&mut self, tag: u8, parameter: u8, write: impl FnOnce(&mut Vec<u8>)) {
        let start = self.0.len();
        let payload = start + size_of::<SectionHeader>();
        self.0.resize(payload, 0);
        write(&mut self.0);
        let header = SectionHeader { tag, parameter, length: ((self.0.len() - payload) as u32).into() };
        self.0[start..payload].copy_from_slice(header.as_bytes());
    }

    /// Adds a section of plain bytes.
    pub(crate) fn bytes(&mut self, subject: Subject, parameter: u8, payload: &[u8]) {
        self.push_with(subject.tag(Part::Bytes), parameter, |out| out.extend_from_slice(payload));
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    /// The size in bytes.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Puts a header before the sections and a checksum after them.
    pub(crate) fn into_blob(self, contents: Contents) -> Result<Vec<u8>, Error> {
        let length = size_of::<Header>() + self.len() + CHECKSUM_BYTES;
        let Ok(length) = u32::try_from(length) else {
            let remedy = "split the table, or store fingerprints in place of its keys";
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!("the table takes {length} bytes, over 4 GiB: {remedy}"),
            ));
        };
        let header = Header {
            magic: MAGIC,
            version: VERSION,
            kind: contents.kind,
            features: 0.into(),
            length: length.into(),
            key_type: contents.key_type.to_bits().into(),
            value_type: contents.value_type.to_bits().into(),
            key_format: contents.key_format,
            check: contents.check,
        };
        let mut blob = self.0;
        blob.reserve_exact(size_of::<Header>() + CHECKSUM_BYTES);
        blob.splice(..0, header.as_bytes().iter().copied());
        blob.extend_from_slice(&mix(crc32fast::hash(&blob)).to_le_bytes());
        Ok(blob)
    }
}
