//! The plain alternatives to a routing table.

use std::collections::{BTreeSet, HashMap};

use crate::address::Address;

/// A prefix, as its first address and its length, and its value.
pub type Route<A> = ((A, u8), u32);

/// The length of the longest prefix, and its value.
pub type Answer = Option<(u8, u32)>;

/// The matcher that all others are compared with: a hash map, tried at every length from the longest.
pub struct Reference<A> {
    routes: HashMap<(A, u8), u32>,
    lengths: BTreeSet<u8>,
}

impl<A: Address> Reference<A> {
    pub fn new(routes: &[Route<A>]) -> Self {
        Self {
            routes: routes.iter().copied().collect(),
            lengths: routes.iter().map(|&((_, length), _)| length).collect(),
        }
    }

    pub fn get(&self, address: A) -> Answer {
        let at = |&length: &u8| Some((length, *self.routes.get(&(address.block(length)[0], length))?));
        self.lengths.iter().rev().find_map(at)
    }
}

/// The runs of addresses that have the same `T`, in two arrays for a binary search.
pub struct SortedRanges<A, T> {
    starts: Vec<A>,
    answers: Vec<T>,
}

impl<A: Address, T: Copy + PartialEq> SortedRanges<A, T> {
    pub fn new(routes: &[Route<A>], answer: impl Fn(A) -> T) -> Self {
        let borders = routes.iter().flat_map(|&((first, length), _)| [first, first.block(length)[1].next()]);
        let mut borders: Vec<A> = borders.chain([A::default()]).collect();
        borders.sort_unstable();
        let mut runs: Vec<_> = borders.into_iter().map(|start| (start, answer(start))).collect();
        runs.dedup_by_key(|&mut (_, answer)| answer);
        let (starts, answers) = runs.into_iter().unzip();
        Self { starts, answers }
    }

    pub fn get(&self, address: A) -> T {
        self.answers[self.starts.partition_point(|&start| start <= address) - 1]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.answers[..])
    }
}
