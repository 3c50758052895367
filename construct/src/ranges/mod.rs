//! Builds range tables: flattens the ranges, writes each family and the values, and checks every range through the reader.

mod families;
mod flatten;
mod rows;
mod span;

use families::gap_after;
pub use flatten::{Piece, flatten};
use morphishash::raw::ranges::{Cursor, Point, RawRanges};
use morphishash::raw::{EXACT, MAX_KEYS, NO_VALUES, kind};
pub use rows::Rows;
pub use span::{Span, ToRange, after, before};

use crate::encode::Contents;
use crate::values::{Values, is_stored};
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
    options.refuse_unpacked(rows.values)?;
    let pieces = flatten(rows, options.on_duplicate.unwrap_or_default())?;
    let count = pieces.len().max(rows.spans.len());
    if count > MAX_KEYS as usize {
        return Err(Error::TooManyKeys(count));
    }

    let sections = families::sections(options, rows, &pieces);
    let (key_type, value_type) = (rows.key_type, rows.values.map_or(NO_VALUES, |values| values.stored_tag(options)));
    let contents = Contents { kind: kind::RANGES, key_type, value_type, key_format: rows.form, check: EXACT };
    let blob = Blob::framed(options, sections, rows.schema, contents, pieces.len())?;
    match first_difference(&RawRanges::open(&blob.bytes).map_err(Error::Unreadable)?, &pieces, rows.values) {
        None => Ok(blob),
        Some(point) => Err(Error::WrongAnswer((rows.describe)(Span { first: point, last: point }))),
    }
}

/// The lowest key at which a table differs from these pieces, either in its list of ranges or in its lookups.
#[inline]
pub fn first_difference(table: &RawRanges<'_>, pieces: &[Piece], values: Option<&Values>) -> Option<Point> {
    let mut cursor = Cursor::default();
    for (at, &Piece { span: Span { first, last }, row }) in pieces.iter().enumerate() {
        let Some(stored) = table.next_range(&mut cursor) else { return Some(first) };
        if stored.first != first || !is_stored(values, row, table.values(), stored.row) {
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
