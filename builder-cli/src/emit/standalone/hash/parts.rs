//! Feeds a key that is neither one integer nor one string to a hash, a byte at a time.

use crate::emit::standalone::fields::Passing;
use crate::emit::standalone::key::Key;
use crate::emit::standalone::source::Source;
use crate::emit::standalone::strings::folded;
use crate::schema::ColumnType;

/// The statements that pass each byte of a key to `@push(&hasher, byte)`, which must be in the source already.
pub(super) fn push_parts(source: &mut Source, key: &Key, ignore_case: bool) -> String {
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
                let byte = folded(source, "*bytes++", ignore_case);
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
