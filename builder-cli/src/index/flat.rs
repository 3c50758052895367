//! Builds MorphisHash-Flat: layer by layer, keys stay in their leaf or are bumped, and then the leaves are solved.

use morphishash::raw::flat::{LEAF_SIZE, Probe, RECORD_BYTES, SALT_BYTES, SEED_BITS, SEGMENT_LEAVES, stays};
use morphishash::raw::{Signature, Subject};

use super::chain::Chains;
use super::thresholds::{self, Placed};
use super::{Solved, Work, padding};
use crate::encode::Sections;
use crate::parallel;
use crate::search::LeafShape;

/// The mean keys that hash to a leaf. More leave fewer holes, and send more keys to a second layer.
const LOAD: usize = 82;
/// Each layer takes about three quarters of its keys, so only a seed that should be given up gets this far.
const MAX_LAYERS: usize = 32;
const SLOTS: usize = LEAF_SIZE as usize;

/// The keys in their leaves.
#[derive(Default)]
pub(super) struct Layers {
    sizes: Vec<u32>,
    thresholds: Vec<u32>,
    /// The keys of each leaf, with padding in its holes.
    keys: Vec<Signature>,
    /// Where that padding is.
    holes: Vec<u32>,
}

/// What a run of leaves adds to [`Layers`].
struct Run {
    thresholds: Vec<u32>,
    holes: Vec<u32>,
    bumped: Vec<(Probe, Signature)>,
}

impl Layers {
    /// Places keys whose signatures rise.
    pub(super) fn new(keys: Vec<Signature>, threads: usize) -> Option<Self> {
        let mut layers = Self::default();
        layers.keys.reserve_exact(keys.len() + keys.len() / SLOTS + 4 * SLOTS);
        let mut bumped = layers.add(&keys, threads);
        drop(keys);
        while !bumped.is_empty() {
            if layers.sizes.len() == MAX_LAYERS {
                return None;
            }
            bumped = layers.add(&by_leaf(bumped), threads);
        }
        Some(layers)
    }

    /// The leaves and then the layers: the fewer, the smaller the index and the shorter its longest lookup.
    pub(super) fn cost(&self) -> (usize, usize) {
        (self.thresholds.len(), self.sizes.len())
    }

    /// Whether no key was bumped, which no other seed is likely to improve on.
    pub(super) fn is_one_layer(&self) -> bool {
        self.sizes.len() <= 1
    }

    /// Adds a layer for keys that are in the order of its leaves, and returns those that it bumps.
    fn add<K: Placed>(&mut self, keys: &[K], threads: usize) -> Vec<(Probe, Signature)> {
        if keys.is_empty() {
            return Vec::new();
        }
        let (first, size) = (self.thresholds.len(), layer_size(keys.len()));
        self.sizes.push(size);
        self.keys.resize((first + size as usize) * SLOTS, Signature::default());

        // A run ends where a segment does, so only the first follows a threshold other than a segment's initial 0.
        let (head, tail) = self.keys[first * SLOTS..]
            .split_at_mut(((first.next_multiple_of(SEGMENT_LEAVES) - first).min(size as usize)) * SLOTS);
        let mut leaf = 0;
        let runs = std::iter::once(head).chain(tail.chunks_mut(SEGMENT_LEAVES * SLOTS)).map(|slots| {
            leaf += slots.len() / SLOTS;
            (leaf - slots.len() / SLOTS, slots)
        });
        let runs = parallel::map(threads, runs.collect::<Vec<_>>().into_iter(), |(leaf, slots)| {
            let previous = if (first + leaf) % SEGMENT_LEAVES == 0 { 0 } else { self.thresholds[first - 1] };
            fill(&buckets(keys, size, leaf..leaf + slots.len() / SLOTS), previous, slots, first + leaf)
        });

        let mut bumped = Vec::with_capacity(runs.iter().map(|run| run.bumped.len()).sum());
        for run in runs {
            self.thresholds.extend(run.thresholds);
            self.holes.extend(run.holes);
            bumped.extend(run.bumped);
        }
        bumped
    }

    pub(super) fn solve(self, work: &Work<'_>) -> Option<Solved> {
        let shape = LeafShape { seed_bits: SEED_BITS, retrieval_bits: LEAF_SIZE };
        let chains =
            Chains { leaf_size: SLOTS, segment_leaves: SEGMENT_LEAVES, salt_bits: u8::BITS, shape_of: &|_| shape };
        let (chains, empty) = chains.solve(work, &self.keys, &self.holes)?;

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
        Some(Solved { sections, slots: self.keys.len() as u32, empty })
    }
}

/// Rounded up: rounded down, a last layer of 150 keys would bump them all, again and again.
fn layer_size(keys: usize) -> u32 {
    keys.div_ceil(LOAD) as u32
}

/// A counting sort by leaf.
fn by_leaf(keys: Vec<(Probe, Signature)>) -> Vec<(Probe, Signature)> {
    let size = layer_size(keys.len());
    let mut places = vec![0_u32; size as usize];
    keys.iter().for_each(|(probe, _)| places[probe.leaf(size) as usize] += 1);
    let mut start = 0;
    places.iter_mut().for_each(|place| start += std::mem::replace(place, start));
    let mut sorted = keys.clone();
    for key in keys {
        let place = &mut places[key.0.leaf(size) as usize];
        sorted[*place as usize] = key;
        *place += 1;
    }
    sorted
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

/// Moves the keys that stay in a run of leaves to `slots`, and pads each leaf.
fn fill<K: Placed>(buckets: &[&[K]], mut previous: u32, slots: &mut [Signature], first_leaf: usize) -> Run {
    let thresholds = thresholds::choose(buckets, previous);
    let (mut holes, mut bumped) = (Vec::new(), Vec::new());
    let mut sorted = Vec::new();
    for (leaf, ((bucket, &threshold), slots)) in
        (first_leaf..).zip(buckets.iter().zip(&thresholds).zip(slots.chunks_mut(SLOTS)))
    {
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
        bumped.extend(sorted[front..].iter().map(|key| (key.probe().bumped(), key.signature())));
        slots.iter_mut().zip(&sorted[..front]).for_each(|(slot, key)| *slot = key.signature());
        for (place, slot) in (leaf * SLOTS..).zip(slots).skip(front) {
            *slot = padding(place);
            holes.push(place as u32);
        }
        previous = threshold;
    }
    Run { thresholds, holes, bumped }
}
