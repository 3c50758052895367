//! The values of a blob, whatever its kind.

use morphishash::raw::ranges::RangesHeader;
use morphishash::raw::{Header, ValueColumn, ValueStorage, feature};

use crate::status::Failure;

/// The start of an `mph_routes`, an `mph_ranges` or the values of an `mph_row`. The functions for values take it in place of
/// an `mph_table`.
#[derive(Clone, Copy)]
pub(crate) struct ValueSource {
    pub(crate) tag: u32,
    pub(crate) rows: u32,
    pub(crate) column: Option<ValueColumn<'static>>,
    /// Set for fast ranges, in which the gaps have rows too.
    pub(crate) gaps: Option<Gaps>,
}

impl ValueSource {
    /// Whether a row exists, and is not that of a gap.
    #[inline(always)]
    pub(crate) fn has(&self, row: u32) -> bool {
        row < self.rows && self.gaps.is_none_or(|gaps| (gaps.is_range)(self, row, gaps.header))
    }
}

/// How to detect the rows of gaps.
#[derive(Clone, Copy)]
pub(crate) struct Gaps {
    header: &'static RangesHeader,
    /// As a pointer, this is linked only by the opener of fast ranges.
    is_range: fn(&ValueSource, u32, &RangesHeader) -> bool,
}

impl Gaps {
    pub(crate) fn of(header: &'static RangesHeader) -> Self {
        Self {
            header,
            is_range: |values, row, header| values.column.and_then(|it| it.mark(row)) != Some(header.gap.get()),
        }
    }
}

/// What to expect of a blob's values. Unless `PACKED` is set, it refuses packed text and does not link the code for it.
#[inline(always)]
pub(crate) fn storage_of<const PACKED: bool>(header: &Header) -> Result<ValueStorage, Failure> {
    match PACKED {
        true => Ok(ValueStorage::of_tag(header.value_type.get())),
        false if header.features.get() & feature::PACKED_TEXT != 0 => Err(Failure::Layout),
        false => Ok(ValueStorage::plain_of_tag(header.value_type.get())),
    }
}
