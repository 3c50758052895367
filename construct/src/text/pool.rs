//! Lays the tokens out in a pool, where they overlap as much as a greedy search can arrange.

use std::cmp::Reverse;

use foldhash::HashMap;
use morphishash::raw::text::TokenEntry;

use super::parse::Token;

/// An entry for each token, and the pool that they point into.
#[inline]
pub(super) fn lay_out(tokens: &[Token<'_>]) -> (Vec<TokenEntry>, Vec<u8>) {
    // For each token that lies inside a longer one: the number of that one in `outer`, and the offset in it.
    let mut homes: HashMap<&[u8], Option<(usize, usize)>> = tokens.iter().map(|token| (token.bytes, None)).collect();
    let mut by_length: Vec<&[u8]> = tokens.iter().map(|token| token.bytes).collect();
    by_length.sort_by_key(|bytes| Reverse(bytes.len()));
    let mut outer = Vec::new();
    for bytes in by_length {
        if homes[bytes].is_none() {
            for (start, end) in (0..=bytes.len()).flat_map(|end| (0..=end).map(move |start| (start, end))) {
                homes.entry(&bytes[start..end]).and_modify(|home| *home = home.or(Some((outer.len(), start))));
            }
            outer.push(bytes);
        }
    }
    let (starts, pool) = chain(&outer);
    let entry = |token: &Token<'_>| {
        let start = homes[token.bytes].map_or(0, |(home, place)| starts[home] + place);
        let [low, high] = (start as u16).to_le_bytes();
        [low, high, token.bytes.len() as u8]
    };
    (tokens.iter().map(entry).collect(), pool)
}

/// Joins strings whose ends overlap, longest overlaps first. Returns where each string starts, and the joined bytes.
#[inline]
fn chain(strings: &[&[u8]]) -> (Vec<usize>, Vec<u8>) {
    let count = strings.len();
    // The string that follows each one, and the overlap of each with the one before it.
    let (mut next, mut overlaps) = (vec![None; count], vec![0; count]);
    // For a string at either end of a chain, the string at the other end.
    let mut other_end: Vec<usize> = (0..count).collect();
    for overlap in (1..strings.first().map_or(0, |longest| longest.len())).rev() {
        let long_enough = 0..strings.partition_point(|string| string.len() > overlap);
        let mut heads: HashMap<&[u8], Vec<usize>> = HashMap::default();
        for head in long_enough.clone().filter(|&head| overlaps[head] == 0) {
            heads.entry(&strings[head][..overlap]).or_default().push(head);
        }
        for tail in long_enough {
            if next[tail].is_none()
                && let Some(heads) = heads.get_mut(&strings[tail][strings[tail].len() - overlap..])
                && let Some(at) = heads.iter().position(|&head| head != other_end[tail])
            {
                let head = heads.swap_remove(at);
                (next[tail], overlaps[head]) = (Some(head), overlap);
                let (first, last) = (other_end[tail], other_end[head]);
                (other_end[first], other_end[last]) = (last, first);
            }
        }
    }
    let (mut starts, mut pool) = (vec![0; count], Vec::new());
    for first in (0..count).filter(|&first| overlaps[first] == 0) {
        for at in std::iter::successors(Some(first), |&at| next[at]) {
            starts[at] = pool.len() - overlaps[at];
            pool.extend_from_slice(&strings[at][overlaps[at]..]);
        }
    }
    (starts, pool)
}
