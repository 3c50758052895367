//! The C interface of morphishash. `include/morphishash.h` documents each function.
//!
//! A pointer to one object crosses the boundary as an `Option` of a reference, so every function has to handle null. A
//! function is `unsafe` if it also takes a pointer with a size. The header requires two things of callers: a pointer is
//! null or valid, and a blob stays in place and unchanged while it is open.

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
mod compressed_symbols;
mod device;
mod fields;
mod find;
mod handle;
#[cfg(test)]
mod header_test;
mod key;
mod parts;
mod ranges;
mod routes;
#[cfg(not(test))]
mod runtime;
mod search;
mod sorted;
mod status;
mod storage;
mod stored_keys;
mod symbols;
mod table;
mod text;
mod types;
mod value_source;
mod values;
