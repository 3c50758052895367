//! A C file under construction: functions and constant arrays, all named after their table.

use std::fmt::Write;

/// The line width at which the numbers of an array wrap.
const LINE_WIDTH: usize = 110;
/// The data that `pgm_read_byte` can reach on an AVR: 64 KiB, less room for the interrupt vectors.
const AVR_DATA_BYTES: usize = 63 << 10;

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

enum Item {
    Code(String),
    Array { name: String, bits: u32, items: Vec<u32> },
}

/// Definitions in C, in order. In their text, `@` stands for the table's name and an underscore, and `$` for the same in
/// capitals. Users' text never becomes code: keys and values are written as numbers.
#[derive(Default)]
pub(crate) struct Source {
    items: Vec<Item>,
    /// The bytes of the arrays.
    data_bytes: usize,
    /// An estimate of the code that one encoding needs and another does not.
    code_bytes: usize,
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
        self.data_bytes += items.len() * bits as usize / 8;
        self.items.push(Item::Array { name: name.into(), bits, items });
    }

    /// Adds to the estimated code size of this encoding, for [`smallest`](Self::smallest).
    pub(crate) fn charge(&mut self, code_bytes: usize) {
        self.code_bytes += code_bytes;
    }

    /// A source with only what `write` adds.
    pub(crate) fn of(write: impl FnOnce(&mut Self)) -> Self {
        let mut source = Self::default();
        write(&mut source);
        source
    }

    /// Adds the alternative that takes the least flash, or the first of several that tie.
    pub(crate) fn smallest(&mut self, alternatives: impl IntoIterator<Item = Self>) {
        let Some(best) = alternatives.into_iter().min_by_key(|source| source.data_bytes + source.code_bytes) else {
            return;
        };
        self.data_bytes += best.data_bytes;
        self.code_bytes += best.code_bytes;
        for item in best.items {
            match item {
                Item::Code(text) => self.code(text),
                array => self.items.push(array),
            }
        }
    }

    /// The bytes of all arrays.
    pub(crate) fn data_bytes(&self) -> usize {
        self.data_bytes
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
            }
        }
        text
    }

    fn memory_access(&self, has_placement: bool) -> String {
        let (in_flash, elsewhere) =
            if has_placement { ("", "") } else { ("#define $DATA PROGMEM\n", "#define $DATA\n") };
        let limit = match self.data_bytes > AVR_DATA_BYTES {
            true => "#error \"this table does not fit the first 64 KiB of an AVR's program memory\"\n",
            false => "",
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
