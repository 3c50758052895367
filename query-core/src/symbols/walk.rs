//! Walks over the symbols of a name, over those that hold an address, and over all of them.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::raw::RawSymbols;
use super::symbol::{Location, Symbol};
use crate::Exact;
use crate::table::Types;

/// The most bytes that a symbol of unknown size is taken to span. Past that, a gap is likelier than a function.
pub const MAX_REACH: u64 = 1 << 20;

/// An iterator over the symbols that have one name: global, then weak, then local ones, each in the input's order.
pub struct Namesakes<'t, C = Exact> {
    table: &'t RawSymbols<'t>,
    slot: Option<u32>,
    /// The row that was given last.
    row: Option<u32>,
    check: Types<C>,
}

impl<'t, C> Namesakes<'t, C> {
    #[inline(always)]
    pub(super) fn new(table: &'t RawSymbols<'t>, slot: Option<u32>) -> Self {
        Self { table, slot, row: None, check: PhantomData }
    }

    #[inline(always)]
    fn next_row(&self, slot: u32) -> Option<u32> {
        let Some(last) = self.row else { return Some(slot) };
        let (names, repeats) = (self.table.names().len(), self.table.repeats);
        let repeat = match last.checked_sub(names) {
            Some(repeat) => (repeat as usize).wrapping_add(1),
            None => repeats.partition_point(|&other| u32::from_le_bytes(other) < slot),
        };
        (u32::from_le_bytes(*repeats.get(repeat)?) == slot).then_some(names.checked_add(repeat as u32)?)
    }
}

impl<'t, C> Iterator for Namesakes<'t, C> {
    type Item = Symbol<'t, C>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let row = self.next_row(self.slot?)?;
        let symbol = self.table.symbol(row)?;
        self.row = Some(row);
        Some(symbol)
    }
}

impl<C> FusedIterator for Namesakes<'_, C> {}

impl<C> Clone for Namesakes<'_, C> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<C> fmt::Debug for Namesakes<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// An iterator over the symbols that hold an address: the nearest first, and of those at one address the global ones.
#[derive(Clone)]
pub struct Locations<'t> {
    table: &'t RawSymbols<'t>,
    address: u64,
    /// The place to look at next, which only falls.
    place: Option<u32>,
    /// Whether any symbol lies past the address.
    bounded: bool,
    /// The address of the nearest symbol whose size is not 0, which ends all earlier ones of unknown size.
    nearest: Option<u64>,
}

impl<'t> Locations<'t> {
    pub(super) fn new(table: &'t RawSymbols<'t>, address: u64) -> Self {
        let (mut before, mut after) = (0, table.len());
        while before < after {
            let middle = before.wrapping_add(after.wrapping_sub(before) >> 1);
            match table.placed(middle) {
                Some(symbol) if symbol.address() <= address => before = middle.wrapping_add(1),
                _ => after = middle,
            }
        }
        Self { table, address, place: before.checked_sub(1), bounded: before < table.len(), nearest: None }
    }
}

impl<'t> Iterator for Locations<'t> {
    type Item = Location<'t>;

    fn next(&mut self) -> Option<Location<'t>> {
        loop {
            let place = self.place.take()?;
            let symbol = self.table.placed(place)?;
            let back = self.table.by_address.as_ref()?.overlaps.get32(place)?;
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

impl FusedIterator for Locations<'_> {}

impl fmt::Debug for Locations<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// An iterator over all the symbols of a table, in order of address.
#[derive(Clone)]
pub struct AllSymbols<'t> {
    table: &'t RawSymbols<'t>,
    places: Range<u32>,
}

impl<'t> AllSymbols<'t> {
    #[inline]
    pub(super) fn new(table: &'t RawSymbols<'t>) -> Self {
        Self { table, places: 0..table.len() }
    }
}

impl<'t> Iterator for AllSymbols<'t> {
    type Item = Symbol<'t>;

    #[inline]
    fn next(&mut self) -> Option<Symbol<'t>> {
        self.places.find_map(|place| self.table.placed(place))
    }
}

impl FusedIterator for AllSymbols<'_> {}

impl fmt::Debug for AllSymbols<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllSymbols").field("places", &self.places).finish_non_exhaustive()
    }
}
