//! The C interface of morphishash. `include/morphishash.h` documents each function.
//!
//! A pointer to one object crosses the boundary as an `Option` of a reference, so no function can forget that it may be
//! null. A function is `unsafe` where it also takes a pointer with a size. Each relies on the header's one rule: a pointer
//! that is not null is valid, and a blob stays in place and unchanged while it is open.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(
    not(test),
    deny(
        clippy::arithmetic_side_effects,
        clippy::expect_used,
        clippy::float_arithmetic,
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unwrap_used
    )
)]

mod boundary;
mod fields;
mod find;
mod handle;
#[cfg(test)]
mod header_test;
mod keys;
mod parts;
mod routes;
#[cfg(not(test))]
mod runtime;
mod status;
mod symbols;
mod table;
mod types;
mod values;
