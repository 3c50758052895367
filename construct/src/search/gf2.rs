//! Linear systems over GF(2), and the one whose solutions are a leaf's retrieval vectors.

use super::word::Word;

/// The number of keys that the widest word can hold.
const MAX_KEYS: usize = u128::BITS as usize;

/// Passes to `emit`, until it returns false, each retrieval vector that gives every key a slot of its own.
///
/// `keys` gives each key's row and its two slots, for choice 0 and for choice 1. There are as many slots as keys.
///
/// This is the paper's `A H x = d`. `H` is the rows, cut to `b = retrieval_bits` columns, and the keys' choices are `H x`.
/// `A` has a row for each slot: the keys that hit it with just one choice. `d` is one more than the number of keys whose
/// choice 0 is the slot. Each equation says that a slot gets an odd number of keys, and with as many keys as slots that
/// number is one.
#[inline(always)]
pub fn orient<W: Word>(
    keys: impl Iterator<Item = (W, [usize; 2])>,
    retrieval_bits: u32,
    eliminate: impl Fn(&mut [W], &mut [W]),
    emit: impl FnMut(W) -> bool,
) {
    let (mut products, mut d, mut count) = ([W::ZERO; MAX_KEYS], [!W::ZERO; MAX_KEYS], 0);
    for (row, [first, second]) in keys {
        products[first] = products[first] ^ row;
        products[second] = products[second] ^ row;
        d[first] = !d[first];
        count += 1;
    }
    solve(&mut products[..count], &mut d[..count], retrieval_bits, eliminate, emit);
}

/// Gaussian elimination: takes each equation in turn, and adds it to the later ones that have its lowest unknown, its *pivot*.
#[inline(always)]
pub fn triangulate<W: Word>(rows: &mut [W], rhs: &mut [W]) {
    let count = rows.len();
    let rhs = &mut rhs[..count];
    for at in 0..count {
        let (row, value) = (rows[at], rhs[at]);
        let pivot = lowest(row);
        // An unoptimised build script runs `while` several times faster than `for`.
        let mut below = at + 1;
        while below < count {
            let has_pivot = W::all_if(rows[below] & pivot != W::ZERO);
            rows[below] = rows[below] ^ row & has_pivot;
            rhs[below] = rhs[below] ^ value & has_pivot;
            below += 1;
        }
    }
}

/// Passes each `x` with `parity(rows[i] & x) = rhs[i]` for all `i` to `emit`, in a fixed order, until it returns false.
///
/// An entry of `rhs` has every bit set, or none. Only the lowest `unknowns` bits of a row count. Both slices are
/// overwritten. `eliminate` does what [`triangulate`] does.
#[inline(always)]
pub fn solve<W: Word>(
    rows: &mut [W],
    rhs: &mut [W],
    unknowns: u32,
    eliminate: impl Fn(&mut [W], &mut [W]),
    mut emit: impl FnMut(W) -> bool,
) {
    let columns = if unknowns == 0 { W::ZERO } else { !(!W::ONE << (unknowns - 1)) };
    let count = rows.len();
    let rhs = &mut rhs[..count];
    rows.iter_mut().for_each(|row| *row = *row & columns);
    eliminate(rows, rhs);

    let (mut free, mut contradictions) = (columns, W::ZERO);
    for (&row, &value) in rows.iter().zip(&*rhs) {
        free = free ^ lowest(row);
        contradictions = contradictions | W::all_if(row == W::ZERO) & value;
    }
    if contradictions != W::ZERO {
        return;
    }

    let mut choice = W::ZERO;
    loop {
        // Apart from its pivot, a row has only free unknowns and the pivots of later rows.
        let (mut x, mut at) = (choice, count);
        while at > 0 {
            at -= 1;
            x = x | lowest(rows[at]) & (W::all_if((rows[at] & x).count_ones() & 1 == 1) ^ rhs[at]);
        }
        // The next subset of the free unknowns.
        choice = choice.wrapping_sub(free) & free;
        if !emit(x) || choice == W::ZERO {
            return;
        }
    }
}

#[inline(always)]
fn lowest<W: Word>(set: W) -> W {
    set ^ set.without_lowest()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Marsaglia's xorshift, made non-linear over GF(2) by a multiplication.
    fn random(state: &mut u64) -> u64 {
        *state ^= *state << 13;
        *state ^= *state >> 7;
        *state ^= *state << 17;
        state.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
    }

    fn dot(row: u64, x: u64) -> usize {
        (row & x).count_ones() as usize & 1
    }

    fn keep<W>(found: &mut Vec<W>) -> impl FnMut(W) -> bool {
        |x| {
            found.push(x);
            true
        }
    }

    #[test]
    fn solve_agrees_with_trying_every_vector() {
        let state = &mut 1;
        for round in 0..2_000 {
            let (count, unknowns) = (round % 9, round % 8);
            let mut rows: Vec<u64> = (0..count).map(|_| random(state)).collect();
            let mut rhs: Vec<u64> = (0..count).map(|_| Word::all_if(random(state) & 1 == 1)).collect();
            let solves = |&x: &u64| rows.iter().zip(&rhs).all(|(&row, &value)| dot(row, x) == value as usize & 1);
            let (expected, mut found): (Vec<u64>, _) = ((0..1 << unknowns).filter(solves).collect(), Vec::new());
            solve(&mut rows, &mut rhs, unknowns, triangulate, keep(&mut found));
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn solve_uses_the_whole_word() {
        // Neighbouring bits differ.
        let (mut rows, mut found): (Vec<u128>, _) = ((0..127).rev().map(|bit| 3 << bit).collect(), Vec::new());
        solve(&mut rows, &mut [!0; 127], 128, triangulate, keep(&mut found));
        assert_eq!(found, [u128::MAX / 3, u128::MAX / 3 * 2]);
    }

    #[test]
    fn solve_stops_when_told() {
        let mut calls = 0;
        solve::<u64>(&mut [], &mut [], 64, triangulate, |_| {
            calls += 1;
            calls < 3
        });
        assert_eq!(calls, 3);
    }

    #[test]
    fn orient_finds_exactly_the_vectors_that_give_a_bijection() {
        const KEYS: usize = 6;
        let state = &mut 2;
        for reach in [KEYS / 2, KEYS] {
            let mut solutions = 0;
            for bits in (0..=7).cycle().take(1_000) {
                let ends: [[usize; 2]; KEYS] = [(); KEYS].map(|()| [(); 2].map(|()| random(state) as usize % reach));
                let rows = [(); KEYS].map(|()| random(state));
                let slot = |key: usize, choice: usize| ends[key][choice] + choice * (KEYS - reach);
                let fills = |&x: &u64| (0..KEYS).fold(0, |used, key| used | 1 << slot(key, dot(rows[key], x))) == 63;
                let (expected, mut found): (Vec<u64>, _) = ((0..1 << bits).filter(fills).collect(), Vec::new());
                orient(
                    (0..KEYS).map(|key| (rows[key], [slot(key, 0), slot(key, 1)])),
                    bits,
                    triangulate,
                    keep(&mut found),
                );
                found.sort_unstable();
                assert_eq!(found, expected);
                solutions += found.len();
            }
            assert!(solutions > 100, "{solutions}");
        }
    }
}
