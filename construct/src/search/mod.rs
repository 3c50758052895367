//! The inner loops of a build: the records that solve a leaf, and the seeds that split a node.
//!
//! Each is written once, and compiled both for any CPU and for AVX2. The two give the same results in the same order.

#[cfg(target_arch = "x86_64")]
mod avx2;
pub mod gf2;
mod leaf;
mod portable;
pub mod pseudoforest;
pub mod word;

pub(crate) use leaf::{LeafSearch, LeafShape, Solution};
use morphishash::raw::Signature;

/// The instructions that a search uses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cpu {
    /// Set only by [`Cpu::detect`], which the `unsafe` calls rely on.
    avx2: bool,
}

#[cfg_attr(target_arch = "x86_64", expect(unsafe_code, reason = "run-time dispatch to AVX2"))]
impl Cpu {
    #[cfg(test)]
    pub(crate) const PORTABLE: Self = Self { avx2: false };

    #[inline]
    pub(crate) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self { avx2: avx2::is_available() };
        #[cfg(not(target_arch = "x86_64"))]
        return Self { avx2: false };
    }

    /// Appends to `found` the records that map `keys` one-to-one onto the leaf's slots under this salt.
    #[inline]
    pub(crate) fn solve_leaf(
        self,
        search: &mut LeafSearch,
        keys: &[Signature],
        shape: LeafShape,
        salt: u32,
        found: &mut Vec<Solution>,
    ) {
        if self.avx2 {
            // SAFETY: `detect` found every feature that the function is compiled for.
            #[cfg(target_arch = "x86_64")]
            return unsafe { avx2::solve_leaf(search, keys, shape, salt, found) };
        }
        portable::solve_leaf(search, keys, shape, salt, found);
    }

    /// How many of the keys, given as their high and low words, have a split hash below `bound` under this seed.
    #[inline]
    pub(crate) fn count_below(self, highs: &[u32], lows: &[u32], seed: u32, bound: u32) -> u32 {
        if self.avx2 {
            // SAFETY: `detect` found every feature that the function is compiled for.
            #[cfg(target_arch = "x86_64")]
            return unsafe { avx2::count_below(highs, lows, seed, bound) };
        }
        portable::count_below(highs, lows, seed, bound)
    }
}
