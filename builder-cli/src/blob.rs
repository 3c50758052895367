//! A finished table, and how it gets to a file.

use std::fmt;
use std::path::Path;

use crate::{Builder, Error, ErrorKind, build_script, output};

/// A table that has been checked key by key through the reader.
#[derive(Clone, PartialEq, Eq)]
pub struct Blob {
    bytes: Vec<u8>,
    keys: usize,
}

impl Blob {
    /// Holds the bytes to the builder's limit.
    pub(crate) fn new(options: &Builder, bytes: Vec<u8>, keys: usize) -> Result<Self, Error> {
        let size = bytes.len() as u64;
        match options.max_bytes {
            Some(limit) if size > limit => Err(Error::new(
                ErrorKind::TooLarge,
                format!(
                    "the table takes {size} bytes, {} more than the limit of {limit}: raise the limit, or choose a smaller check",
                    size - limit
                ),
            )),
            _ => Ok(Self { bytes, keys }),
        }
    }

    /// The bytes that firmware opens.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes that firmware opens.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The number of keys, without any duplicates that were dropped.
    pub fn key_count(&self) -> usize {
        self.keys
    }

    /// Writes the blob to a file, which is either replaced whole or left as it was.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        output::stage(path.as_ref(), &self.bytes)?.commit()
    }

    /// In a build script, writes the blob under this name to `OUT_DIR`.
    ///
    /// # Errors
    ///
    /// If `OUT_DIR` is not set or the file cannot be written.
    pub fn write_to_out_dir(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        self.write(build_script::out_dir()?.join(name))
    }
}

impl AsRef<[u8]> for Blob {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl fmt::Debug for Blob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blob").field("keys", &self.keys).field("bytes", &self.bytes.len()).finish()
    }
}
