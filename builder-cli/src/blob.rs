//! A finished table, and writing it to a file.

use std::path::Path;
use std::{fmt, fs};

use crate::error::Error;
use crate::{build_script, output};

/// The bytes of a finished table. The build has checked them by looking up every key.
///
/// ```
/// use morphishash::Set;
/// use morphishash_builder::Builder;
///
/// let blob = Builder::new().set(["GET", "HEAD"])?;
/// assert_eq!(blob.key_count(), 2);
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("methods.mph");
/// blob.write(&path)?;
///
/// let bytes = std::fs::read(&path)?;
/// assert!(Set::<&str>::open(&bytes)?.contains("HEAD"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Blob(pub(crate) morphishash_construct::Blob);

impl Blob {
    /// The bytes that firmware opens.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// Converts the blob into its bytes.
    pub fn into_bytes(self) -> Vec<u8> {
        self.0.bytes
    }

    /// The number of keys, ranges, routes or symbols in the table. Duplicates that were dropped do not count.
    pub fn key_count(&self) -> usize {
        self.0.keys
    }

    /// Writes the blob to a file, replacing it atomically. After an error, the old file is unchanged.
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

/// Replaces a file atomically. A build script does not rewrite a file whose contents are unchanged, because a newer
/// file inside the package would make Cargo run the script again on every build.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if build_script::is_running() && path.is_file() && fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    output::stage(path, bytes)?.commit()
}

impl PartialEq for Blob {
    fn eq(&self, other: &Self) -> bool {
        self.0.bytes == other.0.bytes
    }
}

impl Eq for Blob {}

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
