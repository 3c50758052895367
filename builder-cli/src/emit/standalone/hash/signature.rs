//! What the hashes have in common.

/// The hash of a key, from which the index derives everything else.
pub(super) const SIGNATURE: &str = "struct @signature {\n    uint32_t high, low;\n};\n";

/// `@mix`, a permutation whose upper bits depend on every input bit, and `@factor`, which wraps large multipliers.
pub(crate) const MIX: &str = "\
/* Hides a constant from gcc, which on a Cortex-M0 would replace one multiplication with a dozen shifts and additions. */
static uint32_t @factor(uint32_t number) {
#if defined(__GNUC__) && !defined(__clang__) && defined(__thumb__) && !defined(__thumb2__)
    __asm__(\"\" : \"+r\"(number));
#endif
    return number;
}

static uint32_t @mix(uint32_t word) {
    return (word ^ word >> 16) * @factor(0x9e3779b1u);
}
";
