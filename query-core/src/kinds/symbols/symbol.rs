//! One symbol, read in place.

use core::fmt;
use core::marker::PhantomData;

use super::raw::RawSymbols;
use super::store::{Entry, SymbolStore};
use crate::Exact;
use crate::kinds::Types;

/// What lies at a symbol's address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// Instructions: `T` to nm.
    Code = 0,
    /// Constants: `R`.
    ReadOnly = 1,
    /// Initialised variables: `D`.
    Data = 2,
    /// Variables that start as zeros: `B`.
    Bss = 3,
    /// A number that the linker was given, which need not be an address: `A`.
    Absolute = 4,
    /// Anything else.
    Other = 5,
}

/// Which files can link to a symbol. Symbols that share a name are given in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Binding {
    /// Every file.
    Global = 0,
    /// Every file, unless a global symbol has the same name.
    Weak = 1,
    /// Its own file.
    Local = 2,
}

const BINDING_SHIFT: u32 = 3;
const THUMB_SHIFT: u32 = 5;

/// A row of the column of traits.
pub const fn traits_of(kind: SymbolKind, binding: Binding, thumb: bool) -> u8 {
    kind as u8 | (binding as u8) << BINDING_SHIFT | (thumb as u8) << THUMB_SHIFT
}

/// A symbol of a table with the check `C`. Each field is read when it is asked for.
///
/// The symbol borrows the table for `'t`, but its name and its module borrow only the blob. `S` is the table's
/// [`SymbolStore`]: leave it out for a [`Symbols`](crate::Symbols) table, and otherwise write
/// [`CompressedSymbol`](crate::CompressedSymbol).
pub struct Symbol<'t, C = Exact, S = RawSymbols<'t>> {
    table: &'t S,
    position: u32,
    address: u64,
    check: Types<C>,
}

impl<'t, 'a, C, S: SymbolStore<'a>> Symbol<'t, C, S> {
    #[inline(always)]
    pub(super) fn new(table: &'t S, Entry { position, address }: Entry) -> Self {
        Self { table, position, address, check: PhantomData }
    }

    /// The address of its first byte, without the Thumb bit.
    #[inline]
    pub const fn address(&self) -> u64 {
        self.address
    }

    /// What a pointer to it holds: its address, with the lowest bit set if it is a Thumb function.
    #[inline]
    pub fn pointer(&self) -> u64 {
        self.address | u64::from(self.is_thumb())
    }

    /// Its size in bytes, if that is known.
    #[inline]
    pub fn size(&self) -> Option<u64> {
        self.table.size(self.position)?.checked_sub(1)
    }

    #[inline]
    fn traits(&self) -> u8 {
        self.table.traits(self.position).unwrap_or(0) as u8
    }

    /// What lies at its address.
    #[inline]
    pub fn kind(&self) -> SymbolKind {
        match self.table.kind(self.position).unwrap_or(0) & 7 {
            0 => SymbolKind::Code,
            1 => SymbolKind::ReadOnly,
            2 => SymbolKind::Data,
            3 => SymbolKind::Bss,
            4 => SymbolKind::Absolute,
            _ => SymbolKind::Other,
        }
    }

    /// Which files can link to it.
    #[inline]
    pub fn binding(&self) -> Binding {
        match self.traits() >> BINDING_SHIFT & 3 {
            0 => Binding::Global,
            1 => Binding::Weak,
            _ => Binding::Local,
        }
    }

    /// Whether it is a function of Arm's Thumb instructions.
    #[inline]
    pub fn is_thumb(&self) -> bool {
        self.traits() >> THUMB_SHIFT & 1 != 0
    }

    /// The kernel module that it belongs to.
    #[inline]
    pub fn module(&self) -> Option<&'a str> {
        str::from_utf8(self.table.module(self.position)?).ok().filter(|module| !module.is_empty())
    }
}

impl<'a, S: SymbolStore<'a>> Symbol<'_, Exact, S> {
    /// Its name, as a `&str` or, in a compressed table, a [`Text`](crate::Text). It is empty only if the blob is damaged.
    #[inline]
    pub fn name(&self) -> S::Name {
        self.table.name(self.position).unwrap_or_default()
    }
}

impl<'a> Symbol<'_, Exact, RawSymbols<'a>> {
    /// Its name, without the code that checks UTF-8.
    #[inline]
    pub fn name_bytes(&self) -> &'a [u8] {
        self.table.name_bytes(self.position).unwrap_or(&[])
    }
}

impl<C, S> Clone for Symbol<'_, C, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C, S> Copy for Symbol<'_, C, S> {}

impl<'a, C, S: SymbolStore<'a>> fmt::Debug for Symbol<'_, C, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.table.name(self.position);
        f.debug_struct("Symbol").field("name", &name).field("address", &self.address).finish_non_exhaustive()
    }
}

/// An address, as a symbol and an offset. It displays as `name+0x1c`, followed by ` [module]` where there is one.
pub struct Location<'t, S = RawSymbols<'t>> {
    pub(super) symbol: Symbol<'t, Exact, S>,
    pub(super) offset: u64,
}

impl<'t, S> Location<'t, S> {
    /// The symbol that holds the address.
    #[inline]
    pub const fn symbol(&self) -> Symbol<'t, Exact, S> {
        self.symbol
    }

    /// The bytes from the symbol to the address. In a Thumb function, the address's lowest bit does not count.
    #[inline]
    pub const fn offset(&self) -> u64 {
        self.offset
    }
}

impl<S> Clone for Location<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Location<'_, S> {}

impl<'a, S: SymbolStore<'a>> fmt::Debug for Location<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Location").field("symbol", &self.symbol).field("offset", &self.offset).finish()
    }
}

impl<'a, S: SymbolStore<'a>> fmt::Display for Location<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}+{:#x}", self.symbol.name(), self.offset)?;
        self.symbol.module().map_or(Ok(()), |module| write!(f, " [{module}]"))
    }
}
