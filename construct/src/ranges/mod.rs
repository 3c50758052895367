//! Builds range tables: flattens the ranges, writes each family and the values, and checks every range through the reader.

mod flatten;
mod rows;
mod span;

pub use flatten::{Piece, flatten};
use morphishash::raw::ranges::{Cursor, GROUP, Point, RawRanges};
use morphishash::raw::starts::Word;
use morphishash::raw::{EXACT, MAX_KEYS, NO_VALUES, Subject, kind};
pub use rows::Rows;
pub use span::{Span, ToRange, after, before};

use crate::encode::{Contents, Sections};
use crate::values::Values;
use crate::{Blob, Error, Options, Setting};

/// Builds a range table.
///
/// # Errors
///
/// If [`flatten`] refuses the ranges, the blob is over a limit, or an option does not apply to ranges.
#[inline]
pub fn build(options: &Options, rows: &Rows<'_>) -> Result<Blob, Error> {
    let unsupported = [
        Setting::KeepOrder,
        Setting::IgnoreCase,
        Setting::InexactCheck,
        Setting::Index,
        Setting::WideHash,
        Setting::BlockSize,
    ];
    options.refuse("a range table", &unsupported)?;
    if !rows.values.is_some_and(|values| values.has_text) {
        options.refuse("a range table without string values", &[Setting::Compress])?;
    }
    let pieces = flatten(rows, options.on_duplicate.unwrap_or_default())?;
    let count = pieces.len().max(rows.spans.len());
    if count > MAX_KEYS as usize {
        return Err(Error::TooManyKeys(count));
    }

    let mut sections = Sections::default();
    push_family::<u32>(&mut sections, rows, &pieces, Point::U32);
    push_family::<u64>(&mut sections, rows, &pieces, Point::U64);
    push_family::<u128>(&mut sections, rows, &pieces, Point::U128);
    if let Some(values) = rows.values {
        let rows: Vec<u32> = pieces.iter().map(|piece| piece.row as u32).collect();
        sections.table_values(options, values, &rows);
    }
    if !rows.schema.is_empty() {
        sections.bytes(Subject::SCHEMA, 0, rows.schema);
    }
    let (key_type, value_type) = (rows.key_type, rows.values.map_or(NO_VALUES, |values| values.stored_tag(options)));
    let contents = Contents { kind: kind::RANGES, key_type, value_type, key_format: rows.form, check: EXACT };
    let blob = Blob::new(options, sections.into_blob(contents)?, pieces.len())?;
    match first_difference(&RawRanges::open(&blob.bytes).map_err(Error::Unreadable)?, &pieces, rows.values) {
        None => Ok(blob),
        Some(point) => Err(Error::WrongAnswer((rows.describe)(Span { first: point, last: point }))),
    }
}

/// Adds the starts and the gaps of one family of keys, such as IPv4, if the key type has that family. `point` makes a
/// key of the family from its number.
fn push_family<W: Word>(sections: &mut Sections, rows: &Rows<'_>, pieces: &[Piece], point: fn(W) -> Point) {
    if usize::from(rows.form) & W::BYTES == 0 {
        return;
    }
    let from = pieces.partition_point(|piece| piece.span.first < point(0.into()));
    let to = pieces.partition_point(|piece| piece.span.first <= point(W::MAX));
    let (mut starts, mut begins_range) = (Vec::new(), Vec::new());
    for (at, piece) in pieces.iter().enumerate().take(to).skip(from) {
        for start in [piece.span.first].into_iter().chain(gap_after(pieces, at)) {
            starts.push(W::truncate(start.number()));
            begins_range.push(start == piece.span.first);
        }
    }
    sections.starts(&starts);
    if rows.values.is_some() {
        let (mut row, mut gaps) = (from as u32, Vec::new());
        for group in begins_range.chunks(GROUP as usize) {
            let mask = group.iter().rfold(0, |mask, &bit| mask << 1 | u32::from(bit));
            gaps.extend([row, mask].map(u32::to_le_bytes).as_flattened());
            row += mask.count_ones();
        }
        sections.bytes(Subject::GAPS, 0, &gaps);
    }
}

/// The first key of the gap after a piece, if there is one.
#[inline]
fn gap_after(pieces: &[Piece], at: usize) -> Option<Point> {
    after(pieces[at].span.last).filter(|&gap| pieces.get(at + 1).is_none_or(|next| next.span.first != gap))
}

/// The lowest key at which a table differs from these pieces, either in its list of ranges or in its lookups.
#[inline]
pub fn first_difference(table: &RawRanges<'_>, pieces: &[Piece], values: Option<&Values>) -> Option<Point> {
    let mut cursor = Cursor::default();
    for (at, &Piece { span: Span { first, last }, row }) in pieces.iter().enumerate() {
        let Some(stored) = table.next_range(&mut cursor) else { return Some(first) };
        let has_value = match (values, table.values()) {
            (Some(values), Some(column)) => values.cells.get(row).is_value(column, stored.row),
            (values, column) => values.is_none() && column.is_none(),
        };
        if stored.first != first || !has_value {
            return Some(first.min(stored.first));
        }
        if stored.last != last {
            return after(last.min(stored.last)).or(Some(last));
        }
        let wrong = [first, last].into_iter().find(|&end| table.find(end) != Some(stored.row));
        if let Some(point) = wrong.or(gap_after(pieces, at).filter(|&gap| table.find(gap).is_some())) {
            return Some(point);
        }
    }
    table.next_range(&mut cursor).map(|extra| extra.first)
}
