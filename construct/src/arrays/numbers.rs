//! Chooses the encoding of a column of integers.

use morphishash::raw::starts::BLOCK;

use crate::encode::bits::{BitWriter, width_of};
use crate::encode::columns::{Line, base_and_width};
use crate::encode::ids::Ids;
use crate::encode::starts::push_distances;

/// Roughly the code that reading bits takes on a Cortex-M0, beyond that of reading a plain array.
const UNPACKING_BYTES: usize = 32;
/// The same for adding a line to a column, or for one column that indexes another.
const STEP_BYTES: usize = 16;

/// What to favour in a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Favour {
    /// The least flash, for the arrays and the code that reads them.
    Size,
    /// The fastest reads, for which each number takes whole bytes.
    Speed,
}

/// A column of integers.
#[derive(Clone, Debug)]
pub enum Numbers {
    /// Every number is this one.
    Constant(u64),
    /// Numbers of up to 32 bits.
    Heights(Heights),
    /// Wider numbers, each `base + (high << 32 | low)`.
    Halves {
        /// The least of the numbers.
        base: u64,
        /// The upper 32 bits of each distance from it.
        high: Box<Self>,
        /// The lower 32 bits.
        low: Box<Self>,
    },
    /// Numbers that repeat.
    Shared {
        /// For each number, its position among the distinct ones.
        ids: Box<Self>,
        /// The distinct numbers.
        distinct: Box<Self>,
    },
    /// Ascending numbers of up to 32 bits, in the blocks of a blob's sorted starts.
    Blocks {
        /// The first number of each block.
        firsts: Box<Self>,
        /// Where each block begins in `bytes`.
        offsets: Box<Self>,
        /// For each block its width, its shift and its distances, and then padding for a read of four bytes.
        bytes: Vec<u8>,
        /// Whether a block of several numbers has the width 0.
        has_level_block: bool,
    },
}

/// Numbers, each `base + (position * slope >> fraction) + (item << zeros)`, mod 2^32.
#[derive(Clone, Debug)]
pub struct Heights {
    /// The line at position 0.
    pub base: i64,
    /// The line's mean step.
    pub slope: u32,
    /// The bits of fraction in that step.
    pub fraction: u32,
    /// The trailing zeros that all heights have, as aligned addresses do.
    pub zeros: u32,
    /// The heights above the line, without those zeros.
    pub items: Items,
}

/// An array of integers of one width.
#[derive(Clone, Debug)]
pub enum Items {
    /// Every item is 0.
    Zero,
    /// Each item is an element of the array.
    Whole {
        /// The bits of an element: 8, 16 or 32.
        bits: u32,
        /// The elements.
        items: Vec<u32>,
    },
    /// The items are packed into bytes, the lowest bit first.
    Bits {
        /// The bits of an item.
        width: u32,
        /// The most bytes that one item touches. That many can be read from the first byte of any item.
        reach: u32,
        /// The bytes.
        bytes: Vec<u8>,
    },
}

impl Items {
    /// The first `count` items of a stream of bits.
    #[inline]
    pub(super) fn of_bits(mut bytes: Vec<u8>, width: u32, count: usize) -> Self {
        let reach = (0..8).map(|i| (i * width % 8 + width).div_ceil(8)).max().unwrap_or(0);
        bytes.resize(count.saturating_sub(1) * width as usize / 8 + reach as usize, 0);
        match width {
            8 => Self::Whole { bits: 8, items: bytes.into_iter().map(u32::from).collect() },
            _ => Self::Bits { width, reach, bytes },
        }
    }

    /// These items, with this many bits each.
    #[inline]
    fn of(items: &[u32], width: u32) -> Self {
        match width {
            0 => Self::Zero,
            8 | 16 | 32 => Self::Whole { bits: width, items: items.into() },
            _ => {
                let mut bits = BitWriter::default();
                items.iter().for_each(|&item| bits.push(item.into(), width));
                Self::of_bits(bits.finish(), width, items.len())
            }
        }
    }

    #[inline]
    fn size(&self) -> usize {
        match self {
            Self::Zero => 0,
            Self::Whole { bits, items } => items.len() * *bits as usize / 8,
            Self::Bits { bytes, .. } => bytes.len() + UNPACKING_BYTES,
        }
    }
}

impl Numbers {
    /// The smallest encoding of these numbers.
    #[inline]
    pub fn smallest(numbers: &[u64]) -> Self {
        let ids = Ids::of(numbers.iter().copied());
        let shared = (2..numbers.len()).contains(&ids.firsts.len()).then(|| Self::Shared {
            ids: Self::of(&ids.integers().collect::<Vec<_>>(), Favour::Size).into(),
            distinct: Self::of(&ids.distinct(numbers), Favour::Size).into(),
        });
        Self::of(numbers, Favour::Size).or_smaller(shared)
    }

    /// The smallest encoding of ascending numbers of up to 32 bits. Reads at multiples of [`BLOCK`] are the fastest.
    #[inline]
    pub fn ascending(numbers: &[u64]) -> Self {
        let (mut firsts, mut offsets, mut bytes, mut has_level_block) = (Vec::new(), Vec::new(), Vec::new(), false);
        for block in numbers.chunks(BLOCK as usize) {
            firsts.push(block[0]);
            offsets.push(bytes.len() as u64);
            has_level_block |= matches!(block, [first, .., last] if first == last);
            push_distances(block, &mut bytes);
        }
        bytes.extend([0; size_of::<u32>() - 1]);
        let [firsts, offsets] = [firsts, offsets].map(|numbers| Self::of(&numbers, Favour::Size).into());
        Self::smallest(numbers).or_smaller(Some(Self::Blocks { firsts, offsets, bytes, has_level_block }))
    }

    /// An encoding that stores each number for itself, for numbers that rarely repeat.
    #[inline]
    pub fn of(numbers: &[u64], favour: Favour) -> Self {
        let (least, width) = base_and_width(numbers.iter().copied());
        let most = numbers.iter().copied().max().unwrap_or(0);
        if width == 0 {
            Self::Constant(least)
        } else if most > u32::MAX.into() {
            let [high, low] = [u32::BITS, 0].map(|shift| {
                let half = numbers.iter().map(|number| u64::from(((number - least) >> shift) as u32));
                Self::of(&half.collect::<Vec<_>>(), favour).into()
            });
            Self::Halves { base: least, high, low }
        } else if favour == Favour::Speed {
            // A base of 0 saves an addition.
            let width = width.next_multiple_of(8);
            let base = if width_of(most) <= width { 0 } else { least };
            Self::of_items(
                base,
                Items::of(&numbers.iter().map(|number| (number - base) as u32).collect::<Vec<_>>(), width),
            )
        } else {
            let numbers: Vec<u32> = numbers.iter().map(|&number| number as u32).collect();
            let ramp =
                numbers.is_sorted().then(|| Self::above(Line::rising((most - least) as u32, &numbers), &numbers));
            Self::above(Line { base: least as i64, slope: 0, shift: 0 }, &numbers).or_smaller(ramp)
        }
    }

    /// Numbers that are a base plus an item.
    #[inline]
    pub(super) fn of_items(base: u64, items: Items) -> Self {
        Self::Heights(Heights { base: base as i64, slope: 0, fraction: 0, zeros: 0, items })
    }

    /// Numbers as their heights above a line, in whole elements or in bits.
    #[inline]
    fn above(line: Line, numbers: &[u32]) -> Self {
        let all_bits = line.heights(numbers).fold(0, |all, height| all | height);
        let zeros = all_bits.trailing_zeros() % u32::BITS;
        let items: Vec<u32> = line.heights(numbers).map(|height| height >> zeros).collect();
        let width = width_of((all_bits >> zeros).into());
        let [whole, packed] = [width.next_power_of_two().max(8), width].map(|width| Items::of(&items, width));
        let items = std::cmp::min_by_key(whole, packed, Items::size);
        Self::Heights(Heights { base: line.base, slope: line.slope, fraction: line.shift, zeros, items })
    }

    #[inline]
    fn or_smaller(self, other: Option<Self>) -> Self {
        other.filter(|other| other.size() < self.size()).unwrap_or(self)
    }

    /// Whether a number needs more than 32 bits.
    #[inline]
    pub fn is_wide(&self) -> bool {
        match self {
            Self::Constant(number) => *number > u32::MAX.into(),
            Self::Halves { .. } => true,
            Self::Shared { distinct, .. } => distinct.is_wide(),
            Self::Heights(_) | Self::Blocks { .. } => false,
        }
    }

    /// The bytes of the arrays, and an estimate of the code that this encoding needs and another does not.
    #[inline]
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Heights(Heights { slope, items, .. }) => items.size() + if *slope == 0 { 0 } else { STEP_BYTES },
            Self::Halves { high, low, .. } => high.size() + low.size(),
            Self::Shared { ids, distinct } => ids.size() + distinct.size() + STEP_BYTES,
            Self::Blocks { firsts, offsets, bytes, .. } => {
                firsts.size() + offsets.size() + bytes.len() + 2 * UNPACKING_BYTES
            }
        }
    }
}
