//! A finished table, and how it gets to a file.

use std::path::Path;
use std::{fmt, fs};

use crate::error::Error;
use crate::{build_script, output};

/// A table that has been checked key by key through the reader.
#[derive(Clone, PartialEq, Eq)]
pub struct Blob(pub(crate) morphishash_construct::Blob);

impl Blob {
    /// The bytes that firmware opens.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The bytes that firmware opens.
    pub fn into_bytes(self) -> Vec<u8> {
        self.0.bytes
    }

    /// The number of keys, without any duplicates that were dropped.
    pub fn key_count(&self) -> usize {
        self.0.keys
    }

    /// Writes the blob to a file, which is either replaced whole or left as it was.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_file(path.as_ref(), &self.0.bytes)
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

/// Replaces a file whole. A build script leaves a file alone if it is already right, because a newer file inside the
/// package would make Cargo run the script again, on every build.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if build_script::is_running() && path.is_file() && fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    output::stage(path, bytes)?.commit()
}

impl AsRef<[u8]> for Blob {
    fn as_ref(&self) -> &[u8] {
        &self.0.bytes
    }
}

impl fmt::Debug for Blob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blob").field("keys", &self.0.keys).field("bytes", &self.0.bytes.len()).finish()
    }
}
