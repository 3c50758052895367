//! Writes the columns of a symbol table, given its symbols by row.

use morphishash::raw::Subject;
use morphishash::raw::symbols::traits_of;

use super::entry::{Row, SymbolEntry};
use super::order;
use crate::cells::{Cells, Pool};
use crate::encode::Sections;
use crate::encode::bits::width_of;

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
    let order = order::places(rows);
    let overlaps = order::overlaps(&order.iter().map(|&row| rows[row].1).collect::<Vec<_>>());
    sections.integers(Subject::BY_ADDRESS, order.iter().map(|&row| row as u64));
    sections.integers(Subject::OVERLAPS, overlaps.iter().copied());
}
