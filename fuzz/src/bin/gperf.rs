//! Parses gperf's input files.

#![no_main]

use morphishash_builder::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    morphishash_fuzz::with_input(bytes, &[Format::Gperf], |builder, input| builder.file(input));
});
