//! Estimates how large a column of a finished table would be if it were packed.

use super::columns::packed_values;
use crate::encode::Sections;

/// A column with more text than this is estimated from a sample of this size, which takes about a second.
const SAMPLE_BYTES: u64 = 4 << 20;

/// The size in bytes of the sections that would hold these keys. It is exact for a column that needs no sampling.
#[inline]
pub fn packed_key_bytes(keys: &[&[u8]], threads: usize) -> usize {
    estimate(keys, |sample| {
        let mut sections = Sections::default();
        sections.key_text(sample, threads);
        sections
    })
}

/// The same for values, where equal ones may be stored once.
#[inline]
pub fn packed_value_bytes(values: &[&[u8]], threads: usize) -> usize {
    estimate(values, |sample| packed_values(sample, threads))
}

#[inline]
fn estimate(strings: &[&[u8]], pack: impl Fn(&[&[u8]]) -> Sections) -> usize {
    let size = |strings: &[&[u8]]| strings.iter().map(|string| string.len() as u64 + 1).sum::<u64>().max(1);
    let step = size(strings).div_ceil(SAMPLE_BYTES) as usize;
    let mut room = 2 * SAMPLE_BYTES as usize;
    let clipped = strings.iter().step_by(step).map_while(|string| {
        let kept = &string[..string.len().min(room.checked_sub(1)?)];
        room -= kept.len() + 1;
        Some(kept)
    });
    let sample: Vec<&[u8]> = clipped.collect();
    (pack(&sample).len() as u128 * u128::from(size(strings)) / u128::from(size(&sample))) as usize
}
