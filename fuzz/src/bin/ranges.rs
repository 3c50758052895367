//! Parses ranges and their values.

#![no_main]

use morphishash_builder::{Builder, Format, OnDuplicate, RangeEnd};

const ENDS: [RangeEnd; 4] = [RangeEnd::Last, RangeEnd::Exclusive, RangeEnd::Count, RangeEnd::Wildcard];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    morphishash_fuzz::with_input(bytes, &[Format::Lines, Format::Csv, Format::Json], |_, input| {
        let input = match usize::from(choice % 8) {
            end @ 0..4 => input.key("1,2").range_end(ENDS[end]),
            4 => input.key("1,2"),
            _ => input,
        };
        let rule = if choice & 8 == 0 { OnDuplicate::Error } else { OnDuplicate::Merge };
        Builder::new().on_duplicate(rule).ranges_file(input)
    });
});
