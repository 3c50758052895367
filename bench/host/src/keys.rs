//! Random keys, from a fixed seed.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use fastrand::Rng;
use ptr_hash::hash::{FastIntHash, KeyHasher, Xxh3};
use sux::utils::ToSig;

/// A key that every contender takes.
pub trait Key<'a>:
    morphishash::Key<Ref<'a> = Self>
    + phf_shared::PhfHash
    + Copy
    + Debug
    + Display
    + Eq
    + Hash
    + Send
    + Sync
    + ToSig<[u64; 1]>
    + 'a
{
    /// As `morphis build --key-type` has it.
    const TYPE_NAME: &'static str;
    /// PtrHash's default for integers, and its best portable hash for strings.
    type PtrHasher: KeyHasher<Self>;

    /// The 64 bits that lexindex builds its function over.
    fn lexindex_hash(self) -> u64;
}

impl Key<'_> for u64 {
    const TYPE_NAME: &'static str = "u64";
    type PtrHasher = FastIntHash;

    fn lexindex_hash(self) -> u64 {
        self
    }
}

impl<'a> Key<'a> for &'a str {
    const TYPE_NAME: &'static str = "str";
    type PtrHasher = Xxh3;

    fn lexindex_hash(self) -> u64 {
        lexindex::hash_key_bytes(self.as_bytes())
    }
}

pub fn integers(count: usize) -> Vec<u64> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|_| rng.u64(..)).collect()
}

/// Lines of 10 to 49 printable characters.
pub fn lines(count: usize) -> String {
    const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let (mut rng, mut text, mut random) = (Rng::with_seed(1), Vec::with_capacity(count * 31), [0; 49]);
    for _ in 0..count {
        let line = &mut random[..rng.usize(10..=49)];
        rng.fill(line);
        text.extend(line.iter().map(|byte| ALPHABET[usize::from(byte % 64)]));
        text.push(b'\n');
    }
    String::from_utf8(text).expect("the alphabet is ASCII")
}
