//! Folds ASCII letter case, for the tables that ignore it.

/// The bit in which an ASCII letter's two cases differ.
pub(crate) const CASE_BIT: u8 = b'a' ^ b'A';

/// The byte in lower case if `ignore_case` is set, and otherwise unchanged.
#[inline(always)]
pub(crate) fn fold_case(byte: u8, ignore_case: bool) -> u8 {
    if ignore_case { byte.to_ascii_lowercase() } else { byte }
}

/// Turns each of four bytes from `A` to `Z` to lower case.
#[inline(always)]
pub(crate) const fn lower_case(word: u32) -> u32 {
    const EACH: u32 = 0x0101_0101;
    // A sum carries into a byte's top bit when its lower seven bits reach the letter.
    let seven_bits = word & (0x7f * EACH);
    let from_a = seven_bits.wrapping_add(const { (0x80 - b'A' as u32) * EACH });
    let past_z = seven_bits.wrapping_add(const { (0x7f - b'Z' as u32) * EACH });
    word | (from_a & !past_z & !word & (0x80 * EACH)) >> 2
}

#[cfg(test)]
mod tests {
    use super::lower_case;

    #[test]
    fn folding_changes_only_ascii_capitals() {
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let bytes: [u8; 4] = [a, b, b, a];
            assert_eq!(lower_case(u32::from_le_bytes(bytes)).to_le_bytes(), bytes.map(|c| c.to_ascii_lowercase()));
        }
    }
}
