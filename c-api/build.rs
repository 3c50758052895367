//! Makes `cargo rustc -- --emit obj=FILE` write FILE each time that it runs.
//!
//! Cargo does not track that file. If it found the crate up to date, it would succeed without restoring a deleted object.
//! `morphishash.mk` and `CMakeLists.txt` keep the object inside Cargo's own folder instead, and set `MPH_INCREMENTAL`.

fn main() {
    println!("cargo::rerun-if-env-changed=MPH_INCREMENTAL");
    if std::env::var_os("MPH_INCREMENTAL").is_none() {
        // Cargo always rebuilds a crate that depends on a missing file.
        println!("cargo::rerun-if-changed=a-file-that-does-not-exist");
    }
}
