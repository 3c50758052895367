//! Parses prefixes and their values.

#![no_main]

use morphishash_builder::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_input(bytes, &[Format::Lines, Format::Csv, Format::Json], |builder, input| {
        builder.routes_file(input)
    });
});
