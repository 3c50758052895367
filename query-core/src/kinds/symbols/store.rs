//! What the plain and the compressed symbol table have in common.

use core::fmt::{Debug, Display};

use crate::Layout;
use crate::kinds::table::raw::RawTable;
use crate::sealed::Sealed;

/// Where a table keeps a symbol's fields, and the symbol's address.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub(super) position: u32,
    pub(super) address: u64,
}

/// How a [`Symbol`](crate::Symbol) is stored in a blob of lifetime `'a`: plainly, or compressed.
///
/// You need this trait only to write one function for the symbols of both kinds of table.
//
// Symbols are numbered in two ways. The first symbol of each name has that name's slot as its *row*, and the others
// follow in order of their names' slots. A *place* is a position in the order of addresses.
pub trait SymbolStore<'a>: Sealed {
    /// A name: `&'a str` in a [`Symbols`](crate::Symbols) table, and [`Text<'a>`](crate::Text) in a
    /// [`CompressedSymbols`](crate::CompressedSymbols) table.
    type Name: Copy + Debug + Default + Display;

    /// The table that gives each distinct name a slot.
    #[doc(hidden)]
    fn slots(&self) -> &RawTable<'a>;

    /// The slot of the name of each row past the slots, as a little-endian integer.
    #[doc(hidden)]
    fn repeats(&self) -> &'a [[u8; 4]];

    /// The number of symbols.
    #[doc(hidden)]
    fn count(&self) -> u32;

    /// The slot of a name. `check` is the table's, which a caller may know at compile time.
    #[doc(hidden)]
    fn slot_of<L: Layout>(&self, name: &[u8], check: u8) -> Option<u32>;

    #[doc(hidden)]
    fn in_row(&self, row: u32) -> Option<Entry>;

    #[doc(hidden)]
    fn in_place(&self, place: u32) -> Option<Entry>;

    /// The number of symbols that start at or below an address.
    #[doc(hidden)]
    fn places_up_to(&self, address: u64) -> u32;

    /// How many places back a walk goes on from a place, or 0 if it ends.
    #[doc(hidden)]
    fn overlap(&self, place: u32) -> Option<u32>;

    /// One more than the size, or 0 if it is not known.
    #[doc(hidden)]
    fn size(&self, position: u32) -> Option<u64>;

    /// The traits, of which the bits of the kind may be missing.
    #[doc(hidden)]
    fn traits(&self, position: u32) -> Option<u64>;

    /// A number whose lowest three bits are the kind.
    #[doc(hidden)]
    fn kind(&self, position: u32) -> Option<u64>;

    #[doc(hidden)]
    fn module(&self, position: u32) -> Option<&'a [u8]>;

    #[doc(hidden)]
    fn name(&self, position: u32) -> Option<Self::Name>;
}
