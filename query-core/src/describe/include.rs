//! Opens a blob at compile time, and has the compiler explain a blob that does not match its declaration.

use crate::{ConstKey, ConstSet, Error, Set};

/// Embeds a blob and opens it at compile time, for a `static` that takes no RAM and needs no `unwrap`.
///
/// The first argument is the table's type and the second is a path, as for [`include_bytes!`]. A blob that is cut short,
/// or that has other types, another check or another layout than the declaration, fails the compilation with a message
/// that gives the right type.
///
/// ```
/// # macro_rules! include_table { ($table:ident, $path:expr) => {
/// #     morphishash::include_table!($table, concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/golden/blobs/example.mph"))
/// # } }
/// use morphishash::Map;
///
/// static COMMANDS: Map<&str, u8> = include_table!(Map, concat!(env!("OUT_DIR"), "/commands.mph"));
///
/// assert_eq!(COMMANDS.get("reset"), Some(9));
/// ```
///
/// The `static` holds only references into the blob, so a `link_section` on it does not move the blob. Put the attribute
/// before the first argument instead. Any attributes there apply to the blob's bytes.
///
/// ```text
/// static NAMES: Map<u32, &str> = include_table!(#[unsafe(link_section = ".qspi")] Map, "names.mph");
/// ```
#[macro_export]
macro_rules! include_table {
    ($($table:ident)::+, $path:expr $(,)?) => {
        const {
            let blob = ::core::include_bytes!($path);
            $crate::raw::declared_as($($table)::+::open(blob), blob)
        }
    };
    ($(#[$attribute:meta])+ $($table:ident)::+, $path:expr $(,)?) => {
        const {
            $(#[$attribute])+
            static BLOB: [u8; ::core::include_bytes!($path).len()] = *::core::include_bytes!($path);
            $crate::raw::declared_as($($table)::+::open(&BLOB), &BLOB)
        }
    };
}

/// Unwraps a table that was opened at compile time. The compiler's report of a failure shows `T`, the declared type.
#[expect(clippy::panic, reason = "only the compiler evaluates this, and a panic is how a constant reports an error")]
pub const fn declared_as<T: Copy>(opened: Result<T, Error>, blob: &[u8]) -> T {
    match opened {
        Ok(table) => table,
        Err(error) => panic!("{}", error.explain(blob).as_str()),
    }
}

impl<K: ConstKey> ConstSet<K> {
    /// For generated code, which calls it in a `const` block.
    #[doc(hidden)]
    pub const fn from_blob(blob: &'static [u8]) -> Self {
        Self { keys: Some(declared_as(Set::open(blob), blob)) }
    }
}
