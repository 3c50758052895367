//! Lists of byte strings, and the C functions on string values.

use morphishash_construct::arrays::{Text, TextForm};

use super::source::Source;
use super::{numbers, packed};
use crate::schema::ColumnType;

/// Whether the strings of these columns are text, which the C shows as such.
pub(super) fn is_readable(columns: &[ColumnType]) -> bool {
    columns.iter().any(|column| column.is_verbatim())
}

/// Adds a list of strings. A plain one is the array `@NAME_bytes`, and `@NAME_start(i)` for `i` from 0 to the count.
pub(super) fn write(source: &mut Source, name: &str, text: &Text<'_>, is_readable: bool) {
    match text {
        Text::Plain { strings, is_terminated, starts } => {
            source.strings(&format!("{name}_bytes"), strings, *is_terminated, is_readable);
            numbers::write(source, &format!("{name}_start"), starts);
        }
        Text::Packed(text) => packed::write(source, name, text, is_readable),
    }
}

/// The type of a string value, and the functions on it.
pub(super) fn declarations(form: TextForm) -> [&'static str; 2] {
    [if form == TextForm::Packed { packed::TEXT_TYPE } else { TEXT_TYPE }, TEXT_DECLARATIONS]
}

/// Adds the strings of the values, `@text_at(i, text)`, and the functions of [`declarations`].
pub(super) fn write_values(source: &mut Source, text: &Text<'_>, is_readable: bool) {
    write(source, "text", text, is_readable);
    source.code(if let Text::Packed(_) = text { packed::TEXT_FUNCTIONS } else { TEXT_FUNCTIONS });
}

/// The functions on a plain string value.
const TEXT_FUNCTIONS: &str = "\
static void @text_at(uint32_t i, struct @text *text) {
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
";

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
