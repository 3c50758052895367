//! Reads the symbols of an ELF file.

#![no_main]

use morphishash_builder::SymbolList;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_file(bytes, |path| morphishash_fuzz::builder().symbols(SymbolList::read_elf(path)?));
});
