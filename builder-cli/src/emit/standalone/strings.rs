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
    pub(super) fn of(is_packed: bool) -> Self {
        if is_packed { Self::Packed } else { Self::Plain }
    }

    /// The type of a string value, and the functions on it.
    pub(super) fn declarations(self) -> &'static [&'static str] {
        match self {
            Self::Plain => &[TEXT_TYPE, TEXT_DECLARATIONS],
            Self::Packed => &[packed::TEXT_TYPE, TEXT_DECLARATIONS],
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
    pub(super) fn write(&self, source: &mut Source, name: &str, end: &[u8]) {
        let mut starts = vec![0];
        for string in &self.strings {
            starts.push(starts[starts.len() - 1] + (string.len() + end.len()) as u64);
        }
        let bytes = self.strings.iter().flat_map(|string| string.iter().chain(end)).copied();
        source.array(&format!("{name}_bytes"), 8, bytes);
        numbers::write_unshared(source, &format!("{name}_start"), &starts);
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

bool @text_next(struct @text *text, const char **piece, size_t *size) {
    if (text->size == 0) return false;
    *piece = text->data;
    *size = text->size;
    text->data += text->size;
    text->size = 0;
    return true;
}

bool @text_equals(const struct @text *text, const char *other, size_t size) {
    if (text->size != size) return false;
    while (size-- != 0) {
        if ((uint8_t)$READ8(text->data[size]) != (uint8_t)other[size]) return false;
    }
    return true;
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

/// An expression for a byte, in lower case if case is ignored.
pub(super) fn folded(source: &mut Source, byte: &str, ignore_case: bool) -> String {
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

/// Copies bytes out of the table.
pub(super) const COPY_ARRAY: &str = "\
static void @copy_array(uint8_t *to, const uint8_t *from, size_t size) {
    while (size-- != 0) to[size] = (uint8_t)$READ8(from[size]);
}
";

/// The functions that every string value has.
const TEXT_DECLARATIONS: &str = "\
/* Copies a string and a NUL to `buffer`, and returns the string's size. If they do not fit, it leaves an empty string
 * there and returns -1. $LONGEST_TEXT + 1 bytes are always enough. */
int32_t @text_copy(const struct @text *text, char *buffer, size_t capacity);

/* Removes the first piece from a string, and returns false if none is left. A piece may have no NUL after it, and may end
 * in the middle of a character. On an AVR it is in program memory. */
bool @text_next(struct @text *text, const char **piece, size_t *size);

/* Whether a string has exactly these bytes. */
bool @text_equals(const struct @text *text, const char *other, size_t size);
";
