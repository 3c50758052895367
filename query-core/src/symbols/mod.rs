//! Names to addresses, and addresses to names.

pub(crate) mod raw;
pub(crate) mod symbol;
pub(crate) mod walk;

use core::marker::PhantomData;

use raw::RawSymbols;
pub use symbol::{Binding, Location, Symbol, SymbolKind};
pub use walk::{AllSymbols, Locations, Namesakes};

use crate::table::{Types, table_basics};
use crate::wire::Frame;
use crate::{Error, Exact, Flat, Layout, Membership};

/// Gives the address of a name, and the name and the offset of an address.
///
/// `C` is the check and `L` the [`Layout`] that the blob was built with. A table with a [`Fingerprint`](crate::Fingerprint)
/// holds no names, so it resolves no addresses. Names and addresses may repeat, and `len` counts every symbol.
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
    raw: RawSymbols<'a>,
    types: Types<(C, L)>,
}

table_basics!(Symbols<C, L>, |raw, f| {
    (raw.names().check() == crate::check::EXACT).then(|| f.debug_list().entries(raw.iter()).finish())
});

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
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<Symbol<'_, C>> {
        self.get_all(name).next()
    }

    /// Every symbol of this name.
    #[inline]
    pub fn get_all(&self, name: impl AsRef<[u8]>) -> Namesakes<'_, C> {
        self.raw.named::<L, C>(name.as_ref(), C::CODE)
    }
}

impl<L: Layout> Symbols<'_, Exact, L> {
    /// The nearest symbol that holds the address, found by binary search: a global one, if several start there.
    ///
    /// A symbol holds its own address and the bytes of its size. If its size is not known, it reaches up to the next symbol
    /// whose size is not 0, and 1 MiB at most; past the last symbol it reaches nothing.
    #[inline]
    pub fn resolve(&self, address: u64) -> Option<Location<'_>> {
        self.resolve_all(address).next()
    }

    /// Every symbol that holds the address: aliases, and those that enclose others.
    #[inline]
    pub fn resolve_all(&self, address: u64) -> Locations<'_> {
        self.raw.locate(address)
    }

    /// The symbols, in order of address.
    #[inline]
    pub fn iter(&self) -> AllSymbols<'_> {
        self.raw.iter()
    }
}

impl<'t, L: Layout> IntoIterator for &'t Symbols<'_, Exact, L> {
    type Item = Symbol<'t>;
    type IntoIter = AllSymbols<'t>;

    fn into_iter(self) -> AllSymbols<'t> {
        self.iter()
    }
}
