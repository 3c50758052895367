//! Chooses the order in which a lookup tries prefix lengths.

use std::ops::Range;

use morphishash::raw::routes::{Bits, NO_NODE, Node};

/// The cost of one marker, in probes. The cost of a tree also counts the probes of one lookup of each prefix.
const MARKER_COST: u64 = 4;

/// A search tree over the lengths that some prefixes have.
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    pub(super) root: u8,
}

impl Tree {
    /// The cheapest tree that is within the reader's limit on probes. `prefixes` must be sorted.
    pub(super) fn new<B: Bits>(prefixes: &[(B, u8)]) -> Self {
        let mut counts = [0_u64; 256];
        prefixes.iter().for_each(|&(_, length)| counts[usize::from(length)] += 1);
        let lengths: Vec<u8> = (0..=B::WIDTH).filter(|&length| counts[usize::from(length)] != 0).collect();
        let mut search = Search {
            markers: lengths.iter().map(|&length| markers_at(prefixes, length, &lengths)).collect(),
            counts: lengths.iter().map(|&length| counts[usize::from(length)]).collect(),
            best: vec![None; (B::MAX_PROBES as usize + 1) * (lengths.len() + 1).pow(2)],
        };
        let mut nodes: Vec<Node> = lengths.iter().map(|&length| [length, NO_NODE, NO_NODE, 0]).collect();
        let root = search.link(0..nodes.len(), B::MAX_PROBES, &mut nodes);
        Self { nodes, root }
    }

    /// The shorter lengths at which a lookup must find an entry in order to reach this length, in ascending order.
    #[inline]
    pub(super) fn hits_before(&self, length: u8) -> impl Iterator<Item = u8> {
        let next = move |&[here, shorter, longer, _]: &Node| {
            (here != length).then(|| self.nodes[usize::from(if here < length { longer } else { shorter })])
        };
        std::iter::successors(Some(self.nodes[usize::from(self.root)]), next)
            .map(|[here, ..]| here)
            .filter(move |&here| here < length)
    }
}

/// For each of `lengths`, the number of markers that the node for `length` needs if that is the longest in its subtree.
fn markers_at<B: Bits>(prefixes: &[(B, u8)], length: u8, lengths: &[u8]) -> Vec<u64> {
    // A block of addresses of this length needs a marker if its shortest prefix is in the node's subtree, unless the
    // block is itself a prefix.
    let mut by_shortest = [0_u64; 256];
    let mut block = None;
    for &(bits, own) in prefixes.iter().filter(|&&(_, own)| own >= length) {
        let start = bits.first(length);
        let shortest = match block {
            Some((open, shortest)) if open == start => {
                by_shortest[usize::from(shortest)] -= 1;
                own.min(shortest)
            }
            _ => own,
        };
        by_shortest[usize::from(shortest)] += 1;
        block = Some((start, shortest));
    }
    by_shortest[usize::from(length)] = 0;
    lengths.iter().map(|&longest| by_shortest[..=usize::from(longest)].iter().sum()).collect()
}

/// Finds an optimal binary search tree of bounded depth by dynamic programming.
struct Search {
    markers: Vec<Vec<u64>>,
    counts: Vec<u64>,
    /// The cost and the root, by depth and by range of nodes.
    best: Vec<Option<(u64, usize)>>,
}

impl Search {
    /// The cost and the root of the best tree of this depth over these nodes, which fit in it.
    #[inline]
    fn best(&mut self, Range { start, end }: Range<usize>, depth: u32) -> (u64, usize) {
        if start == end {
            return (0, NO_NODE.into());
        }
        let side = self.counts.len() + 1;
        let at = (depth as usize * side + start) * side + end;
        if let Some(best) = self.best[at] {
            return best;
        }
        let (probes, half) = (self.counts[start..end].iter().sum::<u64>(), 1 << (depth - 1));
        let mut best = (u64::MAX, start);
        for root in start.max(end.saturating_sub(half))..end.min(start + half) {
            let below = self.best(start..root, depth - 1).0 + self.best(root + 1..end, depth - 1).0;
            best = best.min((probes + MARKER_COST * self.markers[root][end - 1] + below, root));
        }
        *self.best[at].insert(best)
    }

    /// Sets the children of the best tree over these nodes, and returns its root.
    #[inline]
    fn link(&mut self, range: Range<usize>, depth: u32, nodes: &mut [Node]) -> u8 {
        let (_, root) = self.best(range.clone(), depth);
        if !range.is_empty() {
            nodes[root][1] = self.link(range.start..root, depth - 1, nodes);
            nodes[root][2] = self.link(root + 1..range.end, depth - 1, nodes);
        }
        root as u8
    }
}
