//! The appendix's first application: a 2-colouring of a graph of n nodes and c components, in n - c bits and a seed.

use morphishash_construct::search::gf2;

use crate::base_case::{MAX_KEYS, count_components};
use crate::hash::{hash_below, keys, retrieve, row};

/// A seed succeeds with a probability above 0.28, so after this many failures there is no colouring.
const MAX_SEEDS: u64 = 200;

/// Returns each node's colour without storing the nodes or the edges.
pub(crate) struct Colouring {
    pub(crate) seed: u64,
    pub(crate) bits: u32,
    vector: u128,
}

impl Colouring {
    /// `edges` are pairs of positions in `nodes`. Returns `None` if the graph has an odd cycle.
    pub(crate) fn new(nodes: &[u64], edges: &[[usize; 2]]) -> Option<Self> {
        assert!(nodes.len() <= MAX_KEYS);
        // The colours of each component can be swapped, so each saves a bit.
        let bits = (nodes.len() - count_components(nodes.len(), edges.iter().copied())) as u32;
        (0..MAX_SEEDS).find_map(|seed| {
            // A H x = 1: the colours of an edge's ends differ.
            let mut rows: Vec<u128> = edges.iter().map(|&[a, b]| row(nodes[a], seed) ^ row(nodes[b], seed)).collect();
            let mut found = None;
            gf2::solve(&mut rows, &mut vec![!0; edges.len()], bits, gf2::triangulate, |vector| {
                found = Some(Self { seed, bits, vector });
                false
            });
            found
        })
    }

    pub(crate) fn colour(&self, node: u64) -> usize {
        retrieve(node, self.seed, self.vector)
    }
}

/// Colours a random graph with edges between even and odd nodes, and checks every edge.
pub(crate) fn demonstrate(stream: u64, nodes: usize, edges: usize) -> Colouring {
    let end = |edge: u64, odd: usize| 2 * hash_below(edge, odd as u64, nodes / 2) + odd;
    let edges: Vec<[usize; 2]> = keys(!stream, edges).into_iter().map(|edge| [end(edge, 0), end(edge, 1)]).collect();
    let nodes = keys(stream, nodes);
    let colouring = Colouring::new(&nodes, &edges).expect("the graph is bipartite");
    assert!(edges.iter().all(|&[a, b]| colouring.colour(nodes[a]) != colouring.colour(nodes[b])));
    colouring
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_a_path_and_a_lone_node_take_five_bits() {
        let (nodes, edges) = (keys(0, 8), [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6]]);
        let colouring = Colouring::new(&nodes, &edges).unwrap();
        assert_eq!((colouring.bits, colouring.vector >> 5), (5, 0));
        assert!(edges.iter().all(|&[a, b]| colouring.colour(nodes[a]) != colouring.colour(nodes[b])));
    }

    #[test]
    fn a_triangle_has_no_colouring() {
        assert!(Colouring::new(&keys(0, 3), &[[0, 1], [1, 2], [2, 0]]).is_none());
    }

    #[test]
    fn seeds_stay_small() {
        // A random square matrix over GF(2) is invertible with probability 0.289, so at most 2.5 seeds fail on average.
        assert!((0..100).map(|stream| demonstrate(stream, 60, 50).seed).sum::<u64>() < 250);
    }
}
