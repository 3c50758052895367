//! Writes sorted starts, which the reader searches for the last one at or below a key.

use morphishash::raw::starts::{BLOCK, MAX_PACKED_WIDTH, StartsHeader, Word};
use morphishash::raw::{Subject, feature};
use zerocopy::IntoBytes;

use crate::encode::Sections;
use crate::encode::bits::BitWriter;

/// Up to this many blocks get no directory, because it would save only a few steps of the binary search. The directory
/// of Unicode's General Category table takes 456 of its 8,847 bytes.
const MAX_BLOCKS_WITHOUT_DIRECTORY: usize = 32;

impl Sections {
    /// Adds a section of sorted starts. The numbers must be in ascending order, and may repeat.
    pub(crate) fn starts<W: Word>(&mut self, starts: &[W]) {
        debug_assert!(starts.is_sorted());
        let blocks = starts.chunks(BLOCK as usize);
        let firsts: Vec<W> = blocks.clone().map(|block| block[0]).collect();
        let (shift, directory) = directory(&firsts);
        let header =
            StartsHeader { count: (starts.len() as u32).into(), entries: (directory.len() as u32).into(), shift };

        let mut payload = header.as_bytes().to_vec();
        payload.extend(directory.iter().flat_map(|entry| entry.to_le_bytes()));
        let mut distances = Vec::new();
        for block in blocks {
            payload.extend_from_slice(&block[0].into().to_le_bytes()[..W::BYTES]);
            payload.extend_from_slice(&(distances.len() as u32).to_le_bytes());
            push_distances(block, &mut distances);
        }
        payload.append(&mut distances);
        self.bytes(Subject::STARTS, W::BYTES as u8, &payload);
        self.features |= feature::SORTED_STARTS;
    }
}

/// The shift and the entries of a directory that has at most one bucket for each block.
fn directory<W: Word>(firsts: &[W]) -> (u8, Vec<u32>) {
    if firsts.len() <= MAX_BLOCKS_WITHOUT_DIRECTORY {
        return (0, Vec::new());
    }
    let (lowest, last_block) = (firsts[0], firsts.len() as u32 - 1);
    let last_bucket = |shift: u8| firsts[last_block as usize].distance_from(lowest, shift).saturate();
    let mut shift = 0;
    while last_bucket(shift) > last_block {
        shift += 1;
    }
    let block_at = |key: W| firsts.partition_point(|&first| first <= key) as u32 - 1;
    let entries = (0..=last_bucket(shift)).map(|bucket| block_at(lowest.advance(bucket.into(), shift)));
    (shift, entries.chain([last_block]).collect())
}

/// Appends a block's width, its shift, and the distances of its other starts from the first.
pub(crate) fn push_distances<W: Word>(block: &[W], out: &mut Vec<u8>) {
    let distances = block[1..].iter().map(|start| start.distance_from(block[0], 0).into());
    let all_bits = distances.clone().fold(0, |all: u128, distance| all | distance);
    let shift = if all_bits == 0 { 0 } else { all_bits.trailing_zeros() };
    let width = u128::BITS - (all_bits >> shift).leading_zeros();
    if width <= MAX_PACKED_WIDTH {
        let mut bits = BitWriter::default();
        distances.for_each(|distance| bits.push((distance >> shift) as u64, width));
        out.extend([width as u8, shift as u8]);
        out.append(&mut bits.finish());
    } else {
        let bytes = width.div_ceil(8) as usize;
        out.extend([8 * bytes as u8, shift as u8]);
        distances.for_each(|distance| out.extend_from_slice(&(distance >> shift).to_le_bytes()[..bytes]));
    }
}

#[cfg(test)]
mod tests {
    use morphishash::raw::starts::Starts;
    use morphishash::raw::{Frame, NO_VALUES, mix};

    use super::*;
    use crate::encode::Contents;

    fn check<W: Word>(mut numbers: Vec<W>) {
        numbers.sort_unstable();
        let mut sections = Sections::default();
        sections.starts(&numbers);
        let contents = Contents { kind: 0, key_type: NO_VALUES, value_type: NO_VALUES, key_format: 0, check: 0 };
        let blob = sections.into_blob(contents).unwrap();
        let starts = Starts::<W>::open(&mut Frame::open(&blob).unwrap()).unwrap();

        for position in 0..numbers.len() + 40 {
            assert_eq!(starts.get(position as u32), numbers.get(position).copied());
        }
        let around = |number: &W| [W::MAX, 0.into(), 1.into()].map(|step| number.advance(step, 0));
        for key in numbers.iter().chain(&[W::MAX]).flat_map(around) {
            let expected = numbers.partition_point(|&number| number <= key).checked_sub(1);
            assert_eq!(starts.last_at_or_below(key), expected.map(|position| position as u32), "{key:?}");
        }
    }

    fn check_every_width<W: Word>() {
        let bits = 8 * W::BYTES as u32;
        let random = |seed: u32| (1..=4).fold(0, |all, part| all << 32 | u128::from(mix(mix(4 * seed + part))));
        for width in 0..=bits {
            let counts: &[u32] = if width % 16 == 0 { &[0, 1, 2, 31, 32, 33, 1024, 1025, 1500] } else { &[45] };
            for (&count, shift) in counts.iter().flat_map(|count| [(count, 0), (count, bits - width)]) {
                let number = |seed| random(seed).unbounded_shr(128 - width).unbounded_shl(shift);
                check((0..count).map(|seed| W::truncate(number(seed))).collect());
                check((0..count).map(|seed| W::truncate(!number(seed))).collect());
            }
        }
        // Most of these crowd into the first bucket of the directory.
        check((0..3000).map(|seed| W::truncate(random(seed) >> (128 - bits + seed % bits))).collect());
    }

    #[test]
    fn starts_agree_with_a_sorted_array() {
        check_every_width::<u32>();
        check_every_width::<u64>();
        check_every_width::<u128>();
    }
}
