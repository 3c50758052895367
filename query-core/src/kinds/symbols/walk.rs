//! Walks over the symbols of a name, over those that hold an address, and over all of them.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::raw::RawSymbols;
use super::store::SymbolStore;
use super::symbol::{Location, Symbol};
use crate::kinds::Types;
use crate::{Exact, Layout};

/// The most bytes that a symbol of unknown size is assumed to cover. Beyond that, a gap is more likely than a function.
pub const MAX_REACH: u64 = 1 << 20;

/// An iterator over the symbols that have one name: global, then weak, then local ones, each in the input's order.
pub struct Namesakes<'t, C = Exact, S = RawSymbols<'t>> {
    table: &'t S,
    slot: Option<u32>,
    /// The row that was given last.
    row: Option<u32>,
    check: Types<C>,
}

impl<'t, 'a, C, S: SymbolStore<'a>> Namesakes<'t, C, S> {
    /// `check` is the table's, which a caller may know at compile time.
    #[doc(hidden)]
    #[inline(always)]
    pub fn new<L: Layout>(table: &'t S, name: &[u8], check: u8) -> Self {
        Self { table, slot: table.slot_of::<L>(name, check), row: None, check: PhantomData }
    }

    #[inline(always)]
    fn next_row(&self, slot: u32) -> Option<u32> {
        let Some(last) = self.row else { return Some(slot) };
        let (names, repeats) = (self.table.slots().len(), self.table.repeats());
        let repeat = match last.checked_sub(names) {
            Some(repeat) => (repeat as usize).wrapping_add(1),
            None => repeats.partition_point(|&other| u32::from_le_bytes(other) < slot),
        };
        (u32::from_le_bytes(*repeats.get(repeat)?) == slot).then_some(names.checked_add(repeat as u32)?)
    }
}

impl<'t, 'a, C, S: SymbolStore<'a>> Iterator for Namesakes<'t, C, S> {
    type Item = Symbol<'t, C, S>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let row = self.next_row(self.slot?)?;
        let symbol = Symbol::new(self.table, self.table.in_row(row)?);
        self.row = Some(row);
        Some(symbol)
    }
}

impl<'a, C, S: SymbolStore<'a>> FusedIterator for Namesakes<'_, C, S> {}

impl<C, S> Clone for Namesakes<'_, C, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, C, S: SymbolStore<'a>> fmt::Debug for Namesakes<'_, C, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// An iterator over the symbols that hold an address: the nearest first, and at one address functions before labels.
pub struct Locations<'t, S = RawSymbols<'t>> {
    table: &'t S,
    address: u64,
    /// The place to look at next, which only decreases.
    place: Option<u32>,
    /// Whether any symbol lies past the address.
    bounded: bool,
    /// The address of the nearest symbol whose size is not 0, which ends all earlier ones of unknown size.
    nearest: Option<u64>,
}

impl<'t, 'a, S: SymbolStore<'a>> Locations<'t, S> {
    #[doc(hidden)]
    pub fn new(table: &'t S, address: u64) -> Self {
        let before = table.places_up_to(address);
        Self { table, address, place: before.checked_sub(1), bounded: before < table.count(), nearest: None }
    }
}

impl<'t, 'a, S: SymbolStore<'a>> Iterator for Locations<'t, S> {
    type Item = Location<'t, S>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let place = self.place.take()?;
            let symbol = Symbol::new(self.table, self.table.in_place(place)?);
            let back = self.table.overlap(place)?;
            self.place = place.checked_sub(back).filter(|_| back != 0);

            let offset = self.address.wrapping_sub(symbol.address()) & !u64::from(symbol.is_thumb());
            let size = symbol.size();
            let is_nearest = size != Some(0) && *self.nearest.get_or_insert(symbol.address()) == symbol.address();
            let reach = size.unwrap_or(if is_nearest && self.bounded { MAX_REACH } else { 0 });
            if offset == 0 || offset < reach {
                return Some(Location { symbol, offset });
            }
        }
    }
}

impl<'a, S: SymbolStore<'a>> FusedIterator for Locations<'_, S> {}

impl<S> Clone for Locations<'_, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, S: SymbolStore<'a>> fmt::Debug for Locations<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// An iterator over all the symbols of a table, in order of address.
pub struct AllSymbols<'t, S = RawSymbols<'t>> {
    table: &'t S,
    places: Range<u32>,
}

impl<'t, 'a, S: SymbolStore<'a>> AllSymbols<'t, S> {
    #[doc(hidden)]
    #[inline]
    pub fn new(table: &'t S) -> Self {
        Self { table, places: 0..table.count() }
    }
}

impl<'t, 'a, S: SymbolStore<'a>> Iterator for AllSymbols<'t, S> {
    type Item = Symbol<'t, Exact, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.places.find_map(|place| self.table.in_place(place)).map(|entry| Symbol::new(self.table, entry))
    }
}

impl<'a, S: SymbolStore<'a>> FusedIterator for AllSymbols<'_, S> {}

impl<S> Clone for AllSymbols<'_, S> {
    fn clone(&self) -> Self {
        Self { table: self.table, places: self.places.clone() }
    }
}

impl<S> fmt::Debug for AllSymbols<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllSymbols").field("places", &self.places).finish_non_exhaustive()
    }
}

impl RawSymbols<'_> {
    /// The symbols of a name. `check` is the table's, which a caller may know at compile time.
    #[inline(always)]
    pub fn named<L: Layout, C>(&self, name: &[u8], check: u8) -> Namesakes<'_, C, Self> {
        Namesakes::new::<L>(self, name, check)
    }

    /// The symbols that hold an address.
    #[inline]
    pub fn locate(&self, address: u64) -> Locations<'_, Self> {
        Locations::new(self, address)
    }

    /// The symbols in order of address; none if the table holds fingerprints.
    #[inline]
    pub fn iter(&self) -> AllSymbols<'_, Self> {
        AllSymbols::new(self)
    }
}
