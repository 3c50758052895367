//! Packed text in C: strings as runs of codes, each of which stands for a token in a dictionary.

use morphishash_construct::arrays::{Dictionary, Packed};

use super::numbers;
use super::source::{Source, constant};

/// The type of a string value.
pub(super) const TEXT_TYPE: &str = "\
/* A compressed string in the table. Use the three functions below, and not its members. */
struct @text {
    uint32_t private_at, private_end;
};
";

/// The functions on a string value.
pub(super) const TEXT_FUNCTIONS: &str = "\
static void @text_at(uint32_t i, struct @text *text) {
    @text_span(i, &text->private_at, &text->private_end);
}

bool @text_next(struct @text *text, const char **piece, size_t *size) {
    if (text->private_at >= text->private_end) return false;
    *piece = (const char *)@text_piece(&text->private_at, text->private_end, size);
    return true;
}

bool @text_equals(const struct @text *text, const char *other, size_t size) {
    uint32_t at = text->private_at;
    while (at < text->private_end) {
        size_t left;
        const uint8_t *piece = @text_piece(&at, text->private_end, &left);
        if (left > size) return false;
        for (size -= left; left != 0; left--, piece++) {
            if ($READ8(*piece) != (uint8_t)*other++) return false;
        }
    }
    return size == 0;
}

int32_t @text_copy(const struct @text *text, char *buffer, size_t capacity) {
    uint32_t at = text->private_at;
    size_t size = 0;
    if (capacity == 0) return -1;
    while (at < text->private_end) {
        size_t left;
        const uint8_t *piece = @text_piece(&at, text->private_end, &left);
        if (left >= capacity - size) {
            buffer[0] = 0;
            return -1;
        }
        for (; left != 0; left--, piece++) buffer[size++] = (char)$READ8(*piece);
    }
    buffer[size] = 0;
    return (int32_t)size;
}
";

/// Adds packed strings and two functions. `@NAME_span(i, &at, &end)` starts a walk over a string. While `at < end`,
/// `@NAME_piece(&at, end, &size)` returns its next piece.
pub(super) fn write(source: &mut Source, name: &str, text: &Packed, is_readable: bool) {
    let (Packed { starts, bytes, dictionary, .. }, shift) = (text, text.group_shift);
    numbers::write(source, &format!("{name}_start"), starts);
    source.strings(&format!("{name}_bytes"), &[bytes], false, is_readable);
    let mut span = format!("    *at = @{name}_start(i);\n    *end = @{name}_start(i + 1);\n");
    // If packing gained nothing, each string is one piece.
    let mut piece = format!(
        "    uint32_t start = *at;\n    *size = (size_t)(end - start);\n    *at = end;\n    return @{name}_bytes + start;\n"
    );
    if let Some(Dictionary { codes, token_starts, token_sizes, closers }) = dictionary {
        for (suffix, column) in [("code", codes), ("token_start", token_starts), ("token_size", token_sizes)] {
            numbers::write(source, &format!("{name}_{suffix}"), column);
        }
        let closers = constant(*closers);
        let step =
            if shift == 0 { "(void)end;\n    ++*at".into() } else { format!("*at = code < {closers} ? end : *at + 1") };
        piece = format!(
            "    uint32_t code = @{name}_code(*at);
    {step};
    *size = (size_t)@{name}_token_size(code);
    return @{name}_bytes + @{name}_token_start(code);
"
        );
        if shift != 0 {
            span = format!(
                "    /* Strings share a start in groups, and a code below {closers} is the last of its string. */
    uint32_t before = i & {mask}, next = @{name}_start(i >> {shift});
    for (; before != 0; next++) {{
        if (@{name}_code(next) < {closers}) before--;
    }}
    *at = next;
    *end = 0xffffffffu;
",
                mask = (1 << shift) - 1
            );
        }
    }
    source.code(format!("static void @{name}_span(uint32_t i, uint32_t *at, uint32_t *end) {{\n{span}}}\n"));
    source
        .code(format!("static const uint8_t *@{name}_piece(uint32_t *at, uint32_t end, size_t *size) {{\n{piece}}}\n"));
}
