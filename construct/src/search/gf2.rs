//! Linear systems over GF(2), and the one whose solutions are a leaf's retrieval vectors.

use super::word::Word;

/// The most keys that the widest word holds.
const MAX_KEYS: usize = u128::BITS as usize;

/// Passes to `emit`, until it returns false, each retrieval vector that gives every key a slot of its own.
///
/// Each key has two slots to choose from. `hits[0]` covers the first slots and holds the keys whose choice 0 each one is;
/// `hits[1]` covers the last slots and does the same for choice 1. So they are the two sides of a bipartite graph, and
/// both cover every slot of a plain one.
///
/// This is the paper's `A H x = d`. `H` is `rows`, cut to `b = retrieval_bits` columns, and the keys' choices are `H x`.
/// `A` has a row for each slot: the keys that hit it with just one choice. `d` is one more than the number of keys whose
/// choice 0 is the slot. Each equation says that a slot gets an odd number of keys, and with as many keys as slots that
/// number is one.
#[inline(always)]
pub fn orient<W: Word>(hits: [&[W]; 2], rows: &[W], retrieval_bits: u32, emit: impl FnMut(W) -> bool) {
    let (mut products, mut d) = ([W::ZERO; MAX_KEYS], [W::ZERO; MAX_KEYS]);
    let (count, second_start) = (rows.len(), rows.len() - hits[1].len());
    for slot in 0..count {
        let first = if slot < hits[0].len() { hits[0][slot] } else { W::ZERO };
        let second = if slot >= second_start { hits[1][slot - second_start] } else { W::ZERO };
        let (mut keys, mut product) = (first ^ second, W::ZERO);
        while keys != W::ZERO {
            product = product ^ rows[keys.trailing_zeros() as usize];
            keys = keys.without_lowest();
        }
        (products[slot], d[slot]) = (product, W::all_if(first.count_ones() & 1 == 0));
    }
    solve(&mut products[..count], &mut d[..count], retrieval_bits, emit);
}

/// Passes each `x` with `parity(rows[i] & x) = rhs[i]` for all `i` to `emit`, in a fixed order, until it returns false.
///
/// An entry of `rhs` has every bit set, or none. Only the lowest `unknowns` bits of a row count. Both slices are used up.
#[inline(always)]
pub fn solve<W: Word>(rows: &mut [W], rhs: &mut [W], unknowns: u32, mut emit: impl FnMut(W) -> bool) {
    let columns = if unknowns == 0 { W::ZERO } else { !(!W::ONE << (unknowns - 1)) };
    let (count, mut free) = (rows.len(), columns);
    let rhs = &mut rhs[..count];

    for at in 0..count {
        let (row, value) = (rows[at] & columns, rhs[at]);
        rows[at] = row;
        if row == W::ZERO && value != W::ZERO {
            return;
        }
        let pivot = lowest(row);
        free = free ^ pivot;
        // An unoptimised build script runs `while` several times faster than `for`.
        let mut below = at + 1;
        while below < count {
            let has_pivot = W::all_if(rows[below] & pivot != W::ZERO);
            rows[below] = rows[below] ^ row & has_pivot;
            rhs[below] = rhs[below] ^ value & has_pivot;
            below += 1;
        }
    }

    let mut choice = W::ZERO;
    loop {
        // Beside its pivot, a row has only free unknowns and the pivots of later rows.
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
            solve(&mut rows, &mut rhs, unknowns, keep(&mut found));
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn solve_uses_the_whole_word() {
        // Neighbouring bits differ.
        let (mut rows, mut found): (Vec<u128>, _) = ((0..127).rev().map(|bit| 3 << bit).collect(), Vec::new());
        solve(&mut rows, &mut [!0; 127], 128, keep(&mut found));
        assert_eq!(found, [u128::MAX / 3, u128::MAX / 3 * 2]);
    }

    #[test]
    fn solve_stops_when_told() {
        let mut calls = 0;
        solve::<u64>(&mut [], &mut [], 64, |_| {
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
                let mut hits = [vec![0; reach], vec![0; reach]];
                for (key, ends) in ends.iter().enumerate() {
                    hits[0][ends[0]] |= 1 << key;
                    hits[1][ends[1]] |= 1 << key;
                }
                let slot = |key: usize, choice: usize| ends[key][choice] + choice * (KEYS - reach);
                let fills = |&x: &u64| (0..KEYS).fold(0, |used, key| used | 1 << slot(key, dot(rows[key], x))) == 63;
                let (expected, mut found): (Vec<u64>, _) = ((0..1 << bits).filter(fills).collect(), Vec::new());
                orient([&hits[0], &hits[1]], &rows, bits, keep(&mut found));
                found.sort_unstable();
                assert_eq!(found, expected);
                solutions += found.len();
            }
            assert!(solutions > 100, "{solutions}");
        }
    }
}
