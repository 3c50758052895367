//! Spells strings with the fewest tokens of a dictionary.

use morphishash::raw::MULTIPLIER;

/// Some bytes that one code stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Token<'s> {
    /// Whether more tokens may follow. The others close a string, and sort first, as the format numbers them first.
    pub(super) open: bool,
    pub(super) bytes: &'s [u8],
}

const NO_CODE: u16 = u16::MAX;
const NO_EDGE: u32 = u32::MAX;

/// A node of the trie. Its number is its place in the hash table of nodes.
#[derive(Clone, Copy)]
struct Node {
    /// The number of its parent, and the byte that leads here from it.
    edge: u32,
    /// The codes of the closing and of the open token that end here.
    codes: [u16; 2],
}

/// A dictionary's tokens, arranged for finding all those that start at some place in a string.
pub(super) struct Trie {
    nodes: Vec<Node>,
    /// The code of the closing token that has no bytes.
    empty: u16,
}

/// The cheapest way that is known to spell a string up to some byte.
#[derive(Clone, Copy)]
pub(super) struct Step {
    tokens: u32,
    code: u16,
    length: u8,
}

impl Trie {
    /// Each token's code is its place in `tokens`.
    #[inline]
    pub(super) fn new(tokens: &[Token<'_>]) -> Self {
        let most_nodes = tokens.iter().map(|token| token.bytes.len()).sum::<usize>() + 1;
        let nodes = vec![Node { edge: NO_EDGE, codes: [NO_CODE; 2] }; (2 * most_nodes).next_power_of_two()];
        let mut trie = Self { nodes, empty: NO_CODE };
        for (code, token) in (0..).zip(tokens) {
            let mut node = trie.root();
            for &byte in token.bytes {
                let (child, edge) = trie.child(node, byte);
                trie.nodes[child].edge = edge;
                node = child;
            }
            match trie.nodes.get_mut(node) {
                Some(node) => node.codes[usize::from(token.open)] = code,
                None => trie.empty = code,
            }
        }
        trie
    }

    /// The root has a number but no node.
    #[inline(always)]
    fn root(&self) -> usize {
        self.nodes.len()
    }

    /// The place where a child is or would be, and the edge that it has.
    #[inline(always)]
    fn child(&self, parent: usize, byte: u8) -> (usize, u32) {
        let edge = (parent as u32) << 8 | u32::from(byte);
        let mut place = ((u64::from(edge.wrapping_mul(MULTIPLIER)) * self.nodes.len() as u64) >> 32) as usize;
        while self.nodes[place].edge != edge && self.nodes[place].edge != NO_EDGE {
            place = (place + 1) & (self.nodes.len() - 1);
        }
        (place, edge)
    }

    /// Appends the codes that spell `string`, without the token numbered `except`. `steps` is scratch space.
    ///
    /// The dictionary must have an open token for each byte, and an empty closing token if the string is not open.
    #[inline]
    pub(super) fn spell(&self, string: Token<'_>, except: Option<u16>, steps: &mut Vec<Step>, codes: &mut Vec<u16>) {
        let (bytes, except) = (string.bytes, except.unwrap_or(NO_CODE));
        let unreached = Step { tokens: u32::MAX, code: NO_CODE, length: 0 };
        steps.clear();
        steps.resize(bytes.len() + 1, unreached);
        steps[0].tokens = 0;
        let (mut closing, mut farthest) = (unreached, 0);
        for start in 0..bytes.len() {
            // A place deep inside a long token is almost never on the best path, and skipping it saves much time.
            if steps[start].tokens > steps[farthest].tokens + 1 {
                continue;
            }
            let (tokens, mut node) = (steps[start].tokens + 1, self.root());
            for end in start + 1..=bytes.len() {
                node = self.child(node, bytes[end - 1]).0;
                let Node { edge, codes: [closer, code] } = self.nodes[node];
                if edge == NO_EDGE {
                    break;
                }
                let length = (end - start) as u8;
                if code != NO_CODE && code != except && tokens < steps[end].tokens {
                    steps[end] = Step { tokens, code, length };
                    farthest = farthest.max(end);
                }
                if end == bytes.len() && closer != NO_CODE && closer != except && tokens < closing.tokens {
                    closing = Step { tokens, code: closer, length };
                }
            }
        }
        let (first, mut end) = (codes.len(), bytes.len());
        if !string.open {
            if steps[end].tokens + 1 < closing.tokens {
                closing = Step { code: self.empty, ..unreached };
            }
            codes.push(closing.code);
            end -= usize::from(closing.length);
        }
        while end > 0 {
            codes.push(steps[end].code);
            end -= usize::from(steps[end].length);
        }
        codes[first..].reverse();
    }
}
