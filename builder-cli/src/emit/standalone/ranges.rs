//! The lookup of a range table: a binary search for the last start at or below the key.
//!
//! A start is stored as one, two or four words of 32 bits, each in a column of its own, so that C needs no wider type.

use std::iter;

use morphishash::raw::ranges::{Cursor, Point, RawRange, RawRanges};

use super::fields::Passing;
use super::key::Parameter;
use super::numbers;
use super::source::{Source, constant, plus};
use crate::schema::ColumnType;

/// The ranges in ascending order, which is that of their indices.
pub(super) fn list(table: &RawRanges<'_>) -> Vec<RawRange> {
    let mut cursor = Cursor::default();
    iter::from_fn(|| table.next_range(&mut cursor)).collect()
}

/// The number of 32-bit words in a key of this family.
fn words(point: Point) -> usize {
    match point {
        Point::U32(_) => 1,
        Point::U64(_) => 2,
        Point::U128(_) => 4,
    }
}

/// Adds what a lookup needs, and returns the statements of a function from a key to its range's index, or to -1.
pub(super) fn write(source: &mut Source, ranges: &[RawRange], key: &Parameter) -> String {
    let (mut cases, mut first_index, mut most_words) = (String::new(), 0, 0);
    for family in ranges.chunk_by(|a, b| words(a.first) == words(b.first)) {
        let words = words(family[0].first);
        let name = format!("ranges_{}", 32 * words);
        write_family(source, &name, family, words, first_index);
        let set = |(place, word)| format!("words[{place}] = {word};");
        let statements = key_words(source, key, words).into_iter().enumerate().map(set);
        let statements = statements.chain([format!("return @{name}_find(words);")]);
        if key.of == ColumnType::Ip {
            let statements: String = statements.map(|statement| format!("        {statement}\n")).collect();
            cases += &format!("    if (key_size == {}) {{\n{statements}    }}\n", 4 * words);
        } else {
            cases.extend(statements.map(|statement| format!("    {statement}\n")));
        }
        (first_index, most_words) = (first_index + family.len() as u32, words);
    }
    let otherwise = if key.of == ColumnType::Ip { "    return -1;\n" } else { "" };
    format!("    uint32_t words[{most_words}];\n{cases}{otherwise}")
}

/// Expressions for the words of the key, the highest first.
fn key_words(source: &mut Source, key: &Parameter, words: usize) -> Vec<String> {
    match Passing::of(key.of) {
        Passing::Number(8) => [" >> 32", ""].map(|shift| format!("(uint32_t)({}{shift})", key.stored(8, 64))).into(),
        Passing::Number(size) => vec![key.stored(size, 32)],
        Passing::Array(_) | Passing::String => {
            source.code(
                "static uint32_t @word(const void *key, unsigned place) {
    const uint8_t *at = (const uint8_t *)key + 4 * place;
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}
",
            );
            let sign = |place| if place == 0 && key.of == ColumnType::I128 { " ^ 0x80000000u" } else { "" };
            (0..words).map(|place| format!("@word(key, {place}){}", sign(place))).collect()
        }
    }
}

/// Adds `@NAME_find(const uint32_t *key)` for one or more ranges whose keys have this many words.
fn write_family(source: &mut Source, name: &str, ranges: &[RawRange], words: usize, first_index: u32) {
    // The first key of each range and of each gap, and whether it is that of a range.
    let mut starts = Vec::new();
    for (place, range) in ranges.iter().enumerate() {
        starts.push((range.first.number(), true));
        let after = range.last.number().checked_add(1).and_then(|after| range.last.with_number(after));
        let gap = after.filter(|&after| ranges.get(place + 1).is_none_or(|next| next.first != after));
        starts.extend(gap.map(|gap| (gap.number(), false)));
    }

    let mut comparison = String::new();
    for place in 0..words {
        let word = |&(start, _): &(u128, bool)| u64::from((start >> (32 * (words - 1 - place))) as u32);
        let (column, numbers) = (format!("{name}_word_{place}"), starts.iter().map(word).collect::<Vec<_>>());
        (if place == 0 { numbers::write_sorted } else { numbers::write })(source, &column, &numbers);
        comparison += &match place + 1 < words {
            true => format!("    if ((word = @{column}(i)) != key[{place}]) return word < key[{place}];\n"),
            false => format!("    return @{column}(i) <= key[{place}];\n"),
        };
    }
    let word = if words > 1 { "    uint32_t word;\n" } else { "" };
    source.code(format!("static bool @{name}_reached(uint32_t i, const uint32_t *key) {{\n{word}{comparison}}}\n"));

    let index =
        write_indices(source, name, &starts.iter().map(|&(_, is_range)| is_range).collect::<Vec<_>>(), first_index);
    source.code(format!(
        "/* Finds the last start at or below the key. Each start begins a range, or the gap after one. */
static int32_t @{name}_find(const uint32_t *key) {{
    uint32_t at = 0, step;
    if (!@{name}_reached(0, key)) return -1;
    for (step = {step}; step != 0; step >>= 1) {{
        if (at + step < {count} && @{name}_reached(at + step, key)) at += step;
    }}
    return {index};
}}
",
        step = constant(starts.len().next_power_of_two() as u64 / 2),
        count = constant(starts.len() as u64),
    ));
}

/// An expression for the index of the range that the start at position `at` begins, or for -1 if it begins a gap.
fn write_indices(source: &mut Source, name: &str, is_range: &[bool], first_index: u32) -> String {
    let ranges = is_range.iter().filter(|&&is_range| is_range).count();
    if is_range[..ranges].iter().all(|&is_range| is_range) {
        return format!("at < {} ? (int32_t)({}) : -1", constant(ranges as u64), plus("at", first_index));
    } else if is_range.iter().step_by(2).all(|&is_range| is_range) && ranges == is_range.len().div_ceil(2) {
        return format!("at & 1 ? -1 : (int32_t)({})", plus("at / 2", first_index));
    }
    let mask = |starts: &[bool]| starts.iter().rfold(0_u32, |mask, &is_range| mask << 1 | u32::from(is_range));
    let masks: Vec<u32> = is_range.chunks(32).map(mask).collect();
    let before = |count: &mut u32, mask: &u32| Some(u64::from(std::mem::replace(count, *count + mask.count_ones())));
    numbers::write_unshared(
        source,
        &format!("{name}_before"),
        &masks.iter().scan(first_index, before).collect::<Vec<_>>(),
    );
    source.array(&format!("{name}_masks"), 32, masks);
    source.code(format!(
        "static int32_t @{name}_index(uint32_t at) {{
    uint32_t index = @{name}_before(at >> 5), mask = $READ32(@{name}_masks[at >> 5]) << (31 - (at & 31));
    if (mask >> 31 == 0) return -1;
    while ((mask &= mask - 1) != 0) index++;
    return (int32_t)index;
}}
"
    ));
    format!("@{name}_index(at)")
}
