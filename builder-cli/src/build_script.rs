//! What the builder does only inside a Cargo build script.

use std::env;
use std::path::PathBuf;
use std::sync::Once;

use crate::{Error, ErrorKind};

/// From this many keys on, an unoptimised builder takes about a second or more.
const SLOW_KEYS: usize = 20_000;

/// Cargo sets both of these for build scripts alone.
pub(crate) fn is_running() -> bool {
    env::var_os("OUT_DIR").is_some() && env::var_os("OPT_LEVEL").is_some()
}

/// Gives Cargo an instruction, if this is a build script. A line break in the text would start another.
pub(crate) fn tell_cargo(instruction: &str, text: &str) {
    if is_running() {
        println!("cargo::{instruction}={}", text.replace(['\n', '\r'], " "));
    }
}

pub(crate) fn out_dir() -> Result<PathBuf, Error> {
    let missing =
        || Error::new(ErrorKind::Options, "OUT_DIR is not set, as this is no build script: call `write` with a path");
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
