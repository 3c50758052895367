//! Static lookup tables for microcontrollers and kernels.
//!
//! The `morphishash-builder` crate turns keys and values into one *blob* on the host. This crate looks keys up in that blob
//! in place, at any alignment. It needs no `std` and no allocator, and has no `unsafe` code. No blob, however damaged, can
//! make it panic; only `table[key]` panics, if the key is missing.
//!
//! ```
//! use morphishash::Map;
//!
//! // On the host, in a build script. `write_to_out_dir` saves the blob, and so does the `morphis` command.
//! let blob = morphishash_builder::Builder::new().map([("reboot", 1_u8), ("status", 2)])?;
//!
//! // In firmware. `include_table!` opens a blob at compile time instead, as a `static` that takes no RAM.
//! let commands: Map<&str, u8> = Map::open(blob.as_bytes())?;
//! assert_eq!(commands.get("status"), Some(2));
//! assert_eq!(commands.get("selfdestruct"), None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | you need | type |
//! |---|---|
//! | a value for each key | [`Map`] |
//! | to know whether a key is present | [`Set`] |
//! | either of those written in the source as with phf, with any Rust value | [`ConstMap`], [`ConstSet`] |
//! | an index in `0..len` for each key, in 1.5 bits a key | [`Function`] |
//! | a value for each range of integers, characters or IP addresses, such as the best route | [`Ranges`] |
//! | to know whether a key lies in such a range | [`RangeSet`] |
//! | every IPv4 or IPv6 prefix that contains an address | [`Routes`] |
//! | the address of a name, and the name of an address | [`Symbols`] or [`CompressedSymbols`] |
//! | a table on SPI flash or an SD card, which are not memory-mapped | the types in [`storage`] |
//!
//! Declare a table as a `static` with [`include_table!`], or call `open` on a blob that is flashed separately from the code.
//!
//! # Features
//!
//! All are off by default.
//!
//! | feature | adds |
//! |---|---|
//! | `derive` | `#[derive(Key)]`, `#[derive(Shape)]` and `#[derive(Value)]` |
//! | `serde` | `Serialize` for the tables that store their keys |
//! | `postcard` | `Postcard` values, of any serde type |
//! | `heapless` | heapless strings and vectors inside such values, and `Routes::all_matches` |
//! | `defmt` | `defmt::Format` for tables, errors and [`Text`] |
//! | `embedded-storage`, `embedded-storage-async` | `storage::NorFlash`, which reads tables through the drivers of those crates |
//! | `alloc` | `String` and `Vec` as keys and inside such values, for hosts |

#![no_std]
#![forbid(unsafe_code)]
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

#[cfg(any(feature = "alloc", test))]
extern crate alloc;

/// The `?` operator, for a `const fn`.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// Passes the tuples that can be keys and values to a macro, each as its type parameters and their positions.
macro_rules! for_each_tuple {
    ($implement:ident) => {
        $implement!(A 0 B 1);
        $implement!(A 0 B 1 C 2);
        $implement!(A 0 B 1 C 2 D 3);
        $implement!(A 0 B 1 C 2 D 3 E 4);
        $implement!(A 0 B 1 C 2 D 3 E 4 F 5);
        $implement!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
        $implement!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
    };
}

/// Passes the integers of up to 64 bits to a macro, each with the unsigned type of its size.
///
/// Keys, values and the ends of ranges all store an integer as its distance from the lowest one, `value ^ MIN`. That
/// keeps the order, and small numbers of both signs pack closely.
macro_rules! for_each_integer {
    ($implement:ident) => {
        $implement!(u8 u8 u16 u16 u32 u32 u64 u64 i8 u8 i16 u16 i32 u32 i64 u64);
    };
}

// The layers, in the order of a lookup. Each imports only from those before it.
mod format;

mod key;

mod hash;

mod text;

mod column;

mod index;

mod value;

mod kinds;

pub mod storage;

mod describe;

#[doc(hidden)]
pub mod raw;

pub use describe::Explanation;
pub use format::check::{Check, Exact, Fingerprint, Membership, Unchecked};
pub use format::checksum::verify;
pub use format::{Error, Shape, TypeTag};
pub use index::layout::{AnyLayout, Fast, Flat, Layout, Rs, Sorted, WideHash};
pub use key::{ConstKey, IgnoreCase, Key, KeyParts, KeyReader, KeySize, KeyWriter, StringKey};
pub use kinds::ranges::{AllRanges, RangeEntries, RangeKey, RangeSet, RangeSetLookups, Ranges};
pub use kinds::routes::{AllRoutes, Matches, Prefix, PrefixError, Routes};
pub use kinds::symbols::{
    AllSymbols, Binding, CompressedLocation, CompressedSymbol, CompressedSymbols, Location, Locations, Namesakes,
    Symbol, SymbolKind, SymbolStore, Symbols,
};
pub use kinds::table::{
    ConstEntries, ConstKeys, ConstMap, ConstSet, Entries, Function, Keys, Map, Set, TableKey, Values,
};
#[cfg(feature = "derive")]
pub use morphishash_derive::{Key, Shape, Value};
pub use text::{CopyError, Pieces, Text};
#[cfg(feature = "postcard")]
pub use value::Postcard;
pub use value::compressed::Compressed;
pub use value::plain::PlainValue;
pub use value::{Record, Value};

/// The serde that [`Postcard`] values use.
#[cfg(feature = "postcard")]
pub use serde;
/// The zerocopy that [`Record`] values use.
pub use zerocopy;

/// Keeps the traits whose implementations are part of the format closed to other crates.
mod sealed {
    pub trait Sealed {}
}
