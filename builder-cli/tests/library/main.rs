//! Builds tables through the library and reads them through the reader's public types.

mod checks;
mod compression;
mod conveniences;
mod damage;
mod fast;
mod hard_inputs;
mod keys;
mod messages;
mod model;
mod options;
mod ranges;
mod routes;
mod sorted;
mod symbols;
mod values;

use morphishash::raw::EveryLayout;
use morphishash::{Function, Key};
use morphishash_builder::{Blob, Builder, Effort, Layout};

/// A builder for each layout and hash.
fn layouts() -> Vec<Builder> {
    let fast = Builder::new().layout(Layout::Fast);
    [&leaf_layouts()[..], &[fast.clone(), fast.wide_hash(true), Builder::new().wide_hash(true)]].concat()
}

/// A builder for each layout that routes and symbols can have.
fn leaf_layouts() -> [Builder; 2] {
    [Builder::new(), Builder::new().layout(Layout::Rs).effort(Effort::Fast)]
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.next() % bound
    }
}

/// Asserts that a function maps these keys one-to-one onto `0..len`.
#[track_caller]
fn assert_bijection<'k, K: Key>(blob: &Blob, keys: impl IntoIterator<Item = K::Ref<'k>>) {
    let function = Function::<K, EveryLayout>::open(blob.as_bytes()).unwrap();
    let mut indices: Vec<usize> = keys.into_iter().map(|key| function.index_of_member(key)).collect();
    indices.sort_unstable();
    assert!(indices.into_iter().eq(0..function.len()), "{function:?}");
}
