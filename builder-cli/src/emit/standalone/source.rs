//! A C file under construction: functions and constant arrays, all named after their table.

use std::fmt::Write;

use super::literal::{self, MAX_LITERAL_BYTES, PORTABLE_LITERAL_BYTES};

/// The line width at which the numbers of an array wrap.
const LINE_WIDTH: usize = 110;
/// The data that `pgm_read_byte` can reach on an AVR: 64 KiB, less room for the interrupt vectors.
pub(super) const AVR_DATA_BYTES: usize = 63 << 10;
/// The largest array there, whose size must fit a signed 16-bit number.
pub(super) const AVR_ARRAY_BYTES: usize = i16::MAX as usize;

/// Declares `bool`, `size_t` and the integer types. Linux's build has none of the standard headers.
pub(crate) const TYPES: &str = "\
#if defined(__KERNEL__) && defined(KBUILD_BASENAME)
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif
";

/// Keeps `-pedantic` from warning of a string literal that is longer than C99 guarantees.
const ALLOW_LONG_LITERAL: &str = "\
#if defined(__GNUC__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored \"-Woverlength-strings\"
#endif
";

enum Item {
    Code(String),
    Array { name: String, bits: u32, items: Vec<u32> },
    Text { name: String, strings: Vec<Vec<u8>>, is_terminated: bool },
}

impl Item {
    /// The name and the size of an array.
    fn array(&self) -> Option<(&str, usize)> {
        match self {
            Self::Code(_) => None,
            Self::Array { name, bits, items } => Some((name, items.len() * *bits as usize / 8)),
            Self::Text { name, strings, is_terminated } => {
                // A string literal always ends in a NUL.
                let nuls = if *is_terminated { strings.len().max(1) } else { 1 };
                Some((name, strings.iter().map(Vec::len).sum::<usize>() + nuls))
            }
        }
    }
}

/// Definitions in C, in order. In their text, `@` stands for the table's name and an underscore, and `$` for the same in
/// capitals. Users' text never becomes code: it is escaped, and those two letters are not replaced in it.
#[derive(Default)]
pub(crate) struct Source {
    items: Vec<Item>,
}

/// Replaces each `@` and `$` with the table's name.
pub(crate) fn named(text: &str, table: &str) -> String {
    text.replace('@', &format!("{table}_")).replace('$', &format!("{}_", table.to_ascii_uppercase()))
}

/// An unsigned constant, which has at least the bits that it needs even where `int` has 16.
pub(crate) fn constant(number: impl Into<u64>) -> String {
    match number.into() {
        number @ ..0x1_0000 => format!("{number}u"),
        number @ ..0x1_0000_0000 => format!("{number:#x}u"),
        number => format!("{number:#x}ull"),
    }
}

/// `expression + number`, or the expression alone if the number is 0.
pub(crate) fn plus(expression: &str, number: impl Into<u64>) -> String {
    match number.into() {
        0 => expression.into(),
        number => format!("{expression} + {}", constant(number)),
    }
}

impl Source {
    /// Adds definitions, unless the same text is already there.
    pub(crate) fn code(&mut self, text: impl Into<String>) {
        let text = text.into();
        if !self.items.iter().any(|item| matches!(item, Item::Code(known) if *known == text)) {
            self.items.push(Item::Code(text));
        }
    }

    /// Adds the array `@NAME` of 8, 16 or 32-bit items. Code must read it with `$READ8`, `$READ16` or `$READ32`.
    pub(crate) fn array(&mut self, name: &str, bits: u32, items: impl IntoIterator<Item = impl Into<u32>>) {
        let mut items: Vec<u32> = items.into_iter().map(Into::into).collect();
        // C has no empty arrays.
        items.resize(items.len().max(1), 0);
        self.items.push(Item::Array { name: name.into(), bits, items });
    }

    /// Adds the array `@NAME` of these strings, end to end, with a NUL after each if `is_terminated` is set. If
    /// `is_readable` is set they are written as text, and otherwise as numbers.
    pub(super) fn strings(&mut self, name: &str, strings: &[&[u8]], is_terminated: bool, is_readable: bool) {
        if is_readable {
            let strings = strings.iter().map(|string| string.to_vec()).collect();
            self.items.push(Item::Text { name: name.into(), strings, is_terminated });
        } else {
            let end = is_terminated.then_some(0);
            self.array(name, 8, strings.iter().flat_map(|string| string.iter().copied().chain(end)));
        }
    }

    /// The bytes of all arrays.
    pub(crate) fn data_bytes(&self) -> usize {
        self.items.iter().filter_map(Item::array).map(|(_, bytes)| bytes).sum()
    }

    /// The name and the size of the first array that is too large for an AVR.
    pub(super) fn array_over_avr_limit(&self) -> Option<(&str, usize)> {
        self.items.iter().filter_map(Item::array).find(|&(_, bytes)| bytes > AVR_ARRAY_BYTES)
    }

    /// The text, which needs [`TYPES`] before it. `placement` is an attribute for the arrays, in place of the usual one.
    pub(crate) fn render(&self, table: &str, placement: Option<&str>) -> String {
        let mut text = named(&self.memory_access(placement.is_some()), table);
        if let Some(placement) = placement {
            text += &format!("{} {placement}\n", named("#define $DATA", table));
        }
        for item in &self.items {
            text.push('\n');
            match item {
                Item::Code(code) => text += &named(code, table),
                Item::Array { name, bits, items } => {
                    text += &named(&format!("static const uint{bits}_t @{name}[{}] $DATA = {{", items.len()), table);
                    write_items(&mut text, items, *bits);
                    text += "\n};\n";
                }
                Item::Text { name, strings, is_terminated } => {
                    let bytes = item.array().map_or(0, |(_, bytes)| bytes);
                    let is_long = (PORTABLE_LITERAL_BYTES..=MAX_LITERAL_BYTES).contains(&bytes);
                    text += if is_long { ALLOW_LONG_LITERAL } else { "" };
                    text += &named(&format!("static const uint8_t @{name}[{bytes}] $DATA ="), table);
                    let push =
                        if bytes > MAX_LITERAL_BYTES { literal::push_characters } else { literal::push_literals };
                    push(&mut text, strings, *is_terminated);
                    text += ";\n";
                    text += if is_long { "#if defined(__GNUC__)\n#pragma GCC diagnostic pop\n#endif\n" } else { "" };
                }
            }
        }
        text
    }

    fn memory_access(&self, has_placement: bool) -> String {
        let (in_flash, elsewhere) =
            if has_placement { ("", "") } else { ("#define $DATA PROGMEM\n", "#define $DATA\n") };
        let limit = if self.data_bytes() > AVR_DATA_BYTES {
            "#error \"this table does not fit the first 64 KiB of an AVR's program memory\"\n"
        } else if self.array_over_avr_limit().is_some() {
            "#error \"this table has an array over the 32 KiB that an AVR allows: compress it or split it\"\n"
        } else {
            ""
        };
        format!(
            "/* On an AVR the arrays stay in program memory, which only special instructions can read. */
#if defined(__AVR__)
{limit}#include <avr/pgmspace.h>
#define $READ8(item) ((uint32_t)pgm_read_byte(&(item)))
#define $READ16(item) ((uint32_t)pgm_read_word(&(item)))
#define $READ32(item) ((uint32_t)pgm_read_dword(&(item)))
{in_flash}#else
#define $READ8(item) ((uint32_t)(item))
#define $READ16(item) ((uint32_t)(item))
#define $READ32(item) (item)
{elsewhere}#endif
"
        )
    }
}

fn write_items(text: &mut String, items: &[u32], bits: u32) {
    let mut line_start = None;
    for item in items {
        if line_start.is_none_or(|start| text.len() - start > LINE_WIDTH) {
            line_start = Some(text.len());
            *text += "\n   ";
        }
        // Writing to a string cannot fail.
        let _ = if bits == u32::BITS { write!(text, " {item:#010x},") } else { write!(text, " {item},") };
    }
}
