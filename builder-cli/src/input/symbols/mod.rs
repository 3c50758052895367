//! Reads symbols from an ELF file or from the text that `nm` prints.

#[cfg(feature = "elf")]
pub(crate) mod elf;
pub(crate) mod line;
mod list;
pub(crate) mod text;
mod versions;

pub use list::SymbolList;
