//! Reads symbols from an ELF file or from the text that `nm` prints.

#[cfg(feature = "elf")]
pub(crate) mod elf;
mod list;
pub(crate) mod text;

pub use list::SymbolList;
