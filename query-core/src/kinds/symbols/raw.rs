//! A plain symbol table of any check: a set of names, and columns with a row for each symbol.
//!
//! The first symbol of each name has that name's slot as its row. The others follow, in order of their names' slots.

use super::store::{Entry, SymbolStore};
use crate::column::Integers;
use crate::column::values::{NO_VALUES, ValueColumn, ValueStorage};
use crate::format::Storage;
use crate::format::check::{EXACT, UNCHECKED};
use crate::format::{Encoding, Frame, Subject, kind};
use crate::key::format::KeyFormat;
use crate::kinds::table::raw::RawTable;
use crate::sealed::Sealed;
use crate::{AnyLayout, Error, KeySize, Layout, TypeTag};

/// The key type in the header of a symbol table.
pub const KEY_TYPE: TypeTag = TypeTag::named("symbol");
/// How names are hashed and stored.
pub const NAMES: KeyFormat = KeyFormat::new(KeySize::String, false);

/// The columns that resolve addresses, with a place for each symbol.
#[derive(Clone, Copy, Debug)]
struct ByAddress<'a> {
    /// The rows in order of address. Of those at one address, the one to give first is last.
    rows: Integers<'a>,
    /// How many places back a walk goes on, or 0 if it ends.
    overlaps: Integers<'a>,
}

/// A symbol table whose check and layout are not known to the compiler.
///
/// If it holds fingerprints, every symbol's name is empty and no address resolves.
#[derive(Clone, Copy, Debug)]
pub struct RawSymbols<'a> {
    names: RawTable<'a>,
    /// The slot of the name of each row past the slots, as a little-endian integer.
    repeats: &'a [[u8; 4]],
    /// An address is a region plus an offset, so that a few distant clusters do not widen every row.
    regions: ValueColumn<'a>,
    offsets: Integers<'a>,
    /// One more than the size, or 0 if it is not known.
    sizes: ValueColumn<'a>,
    traits: ValueColumn<'a>,
    modules: ValueColumn<'a>,
    by_address: Option<ByAddress<'a>>,
}

impl<'a> RawSymbols<'a> {
    /// Opens a symbol table of any check and layout.
    #[inline]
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

    /// The name in a row, if the table holds names.
    #[inline]
    pub(super) fn name_bytes(&self, row: u32) -> Option<&'a [u8]> {
        let slot = match row.checked_sub(self.names.len()) {
            Some(repeat) => u32::from_le_bytes(*self.repeats.get(repeat as usize)?),
            None => row,
        };
        self.by_address.and(self.names.row(slot as usize)).and_then(|slot| self.names.key_as::<&[u8]>(slot))
    }
}

impl Sealed for RawSymbols<'_> {}

/// A symbol's position is its row.
impl<'a> SymbolStore<'a> for RawSymbols<'a> {
    type Name = &'a str;

    #[inline(always)]
    fn slots(&self) -> &RawTable<'a> {
        &self.names
    }

    #[inline(always)]
    fn repeats(&self) -> &'a [[u8; 4]] {
        self.repeats
    }

    #[inline(always)]
    fn count(&self) -> u32 {
        self.len()
    }

    #[inline(always)]
    fn slot_of<L: Layout>(&self, name: &[u8], check: u8) -> Option<u32> {
        self.names.finder().find::<L>(&name, NAMES, check)
    }

    #[inline]
    fn in_row(&self, row: u32) -> Option<Entry> {
        if row >= self.len() {
            return None;
        }
        Some(Entry { position: row, address: self.regions.integer(row)?.wrapping_add(self.offsets.get32(row)?.into()) })
    }

    #[inline]
    fn in_place(&self, place: u32) -> Option<Entry> {
        self.in_row(self.by_address.as_ref()?.rows.get32(place)?)
    }

    #[inline(always)]
    fn places_up_to(&self, address: u64) -> u32 {
        let (mut before, mut after) = (0, self.len());
        while before < after {
            let middle = before.wrapping_add(after.wrapping_sub(before) >> 1);
            match self.in_place(middle) {
                Some(entry) if entry.address <= address => before = middle.wrapping_add(1),
                _ => after = middle,
            }
        }
        before
    }

    #[inline(always)]
    fn overlap(&self, place: u32) -> Option<u32> {
        self.by_address.as_ref()?.overlaps.get32(place)
    }

    #[inline(always)]
    fn size(&self, row: u32) -> Option<u64> {
        self.sizes.integer(row)
    }

    #[inline(always)]
    fn traits(&self, row: u32) -> Option<u64> {
        self.traits.integer(row)
    }

    #[inline(always)]
    fn kind(&self, row: u32) -> Option<u64> {
        self.traits(row)
    }

    #[inline(always)]
    fn module(&self, row: u32) -> Option<&'a [u8]> {
        self.modules.string(row)
    }

    #[inline(always)]
    fn name(&self, row: u32) -> Option<&'a str> {
        str::from_utf8(self.name_bytes(row)?).ok()
    }
}
