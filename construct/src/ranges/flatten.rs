//! Turns ranges that may lie inside each other into ranges that do not overlap.

use std::cmp::Reverse;

use morphishash::RangeKey;
use morphishash::raw::ranges::Point;

use super::rows::Rows;
use super::span::{Span, after, before};
use crate::Error;
use crate::duplicates::{self, OnDuplicate};

/// The code points between these two are surrogates, which are not characters.
const AROUND_SURROGATES: [Point; 2] = [Point::U32(0xd7ff), Point::U32(0xe000)];

/// A range of the finished table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Its keys.
    pub span: Span,
    /// The row of the input that has its value.
    pub row: usize,
}

/// The table's ranges in ascending order. An inner range wins, and neighbours with equal values are merged.
///
/// # Errors
///
/// If a range ends before it starts, or two overlap in part, or the rule for duplicates refuses two equal ones.
#[inline]
pub fn flatten(rows: &Rows<'_>, rule: OnDuplicate) -> Result<Vec<Piece>, Error> {
    nest(rows, rule).or_else(|error| match error {
        // A range may overlap one of several that are joined, and still lie inside their union.
        Error::Overlap { .. } if rule == OnDuplicate::Merge => {
            nest(&Rows { spans: &joined(rows), ..*rows }, rule).map_err(|_| error)
        }
        _ => Err(error),
    })
}

/// Each row's range, widened to the union of those that overlap it in part and have the same value.
fn joined(rows: &Rows<'_>) -> Vec<Span> {
    let (mut spans, mut open) = (rows.spans.to_vec(), Vec::<usize>::new());
    let mut leaders: Vec<usize> = (0..spans.len()).collect();
    let mut order = leaders.clone();
    order.sort_by_key(|&row| (spans[row].first, Reverse(spans[row].last)));
    for row in order {
        open.retain(|&other| spans[other].last >= spans[row].first);
        match open.iter().find(|&&other| spans[other].last < spans[row].last && rows.agree(other, row)) {
            Some(&leader) => (spans[leader].last, leaders[row]) = (spans[row].last, leader),
            None => open.push(row),
        }
    }
    leaders.into_iter().map(|leader| spans[leader]).collect()
}

/// Flattens the ranges in one pass, joining each to those before it if the rule allows.
#[inline]
fn nest(rows: &Rows<'_>, rule: OnDuplicate) -> Result<Vec<Piece>, Error> {
    let describe = |row: usize| (rows.describe)(rows.spans[row]);
    if let Some(row) = rows.spans.iter().position(|span| !span.is_valid()) {
        let Span { first, last } = rows.spans[row];
        let range = describe(row);
        let is_one_family = first.with_number(0) == last.with_number(0);
        return Err(if is_one_family { Error::EmptyRange { range, row } } else { Error::MixedRange { range, row } });
    }
    // In this order, each range comes after those that contain it.
    let order = rows.spans.iter().map(|span| (span.first, Reverse(span.last)));
    let sorted = duplicates::distinct(rule, order, |a, b| rows.agree(a, b))
        .map_err(|same| Error::DuplicateKey { key: describe(same[0]), rows: same })?;

    let mut sweep = Sweep { rows, open: Vec::new(), next: None, pieces: Vec::new() };
    for ((first, Reverse(last)), row) in sorted {
        sweep.close_while(|open| open.last < first);
        if let (Some(&outer), Some(end)) = (sweep.open.last(), before(first)) {
            sweep.fill(end, outer);
        }
        while let Some(other) = sweep.open.pop_if(|open| rows.spans[*open].last < last) {
            if rule != OnDuplicate::Merge || !rows.agree(other, row) {
                let rows = [other.min(row), other.max(row)];
                return Err(Error::Overlap { ranges: rows.map(describe), rows });
            }
        }
        sweep.open.push(row);
        sweep.next = Some(first);
    }
    sweep.close_while(|_| true);
    Ok(if rows.key_type == char::TYPE { without_surrogates(sweep.pieces) } else { sweep.pieces })
}

/// A pass over the keys in ascending order.
struct Sweep<'a> {
    rows: &'a Rows<'a>,
    /// The rows whose ranges have begun and not ended, the innermost last.
    open: Vec<usize>,
    /// The lowest key that has no piece yet, or `None` after the highest key of a family.
    next: Option<Point>,
    pieces: Vec<Piece>,
}

impl Sweep<'_> {
    /// Closes the open ranges that have ended, innermost first, and adds a piece for the remaining keys of each.
    fn close_while(&mut self, has_ended: impl Fn(Span) -> bool) {
        while let Some(row) = self.open.pop_if(|row| has_ended(self.rows.spans[*row])) {
            self.fill(self.rows.spans[row].last, row);
        }
    }

    /// Assigns the value of `row` to the keys from `self.next` to `last`.
    #[inline]
    fn fill(&mut self, last: Point, row: usize) {
        let Some(first) = self.next.filter(|&first| first <= last) else { return };
        match self.pieces.last_mut() {
            Some(piece) if after(piece.span.last) == Some(first) && self.rows.agree(piece.row, row) => {
                piece.span.last = last;
            }
            _ => self.pieces.push(Piece { span: Span { first, last }, row }),
        }
        self.next = after(last);
    }
}

/// Makes the surrogates a gap, so that both ends of every range are characters.
#[inline]
fn without_surrogates(pieces: Vec<Piece>) -> Vec<Piece> {
    let [below, above] = AROUND_SURROGATES;
    let halves = pieces.into_iter().flat_map(|Piece { span: Span { first, last }, row }| {
        [Span { first, last: last.min(below) }, Span { first: first.max(above), last }].map(|span| Piece { span, row })
    });
    halves.filter(|piece| piece.span.is_valid()).collect()
}
