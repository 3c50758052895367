//! Writes the columns of a symbol table, given its symbols by row.

use morphishash::raw::Subject;
use morphishash::raw::symbols::traits_of;

use super::entry::{Row, SymbolEntry};
use super::order;
use crate::cells::{Cells, Pool};
use crate::encode::Sections;
use crate::encode::bits::width_of;

/// Adds the columns that every uncompressed symbol table has.
#[inline]
pub(super) fn fields(sections: &mut Sections, rows: &[Row<'_>]) {
    let symbols: Vec<&SymbolEntry> = rows.iter().map(|&(_, symbol)| symbol).collect();
    let lowest = symbols.iter().map(|symbol| symbol.address).min().unwrap_or(0);
    let mask = offset_mask(symbols.iter().map(|symbol| symbol.address - lowest).collect());
    let offset = |symbol: &&SymbolEntry| (symbol.address - lowest) & mask;
    add_shared(sections, Subject::REGIONS, symbols.iter().map(|symbol| symbol.address - offset(symbol)));
    sections.integers(Subject::OFFSETS, symbols.iter().map(offset));
    add_sizes(sections, &symbols);
    let traits = |symbol: &&SymbolEntry| traits_of(symbol.kind, symbol.binding, symbol.thumb).into();
    add_shared(sections, Subject::TRAITS, symbols.iter().map(traits));
    add_modules(sections, &symbols);
}

/// Adds integers, with equal ones stored once if that is smaller.
fn add_shared(sections: &mut Sections, subject: Subject, integers: impl ExactSizeIterator<Item = u64>) {
    let all: Vec<u32> = (0..integers.len() as u32).collect();
    sections.values(subject, &Cells::Integers(integers.collect()), &all);
}

#[inline]
pub(super) fn add_sizes(sections: &mut Sections, symbols: &[&SymbolEntry]) {
    add_shared(sections, Subject::SIZES, symbols.iter().map(|symbol| symbol.size.map_or(0, |size| size + 1)));
}

#[inline]
pub(super) fn add_modules(sections: &mut Sections, symbols: &[&SymbolEntry]) {
    let (mut modules, all): (_, Vec<u32>) = (Pool::default(), (0..symbols.len() as u32).collect());
    symbols.iter().for_each(|symbol| modules.push_with(|out| out.extend_from_slice(symbol.module.as_bytes())));
    sections.values(Subject::MODULES, &Cells::Strings(modules), &all);
}

/// The mask of the low bits of each address that are stored as its offset. The high bits are its region, and equal
/// regions are stored once. This chooses the split that takes the least space.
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

/// Adds the sections that resolve an address to a symbol.
#[inline]
pub(super) fn by_address(sections: &mut Sections, rows: &[Row<'_>]) {
    let order = order::places(rows);
    let overlaps = order::overlaps(&order.iter().map(|&row| rows[row].1).collect::<Vec<_>>());
    sections.integers(Subject::BY_ADDRESS, order.iter().map(|&row| row as u64));
    sections.integers(Subject::OVERLAPS, overlaps.iter().copied());
}
