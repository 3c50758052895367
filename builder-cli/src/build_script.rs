//! What the builder does only inside a Cargo build script.

use std::path::{Path, PathBuf};
use std::sync::Once;
use std::{env, fs};

use crate::error::{Error, ErrorKind};

/// The instruction that makes Cargo run a build script again when a file changes.
const WATCH: &str = "rerun-if-changed";

/// Completed once the package's files are watched, or the user has chosen not to watch them.
static PACKAGE_WATCHED: Once = Once::new();

/// From this many keys on, an unoptimised builder takes about a second or more.
const SLOW_KEYS: usize = 20_000;

/// Whether this is a build script. Cargo sets both of these variables only for those.
pub(crate) fn is_running() -> bool {
    env::var_os("OUT_DIR").is_some() && env::var_os("OPT_LEVEL").is_some()
}

/// Gives Cargo an instruction, if this is a build script.
///
/// Cargo watches a whole package until a script names one file, and then only the files that it names. So the first such
/// instruction also names the rest of the package, or a table from a file that the script reads itself would go stale.
pub(crate) fn tell_cargo(instruction: &str, text: &str) {
    if !is_running() {
        return;
    }
    print_instruction(instruction, text);
    if instruction == WATCH {
        PACKAGE_WATCHED.call_once(watch_package);
    }
}

/// A line break in the text would start another instruction.
fn print_instruction(instruction: &str, text: &str) {
    println!("cargo::{instruction}={}", text.replace(['\n', '\r'], " "));
}

/// Makes Cargo rerun a build script only for changes to the files that a builder has read or that the script names.
///
/// By default a script that builds from a file runs again when any file of its package changes, as other build scripts do.
/// To avoid rebuilding a large table after each edit, call this first, and print `cargo::rerun-if-changed=PATH` for every
/// file that the script reads by other means.
///
/// ```no_run
/// use morphishash_builder::{Builder, Input, watch_only_named_files};
///
/// watch_only_named_files();
/// Builder::new().file(Input::new("words.txt"))?.write_to_out_dir("words.mph")?;
/// # Ok::<(), morphishash_builder::Error>(())
/// ```
pub fn watch_only_named_files() {
    PACKAGE_WATCHED.call_once(|| {});
}

fn watch_package() {
    let (Some(package), Ok(out_dir)) = (env::var_os("CARGO_MANIFEST_DIR"), out_dir()) else { return };
    let mut paths = Vec::new();
    list_sources(Path::new(&package), &out_dir, &mut paths);
    // Cargo takes a path that it cannot find as changed, and would run the script on every build.
    let names = paths.iter().filter_map(|path| path.to_str()).filter(|name| name.trim() == *name);
    names.filter(|name| !name.contains(['\n', '\r'])).for_each(|name| print_instruction(WATCH, name));
}

/// Appends paths that cover the files in `folder`, without build output, hidden folders and other packages.
///
/// Returns whether nothing was left out. Such a folder is listed as one path, so that Cargo also sees new files in it.
fn list_sources(folder: &Path, out_dir: &Path, paths: &mut Vec<PathBuf>) -> bool {
    let Ok(entries) = fs::read_dir(folder) else { return false };
    let mut is_whole = true;
    for entry in entries.flatten() {
        let (path, start) = (entry.path(), paths.len());
        let is_excluded = || {
            entry.file_name().as_encoded_bytes().starts_with(b".")
                || out_dir.starts_with(&path)
                || ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|marker| path.join(marker).exists())
        };
        // Links to folders are not followed, because they may form a loop.
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if path.is_file() || is_folder && !is_excluded() && list_sources(&path, out_dir, paths) {
            paths.truncate(start);
            paths.push(path);
        } else {
            is_whole = false;
        }
    }
    is_whole
}

pub(crate) fn out_dir() -> Result<PathBuf, Error> {
    let missing = || {
        Error::new(ErrorKind::Options, "OUT_DIR is not set, so this is not a build script: call `write` with a path")
    };
    env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(missing)
}

/// Cargo compiles build scripts and their dependencies unoptimised, in every profile, unless it is told otherwise.
pub(crate) fn warn_if_slow(keys: usize) {
    static WARNING: Once = Once::new();
    if cfg!(unoptimised) && keys >= SLOW_KEYS && is_running() {
        WARNING.call_once(|| {
            println!(
                "cargo::warning=morphishash-builder is unoptimised, so {keys} keys build slowly: in the workspace's \
                 Cargo.toml, set `opt-level = 3` under [profile.dev.package.morphishash-builder] and \
                 [profile.release.package.morphishash-builder]"
            );
        });
    }
}
