//! Parses JSON and JSON Lines.

#![no_main]

use morphishash_builder::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_input(bytes, &[Format::Json, Format::JsonLines], |builder, input| builder.file(input));
});
