//! The default hash, which uses only 32-bit operations.
//!
//! Bytes are absorbed by Marvin32, Niels Ferguson's seeded hash, as .NET and SymCrypt use it. Its two closing rounds only
//! permute the state, and a cheaper permutation replaces them here. So two keys share a signature exactly when they share
//! a 64-bit Marvin32 hash, and integer keys never do.

use super::Signature;
use crate::format::bits::mix;
use crate::format::bits::prevent_unrolling;
use crate::key::case::lower_case;

impl Signature {
    /// The default signature of a key of at most 64 bits.
    #[inline(always)]
    pub const fn of_integer(key: u64, seed: u32) -> Self {
        let State(a, b) = State::new(seed);
        State(a.wrapping_add(key as u32), b.wrapping_add((key >> 32) as u32)).finish()
    }

    /// The default signature of a string, as if it were in lower case if `ignore_case` is set.
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    pub fn of_bytes(key: &[u8], seed: u32, ignore_case: bool) -> Self {
        State::new(seed).absorb(key, ignore_case).finish()
    }
}

/// Marvin32's two words.
#[derive(Clone, Copy, Debug)]
struct State(u32, u32);

/// The byte that follows a key, so that its length counts.
const END: u32 = 0x80;

impl State {
    #[inline]
    const fn new(seed: u32) -> Self {
        Self(seed, !seed)
    }

    #[inline]
    const fn add(self, word: u32) -> Self {
        Self(self.0.wrapping_add(word), self.1)
    }

    #[inline(always)]
    const fn round(self) -> Self {
        let Self(a, b) = self;
        let b = b ^ a;
        let a = a.rotate_left(20).wrapping_add(b);
        let b = b.rotate_left(9) ^ a;
        Self(a.rotate_left(27).wrapping_add(b), b.rotate_left(19))
    }

    /// Marvin32, up to its closing rounds.
    #[inline(always)]
    fn absorb(mut self, key: &[u8], ignore_case: bool) -> Self {
        let fold = |word: u32| if ignore_case { lower_case(word) } else { word };
        let mut rest = key;
        while let Some((word, after)) = rest.split_first_chunk() {
            prevent_unrolling();
            self = self.add(fold(u32::from_le_bytes(*word))).round();
            rest = after;
        }
        self.add(fold(last_word(key, rest)))
    }

    #[inline(always)]
    const fn finish(self) -> Signature {
        let first = mix(self.0);
        let second = mix(self.1.wrapping_add(first));
        let high = mix(first.wrapping_add(second));
        // Keys that differ only in their top bits agree in the lowest bits of `second`, which would cost a leaf's system rank.
        Signature { high, low: second ^ high >> 16 }
    }
}

/// The `tail` of `key`, at most three bytes, and then [`END`].
#[inline(always)]
fn last_word(key: &[u8], tail: &[u8]) -> u32 {
    // On a host, an overlapping load is cheaper than a mispredicted branch on the length.
    if cfg!(target_pointer_width = "64")
        && let Some(last) = key.last_chunk()
    {
        return (u32::from_le_bytes(*last) >> 8 | END << 24) >> ((!tail.len() & 3) << 3);
    }
    tail.iter().rfold(END, |word, &byte| {
        prevent_unrolling();
        word << 8 | u32::from(byte)
    })
}

/// [`Signature::of_bytes`], a byte at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hasher {
    state: State,
    shift: u32,
}

impl Hasher {
    #[inline(always)]
    pub(super) const fn new(seed: u32) -> Self {
        Self { state: State::new(seed), shift: 0 }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, byte: u8) {
        self.state = self.state.add(u32::from(byte).wrapping_shl(self.shift));
        self.shift = self.shift.wrapping_add(8) & 31;
        if self.shift == 0 {
            self.state = self.state.round();
        }
    }

    #[inline(always)]
    pub(super) const fn finish(self) -> Signature {
        self.state.add(END.wrapping_shl(self.shift)).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absorbing_is_marvin32() {
        // Known answers from the tests of Marvin32 in the .NET runtime.
        let known: [(&[u8], u64); 6] = [
            (b"", 0x30ed_35c1_00cd_3c7d),
            (b"\xaf", 0x48e7_3fc7_7d75_ddc1),
            (b"\x37\xf4\x95", 0xf0b0_7c78_9b8c_f7e8),
            (b"\x86\x42\xdc\x59", 0x7008_f2e8_7e9c_f556),
            (b"\x09\x32\xe6\x24\x6c\x47", 0x6f04_bf1a_5ea2_4060),
            (b"\xab\x42\x7e\xa8\xd1\x0f\xc7", 0xe118_47e4_f067_8c41),
        ];
        for (key, hash) in known {
            let State(low, high) = State(0x001b_dbcc, 0x004f_b61a).absorb(key, false).round().round();
            assert_eq!(u64::from(high) << 32 | u64::from(low), hash, "{key:?}");
        }
    }
}
