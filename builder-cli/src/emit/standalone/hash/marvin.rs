//! Marvin32, the default hash.

use super::parts::push_parts;
use super::signature::MIX;
use crate::emit::standalone::key::Key;
use crate::emit::standalone::source::{Source, constant};
use crate::emit::standalone::strings::folded;

const FINISH: &str = "\
static struct @signature @finish(uint32_t a, uint32_t b) {
    struct @signature signature;
    a = @mix(a);
    b = @mix(b + a);
    signature.high = @mix(a + b);
    signature.low = b ^ signature.high >> 16;
    return signature;
}
";

const ROUND: &str = "\
/* One round of the Marvin32 hash. */
static void @round(uint32_t *a, uint32_t *b) {
    *b ^= *a;
    *a = (*a << 20 | *a >> 12) + *b;
    *b = (*b << 9 | *b >> 23) ^ *a;
    *a = (*a << 27 | *a >> 5) + *b;
    *b = *b << 19 | *b >> 13;
}
";

pub(super) fn write_for_integer(source: &mut Source, seed: u32, bits: usize) {
    let upper = if bits == 64 { " + (uint32_t)(key >> 32)" } else { "" };
    let (a, b) = (constant(seed), constant(!seed));
    source.code(MIX);
    source.code(FINISH);
    source.code(format!(
        "static struct @signature @hash(uint{bits}_t key) {{\n    return @finish({a} + (uint32_t)key, {b}{upper});\n}}\n"
    ));
}

pub(super) fn write_for_string(source: &mut Source, seed: u32, ignore_case: bool) {
    [MIX, FINISH, ROUND].into_iter().for_each(|code| source.code(code));
    let mut byte = |at: &str| folded(source, &format!("(uint32_t)key[{at}]"), ignore_case);
    let word = format!("{} | {} << 8 | {} << 16 |\n             {} << 24", byte("0"), byte("1"), byte("2"), byte("3"));
    let (last, a, b) = (byte("size"), constant(seed), constant(!seed));
    source.code(format!(
        "static struct @signature @hash(const uint8_t *key, size_t size) {{
    uint32_t a = {a}, b = {b}, last = 0x80;
    for (; size >= 4; key += 4, size -= 4) {{
        a += {word};
        @round(&a, &b);
    }}
    while (size-- != 0) last = last << 8 | {last};
    return @finish(a + last, b);
}}
"
    ));
}

pub(super) fn write_for_parts(source: &mut Source, seed: u32, key: &Key, ignore_case: bool) {
    [MIX, FINISH, ROUND].into_iter().for_each(|code| source.code(code));
    source.code(
        "struct @hasher {
    uint32_t a, b, shift;
};

static void @push(struct @hasher *hasher, uint32_t byte) {
    hasher->a += byte << hasher->shift;
    hasher->shift = (hasher->shift + 8) & 31;
    if (hasher->shift == 0) @round(&hasher->a, &hasher->b);
}
",
    );
    let statements = push_parts(source, key, ignore_case);
    let (parameters, a, b) = (key.parameters(), constant(seed), constant(!seed));
    source.code(format!(
        "static struct @signature @hash({parameters}) {{
    struct @hasher hasher;
    hasher.a = {a};
    hasher.b = {b};
    hasher.shift = 0;
{statements}    return @finish(hasher.a + ((uint32_t)0x80 << hasher.shift), hasher.b);
}}
"
    ));
}
