//! ShockHash and MorphisHash on one small set of keys, as published: the smallest seed that succeeds.

use morphishash_construct::search::{gf2, pseudoforest};

use crate::hash::{hash_below, retrieve, row};

/// The number of keys that the solver's widest word can hold.
pub(crate) const MAX_KEYS: usize = u128::BITS as usize;

/// Where a key's two choices lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Graph {
    /// Both anywhere, under one seed.
    Plain,
    /// One in each half of the slots, under a pair of seeds.
    Bipartite,
}

/// How the keys' choices are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// Any pseudoforest will do, and an ideal retrieval structure is charged one bit for each key.
    ShockHash,
    /// `A H x = d` must have a solution `x` of `b` bits.
    MorphisHash { b: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BaseCase {
    pub(crate) graph: Graph,
    pub(crate) method: Method,
    pub(crate) n: usize,
}

/// The first success of a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solution {
    /// The seed as it would be stored, from 0. For a bipartite graph it numbers the pair.
    pub(crate) seed: u64,
    /// The hash function of each choice.
    pub(crate) functions: [u64; 2],
    /// MorphisHash's `x`.
    pub(crate) vector: Option<u128>,
}

/// A hash function that hits every slot of a side.
struct Candidate {
    function: u64,
    hits: Vec<u128>,
    alone: u128,
}

impl BaseCase {
    /// Refuses a case that has no solution, or that does not fit a word.
    pub(crate) fn new(graph: Graph, method: Method, n: usize) -> Result<Self, String> {
        match (graph, method) {
            _ if !(1..=MAX_KEYS).contains(&n) => Err(format!("n must be from 1 to {MAX_KEYS}")),
            (_, Method::MorphisHash { b }) if b as usize > n => Err("b must be at most n".into()),
            (Graph::Bipartite, _) if n % 2 == 1 => Err("a bipartite graph needs an even n".into()),
            (Graph::Bipartite, Method::MorphisHash { b: 0 }) => {
                Err("with b = 0 every key takes the same side: brute force is the plain graph with b = 0".into())
            }
            _ => Ok(Self { graph, method, n }),
        }
    }

    /// The bits that are stored in addition to the seed.
    pub(crate) fn retrieval_bits(self) -> u32 {
        match self.method {
            Method::ShockHash => self.n as u32,
            Method::MorphisHash { b } => b,
        }
    }

    /// The number of slots that one choice can hit.
    fn reach(self) -> usize {
        if self.graph == Graph::Plain { self.n } else { self.n / 2 }
    }

    /// The slot of one of a key's choices.
    pub(crate) fn slot(self, solution: &Solution, key: u64, choice: usize) -> usize {
        choice * (self.n - self.reach()) + hash_below(key, solution.functions[choice], self.reach())
    }

    /// MorphisHash's query.
    pub(crate) fn query(self, solution: &Solution, key: u64) -> Option<usize> {
        Some(self.slot(solution, key, retrieve(key, solution.seed, solution.vector?)))
    }

    pub(crate) fn solve(self, keys: &[u64]) -> Solution {
        match self.graph {
            Graph::Plain => self.solve_plain(keys),
            Graph::Bipartite => self.solve_bipartite(keys),
        }
    }

    fn solve_plain(self, keys: &[u64]) -> Solution {
        let attempt = |seed: u64| {
            let functions = [2 * seed, 2 * seed + 1];
            // With no retrieval bits, choice 1 is never taken.
            if !self.covers(keys, &functions[..if self.retrieval_bits() == 0 { 1 } else { 2 }]) {
                return None;
            }
            let [first, second] = functions.map(|function| self.hits(keys, function));
            let either: Vec<u128> = first.iter().zip(&second).map(|(first, second)| first | second).collect();
            let is_pseudoforest = pseudoforest::is_pseudoforest(either.split_at(self.n / 2).into());
            is_pseudoforest.then(|| self.store(keys, seed, functions))?
        };
        (0..).find_map(attempt).expect("the seeds never end")
    }

    /// Both sides use one series of hash functions. Each is paired with all before it, and the pairs are numbered
    /// in that order.
    fn solve_bipartite(self, keys: &[u64]) -> Solution {
        let mut candidates: Vec<Candidate> = Vec::new();
        let attempt = |function: u64| {
            let hits = self.hits(keys, function);
            let alone = pseudoforest::survey(&hits, 0).0;
            // A key that is alone on both sides is a component with no cycle.
            let solution = candidates.iter().filter(|earlier| earlier.alone & alone == 0).find_map(|earlier| {
                let (sides, seed) = ([&hits[..], &earlier.hits], function * (function - 1) / 2 + earlier.function);
                pseudoforest::is_pseudoforest(sides).then(|| self.store(keys, seed, [function, earlier.function]))?
            });
            candidates.push(Candidate { function, hits, alone });
            solution
        };
        (0..).filter(|&function| self.covers(keys, &[function])).find_map(attempt).expect("the seeds never end")
    }

    /// Whether these hash functions hit every slot in reach between them.
    #[inline(always)]
    fn covers(self, keys: &[u64], functions: &[u64]) -> bool {
        let (reach, mut hit) = (self.reach(), [false; MAX_KEYS]);
        for &function in functions {
            for &key in keys {
                hit[hash_below(key, function, reach) % MAX_KEYS] = true;
            }
        }
        !hit[..reach].contains(&false)
    }

    /// For each slot in reach, the keys that a hash function sends there.
    fn hits(self, keys: &[u64], function: u64) -> Vec<u128> {
        let mut hits = vec![0; self.reach()];
        for (at, &key) in keys.iter().enumerate() {
            hits[hash_below(key, function, self.reach())] |= 1 << at;
        }
        hits
    }

    /// Stores the choices of a pseudoforest, if the method can.
    fn store(self, keys: &[u64], seed: u64, functions: [u64; 2]) -> Option<Solution> {
        let mut solution = Solution { seed, functions, vector: None };
        if let Method::MorphisHash { b } = self.method {
            let graph = solution;
            let edges = keys.iter().map(|&key| (row(key, seed), [0, 1].map(|choice| self.slot(&graph, key, choice))));
            gf2::orient(edges, b, gf2::triangulate, |x| {
                solution.vector = Some(x);
                false
            });
            solution.vector?;
        }
        Some(solution)
    }

    /// The number of components of a solution's graph.
    pub(crate) fn components(self, solution: &Solution, keys: &[u64]) -> usize {
        count_components(self.n, keys.iter().map(|&key| [0, 1].map(|choice| self.slot(solution, key, choice))))
    }
}

/// The number of components of a graph on the nodes `0..nodes`.
pub(crate) fn count_components(nodes: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> usize {
    let mut parents: Vec<usize> = (0..nodes).collect();
    for edge in edges {
        let [a, b] = edge.map(|mut node| {
            while parents[node] != node {
                node = parents[node];
            }
            node
        });
        parents[a] = b;
    }
    (0..nodes).filter(|&node| parents[node] == node).count()
}
