//! The starts of a range table in the default layout, and their binary search.
//!
//! A start is stored as one, two or four words of 32 bits, each in a column of its own, so that C needs no wider type.

use morphishash_construct::arrays::Numbers;

use crate::emit::standalone::numbers;
use crate::emit::standalone::source::{Source, constant};

/// Adds the starts and `@NAME_start(at, words)`. Returns the statements that set `at` to the position of the last start at
/// or below `key`, or return -1 if there is none.
pub(super) fn write(source: &mut Source, name: &str, starts: &[u128], words: usize) -> String {
    let (mut comparison, mut reading) = (String::new(), String::new());
    for place in 0..words {
        let word = |start: &u128| u64::from((start >> (32 * (words - 1 - place))) as u32);
        let (column, numbers) = (format!("{name}_word_{place}"), starts.iter().map(word).collect::<Vec<_>>());
        numbers::write(
            source,
            &column,
            &if place == 0 { Numbers::ascending(&numbers) } else { Numbers::smallest(&numbers) },
        );
        comparison += &match place + 1 < words {
            true => format!("    if ((word = @{column}(i)) != key[{place}]) return word < key[{place}];\n"),
            false => format!("    return @{column}(i) <= key[{place}];\n"),
        };
        reading += &format!("    words[{place}] = @{column}(at);\n");
    }
    let word = if words > 1 { "    uint32_t word;\n" } else { "" };
    source.code(format!("static bool @{name}_reached(uint32_t i, const uint32_t *key) {{\n{word}{comparison}}}\n"));
    source.code(format!("static void @{name}_start(uint32_t at, uint32_t *words) {{\n{reading}}}\n"));
    format!(
        "    uint32_t at = 0, step;
    if (!@{name}_reached(0, key)) return -1;
    for (step = {step}; step != 0; step >>= 1) {{
        if (at + step < {count} && @{name}_reached(at + step, key)) at += step;
    }}
",
        step = constant(starts.len().next_power_of_two() as u64 / 2),
        count = constant(starts.len() as u64),
    )
}
