//! What the hashes have in common.

/// All that an index sees of a key.
pub(super) const SIGNATURE: &str = "struct @signature {\n    uint32_t high, low;\n};\n";

/// A permutation whose upper bits depend on every input bit.
pub(crate) const MIX: &str =
    "static uint32_t @mix(uint32_t word) {\n    return (word ^ word >> 16) * 0x9e3779b1u;\n}\n";
