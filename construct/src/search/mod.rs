//! The inner loops of a build: the records that solve a leaf, and the seeds that split a node.
//!
//! `leaf.rs` drives the leaf search. Its hottest steps, the *kernels*, are written three times: in `portable.rs`,
//! `avx2.rs` and `avx512.rs`. A change to one needs the same change in the others, because all three must give the same
//! results in the same order. The split search has one loop, which is compiled both with and without AVX2.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(has_avx512)]
#[clippy::msrv = "1.89"]
mod avx512;
pub mod gf2;
mod kernels;
mod leaf;
mod portable;
pub mod pseudoforest;
mod record;
pub mod word;

pub(crate) use leaf::LeafSearch;
use morphishash::raw::Signature;
pub(crate) use record::{LeafShape, Solution};

/// The instruction sets that a search may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cpu {
    /// Set only by [`Cpu::detect`], which the `unsafe` calls rely on.
    avx2: bool,
    /// Also set only by [`Cpu::detect`], and only if `avx2` is.
    avx512: bool,
}

#[cfg_attr(target_arch = "x86_64", expect(unsafe_code, reason = "run-time dispatch to SIMD"))]
impl Cpu {
    #[inline]
    pub(crate) fn detect() -> Self {
        let cpu = Self { avx2: false, avx512: false };
        #[cfg(target_arch = "x86_64")]
        let cpu = Self { avx2: avx2::is_available(), ..cpu };
        #[cfg(has_avx512)]
        let cpu = Self { avx512: cpu.avx2 && avx512::is_available(), ..cpu };
        cpu
    }

    /// This machine without AVX2, and without AVX-512.
    #[cfg(test)]
    pub(crate) fn lesser() -> [Self; 2] {
        [Self { avx2: false, avx512: false }, Self { avx512: false, ..Self::detect() }]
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
        if self.avx512 {
            #[cfg(has_avx512)]
            if let Ok(keys) = keys.try_into() {
                // SAFETY: `detect` found every feature that the function is compiled for.
                return unsafe { avx512::solve_leaf(search, keys, shape, salt, found) };
            }
        }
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
