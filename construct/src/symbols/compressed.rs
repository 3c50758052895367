//! Writes the sections of a compressed symbol table that follow its index and its repeats.

use morphishash::raw::Subject;
use morphishash::raw::symbols::{KIND_BITS, traits_of};

use super::columns::{add_modules, add_sizes};
use super::entry::{Row, SymbolEntry};
use super::order;
use crate::encode::Sections;

/// Adds each row's *place*, which is its position in order of address, and then the symbols in that order.
#[inline]
pub(super) fn add(sections: &mut Sections, rows: &[Row<'_>], threads: usize) {
    let order = order::places(rows);
    let mut places = vec![0; rows.len()];
    (0..).zip(&order).for_each(|(place, &row)| places[row] = place);
    sections.integers(Subject::PLACES, places.iter().copied());

    let symbols: Vec<&SymbolEntry> = order.iter().map(|&row| rows[row].1).collect();
    let names: Vec<&[u8]> = symbols.iter().map(|symbol| symbol.name.as_bytes()).collect();
    sections.text(Subject::KEYS, &names, threads);
    sections.starts(&symbols.iter().map(|symbol| symbol.address).collect::<Vec<u64>>());
    add_sizes(sections, &symbols);
    let traits = |symbol: &&SymbolEntry| u64::from(traits_of(symbol.kind, symbol.binding, symbol.thumb) >> KIND_BITS);
    sections.integers(Subject::TRAITS, symbols.iter().map(traits));
    sections.integers(Subject::OVERLAPS, order::overlaps(&symbols).iter().copied());

    // A program's sections and a kernel's modules each take a span of addresses, so there are few runs.
    let group = |place: usize| (symbols[place].kind, &symbols[place].module);
    let runs = (0..symbols.len()).filter(|&place| place == 0 || group(place) != group(place - 1));
    let (starts, firsts): (Vec<u64>, Vec<&SymbolEntry>) = runs.map(|place| (place as u64, symbols[place])).unzip();
    sections.starts(&starts);
    sections.integers(Subject::KINDS, firsts.iter().map(|symbol| symbol.kind as u64));
    add_modules(sections, &firsts);
}
