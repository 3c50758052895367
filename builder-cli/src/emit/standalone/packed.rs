//! Packed text in C: strings as runs of codes, each of which stands for a token in a dictionary.

use morphishash::raw::text::{TextHeader, TokenEntry};
use morphishash::raw::{Frame, Ramp, Subject};
use zerocopy::FromBytes;

use super::numbers::{self, Favour, unpack};
use super::sections::seek;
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

/// Packs the strings, and adds two functions. `@NAME_span(i, &at, &end)` starts a walk over a string. While `at < end`,
/// `@NAME_piece(&at, end, &size)` returns its next piece.
pub(super) fn write(source: &mut Source, name: &str, strings: &[&[u8]]) -> Option<()> {
    let blob = morphishash_construct::text::packed_column(strings, 1).ok()?;
    write_sections(source, name, seek(&blob, Subject::KEYS)?, strings.len(), Favour::Size)
}

/// The same for `count` strings that are packed already, in the next sections of a blob.
pub(super) fn write_sections(
    source: &mut Source,
    name: &str,
    mut frame: Frame<'_>,
    count: usize,
    favour: Favour,
) -> Option<()> {
    let (header, rest) = TextHeader::ref_from_prefix(frame.any_section().ok()?.payload).ok()?;
    let (tokens, rest) = <[TokenEntry]>::ref_from_prefix_with_elems(rest, header.tokens.get().into()).ok()?;
    let (pool, codes) = rest.split_at_checked(header.pool.get().into())?;
    let (ramp, shift) = (Ramp::open(&mut frame, Subject::KEYS).ok()?, header.group_shift);
    let ends = (0..count.div_ceil(1 << shift) as u32).map(|group| Some(ramp.span(group)?.1.into()));
    let starts: Vec<u64> = [Some(0)].into_iter().chain(ends).collect::<Option<_>>()?;
    numbers::write_for(favour, source, &format!("{name}_start"), &starts);

    let (mut span, mut piece) =
        (format!("    *at = @{name}_start(i);\n    *end = @{name}_start(i + 1);\n"), String::new());
    if header.width == 0 {
        // Packing gained nothing, so each string is one piece.
        source.array(&format!("{name}_bytes"), 8, codes.iter().copied());
        piece += &format!(
            "    uint32_t start = *at;\n    *size = (size_t)(end - start);\n    *at = end;\n    return @{name}_bytes + start;\n"
        );
    } else {
        let codes: Vec<u64> = unpack(codes, header.width.into()).take(*starts.last()? as usize).collect();
        numbers::write_for(
            if header.width == 8 { favour } else { Favour::Size },
            source,
            &format!("{name}_code"),
            &codes,
        );
        let mut column =
            |suffix: &str, numbers: Vec<u64>| numbers::write_for(favour, source, &format!("{name}_{suffix}"), &numbers);
        column("token_start", tokens.iter().map(|&[low, high, _]| u16::from_le_bytes([low, high]).into()).collect());
        column("token_size", tokens.iter().map(|&[.., size]| size.into()).collect());
        source.array(&format!("{name}_bytes"), 8, pool.iter().copied());
        let closers = constant(header.closers.get());
        let step =
            if shift == 0 { "(void)end;\n    ++*at".into() } else { format!("*at = code < {closers} ? end : *at + 1") };
        piece += &format!(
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
    Some(())
}
