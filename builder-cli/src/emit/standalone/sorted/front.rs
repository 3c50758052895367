//! Front-coded keys in C: the blob's buckets of packed text, and the searches that read them with no buffer.

use morphishash::raw::sorted::{ESCAPE, FrontCoded, MORE};
use morphishash::raw::{RawTable, Subject};
use morphishash_construct::arrays::{Favour, Packed};

use crate::emit::standalone::packed;
use crate::emit::standalone::sections::seek;
use crate::emit::standalone::source::{Source, constant};
use crate::emit::standalone::strings::folded;

/// Adds the buckets, `@search` and `@shared_size`, and returns the statements that give the key at an index.
pub(super) fn write(
    source: &mut Source,
    table: &RawTable<'_>,
    keys: &FrontCoded<'_>,
    is_readable: bool,
) -> Option<String> {
    let (shift, mask) = (keys.shift, (1_u32 << keys.shift) - 1);
    let buckets = table.len().div_ceil(1 << shift);
    let text = Packed::of_sections(seek(table.blob(), Subject::KEYS)?, buckets as usize, Favour::Speed)?;
    packed::write(source, "bucket", &text, is_readable);
    write_reader(source, keys, buckets)?;

    let ignore_case = table.key_format().ignores_case();
    let [stored, byte] = ["(uint32_t)symbol", "key[matched]"].map(|byte| folded(source, byte, ignore_case));
    source.code(format!(
        "/* The rank of a key. For a missing key, it is the complement of the rank that the key would have. */
static int32_t @search(const uint8_t *key, size_t size, bool is_prefix) {{
    struct @reader reader;
    uint32_t rank = 0, end = {buckets};
    size_t matched;
    int32_t symbol;
    /* Find the last bucket whose first key is at or below this one. */
    while (end - rank > 1) {{
        uint32_t middle = (rank + end) / 2;
        @open_bucket(&reader, middle);
        for (matched = 0; (symbol = @next_symbol(&reader)) >= 0 && matched != size && {stored} == {byte};) matched++;
        if (symbol < 0 || (matched == size ? is_prefix : {stored} < {byte})) rank = middle;
        else end = middle;
    }}
    @open_bucket(&reader, rank);
    rank <<= {shift};
    matched = 0;
    for (;;) {{
        while ((symbol = @next_symbol(&reader)) >= 0 && matched != size && {stored} == {byte}) matched++;
        if (matched == size && !is_prefix) return symbol < 0 ? (int32_t)rank : ~(int32_t)rank;
        if (matched != size && symbol >= 0 && {stored} > {byte}) return ~(int32_t)rank;
        /* This key sorts before the wanted one. So does each next one that shares more than the bytes that matched. */
        for (;;) {{
            if (symbol < 0) {{
                if ((++rank & {mask}) == 0 || rank == {count}) return ~(int32_t)rank;
                if ((size_t)~symbol <= matched) break;
            }}
            symbol = @next_symbol(&reader);
        }}
        matched = (size_t)~symbol;
    }}
}}

/* The number of bytes with which both the key of a rank and this one begin. */
static size_t @shared_size(uint32_t rank, const uint8_t *key, size_t size) {{
    struct @reader reader;
    size_t at = 0, matched = 0;
    @open_bucket(&reader, rank >> {shift});
    for (;;) {{
        int32_t symbol = @next_symbol(&reader);
        if (symbol >= 0) {{
            if (at++ == matched && matched != size && {stored} == {byte}) matched++;
        }} else {{
            if ((rank-- & {mask}) == 0) return matched;
            at = (size_t)~symbol;
            if (matched > at) matched = at;
        }}
    }}
}}
",
        buckets = constant(buckets),
        count = constant(table.len()),
    ));
    Some(format!(
        "    struct @reader reader;
    size_t size = 0;
    @open_bucket(&reader, index >> {shift});
    for (;;) {{
        int32_t symbol = @next_symbol(&reader);
        if (symbol >= 0) {{
            if (size < key_capacity) ((uint8_t *)key)[size] = (uint8_t)symbol;
            size++;
        }} else if ((index-- & {mask}) != 0) {{
            size = (size_t)~symbol;
        }} else {{
            break;
        }}
    }}
    if (size >= key_capacity) return false;
    ((uint8_t *)key)[size] = 0;
    *key_size = size;
    return true;
"
    ))
}

/// Adds `struct @reader`, `@open_bucket` and `@next_symbol`. Most tables have no escapes, and then get no code for them.
fn write_reader(source: &mut Source, keys: &FrontCoded<'_>, buckets: u32) -> Option<()> {
    let mut is_simple = true;
    for bucket in 0..buckets {
        is_simple &= keys.buckets.get(bucket)?.bytes().all(|byte| byte != MORE && byte != ESCAPE);
    }
    let symbol = match is_simple {
        true => format!("    int32_t byte = @next_byte(reader);\n    return byte > {ESCAPE} ? byte : ~byte;\n"),
        false => format!(
            "    int32_t byte = @next_byte(reader), more = 0;
    if (byte > {ESCAPE}) return byte;
    if (byte == {ESCAPE}) return @next_byte(reader);
    for (; byte == {MORE}; byte = @next_byte(reader)) more += {MORE};
    return ~(more + byte);
"
        ),
    };
    source.code(format!(
        "/* A place in a bucket: the rest of the current piece, and the positions of the codes that are left. */
struct @reader {{
    const uint8_t *byte, *stop;
    uint32_t at, end;
}};

static inline void @next_piece(struct @reader *reader) {{
    size_t size;
    reader->byte = @bucket_piece(&reader->at, reader->end, &size);
    reader->stop = reader->byte + size;
}}

static inline void @open_bucket(struct @reader *reader, uint32_t bucket) {{
    @bucket_span(bucket, &reader->at, &reader->end);
    @next_piece(reader);
}}

/* The next byte of a bucket, or 0 after the last. */
static inline int32_t @next_byte(struct @reader *reader) {{
    if (reader->byte == reader->stop) {{
        if (reader->at == reader->end) return 0;
        @next_piece(reader);
    }}
    return (int32_t)$READ8(*reader->byte++);
}}

/* A bucket holds its first key whole, and for each later key the number of bytes that it shares with the one before, and
 * the rest. This gives the next byte of a key, or at its end the complement of the number that the next key shares. */
static inline int32_t @next_symbol(struct @reader *reader) {{
{symbol}}}
"
    ));
    Some(())
}
