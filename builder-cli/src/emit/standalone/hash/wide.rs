//! The wide hash, which is rapidhash.

use super::parts::push_parts;
use crate::emit::standalone::key::Key;
use crate::emit::standalone::source::{Source, constant};
use crate::emit::standalone::strings::folded;

/// The first three of rapidhash's default secrets, which a table XORs with its seed.
const SECRETS: [u64; 3] = [0x2d35_8dcc_aa6c_78a5, 0x8bb8_4b93_962e_acc9, 0x4b33_a62e_d433_d4a3];

const MULTIPLY: &str = "\
/* Replaces two numbers with the low and the high half of their product. */
static void @multiply(uint64_t *a, uint64_t *b) {
#if defined(__SIZEOF_INT128__)
    __extension__ unsigned __int128 product = (unsigned __int128)*a * *b;
    *a = (uint64_t)product;
    *b = (uint64_t)(product >> 64);
#else
    uint64_t a0 = (uint32_t)*a, a1 = *a >> 32, b0 = (uint32_t)*b, b1 = *b >> 32;
    uint64_t low = a0 * b0, cross = a1 * b0 + (low >> 32), middle = a0 * b1 + (uint32_t)cross;
    *a = middle << 32 | (uint32_t)low;
    *b = a1 * b1 + (cross >> 32) + (middle >> 32);
#endif
}

static uint64_t @fold(uint64_t a, uint64_t b) {
    @multiply(&a, &b);
    return a ^ b;
}
";

const CLOSE: &str = "\
static struct @signature @close(uint64_t a, uint64_t b, size_t size) {
    struct @signature signature;
    a ^= $SECRET_1;
    @multiply(&a, &b);
    a = @fold(a ^ 0xaaaaaaaaaaaaaaaaull, b ^ $SECRET_1 ^ size);
    signature.high = (uint32_t)(a >> 32);
    signature.low = (uint32_t)a;
    return signature;
}
";

/// Adds the constants, and the functions that every form of key needs.
fn write_core(source: &mut Source, seed: u32) {
    let secrets = SECRETS.map(|secret| secret ^ u64::from(seed));
    let product = u128::from(secrets[2]) * u128::from(secrets[1]);
    let mut constants = String::from("/* The constants of rapidhash V3 Nano, with the table's seed. */\n");
    constants.extend((0..).zip(secrets).map(|(i, secret)| format!("#define $SECRET_{i} {}\n", constant(secret))));
    source.code(format!("{constants}#define $FIRST_LANE {}\n", constant(product as u64 ^ (product >> 64) as u64)));
    source.code(MULTIPLY);
}

/// Adds `@absorb` and `@finish`, which hash bytes in memory.
fn write_bytes(source: &mut Source, seed: u32, ignore_case: bool) {
    write_core(source, seed);
    source.code(CLOSE);
    let byte = folded(source, "(uint32_t)*at", ignore_case);
    source.code(format!(
        "static uint32_t @byte(const uint8_t *at) {{
    return {byte};
}}

static uint32_t @half_word(const uint8_t *at) {{
    return @byte(at) | @byte(at + 1) << 8 | @byte(at + 2) << 16 | @byte(at + 3) << 24;
}}

static uint64_t @word(const uint8_t *at) {{
    return (uint64_t)@half_word(at + 4) << 32 | @half_word(at);
}}

/* Hashes a block of 48 bytes. */
static void @absorb(uint64_t lanes[3], const uint8_t *block) {{
    lanes[0] = @fold(@word(block) ^ $SECRET_0, @word(block + 8) ^ lanes[0]);
    lanes[1] = @fold(@word(block + 16) ^ $SECRET_1, @word(block + 24) ^ lanes[1]);
    lanes[2] = @fold(@word(block + 32) ^ $SECRET_2, @word(block + 40) ^ lanes[2]);
}}

/* Hashes the last 48 bytes or fewer. After a block, it may also read the 16 bytes before them. */
static struct @signature @finish(const uint64_t lanes[3], const uint8_t *rest, size_t size, int is_after_block) {{
    uint64_t lane = lanes[0] ^ lanes[1] ^ lanes[2], a = 0, b = 0;
    if (size > 16) lane = @fold(@word(rest) ^ $SECRET_2, @word(rest + 8) ^ lane);
    if (size > 32) lane = @fold(@word(rest + 16) ^ $SECRET_2, @word(rest + 24) ^ lane);
    if (size > 16 || is_after_block) {{
        a = @word(rest + size - 16) ^ size;
        b = @word(rest + size - 8);
    }} else if (size >= 8) {{
        a = @word(rest);
        b = @word(rest + size - 8) ^ size;
    }} else if (size >= 4) {{
        a = @half_word(rest);
        b = @half_word(rest + size - 4) ^ size;
    }} else if (size != 0) {{
        a = (uint64_t)@byte(rest) << 45 | @byte(rest + size - 1);
        b = @byte(rest + size / 2);
    }}
    return @close(a, b ^ lane, size);
}}
"
    ));
}

pub(super) fn write_for_integer(source: &mut Source, seed: u32, bits: usize) {
    write_core(source, seed);
    source.code(format!(
        "static struct @signature @hash(uint{bits}_t key) {{
    uint64_t hash = @fold(@fold(key ^ $FIRST_LANE, $FIRST_LANE), $FIRST_LANE);
    struct @signature signature;
    signature.high = (uint32_t)(hash >> 32);
    signature.low = (uint32_t)hash;
    return signature;
}}
"
    ));
}

pub(super) fn write_for_string(source: &mut Source, seed: u32, ignore_case: bool) {
    write_bytes(source, seed, ignore_case);
    source.code(
        "static struct @signature @hash(const uint8_t *key, size_t size) {
    uint64_t lanes[3];
    int has_block = size > 48;
    lanes[0] = lanes[1] = lanes[2] = $FIRST_LANE;
    for (; size > 48; key += 48, size -= 48) @absorb(lanes, key);
    return @finish(lanes, key, size, has_block);
}
",
    );
}

pub(super) fn write_for_parts(source: &mut Source, seed: u32, key: &Key, ignore_case: bool) {
    // Only the strings among the parts ignore case, so that is done as they are pushed.
    write_bytes(source, seed, false);
    source.code(
        "struct @hasher {
    uint64_t lanes[3];
    uint8_t bytes[16 + 48]; /* The end of the previous block, and the current one. */
    size_t size;
    int has_block;
};

static void @push(struct @hasher *hasher, uint32_t byte) {
    if (hasher->size == 48) {
        size_t i;
        @absorb(hasher->lanes, hasher->bytes + 16);
        for (i = 0; i < 16; i++) hasher->bytes[i] = hasher->bytes[48 + i];
        hasher->size = 0;
        hasher->has_block = 1;
    }
    hasher->bytes[16 + hasher->size++] = (uint8_t)byte;
}
",
    );
    let (statements, parameters) = (push_parts(source, key, ignore_case), key.parameters());
    source.code(format!(
        "static struct @signature @hash({parameters}) {{
    struct @hasher hasher;
    hasher.lanes[0] = hasher.lanes[1] = hasher.lanes[2] = $FIRST_LANE;
    hasher.size = 0;
    hasher.has_block = 0;
{statements}    return @finish(hasher.lanes, hasher.bytes + 16, hasher.size, hasher.has_block);
}}
"
    ));
}
