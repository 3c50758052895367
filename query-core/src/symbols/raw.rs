//! A symbol table of any check: a set of names, and columns with a row for each symbol.
//!
//! The first symbol of each name has that name's slot as its row. The others follow, in order of their names' slots.

use super::symbol::Symbol;
use super::walk::{AllSymbols, Locations, Namesakes};
use crate::check::{EXACT, UNCHECKED};
use crate::column::{Integers, Storage};
use crate::key::format::KeyFormat;
use crate::table::raw::RawTable;
use crate::value::{NO_VALUES, ValueColumn, ValueStorage};
use crate::wire::{Encoding, Frame, Subject, kind};
use crate::{AnyLayout, Error, KeySize, Layout, TypeTag};

/// The key type in the header of a symbol table.
pub const KEY_TYPE: TypeTag = TypeTag::named("symbol");
/// How names are hashed and stored.
pub const NAMES: KeyFormat = KeyFormat::new(KeySize::String, false);

/// The columns that resolve addresses, with a place for each symbol.
#[derive(Clone, Copy, Debug)]
pub(super) struct ByAddress<'a> {
    /// The rows in order of address. Of those at one address, the one to give first is last.
    pub(super) rows: Integers<'a>,
    /// How many places back a walk goes on, or 0 if it ends.
    pub(super) overlaps: Integers<'a>,
}

/// A symbol table whose check and layout are not known to the compiler.
///
/// If it holds fingerprints, every symbol's name is empty and no address resolves.
#[derive(Clone, Copy, Debug)]
pub struct RawSymbols<'a> {
    names: RawTable<'a>,
    /// The slot of the name of each row past the slots, as a little-endian integer.
    pub(super) repeats: &'a [[u8; 4]],
    /// An address is a region plus an offset, so that a few distant clusters do not widen every row.
    regions: ValueColumn<'a>,
    offsets: Integers<'a>,
    /// One more than the size, or 0 if it is not known.
    pub(super) sizes: ValueColumn<'a>,
    pub(super) traits: ValueColumn<'a>,
    pub(super) modules: ValueColumn<'a>,
    pub(super) by_address: Option<ByAddress<'a>>,
}

impl<'a> RawSymbols<'a> {
    /// Opens a symbol table of any check and layout.
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        let check = frame.header.check;
        Self::open_sections::<AnyLayout>(&mut frame, check)
    }

    /// Takes a symbol table's sections, if the blob is one and has this check and a layout that `L` accepts.
    #[inline(always)]
    pub const fn open_sections<L: Layout>(frame: &mut Frame<'a>, check: u8) -> Result<Self, Error> {
        attempt!(frame.header.expect(kind::SYMBOLS, KEY_TYPE, NO_VALUES));
        if frame.header.key_format != NAMES.code() {
            return Err(Error::Damaged);
        }
        if frame.header.check != check || check == UNCHECKED {
            return Err(Error::WrongCheck);
        }
        Ok(Self {
            names: attempt!(RawTable::open_sections::<L>(frame, NAMES, check, ValueStorage::Absent)),
            repeats: attempt!(frame.payload(Subject::REPEATS)).as_chunks().0,
            regions: attempt!(ValueColumn::open(frame, Subject::REGIONS, Some(Storage::Integers))),
            offsets: attempt!(Integers::open(frame, Subject::OFFSETS, Encoding::Integers)),
            sizes: attempt!(ValueColumn::open(frame, Subject::SIZES, Some(Storage::Integers))),
            traits: attempt!(ValueColumn::open(frame, Subject::TRAITS, Some(Storage::Integers))),
            modules: attempt!(ValueColumn::open(frame, Subject::MODULES, Some(Storage::Strings))),
            by_address: if check == EXACT {
                Some(ByAddress {
                    rows: attempt!(Integers::open(frame, Subject::BY_ADDRESS, Encoding::Integers)),
                    overlaps: attempt!(Integers::open(frame, Subject::OVERLAPS, Encoding::Integers)),
                })
            } else {
                None
            },
        })
    }

    /// The number of symbols.
    #[inline]
    pub const fn len(&self) -> u32 {
        self.names.len().wrapping_add(self.repeats.len() as u32)
    }

    /// Whether there are no symbols.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The whole blob.
    #[inline(always)]
    pub const fn blob(&self) -> &'a [u8] {
        self.names.blob()
    }

    /// The set of distinct names.
    #[inline(always)]
    pub const fn names(&self) -> &RawTable<'a> {
        &self.names
    }

    /// The symbols of a name. `check` is the table's, which a caller may know at compile time.
    #[inline(always)]
    pub fn named<L: Layout, C>(&self, name: &[u8], check: u8) -> Namesakes<'_, C> {
        Namesakes::new(self, self.names.find_with::<L>(&name, NAMES, check))
    }

    /// The symbols that hold an address.
    #[inline]
    pub fn locate(&self, address: u64) -> Locations<'_> {
        Locations::new(self, address)
    }

    /// The symbols in order of address; none if the table holds fingerprints.
    #[inline]
    pub fn iter(&self) -> AllSymbols<'_> {
        AllSymbols::new(self)
    }

    /// The symbol in a row.
    #[inline]
    pub fn symbol<C>(&self, row: u32) -> Option<Symbol<'_, C>> {
        if row >= self.len() {
            return None;
        }
        Some(Symbol::new(self, row, self.regions.integer(row)?.wrapping_add(self.offsets.get32(row)?.into())))
    }

    /// The symbol at a place in the order of addresses.
    #[inline]
    pub(super) fn placed(&self, place: u32) -> Option<Symbol<'_>> {
        self.symbol(self.by_address.as_ref()?.rows.get32(place)?)
    }

    #[inline]
    pub(super) fn name(&self, row: u32) -> Option<&'a [u8]> {
        let slot = match row.checked_sub(self.names.len()) {
            Some(repeat) => u32::from_le_bytes(*self.repeats.get(repeat as usize)?),
            None => row,
        };
        self.by_address.and(self.names.row(slot as usize)).and_then(|slot| self.names.key_as::<&[u8]>(slot))
    }
}
