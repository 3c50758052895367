//! Builds MorphisHash-RS: the directory of buckets, then the splits, then the leaves.

use morphishash::raw::rs::{Geometry, Node, SALT_BITS, SEGMENT_BUCKETS, SEGMENT_LEAVES, TreeHeader};
use morphishash::raw::{LayoutKind, Signature, Subject};
use zerocopy::IntoBytes;

use super::chain::Chains;
use super::signatures::Signatures;
use super::{BuiltIndex, Input, Solved, Work, padding, splits, tuning};
use crate::encode::Sections;
use crate::encode::bits::BitWriter;
use crate::search::LeafShape;
use crate::{Error, parallel};

/// The largest bucket that a split's 16-bit hash divides evenly enough. The mean is at most a quarter of this.
const MAX_BUCKET: u32 = 1 << 15;

/// `None` if no seed works.
#[inline]
pub(super) fn build(input: &Input<'_>) -> Result<Option<BuiltIndex>, Error> {
    for signatures in input.signatures() {
        let Signatures { hash, sorted, dropped } = signatures?;
        let count = sorted.len();
        if let Some(solved) = solve(input.work, &tuning::tree_header(input.options, count)?, sorted) {
            return Ok(Some(BuiltIndex::of_layout(LayoutKind::Rs, &solved.with_remap(count), hash, count, dropped)));
        }
    }
    Ok(None)
}

/// Solves keys whose signatures are in ascending order.
#[inline]
fn solve(work: &Work<'_>, header: &TreeHeader, mut keys: Vec<Signature>) -> Option<Solved> {
    let geometry = Geometry::new(header);
    let first_rank = |bucket| keys.partition_point(|&key| geometry.bucket(key) < bucket) as u32;
    let directory: Vec<u32> = (0..=header.buckets.get()).map(first_rank).collect();
    let mut sections = Sections::default();
    sections.bytes(Subject::TREE, 0, header.as_bytes());
    sections.ramp(Subject::DIRECTORY, &directory);
    sections.bytes(Subject::SPLITS, 0, &split(work, &geometry, &directory, &mut keys)?);

    let (leaf_size, retrieval_bits) = (usize::from(header.leaf_size), header.retrieval_bits.into());
    let holes: Vec<u32> = (keys.len() as u32..keys.len().next_multiple_of(leaf_size) as u32).collect();
    keys.reserve_exact(holes.len());
    keys.extend(holes.iter().map(|&place| padding(place as usize)));
    let shape_of = &|leaf: usize| LeafShape { seed_bits: geometry.record(leaf as u32).1, retrieval_bits };
    let chains = Chains { leaf_size, segment_leaves: SEGMENT_LEAVES as usize, salt_bits: SALT_BITS, shape_of };
    let (chains, empty) =
        chains.solve(work, &keys.chunks(chains.segment_leaves * leaf_size).collect::<Vec<_>>(), &holes)?;

    let mut records = BitWriter::default();
    for chain in chains {
        records.push(chain.salts[0].into(), SALT_BITS);
        for (leaf, record) in chain.records.iter().enumerate() {
            records.push(record.seed.into(), shape_of(leaf).seed_bits);
            records.push(record.vector, retrieval_bits);
        }
    }
    sections.bytes(Subject::LEAVES, 0, &records.finish());
    Some(Solved { sections, slots: keys.len() as u32, empty })
}

/// Reorders the keys so that each run of a leaf's size is one leaf, and returns the stream of split seeds.
#[inline]
fn split(work: &Work<'_>, geometry: &Geometry, directory: &[u32], mut keys: &mut [Signature]) -> Option<Vec<u8>> {
    if directory.windows(2).any(|bucket| bucket[1] - bucket[0] > MAX_BUCKET) {
        return None;
    }
    let segments = parallel::ranges(directory.len() - 1, SEGMENT_BUCKETS as usize).map(|buckets| {
        let size = directory[buckets.end] - directory[buckets.start];
        (buckets, keys.split_off_mut(..size as usize))
    });
    let segments = parallel::map(work.threads, segments, |(buckets, keys)| {
        let first_rank = directory[buckets.start];
        let filled = buckets.filter(|&bucket| directory[bucket] < directory[bucket + 1]);
        let roots: Vec<Node> = filled.map(|at| geometry.root(at as u32, directory[at], directory[at + 1])).collect();
        splits::solve(work.cpu, geometry, &roots, first_rank, keys?)
    });
    let mut stream = BitWriter::default();
    for seeds in segments {
        seeds?.write(&mut stream);
    }
    Some(stream.finish())
}
