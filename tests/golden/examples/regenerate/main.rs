//! Builds the golden blobs that the library makes, and writes them and their answers to the directory given.

mod blocks;
mod corners;
mod fast;
mod file;
mod layouts;
mod packed;
mod ranges;
mod routes;
mod sorted;
mod symbols;
mod types;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    std::env::set_current_dir(std::env::args_os().nth(1).ok_or("usage: regenerate DIRECTORY")?)?;
    layouts::write();
    corners::write();
    fast::write();
    blocks::write();
    types::write();
    packed::write();
    sorted::write();
    ranges::write();
    ranges::write_fast();
    routes::write();
    symbols::write();
    Ok(())
}
