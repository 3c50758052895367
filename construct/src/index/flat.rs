//! Builds MorphisHash-Flat: layer by layer, keys stay in their leaf or are bumped, and then the leaves are solved.

use morphishash::raw::flat::{LEAF_SIZE, RECORD_BYTES, SALT_BYTES, SEED_BITS, SEGMENT_LEAVES, stays};
use morphishash::raw::{LayoutKind, Signature, Subject};

use super::chain::Chains;
use super::signatures::Signatures;
use super::thresholds::{self, Bumped, Placed};
use super::{BuiltIndex, Input, Solved, Work, padding, sort};
use crate::encode::Sections;
use crate::search::LeafShape;
use crate::{Error, parallel};

/// The mean number of keys that hash to a leaf. A higher load leaves fewer empty slots, but bumps more keys. With 74 or
/// 90, the 9,972 public suffixes take 120 or 128 bytes more.
const LOAD: usize = 82;
/// Each layer takes about three quarters of its keys, so only a very unlucky seed needs this many.
const MAX_LAYERS: usize = 32;
const SLOTS: usize = LEAF_SIZE as usize;
/// The keys of a small table are placed in leaves under up to this many seeds, and only the best placement is solved.
/// That saves the 9,972 public suffixes 119 bytes, and the 2,048 words of BIP-39 nothing.
const MAX_PLACEMENTS: usize = 16;
/// A limit on the keys of all those placements together. Four times as many save the public suffixes nothing.
const MAX_PLACED_KEYS: usize = 100_000;

/// `None` if no seed works.
#[inline]
pub(super) fn build(input: &Input<'_>) -> Result<Option<BuiltIndex>, Error> {
    let placements = (MAX_PLACED_KEYS / input.keys.len().max(1)).clamp(1, MAX_PLACEMENTS);
    let mut placed = Vec::new();
    for signatures in input.signatures() {
        let Signatures { hash, sorted, dropped } = signatures?;
        let count = sorted.len();
        placed.extend(Layers::new(sorted, input.work.threads).map(|layers| (hash, layers)));
        if placed.len() < placements && !placed.last().is_some_and(|(_, layers)| layers.is_one_layer()) {
            continue;
        }
        let Some((hash, best)) = placed.drain(..).min_by_key(|(_, layers)| layers.cost()) else { continue };
        if let Some(solved) = best.solve(input.work) {
            return Ok(Some(BuiltIndex::of_layout(LayoutKind::Flat, &solved.with_remap(count), hash, count, dropped)));
        }
    }
    Ok(None)
}

/// The keys in their leaves.
#[derive(Default)]
pub(super) struct Layers {
    sizes: Vec<u32>,
    thresholds: Vec<u32>,
    /// For each segment, the keys of each leaf, with padding in its holes.
    segments: Vec<Vec<Signature>>,
    /// Where that padding is, among all slots.
    holes: Vec<u32>,
}

/// What a run of leaves adds to [`Layers`], and the keys that it bumps.
struct Run {
    thresholds: Vec<u32>,
    keys: Vec<Signature>,
    holes: Vec<u32>,
    bumped: Vec<Bumped>,
}

impl Layers {
    /// Places keys whose signatures are in ascending order.
    #[inline]
    pub(super) fn new(keys: Vec<Signature>, threads: usize) -> Option<Self> {
        let mut layers = Self::default();
        let mut bumped = layers.add(&keys, threads);
        drop(keys);
        while bumped.iter().any(|run| !run.is_empty()) {
            if layers.sizes.len() == MAX_LAYERS {
                return None;
            }
            bumped = layers.add(&by_leaf(bumped, threads), threads);
        }
        Some(layers)
    }

    /// The number of leaves, which decides the size of the index, and the number of layers, which bounds a lookup.
    #[inline]
    pub(super) fn cost(&self) -> (usize, usize) {
        (self.thresholds.len(), self.sizes.len())
    }

    /// Whether no key was bumped, which no other seed is likely to improve on.
    #[inline]
    pub(super) fn is_one_layer(&self) -> bool {
        self.sizes.len() <= 1
    }

    /// Adds a layer for keys that are in the order of its leaves, and returns those that it bumps.
    fn add<K: Placed>(&mut self, keys: &[K], threads: usize) -> Vec<Vec<Bumped>> {
        if keys.is_empty() {
            return Vec::new();
        }
        let (first, size) = (self.thresholds.len(), layer_size(keys.len()));
        let end = first + size as usize;
        self.sizes.push(size);
        // Runs end at segment boundaries. So every run but the first starts a segment, where the previous threshold is
        // 0.
        let runs = parallel::map(threads, first / SEGMENT_LEAVES..end.div_ceil(SEGMENT_LEAVES), |segment| {
            let leaves = first.max(segment * SEGMENT_LEAVES)..end.min((segment + 1) * SEGMENT_LEAVES);
            let previous = if leaves.start % SEGMENT_LEAVES == 0 { 0 } else { self.thresholds[first - 1] };
            fill(&buckets(keys, size, leaves.start - first..leaves.end - first), previous, leaves.start)
        });
        let mut take = |run: Run| {
            match self.segments.last_mut() {
                Some(last) if last.len() < SEGMENT_LEAVES * SLOTS => last.extend(run.keys),
                _ => self.segments.push(run.keys),
            }
            self.thresholds.extend(run.thresholds);
            self.holes.extend(run.holes);
            run.bumped
        };
        runs.into_iter().map(&mut take).collect()
    }

    #[inline]
    pub(super) fn solve(self, work: &Work<'_>) -> Option<Solved> {
        let shape = LeafShape { seed_bits: SEED_BITS, retrieval_bits: LEAF_SIZE };
        let chains =
            Chains { leaf_size: SLOTS, segment_leaves: SEGMENT_LEAVES, salt_bits: u8::BITS, shape_of: &|_| shape };
        let (chains, empty) =
            chains.solve(work, &self.segments.iter().map(Vec::as_slice).collect::<Vec<_>>(), &self.holes)?;

        let mut records = Vec::with_capacity(self.thresholds.len() * RECORD_BYTES + chains.len() * SALT_BYTES);
        for (chain, thresholds) in chains.into_iter().zip(self.thresholds.chunks(SEGMENT_LEAVES)) {
            records.extend_from_slice(&u64::from(chain.salts[0]).to_le_bytes()[..SALT_BYTES]);
            for (record, threshold) in chain.records.iter().zip(thresholds) {
                records.extend_from_slice(&record.vector.to_le_bytes());
                records.extend_from_slice(&(threshold << SEED_BITS | record.seed).to_le_bytes());
            }
        }
        let mut sections = Sections::default();
        sections.bytes(Subject::LAYERS, 0, &self.sizes.iter().flat_map(|size| size.to_le_bytes()).collect::<Vec<_>>());
        sections.bytes(Subject::LEAVES, 0, &records);
        Some(Solved { sections, slots: self.thresholds.len() as u32 * LEAF_SIZE, empty })
    }
}

/// The number of leaves in a layer. If it were rounded down, a last layer of 150 keys would bump them all every time.
#[inline]
fn layer_size(keys: usize) -> u32 {
    keys.div_ceil(LOAD) as u32
}

/// The keys that a layer's runs have bumped, in the order of the next layer's leaves.
#[inline]
fn by_leaf(runs: Vec<Vec<Bumped>>, threads: usize) -> Vec<Bumped> {
    let size = layer_size(runs.iter().map(Vec::len).sum());
    sort::by_bin(runs, size as usize, threads, |key| key.probe().leaf(size) as usize)
}

/// The keys of each of these leaves of a layer.
fn buckets<K: Placed>(keys: &[K], size: u32, leaves: std::ops::Range<usize>) -> Vec<&[K]> {
    let leaf_of = |key: &K| key.probe().leaf(size) as usize;
    let mut rest = &keys[keys.partition_point(|key| leaf_of(key) < leaves.start)..];
    let bucket = |leaf| {
        let bucket;
        (bucket, rest) = rest.split_at(rest.iter().take_while(|key| leaf_of(key) == leaf).count());
        bucket
    };
    leaves.map(bucket).collect()
}

/// Sorts the keys of a run of leaves into those that stay and those that are bumped, and pads each leaf.
fn fill<K: Placed>(buckets: &[&[K]], mut previous: u32, first_leaf: usize) -> Run {
    let thresholds = thresholds::choose(buckets, previous);
    let (mut keys, mut holes) = (Vec::with_capacity(buckets.len() * SLOTS), Vec::new());
    let mut bumped = Vec::with_capacity(buckets.iter().map(|bucket| bucket.len().saturating_sub(SLOTS - 1)).sum());
    let mut sorted = Vec::new();
    for (leaf, (bucket, &threshold)) in (first_leaf..).zip(buckets.iter().zip(&thresholds)) {
        // Those that stay go to the front and the others to the back, with no branch to mispredict.
        sorted.clear();
        sorted.extend_from_slice(bucket);
        let (mut front, mut back) = (0, bucket.len());
        for &key in *bucket {
            let stays = stays(key.probe().rank(previous), threshold);
            back -= usize::from(!stays);
            sorted[std::hint::select_unpredictable(stays, front, back)] = key;
            front += usize::from(stays);
        }
        bumped.extend(sorted[front..].iter().map(|key| Bumped(key.probe().bumped(), key.signature())));
        keys.extend(sorted[..front].iter().map(|key| key.signature()));
        for place in leaf * SLOTS + front..(leaf + 1) * SLOTS {
            keys.push(padding(place));
            holes.push(place as u32);
        }
        previous = threshold;
    }
    Run { thresholds, keys, holes, bumped }
}
