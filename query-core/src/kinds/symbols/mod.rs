//! Names to addresses, and addresses to names.

pub(crate) mod compressed;
pub(crate) mod raw;
mod store;
pub(crate) mod symbol;
pub(crate) mod walk;

use core::marker::PhantomData;

use compressed::RawCompressedSymbols;
use raw::RawSymbols;
pub use store::SymbolStore;
pub use symbol::{Binding, Location, Symbol, SymbolKind};
pub use walk::{AllSymbols, Locations, Namesakes};

use crate::format::Frame;
use crate::format::check::EXACT;
use crate::kinds::{Types, table_basics};
use crate::{Error, Exact, Flat, Layout, Membership};

/// Gives the address of a name, and the name and the offset of an address.
///
/// `C` is the check and `L` the [`Layout`] that the blob was built with. A table with a [`Fingerprint`](crate::Fingerprint)
/// does not store names, so it cannot resolve addresses. Names and addresses may repeat, and `len` counts every symbol.
/// A blob that was built with `--compress` opens as [`CompressedSymbols`] instead.
///
/// ```
/// use morphishash::Symbols;
/// use morphishash_builder::{Builder, SymbolEntry};
///
/// let blob = Builder::new().symbols([SymbolEntry::new("main", 0x8000).with_size(0x40)])?;
///
/// let symbols: Symbols = Symbols::open(blob.as_bytes())?;
/// assert_eq!(symbols.get("main").map(|main| main.address()), Some(0x8000));
/// assert_eq!(symbols.resolve(0x801c).unwrap().to_string(), "main+0x1c");
/// assert!(symbols.resolve(0x8040).is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Symbols<'a, C = Exact, L = Flat> {
    pub(crate) raw: RawSymbols<'a>,
    types: Types<(C, L)>,
}

table_basics!(Symbols<C, L>);

impl<'a, C: Membership, L: Layout> Symbols<'a, C, L> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a symbol table of this check and this layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        Ok(Self { raw: attempt!(RawSymbols::open_sections::<L>(&mut frame, C::CODE)), types: PhantomData })
    }

    /// The first symbol of this name: a global one, if there is one.
    #[inline]
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<Symbol<'_, C, RawSymbols<'a>>> {
        self.get_all(name).next()
    }

    /// Every symbol of this name.
    #[inline]
    pub fn get_all(&self, name: impl AsRef<[u8]>) -> Namesakes<'_, C, RawSymbols<'a>> {
        self.raw.named::<L, C>(name.as_ref(), C::CODE)
    }
}

impl<'a, L: Layout> Symbols<'a, Exact, L> {
    /// The nearest symbol that holds the address, found by binary search. If several start there, a function or an object
    /// is preferred to a label, and then a global symbol to others.
    ///
    /// A symbol holds its own address and the bytes of its size. If its size is not known, it extends to the next symbol
    /// whose size is not 0, for at most 1 MiB. If it is also the last symbol, it holds only its own address.
    #[inline]
    pub fn resolve(&self, address: u64) -> Option<Location<'_, RawSymbols<'a>>> {
        self.resolve_all(address).next()
    }

    /// Every symbol that holds the address: aliases, and those that enclose others.
    #[inline]
    pub fn resolve_all(&self, address: u64) -> Locations<'_, RawSymbols<'a>> {
        self.raw.locate(address)
    }

    /// The symbols, in order of address.
    #[inline]
    pub fn iter(&self) -> AllSymbols<'_, RawSymbols<'a>> {
        self.raw.iter()
    }
}

impl<'t, 'a, L: Layout> IntoIterator for &'t Symbols<'a, Exact, L> {
    type Item = Symbol<'t, Exact, RawSymbols<'a>>;
    type IntoIter = AllSymbols<'t, RawSymbols<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// A [`Symbols`] table that was built with `--compress`, which is often less than half the size.
///
/// It gives the same answers, but a name is a [`Text`](crate::Text), which can be printed, compared or copied.
///
/// ```
/// use morphishash::{CompressedSymbols, Text};
/// use morphishash_builder::{Builder, SymbolEntry};
///
/// /// The name borrows only the blob, so it outlives the table.
/// fn function_at(blob: &[u8], address: u64) -> Option<Text<'_>> {
///     let symbols: CompressedSymbols = CompressedSymbols::open(blob).ok()?;
///     Some(symbols.resolve(address)?.symbol().name())
/// }
///
/// let blob = Builder::new().compress(true).symbols([SymbolEntry::new("main", 0x8000).with_size(0x40)])?;
/// assert_eq!(function_at(blob.as_bytes(), 0x801c).unwrap(), "main");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct CompressedSymbols<'a, L = Flat> {
    raw: RawCompressedSymbols<'a>,
    types: Types<L>,
}

/// A [`Symbol`] of a [`CompressedSymbols`] table.
pub type CompressedSymbol<'t> = Symbol<'t, Exact, RawCompressedSymbols<'t>>;

/// A [`Location`] in a [`CompressedSymbols`] table.
pub type CompressedLocation<'t> = Location<'t, RawCompressedSymbols<'t>>;

table_basics!(CompressedSymbols<L>);

impl<'a, L: Layout> CompressedSymbols<'a, L> {
    /// Opens a blob in constant time. Bytes after its end are ignored.
    ///
    /// # Errors
    ///
    /// If the blob is cut short or is not a compressed symbol table of this layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        Ok(Self { raw: attempt!(RawCompressedSymbols::open_sections::<L>(&mut frame)), types: PhantomData })
    }

    /// The length in bytes of the longest name. For a `static` table it is a constant, which can size a buffer.
    #[inline]
    pub const fn longest_name(&self) -> usize {
        self.raw.longest_name()
    }

    /// The first symbol of this name: a global one, if there is one.
    #[inline]
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<Symbol<'_, Exact, RawCompressedSymbols<'a>>> {
        self.get_all(name).next()
    }

    /// Every symbol of this name.
    #[inline]
    pub fn get_all(&self, name: impl AsRef<[u8]>) -> Namesakes<'_, Exact, RawCompressedSymbols<'a>> {
        Namesakes::new::<L>(&self.raw, name.as_ref(), EXACT)
    }

    /// The nearest symbol that holds the address, by the rules of [`Symbols::resolve`].
    #[inline]
    pub fn resolve(&self, address: u64) -> Option<Location<'_, RawCompressedSymbols<'a>>> {
        self.resolve_all(address).next()
    }

    /// Every symbol that holds the address: aliases, and those that enclose others.
    #[inline]
    pub fn resolve_all(&self, address: u64) -> Locations<'_, RawCompressedSymbols<'a>> {
        Locations::new(&self.raw, address)
    }

    /// The symbols, in order of address.
    #[inline]
    pub fn iter(&self) -> AllSymbols<'_, RawCompressedSymbols<'a>> {
        AllSymbols::new(&self.raw)
    }
}

impl<'t, 'a, L: Layout> IntoIterator for &'t CompressedSymbols<'a, L> {
    type Item = Symbol<'t, Exact, RawCompressedSymbols<'a>>;
    type IntoIter = AllSymbols<'t, RawCompressedSymbols<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
