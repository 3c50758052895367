//! A compressed symbol table. Its symbols are stored in order of address, so that addresses can be sorted starts.

use super::raw::NAMES;
use super::store::{Entry, SymbolStore};
use crate::column::Integers;
use crate::column::packed::PackedStrings;
use crate::column::starts::Starts;
use crate::column::values::{NO_VALUES, ValueColumn, ValueStorage};
use crate::format::Storage;
use crate::format::check::{EXACT, UNCHECKED};
use crate::format::{Encoding, Frame, Subject, kind};
use crate::kinds::table::raw::RawTable;
use crate::sealed::Sealed;
use crate::{AnyLayout, Error, Layout, Text, TypeTag};

/// The key type in the header of a compressed symbol table.
pub const COMPRESSED_KEY_TYPE: TypeTag = TypeTag::named("compressed-symbol");

/// A compressed symbol table whose layout is not known to the compiler. A symbol's position is its place.
#[derive(Clone, Copy, Debug)]
pub struct RawCompressedSymbols<'a> {
    slots: RawTable<'a>,
    repeats: &'a [[u8; 4]],
    /// The place of each row.
    places: Integers<'a>,
    names: PackedStrings<'a>,
    addresses: Starts<'a, u64>,
    sizes: ValueColumn<'a>,
    traits: Integers<'a>,
    overlaps: Integers<'a>,
    /// The first place of each run of symbols that have the same kind and module. These have the type of the addresses,
    /// so that firmware holds one copy of the search.
    runs: Starts<'a, u64>,
    kinds: Integers<'a>,
    modules: ValueColumn<'a>,
}

impl<'a> RawCompressedSymbols<'a> {
    /// Opens a compressed symbol table of any layout.
    #[inline]
    pub const fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = attempt!(Frame::open(bytes));
        Self::open_sections::<AnyLayout>(&mut frame)
    }

    /// Takes a compressed symbol table's sections, if the blob is one and has a layout that `L` accepts.
    #[inline(always)]
    pub const fn open_sections<L: Layout>(frame: &mut Frame<'a>) -> Result<Self, Error> {
        attempt!(frame.header.expect(kind::SYMBOLS, COMPRESSED_KEY_TYPE, NO_VALUES));
        if frame.header.key_format != NAMES.code() || frame.header.check != EXACT {
            return Err(Error::Damaged);
        }
        Ok(Self {
            slots: attempt!(RawTable::open_sections::<L>(frame, NAMES, UNCHECKED, ValueStorage::Absent)),
            repeats: attempt!(frame.payload(Subject::REPEATS)).as_chunks().0,
            places: attempt!(Integers::open(frame, Subject::PLACES, Encoding::Integers)),
            names: attempt!(PackedStrings::open(frame, Subject::KEYS)),
            addresses: attempt!(Starts::open(frame)),
            sizes: attempt!(ValueColumn::open(frame, Subject::SIZES, Some(Storage::Integers))),
            traits: attempt!(Integers::open(frame, Subject::TRAITS, Encoding::Integers)),
            overlaps: attempt!(Integers::open(frame, Subject::OVERLAPS, Encoding::Integers)),
            runs: attempt!(Starts::open(frame)),
            kinds: attempt!(Integers::open(frame, Subject::KINDS, Encoding::Integers)),
            modules: attempt!(ValueColumn::open(frame, Subject::MODULES, Some(Storage::Strings))),
        })
    }

    /// The number of symbols.
    #[inline]
    pub const fn len(&self) -> u32 {
        self.slots.len().wrapping_add(self.repeats.len() as u32)
    }

    /// Whether there are no symbols.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The whole blob.
    #[inline(always)]
    pub const fn blob(&self) -> &'a [u8] {
        self.slots.blob()
    }

    /// The length of the longest name, in bytes.
    #[inline]
    pub const fn longest_name(&self) -> usize {
        self.names.longest()
    }

    #[inline]
    fn run(&self, place: u32) -> Option<u32> {
        search(&self.runs, place.into())
    }
}

#[inline(never)]
fn search(starts: &Starts<'_, u64>, key: u64) -> Option<u32> {
    starts.last_at_or_below(key)
}

/// How far the traits are shifted right in their column, which leaves out the kind.
pub const KIND_BITS: u32 = 3;

impl Sealed for RawCompressedSymbols<'_> {}

impl<'a> SymbolStore<'a> for RawCompressedSymbols<'a> {
    type Name = Text<'a>;

    #[inline(always)]
    fn slots(&self) -> &RawTable<'a> {
        &self.slots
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
    fn slot_of<L: Layout>(&self, name: &[u8], _check: u8) -> Option<u32> {
        let slot = self.slots.finder().find::<L>(&name, NAMES, UNCHECKED)?;
        self.names.equals(self.places.get32(slot)?, name, false).then_some(slot)
    }

    #[inline]
    fn in_row(&self, row: u32) -> Option<Entry> {
        self.in_place(self.places.get32(row)?)
    }

    #[inline]
    fn in_place(&self, place: u32) -> Option<Entry> {
        if place >= self.len() {
            return None;
        }
        Some(Entry { position: place, address: self.addresses.get(place)? })
    }

    #[inline]
    fn places_up_to(&self, address: u64) -> u32 {
        search(&self.addresses, address).map_or(0, |place| place.wrapping_add(1))
    }

    #[inline]
    fn overlap(&self, place: u32) -> Option<u32> {
        self.overlaps.get32(place)
    }

    #[inline]
    fn size(&self, place: u32) -> Option<u64> {
        self.sizes.integer(place)
    }

    #[inline]
    fn traits(&self, place: u32) -> Option<u64> {
        Some((self.traits.get32(place)? << KIND_BITS).into())
    }

    #[inline]
    fn kind(&self, place: u32) -> Option<u64> {
        self.kinds.get32(self.run(place)?).map(u64::from)
    }

    #[inline]
    fn module(&self, place: u32) -> Option<&'a [u8]> {
        self.modules.string(self.run(place)?)
    }

    #[inline]
    fn name(&self, place: u32) -> Option<Text<'a>> {
        self.names.get(place)
    }
}
