//! Turns the options of an rs build into the parameters of its format.

use morphishash::raw::MAX_LEAF_SIZE;
use morphishash::raw::rs::{LEAF_FRACTION, RECIPROCAL_SHIFT, SPLIT_FRACTION, TreeHeader};

use crate::{Effort, Error, Options};

/// The smallest leaf size that a caller may ask for.
const MIN_LEAF_SIZE: u32 = 8;
/// The largest n - b, where n is the leaf size and b the retrieval bits. A full-sized leaf's seed then just fits its 32
/// bits.
const MAX_SHORTFALL: u32 = 6;
/// A setting is refused if one core would need longer than this.
const MAX_SECONDS: u64 = 3600;
/// The number of fractional bits of the logarithms here. They are fixed-point so that every CPU gets the same strides.
const FRACTION: u32 = 24;
/// log2(e), in that fixed point.
const LOG2_E: u64 = 24_204_406;

/// The settings for one [`Effort`]. Slack is the bits that a seed gets beyond its minimum. Less slack means more
/// search.
struct Preset {
    /// In 1/256 bit for each leaf.
    leaf_slack: u32,
    /// In 1/32 bit for each split.
    split_slack: u32,
    /// The mean number of leaves in a bucket. Each doubling halves the directory and adds a split to every lookup.
    bucket_leaves: u32,
    /// n - b.
    shortfall: u32,
}

impl Preset {
    #[inline]
    fn of(effort: Effort) -> Self {
        match effort {
            Effort::Fast => Self { leaf_slack: 384, split_slack: 12, bucket_leaves: 12, shortfall: 1 },
            Effort::Default => Self { leaf_slack: 136, split_slack: 6, bucket_leaves: 13, shortfall: 1 },
            Effort::Max => Self { leaf_slack: 36, split_slack: 6, bucket_leaves: 64, shortfall: 1 },
        }
    }
}

/// The parameters for this many keys, or why the options cannot be used.
#[inline]
pub(super) fn tree_header(options: &Options, keys: usize) -> Result<TreeHeader, Error> {
    let mut preset = Preset::of(options.effort);
    let size = options.leaf_size.unwrap_or(MAX_LEAF_SIZE);
    let allowed = MIN_LEAF_SIZE..=MAX_LEAF_SIZE;
    if !allowed.contains(&size) || size % 2 == 1 {
        return Err(Error::LeafSize { size, allowed });
    }
    let (bits, allowed) = (options.retrieval_bits.unwrap_or(size - preset.shortfall), size - MAX_SHORTFALL..=size);
    if !allowed.contains(&bits) {
        return Err(Error::RetrievalBits { bits, allowed });
    }
    // The smaller a leaf, the more of its solutions give the next one the same salt, which wastes slack.
    preset.leaf_slack += MAX_LEAF_SIZE - size;
    let seconds = estimated_seconds(keys, size - bits, &preset);
    if seconds > MAX_SECONDS {
        return Err(Error::TooSlow(seconds));
    }

    // A random function is a bijection with probability n! / n^n, so a leaf needs log2(n^n / n!) bits. Its keys need
    // n log2(e) bits in all, and the splits take the rest.
    let leaf_bound = u64::from(size) * log2(size.into()) - (1..=size).map(|i| log2(i.into())).sum::<u64>();
    let split_bound = u64::from(size) * LOG2_E - leaf_bound;
    // The vector 0 sends every key to one side, which matters when there are few vectors.
    let useless = (u64::from(bits.min(32)) << FRACTION).saturating_sub(log2((1 << bits.min(32)) - 1));
    let round = |bound: u64, fraction: u32| ((bound >> (FRACTION - fraction - 1)) as u32).div_ceil(2);
    Ok(TreeHeader {
        buckets: (keys.div_ceil((preset.bucket_leaves * size) as usize) as u32).into(),
        reciprocal: ((1_u64 << RECIPROCAL_SHIFT).div_ceil(size.into()) as u32).into(),
        leaf_stride: (round(leaf_bound + useless, LEAF_FRACTION) + preset.leaf_slack).into(),
        split_stride: (round(split_bound, SPLIT_FRACTION) + preset.split_slack) as u8,
        leaf_size: size as u8,
        retrieval_bits: bits as u8,
    })
}

/// Fitted to leaves of 64 on a 2.4 GHz core with AVX2. Smaller leaves take about as long for each key.
#[inline]
fn estimated_seconds(keys: usize, shortfall: u32, preset: &Preset) -> u64 {
    let searches = keys as u64 / u64::from(MAX_LEAF_SIZE) * u64::from(256 + 512 * 256 / preset.leaf_slack) / 256;
    searches * (3 + (1 << shortfall)) / 1_000_000
}

/// The logarithm of a number from 1 to 2^32, a bit at a time by squaring.
#[inline]
fn log2(number: u64) -> u64 {
    let mut log = u64::from(number.ilog2());
    // From 1 up to 2, with 62 bits of fraction.
    let mut rest = u128::from(number) << (62 - log);
    for _ in 0..FRACTION {
        rest = (rest * rest) >> 62;
        let bit = (rest >> 63) as u32;
        (log, rest) = (log << 1 | u64::from(bit), rest >> bit);
    }
    log
}
