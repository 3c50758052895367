//! Holds the reader to the golden blobs, through its public API. It is `no_std`, so that the same code runs on each target.

#![no_std]

mod answers;
mod catalogue;
mod literal;
mod packed;
mod ranges;
mod storage;
mod tables;
pub mod types;

pub use answers::{Failure, Golden, Room};
pub use catalogue::GOLDEN;
pub use literal::{Each, Literal};
