//! The lookups of a range table. Each start begins a range or the gap after one, and a key belongs to the last start at or
//! below it. C holds a key as one, two or four words of 32 bits, the highest first.

mod blocks;
mod indices;

use std::iter;

use morphishash::raw::ranges::{Cursor, Family, Point, RawRange, RawRanges};
use morphishash::raw::starts::{PagedStarts, Word};

use super::fields::Passing;
use super::interface::Bodies;
use super::key::Parameter;
use super::pages::{self, Answer};
use super::source::{Source, constant, plus};
use crate::schema::ColumnType;

/// The ranges in ascending order, which is that of their indices.
pub(super) fn list(table: &RawRanges<'_>) -> Vec<RawRange> {
    let mut cursor = Cursor::default();
    iter::from_fn(|| table.next_range(&mut cursor)).collect()
}

/// A family of keys whose functions have been written. Only IP addresses have two.
struct Written {
    /// The prefix of those functions.
    name: String,
    words: usize,
    /// The number of starts in earlier families.
    first_row: u32,
    starts: u32,
    /// The number of ranges in this family and in earlier ones.
    end_index: u32,
}

/// Adds what the lookups of one or more ranges need. If the values have a row for each start, `is_gap` is the condition
/// that `row` has no value.
pub(super) fn write(
    source: &mut Source,
    table: &RawRanges<'_>,
    ranges: &[RawRange],
    key: &Parameter,
    is_gap: Option<String>,
) -> Option<Bodies> {
    let mut families = Vec::new();
    write_family(source, &table.narrow, ranges, &mut families)?;
    write_family(source, &table.medium, ranges, &mut families)?;
    write_family(source, &table.wide, ranges, &mut families)?;

    let find = by_key(source, &families, key, |family| format!("@{}_find(words)", family.name));
    let mut bodies = Bodies { find, key_at: write_bounds(source, &families, key), ..Bodies::default() };
    if let Some(is_gap) = is_gap {
        // The search returns -1 below a family's first start, whatever the rows before that.
        let row = |Written { name, first_row, .. }: &Written| match first_row {
            0 => format!("(int32_t)@{name}_reached(words) - 1"),
            _ => format!(
                "@{name}_reached(words) == 0 ? -1 : (int32_t)({})",
                plus(&format!("@{name}_reached(words)"), first_row - 1)
            ),
        };
        let statements = by_key(source, &families, key, row);
        source.code(format!("static inline int32_t @row_of({}) {{\n{statements}}}\n", key.declaration()));
        bodies.get = Some(format!(
            "    uint32_t row = (uint32_t)@row_of({});
    if (row == 0xffffffffu || {is_gap}) return false;
    @read_value(row, value);
    return true;
",
            key.arguments().join(", ")
        ));
        let position =
            |family: &Written| plus(&format!("@{}_position((uint32_t)index)", family.name), family.first_row);
        bodies.value_row = Some(match &families[..] {
            [narrow, wide] => format!("index < {} ? {} : {}", narrow.end_index, position(narrow), position(wide)),
            _ => position(families.first()?),
        });
    }
    Some(bodies)
}

/// Adds a family's starts, if it has any, with `@NAME_find(key)`, `@NAME_start(at, words)` and `@NAME_position(index)`.
fn write_family<W: Word>(
    source: &mut Source,
    family: &Family<'_, W>,
    ranges: &[RawRange],
    earlier: &mut Vec<Written>,
) -> Option<()> {
    let (name, words) = (format!("ranges_{}", 8 * W::BYTES), W::BYTES / size_of::<u32>());
    let start = |position| match family {
        Family::Empty => None,
        Family::Blocks { starts, .. } => starts.get(position).map(Into::into),
        Family::Paged { starts, .. } => starts.get(position).map(Into::into),
    };
    let starts: Vec<u128> = (0..family.starts()).map(start).collect::<Option<_>>()?;
    let search = match family {
        Family::Empty => return Some(()),
        Family::Blocks { .. } => blocks::write(source, &name, &starts, words),
        Family::Paged { starts, .. } => write_paged(source, &name, starts)?,
    };
    let (first_index, first_row) = earlier.last().map_or((0, 0), |last| (last.end_index, last.first_row + last.starts));
    let mut own = ranges[first_index as usize..].iter().filter(|range| size_of_point(range) == W::BYTES).peekable();
    let is_range: Vec<bool> =
        starts.iter().map(|&start| own.next_if(|range| range.first.number() == start).is_some()).collect();
    indices::write(source, &name, &is_range, first_index);
    source.code(format!(
        "/* Finds the last start at or below the key. Each start begins a range, or the gap after one. */
static int32_t @{name}_find(const uint32_t *key) {{\n{search}    return @{name}_index(at);\n}}\n"
    ));
    let end_index = first_index + is_range.iter().filter(|&&is_range| is_range).count() as u32;
    earlier.push(Written { name, words, first_row, starts: family.starts(), end_index });
    Some(())
}

/// The size of the words of a range's family.
fn size_of_point(range: &RawRange) -> usize {
    match range.first {
        Point::U32(_) => size_of::<u32>(),
        Point::U64(_) => size_of::<u64>(),
        Point::U128(_) => size_of::<u128>(),
    }
}

/// Adds paged starts, `@NAME_reached(key)`, which counts those at or below a key, and `@NAME_start(at, words)`. Returns the
/// statement that sets `at` to the position of the last of those.
fn write_paged<W: Word>(source: &mut Source, name: &str, starts: &PagedStarts<'_, W>) -> Option<String> {
    pages::write(source, name, starts, Answer::Count)?;
    let words = W::BYTES / size_of::<u32>();
    let half = |place: usize| format!("(uint64_t)key[{place}] << 32 | key[{}]", place + 1);
    let key = if words == 1 { "key[0]".into() } else { (0..words).step_by(2).map(half).collect::<Vec<_>>().join(", ") };
    let highest: String = (0..words).map(|place| format!("    words[{place}] = 0xffffffffu;\n")).collect();
    source.code(format!(
        "static inline uint32_t @{name}_reached(const uint32_t *key) {{
    return @{name}_count({key});
}}

/* A start is the lowest key that reaches it, which this finds one bit at a time. */
static void @{name}_start(uint32_t at, uint32_t *words) {{
    uint32_t place, bit;
{highest}    for (place = 0; place < {words}; place++) {{
        for (bit = 0x80000000u; bit != 0; bit >>= 1) {{
            words[place] ^= bit;
            if (@{name}_reached(words) <= at) words[place] ^= bit;
        }}
    }}
}}
"
    ));
    Some(format!("    uint32_t at = @{name}_reached(key) - 1;\n"))
}

fn indented(statements: impl IntoIterator<Item = String>, depth: usize) -> String {
    statements.into_iter().map(|statement| format!("{}{statement}\n", "    ".repeat(depth))).collect()
}

/// Statements that put the key in `words` and return `result` for its family, or -1 if the table lacks that.
fn by_key(source: &mut Source, families: &[Written], key: &Parameter, result: impl Fn(&Written) -> String) -> String {
    let mut cases = String::new();
    for family in families {
        let set = |(place, word)| format!("words[{place}] = {word};");
        let statements = key_words(source, key, family.words).into_iter().enumerate().map(set);
        let statements = statements.chain([format!("return {};", result(family))]);
        cases += &match key.of {
            ColumnType::Ip => {
                format!("    if (key_size == {}) {{\n{}    }}\n", 4 * family.words, indented(statements, 2))
            }
            _ => indented(statements, 1),
        };
    }
    let otherwise = if key.of == ColumnType::Ip { "    return -1;\n" } else { "" };
    format!("    uint32_t words[{}];\n{cases}{otherwise}", families.last().map_or(1, |family| family.words))
}

/// Expressions for the words of the key.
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

/// Adds `@NAME_bounds` for each family, and returns the statements that give the bounds of the range at `index`.
fn write_bounds(source: &mut Source, families: &[Written], key: &Parameter) -> String {
    for Written { name, words, starts, .. } in families {
        let zero: String = (0..*words).map(|place| format!("last[{place}] = ")).collect();
        source.code(format!(
            "/* A range ends just below the next start, or at the highest key if there is none. */
static void @{name}_bounds(uint32_t index, uint32_t *first, uint32_t *last) {{
    uint32_t at = @{name}_position(index), place = {words};
    @{name}_start(at, first);
    if (at + 1 < {starts}) @{name}_start(at + 1, last);
    else {zero}0;
    while (place-- != 0 && last[place]-- == 0) {{}}
}}
",
            starts = constant(*starts)
        ));
    }
    let read = |Written { name, words, .. }: &Written| {
        let size = if key.of == ColumnType::Ip { format!(", *size = {}", 4 * words) } else { String::new() };
        format!("@{name}_bounds(index, words[0], words[1]){size};")
    };
    let (words, reading) = match families {
        [narrow, wide] => (
            wide.words,
            format!("if (index < {}) {}\n    else {}", constant(narrow.end_index), read(narrow), read(wide)),
        ),
        _ => (families[0].words, read(&families[0])),
    };
    let mut set = |(bound, name): (usize, &str)| {
        let bound_of = Parameter { of: key.of, name: name.into() };
        match Passing::of(key.of) {
            Passing::Number(8) => {
                bound_of.set_number(8, &format!("((uint64_t)words[{bound}][0] << 32 | words[{bound}][1])"))
            }
            Passing::Number(size) => bound_of.set_number(size, &format!("words[{bound}][0]")),
            passing => {
                source.code(
                    "static void @set_bytes(uint8_t *bytes, const uint32_t *words, size_t size) {
    while (size-- != 0) bytes[size] = (uint8_t)(words[size / 4] >> (24 - 8 * (size % 4)));
}
",
                );
                let size = if passing == Passing::String { "*size" } else { "16" };
                let sign = if key.of == ColumnType::I128 {
                    format!("    words[{bound}][0] ^= 0x80000000u;\n")
                } else {
                    String::new()
                };
                format!("{sign}    @set_bytes({name}, words[{bound}], {size});\n")
            }
        }
    };
    let outputs = set((0, "first")) + &set((1, "last"));
    format!("    uint32_t words[2][{words}];\n    {reading}\n{outputs}    return true;\n")
}
