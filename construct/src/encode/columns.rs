//! Writes the reader's columns, each as narrow as its contents allow.

use morphishash::raw::{Encoding, Ramp, RampHeader, SectionHeader, Subject};
use zerocopy::{FromZeros, IntoBytes};

use super::Sections;
use super::bits::{BitWriter, width_of};
use super::ids::Ids;
use crate::cells::{Cell, Cells};

/// The bytes of a column of integers that are not its integers: its header, its base, and at most one of padding.
const COLUMN_OVERHEAD: usize = size_of::<SectionHeader>() + size_of::<u64>() + 1;
/// In the fast layout, a column may grow by this many bytes to lie at whole bytes: about the code that doing so saves.
pub(crate) const MIN_PADDING: usize = 64;
/// It may also grow by the size of the index and the keys, divided by this. The values of the HTML entities then take
/// 32 bits in place of 17, which costs 3,985 of 27,562 bytes.
const PADDING_DIVISOR: usize = 6;

/// The bytes that `count` integers of this width take.
#[inline]
fn packed_size(count: usize, width: u32) -> usize {
    (count as u64 * u64::from(width)).div_ceil(8) as usize
}

/// The least of the integers, and the bits that their distances from it need.
pub(crate) fn base_and_width(integers: impl Iterator<Item = u64> + Clone) -> (u64, u32) {
    let base = integers.clone().min().unwrap_or(0);
    (base, width_of(integers.max().unwrap_or(0) - base))
}

/// The line that a ramp follows: `base + (position * slope >> shift)`.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) base: i64,
    pub(crate) slope: u32,
    pub(crate) shift: u32,
}

impl Line {
    /// The highest line below these integers that rises by `rise` from the first to the last.
    #[inline]
    pub(crate) fn rising(rise: u32, integers: &[u32]) -> Self {
        let steps = integers.len().saturating_sub(1).max(1) as u32;
        // As many bits of fraction as leave the reader's product within 32 bits. A whole slope needs none.
        let shift = if rise.is_multiple_of(steps) { 0 } else { rise.leading_zeros() };
        let slope = (rise << shift) / steps;
        let heights = (0..).zip(integers).map(|(at, &to)| i64::from(to) - i64::from(Ramp::rise(at, slope, shift)));
        Self { base: heights.min().unwrap_or(0), slope, shift }
    }

    /// The height of each integer above the line, mod 2^32.
    #[inline]
    pub(crate) fn heights(self, integers: &[u32]) -> impl Iterator<Item = u32> + Clone {
        let height = move |(at, &to): (u32, &u32)| to.wrapping_sub(Ramp::rise(at, self.slope, self.shift));
        (0..).zip(integers).map(height).map(move |height| height.wrapping_sub(self.base as u32))
    }
}

impl Sections {
    /// Raises the padding that columns may have, in proportion to the sections so far and these keys.
    #[inline]
    pub(crate) fn allow_padding(&mut self, keys: &Cells) {
        let size = match keys {
            Cells::Integers(keys) => packed_size(keys.len(), base_and_width(keys.iter().copied()).1),
            Cells::Strings(keys) => (0..keys.len()).map(|row| keys.get(row).len()).sum(),
        };
        self.padding = self.padding.max((self.len() + size) / PADDING_DIVISOR);
    }

    /// Lets each column of this many rows grow by some bits a row.
    #[inline]
    pub(crate) fn allow_bits_per_row(&mut self, rows: usize, bits: u32) {
        self.padding = MIN_PADDING + packed_size(rows, bits);
    }

    /// No sections, with the same allowance for padding: a place to try out an encoding.
    #[inline]
    pub(crate) fn draft(&self) -> Self {
        Self { padding: self.padding, ..Self::default() }
    }

    /// Whether `count` integers may have `wider` bits each, in place of `width`.
    #[inline]
    fn can_pad(&self, count: usize, width: u32, wider: u32) -> bool {
        self.padding > 0 && packed_size(count, wider) <= packed_size(count, width) + self.padding
    }

    fn packed(&mut self, tag: u8, prefix: &[u8], width: u32, integers: impl Iterator<Item = u64>) {
        let mut bits = BitWriter::default();
        integers.for_each(|integer| bits.push(integer, width));
        self.push_with(tag, width as u8, |out| {
            out.extend_from_slice(prefix);
            out.extend_from_slice(&bits.finish());
        });
    }

    pub(crate) fn integers_as(&mut self, tag: u8, integers: impl Iterator<Item = u64> + Clone) {
        let (mut base, mut width) = base_and_width(integers.clone());
        if self.padding > 0 && self.can_pad(integers.clone().count(), width, width.next_multiple_of(8)) {
            width = width.next_multiple_of(8);
            // A base of 0 saves the reader an addition.
            if integers.clone().all(|integer| width_of(integer) <= width) {
                base = 0;
            }
        }
        self.packed(tag, &base.to_le_bytes(), width, integers.map(|integer| integer - base));
    }

    /// Adds integers at the width that their range needs, or at whole bytes if the padding allows.
    pub(crate) fn integers(&mut self, subject: Subject, integers: impl Iterator<Item = u64> + Clone) {
        self.integers_as(subject.tag(Encoding::Integers), integers);
    }

    /// Adds a column of no bits, in which every row reads as this integer.
    #[inline]
    pub(crate) fn constant(&mut self, subject: Subject, integer: u64) {
        self.packed(subject.tag(Encoding::Integers), &integer.to_le_bytes(), 0, std::iter::empty());
    }

    /// Adds integers that rise from 0, as their heights above the line from the first to the last. If the padding
    /// allows, the line is flat and the heights are whole bytes, which the reader takes with no arithmetic.
    #[inline]
    pub(crate) fn ramp(&mut self, subject: Subject, integers: &[u32]) {
        self.widened_ramp(subject, integers, |width| width);
    }

    /// The same, where `widen` turns the bits that the heights need into the bits that they get.
    #[inline]
    pub(crate) fn widened_ramp(&mut self, subject: Subject, integers: &[u32], widen: fn(u32) -> u32) {
        let last = integers.last().copied().unwrap_or(0);
        let line = Line::rising(last, integers);
        let heights = line.heights(integers).map(u64::from);
        let line = RampHeader { base: (line.base as u32).into(), slope: line.slope.into(), shift: line.shift as u8 };
        let (tag, width) = (subject.tag(Encoding::Ramp), width_of(heights.clone().max().unwrap_or(0)));
        let whole_width = width_of(last.into()).next_multiple_of(8);
        if width > 0 && self.can_pad(integers.len(), width, whole_width) {
            self.flat_ramp(subject, integers);
        } else {
            self.packed(tag, line.as_bytes(), widen(width), heights);
        }
    }

    /// Adds rising integers as a ramp whose line is flat, in whole bytes.
    #[inline]
    pub(crate) fn flat_ramp(&mut self, subject: Subject, integers: &[u32]) {
        let width = width_of(integers.last().copied().unwrap_or(0).into()).next_multiple_of(8);
        let line = RampHeader::new_zeroed();
        self.packed(subject.tag(Encoding::Ramp), line.as_bytes(), width, integers.iter().map(|&to| to.into()));
    }

    /// Adds strings: their offsets, then their pool.
    pub(crate) fn strings<'s>(&mut self, subject: Subject, strings: impl Iterator<Item = &'s [u8]> + Clone) {
        let mut end = 0_u32;
        let ends = strings.clone().map(|string| {
            end = end.wrapping_add(string.len() as u32);
            end
        });
        self.ramp(subject, &std::iter::once(0).chain(ends).collect::<Vec<_>>());
        self.push_with(subject.tag(Encoding::Bytes), 0, |out| strings.for_each(|string| out.extend_from_slice(string)));
    }

    /// Adds these rows of `cells` as a column.
    pub(crate) fn column(&mut self, subject: Subject, cells: &Cells, rows: impl Iterator<Item = u32> + Clone) {
        match cells {
            Cells::Integers(integers) => self.integers(subject, rows.map(|row| integers[row as usize])),
            Cells::Strings(pool) => self.strings(subject, rows.map(|row| pool.get(row as usize))),
        }
    }

    /// Adds these rows of `cells` as values: a column, or each distinct value once and an id for each row, if that is smaller.
    #[inline]
    pub(crate) fn values(&mut self, subject: Subject, cells: &Cells, rows: &[u32]) {
        let mut plain = self.draft();
        plain.column(subject, cells, rows.iter().copied());
        // Ids cost a lookup one more read, so they have to save more than the padding.
        let limit = plain.len().saturating_sub(self.padding);
        self.append(&self.shared_values(subject, cells, rows, limit).unwrap_or(plain));
    }

    /// The values as ids and distinct values, if that takes fewer bytes than `limit`.
    #[inline]
    fn shared_values(&self, subject: Subject, cells: &Cells, rows: &[u32], limit: usize) -> Option<Self> {
        let (mut ids, mut distinct_bits) = (Ids::of([]), 0);
        for &row in rows {
            let cell = cells.get(row as usize);
            if ids.push(cell) {
                distinct_bits += match cell {
                    // The distinct integers span the same range, and so have the width that they have in the plain column.
                    Cell::Integer(_) => limit.saturating_sub(COLUMN_OVERHEAD) * 8 / rows.len(),
                    Cell::String(string) => string.len() * 8,
                };
            }
            // Give up as soon as the gain is gone, as the map of a large table is large.
            if rows.len() * width_of(ids.firsts.len() as u64 - 1) as usize + distinct_bits >= limit * 8 {
                return None;
            }
        }
        let mut shared = self.draft();
        shared.integers_as(subject.tag(Encoding::Ids), ids.integers());
        shared.column(subject, cells, ids.distinct(rows).into_iter());
        (shared.len() < limit).then_some(shared)
    }
}
