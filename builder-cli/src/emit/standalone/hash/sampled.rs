//! The cheap hash of small tables in the fast layout.

use super::signature::MIX;
use crate::emit::standalone::source::{Source, constant};

pub(super) fn write_for_integer(source: &mut Source, seed: u32, bits: usize) {
    let start = match bits {
        64 => format!("(uint32_t)(key >> 32) * {} + (uint32_t)key", constant(seed | 1)),
        _ => "key".into(),
    };
    write(source, seed, &format!("uint{bits}_t key"), &start, "");
}

pub(super) fn write_for_string(source: &mut Source, seed: u32, positions: &[u8], shortest: usize, ignore_case: bool) {
    let (mut steps, mut depth) = (String::new(), 1);
    for &position in positions {
        // The positions are ascending, so each test of the size goes inside the one before.
        if usize::from(position) >= shortest {
            steps += &format!("{}if (size > {position}) {{\n", "    ".repeat(depth));
            depth += 1;
        }
        let byte = if ignore_case { format!("(key[{position}] | 0x20u)") } else { format!("key[{position}]") };
        steps += &format!("{}hash = hash * @factor({}) + {byte};\n", "    ".repeat(depth), constant(seed | 1));
    }
    steps.extend((1..depth).rev().map(|depth| format!("{}}}\n", "    ".repeat(depth))));
    let steps = if positions.is_empty() { "    (void)key;\n" } else { &steps };
    write(source, seed, "const uint8_t *key, size_t size", "(uint32_t)size", steps);
}

fn write(source: &mut Source, seed: u32, parameters: &str, start: &str, steps: &str) {
    source.code(MIX);
    source.code(format!(
        "static struct @signature @hash({parameters}) {{
    struct @signature signature;
    uint32_t hash = {start};
{steps}    signature.high = signature.low = @mix(hash * @factor({}));
    return signature;
}}
",
        constant(seed | 1)
    ));
}
