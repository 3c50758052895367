//! Replaces files atomically.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// A file that is removed when this is dropped, unless it has been renamed. The `tempfile` crate would add a tenth to the
/// time that a build script takes to compile.
struct TempPath(PathBuf);

impl Drop for TempPath {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

/// New contents for a file, written and synced to a temporary file beside it. Dropping this removes that file.
pub(crate) struct Staged {
    /// `None` if the target is a device or a pipe, which has been written already.
    temporary: Option<TempPath>,
    target: PathBuf,
}

/// The maximum number of symbolic links to follow. It is the same as Linux's limit.
const MAX_LINKS: usize = 40;

/// The absolute path of the file that `path` leads to through any symbolic links, even if that file does not exist yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    if let Ok(existing) = fs::canonicalize(path) {
        return existing;
    }
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    // If /dev/stdout is a pipe, its target exists but has no path, so that link must not be followed.
    for _ in 0..if path.exists() { 0 } else { MAX_LINKS } {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    let in_real_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    in_real_folder().unwrap_or(path)
}

/// Writes `bytes` to a temporary file beside `path`.
pub(crate) fn stage(path: &Path, bytes: &[u8]) -> Result<Staged, Error> {
    // Renaming onto a link would replace the link itself instead of the file that it points to.
    let target = resolved(path);
    let temporary = write_beside(&target, bytes).map_err(|cause| Error::io("write it", path, &cause))?;
    Ok(Staged { temporary, target })
}

fn write_beside(target: &Path, bytes: &[u8]) -> io::Result<Option<TempPath>> {
    let old = fs::metadata(target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(target, bytes).map(|()| None);
    }
    let path = target.with_file_name(format!(".morphis-{:016x}", RandomState::new().hash_one(target)));
    let mut file = fs::File::create_new(&path)?;
    let temporary = TempPath(path);
    if let Some(old) = old {
        file.set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(Some(temporary))
}

impl Staged {
    /// Replaces the file with the new contents.
    pub(crate) fn commit(self) -> Result<(), Error> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        fs::rename(&temporary.0, &self.target).map_err(|cause| Error::io("replace it", &self.target, &cause))
    }
}
