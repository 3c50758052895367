//! The signature of a key in C, as docs/format.md defines it.

use super::fields::Passing;
use super::key::Key;
use super::source::{Source, constant};
use super::strings::key_byte;
use crate::schema::ColumnType;

/// The signature, and the permutation that every hash is made of.
pub(crate) const SIGNATURE: &str = "\
struct @signature {
    uint32_t high, low;
};

static uint32_t @mix(uint32_t word) {
    return (word ^ word >> 16) * 0x9e3779b1u;
}
";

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

/// Adds `@hash(number)`, for a `uint32_t` or a `uint64_t`.
pub(crate) fn write_for_integer(source: &mut Source, seed: u32, bits: usize) {
    let upper = if bits == 64 { " + (uint32_t)(key >> 32)" } else { "" };
    let (a, b) = (constant(seed), constant(!seed));
    source.code(SIGNATURE);
    source.code(FINISH);
    source.code(format!(
        "static struct @signature @hash(uint{bits}_t key) {{\n    return @finish({a} + (uint32_t)key, {b}{upper});\n}}\n"
    ));
}

/// Adds `@hash(const uint8_t *key, size_t size)`.
pub(crate) fn write_for_string(source: &mut Source, seed: u32, ignore_case: bool) {
    [SIGNATURE, FINISH, ROUND].into_iter().for_each(|code| source.code(code));
    let mut byte = |at: &str| key_byte(source, &format!("(uint32_t)key[{at}]"), ignore_case);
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

/// Adds `@hash`, with the parameters of a key that is neither one integer nor one string.
pub(super) fn write_for_parts(source: &mut Source, seed: u32, key: &Key, ignore_case: bool) {
    [SIGNATURE, FINISH, ROUND].into_iter().for_each(|code| source.code(code));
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

/// The statements that pass each byte of a key to `@push(&hasher, byte)`.
fn push_parts(source: &mut Source, key: &Key, ignore_case: bool) -> String {
    const NUMBER: &str = "\
static void @push_number(struct @hasher *hasher, uint32_t number, unsigned size) {
    while (size-- != 0) @push(hasher, number >> 8 * size & 0xff);
}
";
    const ARRAY: &str = "\
static void @push_array(struct @hasher *hasher, const uint8_t *bytes, size_t size) {
    while (size-- != 0) @push(hasher, *bytes++);
}
";
    let mut calls = Vec::new();
    for part in &key.0 {
        let name = &part.name;
        match Passing::of(part.of) {
            Passing::Number(8) => {
                source.code(NUMBER);
                let number = part.stored(8, 64);
                calls.push(format!("push_number(&hasher, (uint32_t)({number} >> 32), 4)"));
                calls.push(format!("push_number(&hasher, (uint32_t){number}, 4)"));
            }
            Passing::Number(size) => {
                source.code(NUMBER);
                calls.push(format!("push_number(&hasher, {}, {size})", part.stored(size, 32)));
            }
            Passing::String if part.of.is_string() => {
                let byte = key_byte(source, "*bytes++", ignore_case);
                source.code(format!(
                    "static void @push_string(struct @hasher *hasher, const uint8_t *bytes, size_t size) {{
    size_t length = size;
    for (; length >= 0x80; length >>= 7) @push(hasher, (uint32_t)(length & 0x7f) | 0x80);
    @push(hasher, (uint32_t)length);
    while (size-- != 0) @push(hasher, {byte});
}}
"
                ));
                calls.push(format!("push_string(&hasher, {})", part.bytes()));
            }
            _ => {
                source.code(ARRAY);
                let mut bytes = part.bytes();
                if part.of == ColumnType::Ip {
                    calls.push(format!("push(&hasher, {name}_size == 4 ? 4u : 6u)"));
                } else if part.of == ColumnType::I128 {
                    calls.push(format!("push(&hasher, (uint32_t){name}[0] ^ 0x80)"));
                    bytes = format!("{name} + 1, 15");
                }
                calls.push(format!("push_array(&hasher, {bytes})"));
            }
        }
    }
    calls.iter().map(|call| format!("    @{call};\n")).collect()
}
