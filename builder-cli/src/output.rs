//! Replaces files whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::Error;

/// New contents that are safely on the disk beside their file. Dropping this removes them.
pub(crate) struct Staged {
    /// `None` if the target is a device or a pipe, which has been written already.
    temporary: Option<TempPath>,
    target: PathBuf,
}

/// Writes `bytes` to a temporary file beside `path`.
pub(crate) fn stage(path: &Path, bytes: &[u8]) -> Result<Staged, Error> {
    // Renaming onto a link would replace the link, where the user means the file behind it.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let temporary = write_beside(&target, bytes).map_err(|cause| Error::io("write it", path, &cause))?;
    Ok(Staged { temporary, target })
}

fn write_beside(target: &Path, bytes: &[u8]) -> io::Result<Option<TempPath>> {
    let old = fs::metadata(target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(target, bytes).map(|()| None);
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made here, as tempfile's own files are private to the user and its errors name them.
    let (mut file, temporary) =
        tempfile::Builder::new().prefix(".morphis-").make_in(folder, |path| fs::File::create_new(path))?.into_parts();
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(Some(temporary))
}

impl Staged {
    /// Puts the new contents in the file's place.
    pub(crate) fn commit(self) -> Result<(), Error> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary.persist(&self.target).map_err(|failure| Error::io("replace it", &self.target, &failure.error))
    }
}
