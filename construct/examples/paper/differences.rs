//! The appendix's second application: the differences mod p of n keys' values, in (n - 1) log2(p) bits and a seed.

use crate::hash::{hash, hash_below, keys};

/// Returns `f(a) - f(b)` for any two of its keys without storing the keys or `f`.
pub(crate) struct Differences {
    prime: usize,
    unknowns: usize,
    pub(crate) seed: u64,
    /// The vector `x` as the digits of one number in base `prime`, its lowest byte first.
    pub(crate) packed: Vec<u8>,
}

impl Differences {
    /// Takes distinct keys, each with a value below `prime`.
    pub(crate) fn new(entries: &[(u64, usize)], prime: u16) -> Self {
        // Adding a constant to every value changes no difference, which saves one unknown.
        let (prime, unknowns) = (usize::from(prime), entries.len().saturating_sub(1));
        let attempt = |seed: u64| {
            let equation = |pair: &[(u64, usize)]| {
                let row = (0..unknowns).map(|column| coefficient([pair[0].0, pair[1].0], seed, column, prime));
                row.chain([(pair[0].1 + prime - pair[1].1) % prime]).collect()
            };
            let x = solve(entries.windows(2).map(equation).collect(), prime)?;
            Some(Self { prime, unknowns, seed, packed: pack(&x, prime) })
        };
        (0..).find_map(attempt).expect("the seeds never end")
    }

    pub(crate) fn difference(&self, a: u64, b: u64) -> usize {
        let mut number = self.packed.clone();
        (0..self.unknowns).fold(0, |sum, column| {
            (sum + divide(&mut number, self.prime) * coefficient([a, b], self.seed, column, self.prime)) % self.prime
        })
    }
}

/// One column of the difference of two keys' rows of `H`.
fn coefficient(keys: [u64; 2], seed: u64, column: usize, prime: usize) -> usize {
    let [a, b] = keys.map(|key| hash_below(hash(key, seed), column as u64, prime));
    (a + prime - b) % prime
}

/// Gauss-Jordan elimination on a square system whose rows end in their right-hand side. `None` if it is singular.
fn solve(mut rows: Vec<Vec<usize>>, prime: usize) -> Option<Vec<usize>> {
    let count = rows.len();
    for column in 0..count {
        let found = (column..count).find(|&row| rows[row][column] != 0)?;
        rows.swap(column, found);
        let inverse = (1..prime).find(|inverse| inverse * rows[column][column] % prime == 1)?;
        let pivot: Vec<usize> = rows[column].iter().map(|entry| entry * inverse % prime).collect();
        for row in &mut rows {
            let factor = prime - row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry = (*entry + factor * pivot) % prime);
        }
        rows[column] = pivot;
    }
    Some(rows.iter().map(|row| row[count]).collect())
}

/// The number with these digits, of which the first is the lowest.
fn pack(digits: &[usize], base: usize) -> Vec<u8> {
    let mut number: Vec<u8> = Vec::new();
    for &digit in digits.iter().rev() {
        let mut carry = digit;
        for byte in &mut number {
            carry += usize::from(*byte) * base;
            (*byte, carry) = (carry as u8, carry >> 8);
        }
        while carry != 0 {
            number.push(carry as u8);
            carry >>= 8;
        }
    }
    number
}

/// Divides a number in place, and returns the remainder.
fn divide(number: &mut [u8], divisor: usize) -> usize {
    number.iter_mut().rev().fold(0, |remainder, byte| {
        let part = remainder << 8 | usize::from(*byte);
        *byte = (part / divisor) as u8;
        part % divisor
    })
}

/// Stores random values for random keys, and checks every difference.
pub(crate) fn demonstrate(stream: u64, count: usize, prime: u16) -> Differences {
    let modulus = usize::from(prime);
    let entries: Vec<_> = keys(stream, count).into_iter().map(|key| (key, hash_below(!key, 0, modulus))).collect();
    let differences = Differences::new(&entries, prime);
    for &(a, value_a) in &entries {
        for &(b, value_b) in &entries {
            assert_eq!((value_b + differences.difference(a, b)) % modulus, value_a);
        }
    }
    differences
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_take_one_value_less_than_the_values() {
        for (count, prime) in [(1, 5), (2, 3), (17, 2), (20, 7), (12, 251), (12, 65_521)] {
            let bound = (count - 1) as f64 * f64::from(prime).log2();
            assert!(demonstrate(count as u64, count, prime).packed.len() <= (bound / 8.0).ceil() as usize);
        }
    }
}
