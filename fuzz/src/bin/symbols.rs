//! Parses the text of `nm`, `System.map` and kallsyms.

#![no_main]

use morphishash_builder::{Input, SymbolList};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_file(bytes, |path| {
        morphishash_fuzz::builder().symbols(SymbolList::read_text(Input::new(path))?)
    });
});
