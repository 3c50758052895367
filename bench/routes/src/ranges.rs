//! The plain alternatives to a routing table.

use std::collections::HashMap;

use crate::{Answer, Route};

/// The matcher that all others are held to: a hash map, tried at every length from the longest.
pub struct Reference(HashMap<(u32, u8), u32>);

impl Reference {
    pub fn new(routes: &[Route]) -> Self {
        Self(routes.iter().map(|route| ((route.first, route.length), route.value)).collect())
    }

    pub fn get(&self, address: u32) -> Answer {
        let at = |length: u8| Some((length, *self.0.get(&(address & !u32::MAX.unbounded_shr(length.into()), length))?));
        (0..=32).rev().find_map(at)
    }
}

/// The runs of addresses that have the same `T`, for a binary search.
pub struct Ranges<T> {
    starts: Vec<u32>,
    answers: Vec<T>,
}

impl<T: Copy + PartialEq> Ranges<T> {
    pub fn new(routes: &[Route], answer: impl Fn(u32) -> T) -> Self {
        let mut borders: Vec<u32> =
            routes.iter().flat_map(|route| [route.first, route.last().wrapping_add(1)]).collect();
        borders.push(0);
        borders.sort_unstable();
        let mut runs: Vec<_> = borders.into_iter().map(|start| (start, answer(start))).collect();
        runs.dedup_by_key(|&mut (_, answer)| answer);
        let (starts, answers) = runs.into_iter().unzip();
        Self { starts, answers }
    }

    pub fn get(&self, address: u32) -> T {
        self.answers[self.starts.partition_point(|&start| start <= address) - 1]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.answers[..])
    }
}
