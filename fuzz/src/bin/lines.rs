//! Parses one key per line, with every column type.

#![no_main]

use morphishash_builder::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_input(bytes, &[Format::Lines], |builder, input| builder.file(input));
});
