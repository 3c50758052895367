//! Encodes strings with the fewest tokens of a dictionary.

use std::collections::VecDeque;

/// Some bytes that one code stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Token<'s> {
    /// Whether more tokens may follow. The others close a string, and sort first, as the format numbers them first.
    pub(super) open: bool,
    pub(super) bytes: &'s [u8],
}

const NO_CODE: u16 = u16::MAX;
const NO_PARENT: u32 = u32::MAX;
const BYTE_VALUES: usize = 256;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The child for a byte is the node numbered `children + byte`, if that one has this node as its parent.
    children: u32,
    /// The codes of the closing and of the open token that end here.
    codes: [u16; 2],
}

const UNUSED: Node = Node { parent: NO_PARENT, children: 0, codes: [NO_CODE; 2] };

/// A double-array trie of a dictionary's tokens, whose root is node 0. A step down it reads one node.
pub(super) struct Trie {
    nodes: Vec<Node>,
}

/// A way to encode a string up to some byte: the number of tokens, and then the last one's length and code.
///
/// It is one integer so that the better of two ways is their minimum, which needs no branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step(u64);

impl Step {
    const UNREACHED: Self = Self(u64::MAX);

    #[inline(always)]
    fn new(tokens: u32, length: usize, code: u16, except: u16) -> Self {
        let is_missing = (code == NO_CODE) | (code == except);
        Self(u64::from(tokens) << 32 | (length as u64) << 16 | u64::from(code) | u64::from(is_missing).wrapping_neg())
    }

    #[inline(always)]
    fn tokens(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    fn length(self) -> usize {
        usize::from((self.0 >> 16) as u16)
    }

    #[inline(always)]
    fn code(self) -> u16 {
        self.0 as u16
    }
}

impl Trie {
    /// Each token's code is its position in `tokens`.
    #[inline]
    pub(super) fn new(tokens: &[Token<'_>]) -> Self {
        let mut sorted: Vec<(Token<'_>, u16)> = tokens.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by_key(|&(token, code)| (token.bytes, code));
        let (mut nodes, mut first_free) = (vec![UNUSED; 2 * BYTE_VALUES], BYTE_VALUES);
        let mut queue = VecDeque::from([(0, 0, &sorted[..])]);
        while let Some((node, depth, below)) = queue.pop_front() {
            let (ending, longer) = below.split_at(below.partition_point(|(token, _)| token.bytes.len() == depth));
            ending.iter().for_each(|&(token, code)| nodes[node].codes[usize::from(token.open)] = code);
            let branches = || longer.chunk_by(|a, b| a.0.bytes[depth] == b.0.bytes[depth]);
            let bytes: Vec<usize> = branches().map(|branch| branch[0].0.bytes[depth].into()).collect();
            let Some(&lowest) = bytes.first() else { continue };
            // A node with one child fills the first hole. The others try only the end, which keeps this linear.
            let mut children = if bytes.len() == 1 { first_free } else { nodes.len() - BYTE_VALUES } - lowest;
            while bytes.iter().any(|byte| nodes.get(children + byte).is_some_and(|node| node.parent != NO_PARENT)) {
                children += 1;
            }
            nodes.resize(nodes.len().max(children + BYTE_VALUES + 1 + lowest), UNUSED);
            nodes[node].children = children as u32;
            for (branch, byte) in branches().zip(bytes) {
                nodes[children + byte].parent = node as u32;
                queue.push_back((children + byte, depth + 1, branch));
            }
            first_free += nodes[first_free..].iter().take_while(|node| node.parent != NO_PARENT).count();
        }
        Self { nodes }
    }

    /// Appends the codes that encode `string`, without the token numbered `except`. `steps` is scratch space.
    ///
    /// The dictionary must have an open token for each byte, and an empty closing token if the string is not open.
    #[inline]
    pub(super) fn encode(&self, string: Token<'_>, except: Option<u16>, steps: &mut Vec<Step>, codes: &mut Vec<u16>) {
        let (nodes, bytes, except) = (&self.nodes[..], string.bytes, except.unwrap_or(NO_CODE));
        steps.clear();
        steps.resize(bytes.len() + 1, Step::UNREACHED);
        steps[0] = Step(0);
        let (steps, mut closing, mut farthest) = (&mut steps[..], Step::UNREACHED, 0);
        for start in 0..=bytes.len() {
            // A position inside a longer token is rarely on the best path, and skipping it saves most of the time.
            if steps[start].tokens() > steps[farthest].tokens() {
                continue;
            }
            let (tokens, mut node, mut end) = (steps[start].tokens() + 1, 0, start);
            while end < bytes.len() {
                let child = nodes[node].children as usize + usize::from(bytes[end]);
                if nodes[child].parent != node as u32 {
                    break;
                }
                (node, end) = (child, end + 1);
                let step = Step::new(tokens, end - start, nodes[node].codes[1], except);
                steps[end] = steps[end].min(step);
                farthest = farthest.max(if step == Step::UNREACHED { 0 } else { end });
            }
            if end == bytes.len() {
                closing = closing.min(Step::new(tokens, end - start, nodes[node].codes[0], except));
            }
        }
        let (first, mut end) = (codes.len(), bytes.len());
        if !string.open {
            codes.push(closing.code());
            end -= closing.length();
        }
        while end > 0 {
            codes.push(steps[end].code());
            end -= steps[end].length();
        }
        codes[first..].reverse();
    }
}
