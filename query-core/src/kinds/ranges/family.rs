//! The ranges whose keys have one word size: where each range or gap starts, and which of the two it is.

use crate::Error;
use crate::column::starts::{BATCH, Starts, Word};
use crate::format::Bytes;
use crate::format::{Frame, Subject};

/// The number of starts that one record of the gaps section describes: one for each bit of its mask.
pub const GROUP: u32 = u32::BITS;
/// A record is the row of the group's first range, and then a mask of the starts that begin ranges.
const RECORD_BYTES: usize = 2 * size_of::<u32>();

/// The keys from one start up to the next, which are a range or a gap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// The position of its start.
    pub(super) position: u32,
    pub(crate) is_range: bool,
    /// The row of its value. For a gap, this is the row of the range before it.
    pub(crate) row: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Family<'a, W, B = &'a [u8]> {
    pub(crate) starts: Starts<'a, W, B>,
    /// A set does not need these, because its ranges and gaps alternate.
    pub(crate) gaps: Option<B>,
}

impl<'a, W: Word> Family<'a, W> {
    /// Takes the sections of this family, if the key form has it. A family with no ranges is `None` too, so that a
    /// `static` table links no code for it.
    #[inline(always)]
    pub(super) const fn open(frame: &mut Frame<'a>, form: u8, has_values: bool) -> Result<Option<Self>, Error> {
        if form as usize & W::BYTES == 0 {
            return Ok(None);
        }
        let starts = attempt!(Starts::open(frame));
        let gaps = if has_values { Some(attempt!(frame.payload(Subject::GAPS))) } else { None };
        Ok(if starts.is_empty() { None } else { Some(Self { starts, gaps }) })
    }

    /// The number of ranges in a family that may be missing.
    #[inline]
    pub(super) const fn count(family: &Option<Self>) -> u32 {
        match family {
            Some(Self { starts, gaps: None }) => starts.len().div_ceil(2),
            Some(Self { gaps: Some(gaps), .. }) => match (gaps.first_chunk(), gaps.last_chunk()) {
                (Some(first), Some(last)) => {
                    let ((first_row, _), (last_row, mask)) = (record(first), record(last));
                    last_row.wrapping_add(mask.count_ones()).wrapping_sub(first_row)
                }
                _ => 0,
            },
            None => 0,
        }
    }
}

impl<'a, W: Word, B: Bytes<'a>> Family<'a, W, B> {
    /// The segment that holds a key, or `None` if the key is below them all.
    #[inline(always)]
    pub(crate) fn find(&self, key: W) -> Option<Segment> {
        self.segment(self.starts.last_at_or_below(key)?)
    }

    /// Fills in [`find`](Self::find) for a batch of keys. Those of other families are `None`.
    #[inline(always)]
    pub(super) fn find_each(
        &self,
        keys: impl Iterator<Item = Option<W>> + Clone,
        found: &mut [Option<Segment>; BATCH],
    ) {
        if keys.clone().any(|key| key.is_some()) {
            self.starts.search_batch(
                keys,
                #[inline(always)]
                |place, position| {
                    if let Some(segment) = found.get_mut(place) {
                        *segment = self.segment(position);
                    }
                },
            );
        }
    }

    #[inline(always)]
    pub(super) fn segment(&self, position: u32) -> Option<Segment> {
        let Some(gaps) = self.gaps else {
            return Some(Segment { position, is_range: position.is_multiple_of(2), row: position / 2 });
        };
        let at = ((position / GROUP) as usize).wrapping_mul(RECORD_BYTES);
        let (first_row, mask) = record(gaps.array(at)?);
        // This leaves the bits of the starts up to this one, whose own bit is now the highest.
        let so_far = mask << (!position % GROUP);
        let row = first_row.wrapping_add(so_far.count_ones()).wrapping_sub(1);
        Some(Segment { position, is_range: so_far >> (GROUP - 1) != 0, row })
    }

    /// The first and the last key of the segment at a position.
    #[inline]
    pub(super) fn ends(&self, position: u32) -> Option<[W; 2]> {
        let next = self.starts.get(position.wrapping_add(1));
        Some([self.starts.get(position)?, next.map_or(W::MAX, |next| next.distance_from(1.into(), 0))])
    }
}

#[inline(always)]
const fn record(&[a, b, c, d, mask @ ..]: &[u8; RECORD_BYTES]) -> (u32, u32) {
    (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes(mask))
}
