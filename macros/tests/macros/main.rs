//! The macros, as a user's crate sees them.

mod conditions;
mod keys;
mod tables;
