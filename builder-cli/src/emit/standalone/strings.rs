//! Columns of byte strings, and the C functions that compare and return them.

use super::numbers::{self, distinct};
use super::packed;
use super::source::Source;

/// What an offset is assumed to cost, in deciding whether to store equal strings once.
const OFFSET_BYTES: usize = 1;

/// How a table stores its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Packing {
    Plain,
    Packed,
}

impl Packing {
    /// The type of a string value, and the functions on it.
    pub(super) fn declarations(self) -> &'static [&'static str] {
        match self {
            Self::Plain => &[TEXT_TYPE, TEXT_COPY],
            Self::Packed => &[packed::TEXT_TYPE, TEXT_COPY, packed::TEXT_DECLARATIONS],
        }
    }
}

/// Strings that will be stored end to end.
#[derive(Default)]
pub(super) struct Pool<'a> {
    pub(super) strings: Vec<&'a [u8]>,
}

impl<'a> Pool<'a> {
    /// Adds a column, and returns each row's position in the pool. Equal strings are stored once if that is smaller.
    pub(super) fn add(&mut self, column: &[&'a [u8]]) -> Vec<u64> {
        let bytes = |strings: &[&[u8]]| strings.iter().map(|string| string.len() + OFFSET_BYTES).sum::<usize>();
        let (first, (unique, ids)) = (self.strings.len() as u64, distinct(column.iter().copied()));
        let id_bytes = column.len() * unique.len().next_power_of_two().ilog2() as usize / 8;
        if bytes(&unique) + id_bytes < bytes(column) {
            self.strings.extend(unique);
            ids.into_iter().map(|id| first + id).collect()
        } else {
            self.strings.extend(column);
            (first..).take(column.len()).collect()
        }
    }

    /// Adds the array `@NAME_bytes`, with `end` after each string, and `@NAME_start(i)` for `i` from 0 to the count.
    fn write(&self, source: &mut Source, name: &str, end: &[u8]) {
        let mut starts = vec![0];
        for string in &self.strings {
            starts.push(starts[starts.len() - 1] + (string.len() + end.len()) as u64);
        }
        let bytes = self.strings.iter().flat_map(|string| string.iter().chain(end)).copied();
        source.array(&format!("{name}_bytes"), 8, bytes);
        numbers::write_unshared(source, &format!("{name}_start"), &starts);
    }

    /// Adds the strings, and `@NAME_equals(i, key, size)`. If case is ignored, the strings must be in lower case.
    pub(super) fn write_comparison(
        &self,
        source: &mut Source,
        name: &str,
        ignore_case: bool,
        packing: Packing,
    ) -> Option<()> {
        if packing == Packing::Packed {
            packed::write(source, name, &self.strings)?;
            let byte = key_byte(source, "*key++", ignore_case);
            packed::write_comparison(source, name, &byte);
            return Some(());
        }
        self.write(source, name, &[]);
        let byte = key_byte(source, "key[size]", ignore_case);
        source.code(format!(
            "static bool @{name}_equals(uint32_t i, const uint8_t *key, size_t size) {{
    uint32_t start = @{name}_start(i);
    const uint8_t *stored = @{name}_bytes + start;
    if (@{name}_start(i + 1) - start != size) return false;
    while (size-- != 0) {{
        if ($READ8(stored[size]) != {byte}) return false;
    }}
    return true;
}}
"
        ));
        Some(())
    }

    /// Adds the strings, `@text_at(i, text)`, and the functions that [`Packing::declarations`] declares.
    pub(super) fn write_texts(&self, source: &mut Source, packing: Packing) -> Option<()> {
        if packing == Packing::Packed {
            packed::write(source, "text", &self.strings)?;
            source.code(packed::TEXT_FUNCTIONS);
            return Some(());
        }
        self.write(source, "text", &[0]);
        source.code(
            "static void @text_at(uint32_t i, struct @text *text) {
    uint32_t start = @text_start(i);
    text->data = (const char *)@text_bytes + start;
    text->size = (size_t)(@text_start(i + 1) - start - 1);
}

int32_t @text_copy(const struct @text *text, char *buffer, size_t capacity) {
    size_t i;
    if (text->size >= capacity) {
        if (capacity != 0) buffer[0] = 0;
        return -1;
    }
    for (i = 0; i <= text->size; i++) buffer[i] = (char)$READ8(text->data[i]);
    return (int32_t)text->size;
}
",
        );
        Some(())
    }
}

/// An expression for a byte of a key, in lower case if case is ignored.
pub(super) fn key_byte(source: &mut Source, byte: &str, ignore_case: bool) -> String {
    if !ignore_case {
        return byte.into();
    }
    source.code("static uint32_t @lower(uint32_t byte) {\n    return byte - 65 < 26 ? byte + 32 : byte;\n}\n");
    format!("@lower({byte})")
}

/// The type of a plain string value.
const TEXT_TYPE: &str = "\
/* A string in the table. A NUL follows it, which `size` does not count. On an AVR, `data` points to program memory. */
struct @text {
    const char *data;
    size_t size;
};
";

/// The function that every string value has.
const TEXT_COPY: &str = "\
/* Copies a string and a NUL to `buffer`, and returns the string's size. If they do not fit, it leaves an empty string
 * there and returns -1. $LONGEST_TEXT + 1 bytes are always enough. */
int32_t @text_copy(const struct @text *text, char *buffer, size_t capacity);
";
