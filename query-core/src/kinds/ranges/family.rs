//! The ranges whose keys have one word size: where each range or gap starts, and which of the two it is.

use zerocopy::little_endian::{U32, U64};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::column::pages::PagedStarts;
use crate::column::starts::{BATCH, Starts};
use crate::column::values::ValueColumn;
use crate::column::word::Word;
use crate::format::{Bytes, Frame, Header, Subject, feature};
use crate::index::layout::LayoutKind;
use crate::{Error, Layout};

/// The number of starts that one record of the gaps section describes: one for each bit of its mask.
pub const GROUP: u32 = u32::BITS;
/// A record is the row of the group's first range, and then a mask of the starts that begin ranges.
const RECORD_BYTES: usize = 2 * size_of::<u32>();

/// The first section of a range table in the fast layout.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct RangesHeader {
    /// The number of ranges.
    pub ranges: U32,
    /// The row of the first start of 128 bits. Those of other sizes have the rows from 0.
    pub first_wide_row: U32,
    /// The [mark](ValueColumn::mark) of the rows that are gaps.
    pub gap: U64,
}

/// Whether a range table has paged starts, if `L` accepts its layout.
#[inline(always)]
pub(crate) const fn is_paged<L: Layout>(header: &Header) -> Result<bool, Error> {
    match header.has(feature::PAGED_STARTS) {
        false if const { LayoutKind::Flat.is_in::<L>() } => Ok(false),
        true if const { LayoutKind::Fast.is_in::<L>() } => Ok(true),
        _ => Err(Error::WrongLayout),
    }
}

/// The keys from one start up to the next, which are a range or a gap.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// The position of its start.
    pub(super) position: u32,
    pub(crate) is_range: bool,
    /// The row of its value. A gap's row can be read, but its value has no meaning.
    pub(crate) row: u32,
}

/// The starts of one family. In a set, ranges and gaps alternate, so neither form needs more than the starts.
///
/// Its methods take the table's layout, so that only the code for that is linked.
#[derive(Clone, Copy, Debug)]
pub enum Family<'a, W, B = &'a [u8]> {
    /// The key type has no such family, or the table has no such ranges. A `static` table links no code for it.
    Empty,
    /// The default layout. Only ranges have rows, and the records of `gaps` say which starts begin them.
    Blocks {
        /// The starts.
        starts: Starts<'a, W, B>,
        /// The records, unless the table is a set.
        gaps: Option<B>,
    },
    /// The fast layout. Every start has a row, and a gap's row has a mark that no value has.
    Paged {
        /// The starts.
        starts: PagedStarts<'a, W, B>,
        /// The table's first section.
        header: &'a RangesHeader,
    },
}

impl<'a, W: Word> Family<'a, W> {
    /// Takes the sections of this family, if the key form has it. There is a `header` if the starts are paged.
    #[inline(always)]
    pub(super) const fn open(
        frame: &mut Frame<'a>,
        form: u8,
        has_values: bool,
        header: Option<&'a RangesHeader>,
    ) -> Result<Self, Error> {
        if form as usize & W::BYTES == 0 {
            return Ok(Self::Empty);
        }
        if let Some(header) = header {
            let starts = attempt!(PagedStarts::open(frame));
            return Ok(if starts.count() == 0 { Self::Empty } else { Self::Paged { starts, header } });
        }
        let starts = attempt!(Starts::open(frame));
        let gaps = if has_values { Some(attempt!(frame.payload(Subject::GAPS))) } else { None };
        Ok(if starts.is_empty() { Self::Empty } else { Self::Blocks { starts, gaps } })
    }

    /// The number of starts.
    #[inline(always)]
    pub const fn starts(&self) -> u32 {
        match self {
            Self::Empty => 0,
            Self::Blocks { starts, .. } => starts.len(),
            Self::Paged { starts, .. } => starts.count(),
        }
    }

    /// The number of rows that the family has in a table with values.
    #[inline]
    pub(super) const fn rows(&self) -> u32 {
        match self {
            Self::Blocks { starts, gaps: None } => starts.len().div_ceil(2),
            Self::Blocks { gaps: Some(gaps), .. } => match (gaps.first_chunk(), gaps.last_chunk()) {
                (Some(first), Some(last)) => {
                    let ((first_row, _), (last_row, mask)) = (record(first), record(last));
                    last_row.wrapping_add(mask.count_ones()).wrapping_sub(first_row)
                }
                _ => 0,
            },
            _ => self.starts(),
        }
    }

    /// Fills in [`find`](Self::find) for a batch of keys. Those of other families are `None`.
    #[inline(always)]
    pub(super) fn find_each(
        &self,
        keys: impl Iterator<Item = Option<W>> + Clone,
        found: &mut [Option<Segment>; BATCH],
    ) {
        if let Self::Blocks { starts, .. } = self
            && keys.clone().any(|key| key.is_some())
        {
            starts.search_batch(
                keys,
                #[inline(always)]
                |place, position| {
                    if let Some(segment) = found.get_mut(place) {
                        *segment = self.segment::<crate::Flat>(position, None);
                    }
                },
            );
        }
    }

    /// The first and the last key of the segment at a position.
    #[inline]
    pub(super) fn ends<L: Layout>(&self, position: u32) -> Option<[W; 2]> {
        let start = |position| match self {
            Self::Blocks { starts, .. } if const { LayoutKind::Flat.is_in::<L>() } => starts.get(position),
            Self::Paged { starts, .. } if const { LayoutKind::Fast.is_in::<L>() } => starts.get(position),
            _ => None,
        };
        let next = start(position.wrapping_add(1));
        Some([start(position)?, next.map_or(W::MAX, |next| next.distance_from(1.into(), 0))])
    }
}

impl<'a, W: Word, B: Bytes<'a>> Family<'a, W, B> {
    /// The segment that holds a key, or `None` if the key is below them all.
    #[inline(always)]
    pub(crate) fn find<L: Layout>(&self, key: W, values: Option<&ValueColumn<'a, B>>) -> Option<Segment> {
        let position = match self {
            Self::Blocks { starts, .. } if const { LayoutKind::Flat.is_in::<L>() } => starts.last_at_or_below(key)?,
            Self::Paged { starts, .. } if const { LayoutKind::Fast.is_in::<L>() } => {
                let count = starts.search(key)?.count;
                if values.is_some() { starts.last_of(count)? } else { count.wrapping_sub(1) }
            }
            _ => return None,
        };
        self.segment::<L>(position, values)
    }

    /// The segment at a position. Only the fast layout reads the table's `values`.
    #[inline(always)]
    pub(super) fn segment<L: Layout>(&self, position: u32, values: Option<&ValueColumn<'a, B>>) -> Option<Segment> {
        match (self, values) {
            (Self::Blocks { gaps: Some(gaps), .. }, _) if const { LayoutKind::Flat.is_in::<L>() } => {
                let at = ((position / GROUP) as usize).wrapping_mul(RECORD_BYTES);
                let (first_row, mask) = record(gaps.array(at)?);
                // This leaves the bits of the starts up to this one, whose own bit is now the highest.
                let so_far = mask << (!position % GROUP);
                let row = first_row.wrapping_add(so_far.count_ones()).wrapping_sub(1);
                Some(Segment { position, is_range: so_far >> (GROUP - 1) != 0, row })
            }
            (Self::Paged { header, .. }, Some(values)) if const { LayoutKind::Fast.is_in::<L>() } => {
                let row =
                    position.wrapping_add(if W::BYTES == size_of::<u128>() { header.first_wide_row.get() } else { 0 });
                Some(Segment { position, is_range: values.mark(row)? != header.gap.get(), row })
            }
            _ => Some(Segment { position, is_range: position.is_multiple_of(2), row: position / 2 }),
        }
    }
}

#[inline(always)]
const fn record(&[a, b, c, d, mask @ ..]: &[u8; RECORD_BYTES]) -> (u32, u32) {
    (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes(mask))
}
