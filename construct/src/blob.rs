//! The result of a build.

use morphishash::raw::Subject;

use crate::encode::{Contents, Sections};
use crate::error::Error;
use crate::options::{Choice, Options};

/// A table that has been checked key by key through the reader.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blob {
    /// The bytes that firmware opens.
    pub bytes: Vec<u8>,
    /// The number of keys, without any duplicates that were dropped.
    pub keys: usize,
    /// What the builder chose, if it had a goal.
    pub chosen: Option<Choice>,
}

impl Blob {
    /// The blob of these sections, and of a schema section unless its payload is empty.
    #[inline]
    pub(crate) fn framed(
        options: &Options,
        mut sections: Sections,
        schema: &[u8],
        contents: Contents,
        keys: usize,
    ) -> Result<Self, Error> {
        if !schema.is_empty() {
            sections.bytes(Subject::SCHEMA, 0, schema);
        }
        Self::new(options, sections.into_blob(contents)?, keys)
    }

    /// Fails if there are more bytes than the options allow.
    #[inline]
    pub(crate) fn new(options: &Options, bytes: Vec<u8>, keys: usize) -> Result<Self, Error> {
        let size = bytes.len() as u64;
        match options.max_bytes {
            Some(limit) if size > limit => Err(Error::OverMaxBytes { size, limit }),
            _ => Ok(Self { bytes, keys, chosen: None }),
        }
    }
}
