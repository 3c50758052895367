//! Chooses the positions at which the sampled hash reads a string: a few that, with the length, distinguish all keys.

use crate::cells::Cells;

/// With more positions than this, sampling saves little over hashing the whole key. The HTML entities need no more than
/// 12.
const MAX_POSITIONS: usize = 32;

/// The positions in ascending order, or `None` if the keys need too many, or one that does not fit in a byte.
///
/// Keys start in groups of one length. Each round takes the position that splits the groups into the most pieces.
#[inline]
pub(super) fn choose(keys: &Cells, ignore_case: bool) -> Option<Vec<u8>> {
    let Cells::Strings(keys) = keys else { return None };
    // The sampled hash ignores case by setting this bit in every byte, whether or not that is a letter.
    let case_bit = if ignore_case { b'a' ^ b'A' } else { 0 };
    let byte = |key: &[u8], position: u8| key.get(usize::from(position)).map_or(0, |byte| byte | case_bit);
    let mut groups = split((0..keys.len()).map(|row| keys.get(row)).collect(), <[u8]>::len);
    let mut positions = Vec::new();
    while let Some(length) = groups.iter().map(|group| group[0].len()).max() {
        let pieces = |position: u8| {
            let distinct_bytes = |group: &Vec<&[u8]>| {
                let mut seen = [false; 256];
                group.iter().filter(|key| !std::mem::replace(&mut seen[usize::from(byte(key, position))], true)).count()
            };
            groups.iter().map(distinct_bytes).sum::<usize>()
        };
        // Of equally good positions this takes the last, which fewer keys reach.
        let (pieces, position) = (0..=u8::MAX).take(length).map(|position| (pieces(position), position)).max()?;
        if pieces == groups.len() || positions.len() == MAX_POSITIONS {
            return None;
        }
        positions.push(position);
        groups = groups.into_iter().flat_map(|group| split(group, |key| byte(key, position).into())).collect();
    }
    positions.sort_unstable();
    Some(positions)
}

/// The groups of two or more keys for which `feature` is equal.
fn split(mut keys: Vec<&[u8]>, feature: impl Fn(&[u8]) -> usize) -> Vec<Vec<&[u8]>> {
    keys.sort_unstable_by_key(|key| feature(key));
    keys.chunk_by(|a, b| feature(a) == feature(b)).filter(|group| group.len() > 1).map(Vec::from).collect()
}
