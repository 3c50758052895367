//! A column of integers, as its arrays and a C function from a position to its integer.

use morphishash_construct::arrays::{Favour, Heights, Items, Numbers};

use super::source::{Source, constant, plus};

/// Adds `@NAME(uint32_t i)` for numbers that rarely repeat, in their smallest encoding.
pub(crate) fn write_unshared(source: &mut Source, name: &str, numbers: &[u64]) {
    write(source, name, &Numbers::of(numbers, Favour::Size));
}

/// The same in whole bytes, as the blob stores what a search reads many times.
pub(super) fn write_whole(source: &mut Source, name: &str, numbers: &[u64]) {
    write(source, name, &Numbers::of(numbers, Favour::Speed));
}

/// Adds `@NAME(uint32_t i)`, which returns a number as a `uint32_t`, or as a `uint64_t` if one of them needs that.
pub(super) fn write(source: &mut Source, name: &str, numbers: &Numbers) {
    let mut part = |suffix: &str, part: &Numbers| write(source, &format!("{name}_{suffix}"), part);
    let (statements, result) = match numbers {
        Numbers::Constant(number) => ("    (void)i;\n".into(), constant(*number)),
        Numbers::Heights(heights) => write_heights(source, name, heights),
        Numbers::Halves { base, high, low } => {
            part("high", high);
            part("low", low);
            (String::new(), plus(&format!("((uint64_t)@{name}_high(i) << 32 | @{name}_low(i))"), *base))
        }
        Numbers::Shared { ids, distinct } => {
            part("id", ids);
            part("distinct", distinct);
            (String::new(), format!("@{name}_distinct(@{name}_id(i))"))
        }
        Numbers::Blocks { firsts, offsets, bytes, has_level_block } => {
            part("first", firsts);
            part("offset", offsets);
            source.array(&format!("{name}_blocks"), 8, bytes.iter().copied());
            let statements = format!(
                "    /* A block of 32 numbers holds a width, a shift, and then each number's distance from the first. */
    uint32_t number = @{name}_first(i >> 5);
    if ((i & 31) != 0) {{
        const uint8_t *block = @{name}_blocks + @{name}_offset(i >> 5);
        uint32_t width = $READ8(block[0]), bit = ((i & 31) - 1) * width;
        const uint8_t *at = block + 2 + (bit >> 3);
        {}number += {} << (32 - width) >> (32 - width) << $READ8(block[1]);
    }}
",
                if *has_level_block { "if (width != 0) " } else { "" },
                window(4)
            );
            (statements, "number".into())
        }
    };
    let bits = if numbers.is_wide() { 64 } else { 32 };
    source.code(format!("static uint{bits}_t @{name}(uint32_t i) {{\n{statements}    return {result};\n}}\n"));
}

/// Adds the array, and returns the statements and the expression that give number `i`.
fn write_heights(source: &mut Source, name: &str, heights: &Heights) -> (String, String) {
    let Heights { base, slope, fraction, zeros, items } = heights;
    let mut statements = String::new();
    let item = match items {
        Items::Zero => None,
        Items::Whole { bits, items } => {
            source.array(&format!("{name}_items"), *bits, items.iter().copied());
            Some(format!("$READ{bits}(@{name}_items[i])"))
        }
        Items::Bits { width: 24, bytes, .. } => {
            source.array(&format!("{name}_items"), 8, bytes.iter().copied());
            statements = format!("    const uint8_t *at = @{name}_items + i * 3u;\n");
            Some("($READ8(at[0]) | $READ8(at[1]) << 8 | $READ8(at[2]) << 16)".into())
        }
        Items::Bits { width, reach, bytes } => {
            source.array(&format!("{name}_bits"), 8, bytes.iter().copied());
            statements =
                format!("    uint32_t bit = i * {width}u;\n    const uint8_t *at = @{name}_bits + (bit >> 3);\n");
            Some(format!("({} & {})", window(*reach), constant(u32::MAX >> (32 - width))))
        }
    };
    let line = match (slope, fraction) {
        (0, _) => None,
        (1, 0) => Some("i".into()),
        (_, 0) => Some(format!("i * {}", constant(*slope))),
        _ => Some(format!("(i * {} >> {fraction})", constant(*slope))),
    };
    let height = item.map(|item| if *zeros == 0 { item } else { format!("({item} << {zeros})") });
    let sum = line.into_iter().chain(height).collect::<Vec<String>>().join(" + ");
    match u32::try_from(*base) {
        Ok(base) => (statements, plus(&sum, base)),
        Err(_) => (statements, format!("{sum} - {}", constant(base.unsigned_abs()))),
    }
}

/// An expression for the bits from `bit` on, read from one to five bytes at `at`.
fn window(bytes: u32) -> String {
    let byte = |i| if i == 0 { "$READ8(at[0])".into() } else { format!("$READ8(at[{i}]) << {}", 8 * i) };
    let word = format!("({}) >> (bit & 7)", (0..bytes.min(4)).map(byte).collect::<Vec<String>>().join(" | "));
    if bytes > 4 {
        format!("({word} |\n            $READ8(at[4]) << 1 << (31 - (bit & 7)))")
    } else {
        format!("({word})")
    }
}
