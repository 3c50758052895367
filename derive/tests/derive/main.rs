//! The derived implementations, as a user's crate sees them.

mod key;
mod shape;
mod tables;
mod value;
