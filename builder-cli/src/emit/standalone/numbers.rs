//! A column of integers, as a C function from a position to its integer. The smallest encoding is chosen.

use std::collections::HashMap;
use std::hash::Hash;

use super::source::{Source, constant, plus};

/// Roughly the code that reading bits takes on a Cortex-M0, beyond that of reading a plain array.
const UNPACKING_BYTES: usize = 32;
/// The same for adding a line to a column, or for one column that indexes another.
const STEP_BYTES: usize = 16;

/// The distinct items in the order in which they first occur, and for each item its position among them.
pub(super) fn distinct<T: Copy + Eq + Hash>(items: impl IntoIterator<Item = T>) -> (Vec<T>, Vec<u64>) {
    let (mut positions, mut distinct) = (HashMap::new(), Vec::new());
    let position_of = |item| {
        *positions.entry(item).or_insert_with(|| {
            distinct.push(item);
            distinct.len() as u64 - 1
        })
    };
    let ids = items.into_iter().map(position_of).collect();
    (distinct, ids)
}

/// Adds `@NAME(uint32_t i)`, which returns `numbers[i]` as a `uint32_t`, or as a `uint64_t` if one of them needs that.
pub(crate) fn write(source: &mut Source, name: &str, numbers: &[u64]) {
    let (values, ids) = distinct(numbers.iter().copied());
    let shared = (2..numbers.len()).contains(&values.len()).then(|| {
        Source::of(|source| {
            write_unshared(source, &format!("{name}_id"), &ids);
            write_unshared(source, &format!("{name}_distinct"), &values);
            source.code(function(name, numbers, "", &format!("@{name}_distinct(@{name}_id(i))")));
            source.charge(STEP_BYTES);
        })
    });
    source.smallest([Source::of(|source| write_unshared(source, name, numbers))].into_iter().chain(shared));
}

/// The same as [`write`], for numbers that rarely repeat.
pub(crate) fn write_unshared(source: &mut Source, name: &str, numbers: &[u64]) {
    let (least, most) = (numbers.iter().copied().min().unwrap_or(0), numbers.iter().copied().max().unwrap_or(0));
    let heights = || numbers.iter().map(|number| number - least);
    if least == most {
        source.code(function(name, numbers, "    (void)i;\n", &constant(least)));
    } else if most > u32::MAX.into() {
        write_unshared(source, &format!("{name}_high"), &heights().map(|height| height >> 32).collect::<Vec<_>>());
        write_unshared(
            source,
            &format!("{name}_low"),
            &heights().map(|height| height & 0xffff_ffff).collect::<Vec<_>>(),
        );
        let joined = format!("((uint64_t)@{name}_high(i) << 32 | @{name}_low(i))");
        source.code(function(name, numbers, "", &plus(&joined, least)));
    } else {
        let numbers: Vec<i64> = numbers.iter().map(|&number| number as i64).collect();
        let along_a_line = numbers.is_sorted().then(|| Source::of(|source| write_ramp(source, name, &numbers)));
        source
            .smallest([Source::of(|source| write_heights(source, name, &numbers, ""))].into_iter().chain(along_a_line));
    }
}

/// What to favour in a column of numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Favour {
    Size,
    Speed,
}

/// [`write_unshared`] for size, or [`write_whole`] for speed.
pub(super) fn write_for(favour: Favour, source: &mut Source, name: &str, numbers: &[u64]) {
    (if favour == Favour::Speed { write_whole } else { write_unshared })(source, name, numbers);
}

/// The same as [`write`], but each number takes whole bytes, which are the fastest to read.
pub(super) fn write_whole(source: &mut Source, name: &str, numbers: &[u64]) {
    let (least, most) = (numbers.iter().copied().min().unwrap_or(0), numbers.iter().copied().max().unwrap_or(0));
    let bytes = |number: u64| (u64::BITS - number.leading_zeros()).div_ceil(8);
    let base = if bytes(most - least) < bytes(most) { least } else { 0 };
    let heights = || numbers.iter().map(|number| number - base);
    match bytes(most - least) {
        0 => write_unshared(source, name, numbers),
        5.. => {
            write_whole(source, &format!("{name}_high"), &heights().map(|height| height >> 32).collect::<Vec<_>>());
            write_whole(
                source,
                &format!("{name}_low"),
                &heights().map(|height| height & 0xffff_ffff).collect::<Vec<_>>(),
            );
            let joined = format!("((uint64_t)@{name}_high(i) << 32 | @{name}_low(i))");
            source.code(function(name, numbers, "", &plus(&joined, base)));
        }
        size => {
            let cast = if most > u32::MAX.into() { "(uint64_t)" } else { "" };
            let item = if size == 3 {
                source.array(
                    &format!("{name}_items"),
                    8,
                    pack(&heights().map(|height| height as u32).collect::<Vec<_>>(), 24),
                );
                let byte = |place| format!("$READ8(@{name}_items[3 * i + {place}]) << {}", 8 * place);
                format!("({})", [0, 1, 2].map(byte).join(" | "))
            } else {
                source.array(&format!("{name}_items"), 8 * size, heights().map(|height| height as u32));
                format!("$READ{}(@{name}_items[i])", 8 * size)
            };
            source.code(function(name, numbers, "", &plus(&format!("{cast}{item}"), base)));
        }
    }
}

/// The same as [`write`], for 32-bit numbers in ascending order. Reads at multiples of 32 are the fastest.
pub(super) fn write_sorted(source: &mut Source, name: &str, numbers: &[u64]) {
    source.smallest([
        Source::of(|source| write(source, name, numbers)),
        Source::of(|source| write_blocks(source, name, numbers)),
    ]);
}

/// Stores each block's first number, and the distances of the others from it without their common trailing zeros.
fn write_blocks(source: &mut Source, name: &str, numbers: &[u64]) {
    let (mut firsts, mut offsets, mut bytes) = (Vec::new(), Vec::new(), Vec::new());
    for block in numbers.chunks(32) {
        let distances = || block[1..].iter().map(|number| (number - block[0]) as u32);
        let all_bits = distances().fold(0, |bits, distance| bits | distance);
        let shift = all_bits.trailing_zeros() % u32::BITS;
        // A read takes four bytes, which are sure to hold 25 bits from any bit, or 32 from the start of a byte.
        let width =
            Some(u32::BITS - (all_bits >> shift).leading_zeros()).filter(|&width| width <= 25).unwrap_or(32).max(1);
        firsts.push(block[0]);
        offsets.push(bytes.len() as u64);
        bytes.extend([(u32::BITS - width) as u8, shift as u8]);
        bytes.extend(pack(&distances().map(|distance| distance >> shift).collect::<Vec<_>>(), width));
    }
    write_unshared(source, &format!("{name}_first"), &firsts);
    write_unshared(source, &format!("{name}_offset"), &offsets);
    source.array(&format!("{name}_blocks"), 8, bytes.into_iter().chain([0; 3]));
    source.charge(2 * UNPACKING_BYTES);
    source.code(format!(
        "/* A block of 32 numbers holds the count of unused bits, the shift, and then each number's distance from the first. */
static uint32_t @{name}(uint32_t i) {{
    uint32_t number = @{name}_first(i >> 5);
    if ((i & 31) != 0) {{
        const uint8_t *block = @{name}_blocks + @{name}_offset(i >> 5);
        uint32_t unused = $READ8(block[0]), bit = ((i & 31) - 1) * (32 - unused);
        const uint8_t *at = block + 2 + (bit >> 3);
        number += {} << unused >> unused << $READ8(block[1]);
    }}
    return number;
}}
",
        window(4)
    ));
}

fn function(name: &str, numbers: &[u64], statements: &str, result: &str) -> String {
    let bits = if numbers.iter().any(|&number| number > u32::MAX.into()) { 64 } else { 32 };
    format!("static uint{bits}_t @{name}(uint32_t i) {{\n{statements}    return {result};\n}}\n")
}

/// Stores two or more sorted numbers as their heights above a straight line. Even steps need no array.
fn write_ramp(source: &mut Source, name: &str, numbers: &[i64]) {
    let (steps, rise) = (numbers.len() as i64 - 1, numbers[numbers.len() - 1] - numbers[0]);
    // The slope has as many bits of fraction as keep its product with a position within 32 bits.
    let shift = if rise % steps == 0 { 0 } else { (rise as u32).leading_zeros() };
    let slope = (rise << shift) / steps;
    let heights: Vec<i64> = numbers.iter().zip(0..).map(|(number, i)| number - ((i * slope) >> shift)).collect();
    let line = match (slope, shift) {
        (1, 0) => "i".into(),
        (_, 0) => format!("i * {}", constant(slope as u32)),
        _ => format!("(i * {} >> {shift})", constant(slope as u32)),
    };
    write_heights(source, name, &heights, &line);
    source.charge(STEP_BYTES);
}

/// Stores each number's height above the least, mod 2^32. The function adds `line` to it.
fn write_heights(source: &mut Source, name: &str, numbers: &[i64], line: &str) {
    let least = numbers.iter().copied().min().unwrap_or(0);
    let heights: Vec<u32> = numbers.iter().map(|number| (number - least) as u32).collect();
    // Trailing zeros that all heights have, as aligned addresses do, are not stored.
    let shift = heights.iter().fold(0, |bits, height| bits | height).trailing_zeros() % u32::BITS;
    let heights: Vec<u32> = heights.into_iter().map(|height| height >> shift).collect();
    let width = u32::BITS - heights.iter().copied().max().unwrap_or(0).leading_zeros();
    let finish = |source: &mut Source, statements: &str, height: &str| {
        let height = if shift == 0 { height.into() } else { format!("({height} << {shift})") };
        let terms: Vec<_> = [line, &height].into_iter().filter(|term| !term.is_empty()).collect();
        let sum = match u32::try_from(least) {
            Ok(least) => plus(&terms.join(" + "), least),
            Err(_) => format!("{} - {}", terms.join(" + "), constant(least.unsigned_abs())),
        };
        source.code(function(name, &[], statements, &sum));
    };
    if width == 0 {
        return finish(source, "", "");
    }
    let whole = Source::of(|source| {
        let bits = width.next_power_of_two().max(8);
        source.array(&format!("{name}_items"), bits, heights.iter().copied());
        finish(source, "", &format!("$READ{bits}(@{name}_items[i])"));
    });
    let packed = Source::of(|source| {
        let reach = (0..8).map(|i| (i * width % 8 + width).div_ceil(8)).max().unwrap_or(0);
        let mut bytes = pack(&heights, width);
        bytes.resize((heights.len() - 1) * width as usize / 8 + reach as usize, 0);
        source.array(&format!("{name}_bits"), 8, bytes);
        source.charge(UNPACKING_BYTES);
        let statements =
            format!("    uint32_t bit = i * {width}u;\n    const uint8_t *at = @{name}_bits + (bit >> 3);\n");
        finish(source, &statements, &format!("({} & {})", window(reach), constant(u32::MAX >> (32 - width))));
    });
    source.smallest([whole, packed]);
}

/// Packs numbers of this width, with the lowest bit first.
fn pack(numbers: &[u32], width: u32) -> Vec<u8> {
    let width = width as usize;
    let mut bytes = vec![0; (numbers.len() * width).div_ceil(8)];
    for (i, &number) in numbers.iter().enumerate() {
        let shifted = u64::from(number) << (i * width % 8);
        bytes[i * width / 8..].iter_mut().zip(shifted.to_le_bytes()).for_each(|(byte, bits)| *byte |= bits);
    }
    bytes
}

/// Unpacks numbers of 1 to 32 bits.
pub(super) fn unpack(bytes: &[u8], width: usize) -> impl Iterator<Item = u64> {
    (0..bytes.len() * 8 / width).map(move |i| {
        let window = bytes[i * width / 8..].iter().take(5).rfold(0, |higher, &byte| higher << 8 | u64::from(byte));
        window >> (i * width % 8) & !(u64::MAX << width)
    })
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
