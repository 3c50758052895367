//! Writes the starts of each family of keys, such as IPv4, and the values of the ranges.

use foldhash::HashSet;
use morphishash::raw::ranges::{GROUP, Point, RangesHeader};
use morphishash::raw::starts::Word;
use morphishash::raw::{Encoding, Subject};
use zerocopy::IntoBytes;

use super::flatten::Piece;
use super::rows::Rows;
use super::span::after;
use crate::cells::Cells;
use crate::encode::Sections;
use crate::encode::ids::Ids;
use crate::values::Values;
use crate::{Layout, Options};

/// In the fast layout, values may grow by this many bits to lie at whole bytes, as the 5 bits of a General Category do.
/// That costs Unicode's table 1,502 of its 9,215 bytes.
const PADDING_BITS: u32 = 3;
/// Ids cost a lookup one more read, so they must save this share of a column of integers, as its reciprocal. They make
/// the table of the Internet's routes and their AS numbers 9% smaller.
const ID_GAIN: usize = 10;

/// The input's row for each start that begins a range, and `None` for each that begins a gap.
type Segments = Vec<Option<u32>>;

/// The sections of a range table.
#[inline]
pub(super) fn sections(options: &Options, rows: &Rows<'_>, pieces: &[Piece]) -> Sections {
    let (mut families, mut segments) = (Sections::default(), Segments::new());
    let is_paged = options.layout == Layout::Fast;
    push_family::<u32>(&mut families, &mut segments, rows, pieces, is_paged, Point::U32);
    push_family::<u64>(&mut families, &mut segments, rows, pieces, is_paged, Point::U64);
    let first_wide_row = segments.len() as u32;
    push_family::<u128>(&mut families, &mut segments, rows, pieces, is_paged, Point::U128);
    if !is_paged {
        if let Some(values) = rows.values {
            families.table_values(options, values, &segments.into_iter().flatten().collect::<Vec<_>>());
        }
        return families;
    }
    let (values, gap) = rows.values.map(|values| marked_values(options, values, &segments)).unwrap_or_default();
    let header =
        RangesHeader { ranges: (pieces.len() as u32).into(), first_wide_row: first_wide_row.into(), gap: gap.into() };
    let mut sections = Sections::default();
    sections.bytes(Subject::RANGES, 0, header.as_bytes());
    sections.append(&families);
    sections.append(&values);
    sections
}

/// Adds the starts of one family, if the key type has that family. `point` makes a key of the family from its number.
fn push_family<W: Word>(
    sections: &mut Sections,
    segments: &mut Segments,
    rows: &Rows<'_>,
    pieces: &[Piece],
    is_paged: bool,
    point: fn(W) -> Point,
) {
    if usize::from(rows.form) & W::BYTES == 0 {
        return;
    }
    let from = pieces.partition_point(|piece| piece.span.first < point(0.into()));
    let to = pieces.partition_point(|piece| piece.span.first <= point(W::MAX));
    let (mut starts, before) = (Vec::new(), segments.len());
    for (at, piece) in pieces.iter().enumerate().take(to).skip(from) {
        for start in [piece.span.first].into_iter().chain(gap_after(pieces, at)) {
            starts.push(W::truncate(start.number()));
            segments.push((start == piece.span.first).then_some(piece.row as u32));
        }
    }
    if is_paged {
        return sections.paged_starts(&starts);
    }
    sections.starts(&starts);
    if rows.values.is_some() {
        let (mut row, mut gaps) = (from as u32, Vec::new());
        for group in segments[before..].chunks(GROUP as usize) {
            let mask = group.iter().rfold(0, |mask, segment| mask << 1 | u32::from(segment.is_some()));
            gaps.extend([row, mask].map(u32::to_le_bytes).as_flattened());
            row += mask.count_ones();
        }
        sections.bytes(Subject::GAPS, 0, &gaps);
    }
}

/// The first key of the gap after a piece, if there is one.
#[inline]
pub(super) fn gap_after(pieces: &[Piece], at: usize) -> Option<Point> {
    after(pieces[at].span.last).filter(|&gap| pieces.get(at + 1).is_none_or(|next| next.span.first != gap))
}

/// A column with a row for each segment, and the mark of the gaps: an id or an integer that no value has.
#[inline]
fn marked_values(options: &Options, values: &Values, segments: &Segments) -> (Sections, u64) {
    let rows: Vec<u32> = segments.iter().flatten().copied().collect();
    let of_rows = Ids::of(rows.iter().map(|&row| values.cells.get(row as usize)));
    let (distinct, mut next) = (of_rows.distinct(&rows), of_rows.integers());
    let ids: Vec<Option<u64>> = segments.iter().map(|segment| segment.and_then(|_| next.next())).collect();
    let (mut shared, gap_id) = (Sections::default(), distinct.len() as u64);
    shared.allow_bits_per_row(segments.len(), PADDING_BITS);
    let mut direct = shared.draft();
    shared.integers_as(Subject::VALUES.tag(Encoding::Ids), ids.iter().map(|id| id.unwrap_or(gap_id)));
    shared.allow_bits_per_row(distinct.len(), PADDING_BITS);
    shared.distinct_values(options, values, &distinct);

    let Cells::Integers(integers) = &values.cells else { return (shared, gap_id) };
    let gap = unused(&distinct.iter().map(|&row| integers[row as usize]).collect());
    direct.integers(Subject::VALUES, segments.iter().map(|segment| segment.map_or(gap, |row| integers[row as usize])));
    if shared.len() + direct.len() / ID_GAIN < direct.len() { (shared, gap_id) } else { (direct, gap) }
}

/// An integer that is not among these, and that widens their column as little as possible.
#[inline]
fn unused(used: &HashSet<u64>) -> u64 {
    let least = used.iter().copied().min().unwrap_or(0);
    let above = (least..=u64::MAX).find(|integer| !used.contains(integer));
    above.unwrap_or_else(|| least - 1)
}
