//! Checks the worked example of `docs/algorithm.md` with the builder's code.

use morphishash_construct::search::{gf2, pseudoforest};

/// For the keys p to u: the slot on each side, and the row of `H`.
const KEYS: [([usize; 2], u64); 6] =
    [([0, 3], 0b1010), ([0, 3], 0b0110), ([1, 4], 0b1101), ([1, 4], 0b1011), ([2, 4], 0b0111), ([2, 5], 0b1001)];

#[test]
fn four_bits_place_six_keys() {
    let mut hits = [0_u64; 6];
    for (key, (slots, _)) in KEYS.iter().enumerate() {
        slots.iter().for_each(|&slot| hits[slot] |= 1 << key);
    }
    assert!(pseudoforest::is_pseudoforest(hits.split_at(3).into()));

    let mut vectors = Vec::new();
    gf2::orient(KEYS.into_iter().map(|(slots, row)| (row, slots)), 4, gf2::triangulate, |x| {
        vectors.push(x);
        true
    });
    assert_eq!(vectors, [0b0101]);
    assert_eq!(KEYS.map(|(slots, row)| slots[(row & vectors[0]).count_ones() as usize & 1]), [0, 3, 1, 4, 2, 5]);
}
