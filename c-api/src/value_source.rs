//! The values of a blob, whatever its kind.

use morphishash::raw::{Header, ValueColumn, ValueStorage, feature};

use crate::status::Failure;

/// The start of an `mph_routes`, an `mph_ranges` or the values of an `mph_row`. The functions for values take it in place of
/// an `mph_table`.
#[derive(Clone, Copy)]
pub(crate) struct ValueSource {
    pub(crate) tag: u32,
    pub(crate) rows: u32,
    pub(crate) column: Option<ValueColumn<'static>>,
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
