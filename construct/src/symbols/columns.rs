//! Writes the columns of a symbol table, given its symbols by row.

use std::cmp::Reverse;

use morphishash::raw::Subject;
use morphishash::raw::symbols::traits_of;

use super::entry::SymbolEntry;
use crate::cells::{Cells, Pool};
use crate::encode::Sections;
use crate::encode::bits::width_of;

/// A symbol, and its position in the input.
pub type Row<'a> = (usize, &'a SymbolEntry);

/// Adds what every symbol table has.
#[inline]
pub(super) fn fields(sections: &mut Sections, rows: &[Row<'_>]) {
    let all: Vec<u32> = (0..rows.len() as u32).collect();
    let symbols = rows.iter().map(|&(_, symbol)| symbol);
    let integers = |field: &dyn Fn(&SymbolEntry) -> u64| Cells::Integers(symbols.clone().map(field).collect());

    let lowest = symbols.clone().map(|symbol| symbol.address).min().unwrap_or(0);
    let mask = offset_mask(symbols.clone().map(|symbol| symbol.address - lowest).collect());
    let offset = |symbol: &SymbolEntry| (symbol.address - lowest) & mask;
    sections.values(Subject::REGIONS, &integers(&|symbol| symbol.address - offset(symbol)), &all);
    sections.integers(Subject::OFFSETS, symbols.clone().map(offset));
    sections.values(Subject::SIZES, &integers(&|symbol| symbol.size.map_or(0, |size| size + 1)), &all);
    let traits = |symbol: &SymbolEntry| traits_of(symbol.kind, symbol.binding, symbol.thumb).into();
    sections.values(Subject::TRAITS, &integers(&traits), &all);
    let mut modules = Pool::default();
    symbols.for_each(|symbol| modules.push_with(|out| out.extend_from_slice(symbol.module.as_bytes())));
    sections.values(Subject::MODULES, &Cells::Strings(modules), &all);
}

/// The low bits of these addresses to store as offsets, so that they, the regions and their ids take the least room.
#[inline]
fn offset_mask(mut addresses: Vec<u64>) -> u64 {
    addresses.sort_unstable();
    let region_bits = width_of(addresses.last().copied().unwrap_or(0));
    let bits = |&width: &u32| {
        let borders = addresses.windows(2).filter(|pair| pair[0] >> width != pair[1] >> width).count() as u64;
        addresses.len() as u64 * u64::from(width + width_of(borders)) + borders * u64::from(region_bits)
    };
    (1 << (0..=u32::BITS).min_by_key(bits).unwrap_or(0)) - 1
}

/// Adds what resolves addresses.
#[inline]
pub(super) fn by_address(sections: &mut Sections, rows: &[Row<'_>]) {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_unstable_by_key(|&row| {
        let (position, symbol) = rows[row];
        // The reader walks down, so the symbol to give first goes last.
        (symbol.address, Reverse((symbol.binding, symbol.is_point(), symbol.size.is_none(), position)))
    });
    let symbol_at = |place: usize| rows[order[place]].1;

    // The earlier places whose symbols may hold the addresses from here on.
    let mut open: Vec<usize> = Vec::new();
    let overlap = |place: usize| {
        let symbol = symbol_at(place);
        if symbol.is_point() {
            // A point ends nothing, so the walk goes on to whatever is before it.
            open.push(place);
            return place.min(1) as u64;
        }
        let ended = |other: &SymbolEntry| symbol.address - other.address >= other.size.unwrap_or(0).max(1);
        while open.pop_if(|&mut other| ended(symbol_at(other))).is_some() {}
        let back = open.last().map_or(0, |other| place - other);
        open.push(place);
        back as u64
    };
    let overlaps: Vec<u64> = (0..order.len()).map(overlap).collect();
    sections.integers(Subject::BY_ADDRESS, order.iter().map(|&row| row as u64));
    sections.integers(Subject::OVERLAPS, overlaps.iter().copied());
}
