//! The flat layout in C.

use morphishash::raw::{RawTable, Subject, flat};
use morphishash_construct::arrays::Numbers;

use crate::emit::standalone::hash::MIX;
use crate::emit::standalone::numbers;
use crate::emit::standalone::sections::{integers, section};
use crate::emit::standalone::source::{Source, constant};

fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

/// Adds the index, and returns the statements that set `slot` for the signature `key`. If the index shows that the key is
/// missing, they return the key count.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>) -> Option<String> {
    let (slots, count) = (write_leaves(source, table.blob())?, constant(table.len()));
    let mut statements = format!("    uint32_t slot = @slot(key);\n    if (slot == 0xffffffffu) return {count};\n");
    if slots > table.len() {
        numbers::write(
            source,
            "remap",
            &Numbers::smallest(&integers(table.blob(), Subject::REMAP, slots - table.len())?),
        );
        statements += &format!("    if (slot >= {count}) slot = @remap(slot - {count});\n");
    }
    Some(statements)
}

/// Adds `@slot(struct @signature)`, and returns the number of slots.
fn write_leaves(source: &mut Source, blob: &[u8]) -> Option<u32> {
    let sizes: Vec<u32> = words(section(blob, Subject::LAYERS)?.payload).collect();
    // Three more bytes at the start of each segment align its records to words.
    let segments =
        section(blob, Subject::LEAVES)?.payload.chunks(flat::SALT_BYTES + flat::SEGMENT_LEAVES * flat::RECORD_BYTES);
    let leaves: Vec<u8> = segments.flat_map(|segment| [0; 3].iter().chain(segment)).copied().collect();
    source.code(MIX);
    source.array("leaves", 32, words(&leaves));
    numbers::write_unshared(source, "layer_size", &sizes.iter().map(|&size| size.into()).collect::<Vec<_>>());
    // Small cores have no instruction for a 64-bit product.
    let product = match sizes.iter().max()? >> 16 {
        0 => "((hash >> 16) * size + ((hash & 0xffffu) * size >> 16)) >> 16",
        _ => "(uint32_t)((uint64_t)hash * size >> 32)",
    };
    source.code(format!("static uint32_t @scale(uint32_t hash, uint32_t size) {{\n    return {product};\n}}\n"));
    let leaf_count: u32 = sizes.iter().sum();
    let record = if leaf_count as usize > flat::SEGMENT_LEAVES { "(3 * leaf + 2 * (leaf >> 8))" } else { "3 * leaf" };
    source.code(format!(
        "/* MorphisHash-Flat. A key tries one leaf of 64 slots in each layer, until it passes a leaf's threshold. A leaf has three
 * words, and takes its salt from the two words before them. */
static uint32_t @slot(struct @signature key) {{
    uint32_t hash = key.high, first = 0, layer;
    for (layer = 0; layer < {layers}; layer++) {{
        uint32_t size = @layer_size(layer), leaf = first + @scale(hash, size);
        const uint32_t *words = @leaves + {record};
        uint32_t seed = $READ32(words[4]), threshold = seed >> 26;
        hash += key.low;
        if (threshold != 0 && hash * ($READ32(words[1]) >> 24 | 3) >> 25 <= threshold + 64) {{
            uint32_t start = @mix((key.low ^ $READ32(words[0]) >> 24) * @factor(0x9e3779b1u)) + key.high;
            uint32_t step = @mix(start) + key.low, half = start >> 31, field;
            uint32_t side = (step & $READ32(words[2])) ^ (start & $READ32(words[3]));
            side ^= side >> 1;
            side = ((side ^ side >> 2) & 0x11111111u) * @factor(0x88888888u) >> 31;
            field = seed >> (13 * side + 6 * half) & (half << 6 | 63);
            return 64 * leaf + 32 * side + ((step * (2 * field + side + 255) + start) >> 27);
        }}
        hash = @mix(hash);
        first += size;
    }}
    return 0xffffffffu;
}}
",
        layers = sizes.len()
    ));
    Some(leaf_count * flat::LEAF_SIZE)
}
