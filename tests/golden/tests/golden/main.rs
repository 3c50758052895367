//! The golden blobs, and the test vectors of docs/format.md.

mod blobs;
mod page;
