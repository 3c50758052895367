//! The hash for 64-bit CPUs: for strings, the Nano variant of rapidhash V3, by Nicolas De Carli (MIT licence).
//!
//! With fixed secrets, a word that equals a secret makes a product zero, and so some keys would collide under every seed.
//! The table's seed therefore goes into the secrets, which rapidhash takes as a parameter. Its own seed is 0.

use core::hint::{black_box, select_unpredictable};

use super::Signature;
use crate::key::case::lower_case;

/// The first three of rapidhash's default secrets.
const SECRETS: [u64; 3] = [0x2d35_8dcc_aa6c_78a5, 0x8bb8_4b93_962e_acc9, 0x4b33_a62e_d433_d4a3];
/// Its last secret, which meets no word of the key.
const CLOSING_SECRET: u64 = 0xaaaa_aaaa_aaaa_aaaa;
/// The bytes that one product takes in.
const PAIR: usize = 16;
/// The bytes that one round takes in: a pair for each of three lanes.
const BLOCK: usize = 3 * PAIR;

/// The low and the high half of a product.
#[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
#[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
const fn multiply(a: u64, b: u64) -> (u64, u64) {
    let product = (a as u128).wrapping_mul(b as u128);
    (product as u64, (product >> 64) as u64)
}

#[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
#[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
const fn fold(a: u64, b: u64) -> u64 {
    let (low, high) = multiply(a, b);
    low ^ high
}

#[derive(Clone, Copy, Debug)]
struct State {
    secrets: [u64; 3],
    lanes: [u64; 3],
    ignore_case: bool,
}

impl State {
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn new(seed: u32, ignore_case: bool) -> Self {
        let [first, second, third] = SECRETS;
        let seed = u64::from(seed);
        let secrets = [first ^ seed, second ^ seed, third ^ seed];
        Self { secrets, lanes: [fold(third ^ seed, second ^ seed); 3], ignore_case }
    }

    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn half_word(&self, bytes: [u8; 4]) -> u64 {
        if self.ignore_case { lower_case(u32::from_le_bytes(bytes)) } else { u32::from_le_bytes(bytes) }.into()
    }

    /// The eight bytes from `at` on, or 0 if there are fewer.
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn word(&self, bytes: &[u8], at: usize) -> u64 {
        let word = bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |word| u64::from_le_bytes(*word));
        let lower = |half: u64| u64::from(lower_case(half as u32));
        if self.ignore_case { lower(word >> 32) << 32 | lower(word) } else { word }
    }

    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn absorb(&mut self, block: &[u8; BLOCK]) {
        let ([a, b, c], [first, second, third]) = (self.lanes, self.secrets);
        let word = |at| self.word(block, at);
        self.lanes = [
            fold(word(0) ^ first, word(8) ^ a),
            fold(word(16) ^ second, word(24) ^ b),
            fold(word(32) ^ third, word(40) ^ c),
        ];
    }

    /// Hashes a key of fewer than 8 bytes.
    #[inline(always)]
    fn short(&self, key: &[u8]) -> Signature {
        let ([lane, ..], length) = (self.lanes, key.len() as u64);
        if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
            return self.close(self.half_word(*first), self.half_word(*last) ^ lane ^ length, length);
        }
        let byte = |byte: Option<&u8>| byte.map_or(0, |&byte| self.half_word([byte, 0, 0, 0]));
        self.close(byte(key.first()) << 45 | byte(key.last()), byte(key.get(key.len() >> 1)) ^ lane, length)
    }

    /// Hashes a key of 8 bytes to one block. It computes every case and selects one, because on keys of mixed lengths that
    /// takes less time than a mispredicted branch.
    #[inline(always)]
    fn medium(&self, key: &[u8], last: usize) -> Signature {
        let ([lane, ..], [.., secret], length) = (self.lanes, self.secrets, key.len() as u64);
        let word = |at: usize| self.word(key, at.min(last));
        let once = fold(word(0) ^ secret, word(8) ^ lane);
        let twice = fold(word(16) ^ secret, word(24) ^ once);
        let is_long = key.len() > PAIR;
        let lane =
            select_unpredictable(is_long, select_unpredictable(key.len() > 2 * PAIR, twice, once), lane ^ length);
        let before_last = word(last.saturating_sub(8)) ^ select_unpredictable(is_long, length, 0);
        self.close(before_last, word(last) ^ lane, length)
    }

    /// Hashes the 1 to 48 bytes that follow the blocks. `end` is the key's last pair, which may begin before them.
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn after_blocks(&self, rest: &[u8], end: &[u8]) -> Signature {
        let ([a, b, c], [.., secret], length) = (self.lanes, self.secrets, rest.len() as u64);
        let mut lane = a ^ b ^ c;
        if rest.len() > PAIR {
            lane = fold(self.word(rest, 0) ^ secret, self.word(rest, 8) ^ lane);
        }
        if rest.len() > 2 * PAIR {
            lane = fold(self.word(rest, 16) ^ secret, self.word(rest, 24) ^ lane);
        }
        self.close(self.word(end, 0) ^ length, self.word(end, 8) ^ lane, length)
    }

    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn close(&self, a: u64, b: u64, length: u64) -> Signature {
        let [_, secret, _] = self.secrets;
        let (low, high) = multiply(a ^ secret, b);
        halves(fold(low ^ CLOSING_SECRET, high ^ secret ^ length))
    }
}

#[inline]
const fn halves(hash: u64) -> Signature {
    Signature { high: (hash >> 32) as u32, low: hash as u32 }
}

/// The signature of a key in the integer form: two folded products, as in the quality variant of foldhash.
///
/// One product is not enough. It leaves evenly spaced keys evenly spaced, and many seeds then fail.
#[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
#[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
pub(super) fn of_integer(key: u64, seed: u32) -> Signature {
    let [multiplier, ..] = State::new(seed, false).lanes;
    halves(fold(fold(key ^ multiplier, multiplier), multiplier))
}

/// The signature of a string, as if it were in lower case if `ignore_case` is set.
#[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
#[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
pub(super) fn of_bytes(key: &[u8], seed: u32, ignore_case: bool) -> Signature {
    match key.len().checked_sub(8) {
        None => State::new(seed, ignore_case).short(key),
        Some(last) if key.len() <= BLOCK => State::new(seed, ignore_case).medium(key, last),
        Some(_) => of_blocks(key, seed, ignore_case),
    }
}

/// The signature of a string of more than one block. It is not inlined, which leaves the registers to the shorter cases.
#[inline(never)]
fn of_blocks(key: &[u8], seed: u32, ignore_case: bool) -> Signature {
    let (mut state, mut rest) = (State::new(seed, ignore_case), key);
    while let Some((block, after @ [_, ..])) = rest.split_first_chunk() {
        state.absorb(block);
        // Otherwise the compiler finds the rest by dividing, which on a small core links a routine of 400 bytes.
        rest = if cfg!(target_pointer_width = "64") { after } else { black_box(after) };
    }
    state.after_blocks(rest, key.last_chunk::<PAIR>().map_or(&[], |end| end))
}

/// [`of_bytes`], a byte at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hasher {
    seed: u32,
    /// The state after the blocks so far, if there has been one.
    state: Option<State>,
    /// The last pair of the previous block, and then the current block.
    buffer: [u8; PAIR + BLOCK],
    /// The bytes of the current block.
    length: usize,
}

impl Hasher {
    #[inline(always)]
    pub(super) const fn new(seed: u32) -> Self {
        Self { seed, state: None, buffer: [0; PAIR + BLOCK], length: 0 }
    }

    #[inline]
    pub(super) fn push(&mut self, byte: u8) {
        if let (BLOCK, Some(block)) = (self.length, self.buffer.last_chunk()) {
            self.state.get_or_insert_with(|| State::new(self.seed, false)).absorb(block);
            self.buffer.copy_within(BLOCK.., 0);
            self.length = 0;
        }
        if let Some(next) = self.buffer.get_mut(self.length.wrapping_add(PAIR)) {
            *next = byte;
        }
        self.length = self.length.wrapping_add(1);
    }

    #[inline]
    pub(super) fn finish(&self) -> Signature {
        let rest = self.buffer.get(PAIR..self.length.wrapping_add(PAIR)).unwrap_or_default();
        match &self.state {
            None => of_bytes(rest, self.seed, false),
            Some(state) => state.after_blocks(rest, self.buffer.get(self.length..).unwrap_or_default()),
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use rapidhash::v3::{RapidSecrets, rapidhash_v3_nano_inline};

    use super::*;

    #[test]
    fn this_is_rapidhash() {
        let bytes: Vec<u8> = (0..=255_u8).map(|at| at.wrapping_mul(37) ^ 0x5a).collect();
        for seed in [0, 0x1234_5678] {
            let mut secrets = RapidSecrets::seed_cpp(0);
            if seed != 0 {
                secrets.secrets = secrets.secrets.map(|secret| secret ^ u64::from(seed));
                secrets.seed = fold(secrets.secrets[2], secrets.secrets[1]);
            }
            for key in (0..bytes.len()).map(|length| &bytes[..length]) {
                let Signature { high, low } = of_bytes(key, seed, false);
                let expected = rapidhash_v3_nano_inline::<true, false>(key, &secrets);
                assert_eq!(u64::from(high) << 32 | u64::from(low), expected, "{} bytes", key.len());
            }
        }
    }
}
