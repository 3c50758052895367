//! Tests whether each key can have a slot of its own, given that it hits one or two.
//!
//! With as many keys as slots, that is so exactly when the graph of slots and keys is a *pseudoforest*: each component
//! has one cycle.

use super::word::Word;

/// A test in progress. The slots are divided into two parts, and each slot is given as the set of the keys that hit it.
///
/// A key that is alone on a slot must take it, which may leave another key alone. The graph fails once a slot runs out of
/// keys without having been taken. When no key is alone, only cycles are left. Taking the parts in turn lets each see
/// what the other has just placed, and taking a step at a time lets the search interleave many tests.
#[derive(Clone, Copy, Default)]
pub(crate) struct Peeling<W> {
    /// The keys that have a slot.
    pub(crate) placed: W,
    /// The number of slots that are taken, in the next part and in the other one.
    taken: [u32; 2],
    /// Whether the last step placed no key.
    settled: bool,
}

/// What is known after a step. It is two flags so that acting on it needs no branch.
pub(crate) struct Verdict {
    pub(crate) possible: bool,
    pub(crate) certain: bool,
}

impl<W: Word> Peeling<W> {
    /// Starts from the keys that are alone on a slot of each part, of which none is in both.
    #[inline(always)]
    pub(crate) fn new(alone: [W; 2]) -> Self {
        Self { placed: alone[0] | alone[1], taken: [alone[0].count_ones(), alone[1].count_ones()], settled: false }
    }

    /// Takes the [`survey`] of the next part: the first, then the second, and so on.
    #[inline(always)]
    pub(crate) fn step(&mut self, (alone, empty): (W, u32)) -> Verdict {
        let (possible, settled) = (empty == self.taken[0], alone == W::ZERO);
        let verdict = Verdict { possible, certain: settled & self.settled };
        *self = Self { placed: self.placed | alone, taken: [self.taken[1], empty + alone.count_ones()], settled };
        verdict
    }
}

/// Whether the slots of both slices, with as many keys as slots, form a pseudoforest. The slots may be split in any way.
pub fn is_pseudoforest<W: Word>(hits: [&[W]; 2]) -> bool {
    let (mut peeling, mut part) = (Peeling::new([W::ZERO; 2]), 0);
    loop {
        let verdict = peeling.step(survey(hits[part], peeling.placed));
        if verdict.certain || !verdict.possible {
            return verdict.possible;
        }
        part ^= 1;
    }
}

/// Returns the keys that are alone on a slot, and the number of slots with no key. It ignores the `placed` keys.
#[inline(always)]
pub fn survey<W: Word>(slots: &[W], placed: W) -> (W, u32) {
    let (mut alone, mut empty, left) = (W::ZERO, 0, !placed);
    // An unoptimised build script runs `while` several times faster than `for`.
    let mut slot = 0;
    while slot < slots.len() {
        let keys = slots[slot] & left;
        empty += (keys == W::ZERO) as u64;
        alone = alone | keys & W::all_if(keys.without_lowest() == W::ZERO);
        slot += 1;
    }
    (alone, empty as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_graph_of_four_keys_agrees_with_trying_each_orientation() {
        let mut forests = 0;
        for graph in 0..1_usize << 16 {
            let end = |key: usize, which: usize| graph >> (4 * key + 2 * which) & 3;
            let expected = (0..16).any(|y| (0..4).fold(0, |used, key| used | 1 << end(key, y >> key & 1)) == 15);
            let mut hits = [0_u64; 4];
            for key in 0..4 {
                hits[end(key, 0)] |= 1 << key;
                hits[end(key, 1)] |= 1 << key;
            }
            for split in 0..=4 {
                assert_eq!(is_pseudoforest(hits.split_at(split).into()), expected, "{hits:?} split at {split}");
            }
            forests += u32::from(expected);
        }
        assert!(forests > 10_000 && forests < 50_000, "{forests}");
    }

    #[test]
    fn a_long_path_needs_a_cycle_of_its_own() {
        // Keys 0 to 124 make a path over slots 0 to 125, and keys 125 and 126 a cycle over the last two slots.
        let graph = |last_key: [usize; 2]| {
            let mut hits = [0_u128; 128];
            let path = (0..125).map(|key| [key, key + 1]);
            for (key, ends) in path.chain([[126, 127], [126, 127], last_key]).enumerate() {
                hits[ends[0]] |= 1 << key;
                hits[ends[1]] |= 1 << key;
            }
            is_pseudoforest(hits.split_at(64).into())
        };
        assert!(graph([60, 70]));
        assert!(graph([0, 127]));
        assert!(!graph([126, 127]));
    }

    #[test]
    fn only_single_keys_are_alone() {
        assert_eq!(survey(&[0b0110, 0, 0b1000, 1 << 63, 0b0011], 0), (1_u64 << 63 | 0b1000, 1));
    }
}
