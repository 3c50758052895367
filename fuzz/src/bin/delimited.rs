//! Parses CSV and TSV.

#![no_main]

use morphishash_builder::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_input(bytes, &[Format::Csv, Format::Tsv], |builder, input| builder.file(input));
});
