//! `Debug` for the tables that implement it whatever their types are. A table that cannot list its entries prints its length.

use core::fmt::{Debug, Formatter, Result};

use super::entries::EntryPrinter;
use crate::format::check::EXACT;
use crate::{CompressedSymbols, Function, Map, Routes, Set, Symbols};

#[inline]
fn print_length(f: &mut Formatter<'_>, name: &str, length: usize) -> Result {
    f.debug_struct(name).field("len", &length).finish_non_exhaustive()
}

impl<K, V, C, L> Debug for Map<'_, K, V, C, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let raw = &self.raw;
        if raw.check() != EXACT {
            return print_length(f, "Map", self.len());
        }
        let printer = EntryPrinter::of(raw.blob(), raw.values());
        let entry = |row| (printer.key::<K>(raw, row), printer.value::<V>(raw.values(), row));
        f.debug_map().entries((0..raw.len()).map(entry)).finish()
    }
}

impl<K, C, L> Debug for Set<'_, K, C, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let raw = &self.raw;
        if raw.check() != EXACT {
            return print_length(f, "Set", self.len());
        }
        let printer = EntryPrinter::of(raw.blob(), None);
        f.debug_set().entries((0..raw.len()).map(|row| printer.key::<K>(raw, row))).finish()
    }
}

impl<K, L> Debug for Function<'_, K, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        print_length(f, "Function", self.len())
    }
}

impl<V, L> Debug for Routes<'_, V, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (raw, printer) = (&self.raw, EntryPrinter::of(self.raw.blob(), self.raw.values()));
        let entry = |row| Some((raw.prefix(row)?, printer.value::<V>(raw.values(), row)));
        f.debug_map().entries((0..raw.rows()).filter_map(entry)).finish()
    }
}

impl<C, L> Debug for Symbols<'_, C, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self.raw.names().check() {
            EXACT => f.debug_list().entries(self.raw.iter()).finish(),
            _ => print_length(f, "Symbols", self.len()),
        }
    }
}

impl<L> Debug for CompressedSymbols<'_, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        print_length(f, "CompressedSymbols", self.len())
    }
}
