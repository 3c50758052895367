//! Chooses the thresholds of a run of flat leaves so that as few slots as possible stay empty.
//!
//! A leaf's threshold salts the ranks of the next leaf's keys. More than one threshold often fills a leaf exactly, and
//! each gives the next leaf a fresh chance, so a search over a few paths at once fills nearly every leaf that has enough keys.

use morphishash::raw::Signature;
use morphishash::raw::flat::{LEAF_SIZE, MAX_THRESHOLD, Probe, highest_rank};

/// The number of paths that the search follows. With 1, the 9,972 public suffixes take 124 bytes more, and with 12 they
/// take the same.
const BEAM: usize = 6;
/// The number of values of [`Probe::rank`].
const RANKS: usize = highest_rank(MAX_THRESHOLD) as usize + 1;

/// A key, and where it is in the layers.
pub(super) trait Placed: Copy + Sync {
    fn probe(self) -> Probe;
    fn signature(self) -> Signature;
}

/// In the first layer the probe follows from the signature, which halves the memory that most keys need.
impl Placed for Signature {
    #[inline]
    fn probe(self) -> Probe {
        Probe::new(self)
    }

    #[inline]
    fn signature(self) -> Signature {
        self
    }
}

/// A key past the first layer.
#[derive(Clone, Copy, zerocopy::FromZeros)]
pub(super) struct Bumped(pub(super) Probe, pub(super) Signature);

impl Placed for Bumped {
    #[inline]
    fn probe(self) -> Probe {
        self.0
    }

    #[inline]
    fn signature(self) -> Signature {
        self.1
    }
}

/// The last step of a path. Steps compare by their fields in this order, and the lowest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    /// The number of empty slots along the path.
    holes: u32,
    threshold: u8,
    /// The path's step for the leaf before.
    parent: u8,
}

/// The threshold for each bucket, given the one before the first.
pub(super) fn choose<K: Placed>(buckets: &[&[K]], previous: u32) -> Vec<u32> {
    let mut beams = vec![vec![Step { holes: 0, threshold: previous as u8, parent: 0 }]];
    let mut steps = Vec::new();
    for (bucket, at) in buckets.iter().zip(0..) {
        steps.clear();
        for (path, parent) in beams[at].iter().zip(0..) {
            extend(bucket, path, parent, &mut steps);
        }
        steps.sort_unstable();
        // Paths that end in the same threshold continue in the same way, so only the best is kept. A path that has two
        // more empty slots than the best is unlikely to catch up.
        let mut taken = 0_u64;
        let close = steps.iter().take_while(|step| step.holes <= steps[0].holes + 1);
        let fresh = close.filter(|step| {
            let before = taken;
            taken |= 1 << step.threshold;
            taken != before
        });
        beams.push(fresh.take(BEAM).copied().collect());
    }

    let mut best = 0;
    let backwards = beams[1..].iter().rev().map(|beam| {
        let step = beam[best];
        best = step.parent.into();
        step.threshold.into()
    });
    let mut thresholds: Vec<u32> = backwards.collect();
    thresholds.reverse();
    thresholds
}

/// Adds the best few thresholds that can follow `path`.
fn extend<K: Placed>(bucket: &[K], path: &Step, parent: u8, steps: &mut Vec<Step>) {
    let mut counts = [0_u16; RANKS];
    for key in bucket {
        let count = &mut counts[key.probe().rank(path.threshold.into()) as usize % RANKS];
        *count = count.saturating_add(1);
    }
    let (mut threshold, mut staying) = (MAX_THRESHOLD, bucket.len() as u32);
    let first = steps.len();
    while threshold > 0 && steps.len() - first < BEAM {
        if let Some(holes) = LEAF_SIZE.checked_sub(staying) {
            let holes = path.holes + holes;
            if steps.get(first).is_some_and(|best| holes > best.holes + 1) {
                return;
            }
            steps.push(Step { holes, threshold: threshold as u8, parent });
        }
        staying -= u32::from(counts[highest_rank(threshold) as usize]);
        threshold -= 1;
    }
    if steps.len() == first {
        steps.push(Step { holes: path.holes + LEAF_SIZE, threshold: 0, parent });
    }
}
