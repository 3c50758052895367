//! Reads the key and the value of one row from a device, whether they lie together or in columns.
//!
//! Each function takes the storage that its caller expects. For a constant, only the code for that is linked.

use super::view::{Section, View};
use crate::column::rows::{Field, FieldHeader, RowsHeader, integer_in};
use crate::column::{Integers, Ramp, Stored};
use crate::format::bits::prevent_unrolling;
use crate::format::{Bytes, Encoding, Storage, Subject, feature};
use crate::index::layout::{Layout, LayoutKind};
use crate::text::dictionary::TextHeader;

/// The two fields of a row that is kept together.
pub(super) struct Fields<'a> {
    check: &'a [u8],
    value: &'a [u8],
    /// What follows the fields. A packed value counts as a field of no bytes, so this starts with its codes.
    pub(super) rest: &'a [u8],
}

impl<'a> Fields<'a> {
    /// A field, which opening has found to have this storage.
    #[inline(always)]
    pub(super) fn get(&self, field: Field, storage: Storage) -> Option<Stored<'a>> {
        let bytes = if field == Field::Check { self.check } else { self.value };
        match storage {
            Storage::Integers => Some(Stored::Integer(integer_in(bytes))),
            Storage::Strings => Some(Stored::String(bytes)),
            Storage::Packed => None,
        }
    }
}

/// Takes the field that `rest` starts with.
#[inline(always)]
fn take_field<'a>(rest: &mut &'a [u8], header: &FieldHeader) -> Option<&'a [u8]> {
    let mut size = u32::from(header.size.get());
    // This reads LEB128 as `read_length` does. That function's limit of five bytes makes the compiler unroll it.
    let (mut has_more, mut shift) = (header.form == FieldHeader::VARIABLE, 0_u32);
    while has_more {
        prevent_unrolling();
        let byte = u32::from(*rest.split_off_first()?);
        (size, has_more, shift) = (size | (byte & 0x7f).wrapping_shl(shift), byte >= 0x80, shift.wrapping_add(7));
    }
    rest.split_off(..size as usize)
}

impl<'a> View<'a> {
    /// Whether the table keeps each key beside its value.
    #[inline(always)]
    pub(super) fn has_rows_together(self) -> bool {
        self.outline.header().has(feature::ROWS_TOGETHER)
    }

    #[inline(always)]
    pub(super) fn rows_header(self) -> Option<&'a RowsHeader> {
        self.header(Subject::ROWS)
    }

    /// The header of the dictionary, which opening has found if the values are packed.
    #[inline(always)]
    pub(super) fn dictionary(self) -> Option<&'a TextHeader> {
        self.header(Subject::DICTIONARY)
    }

    /// Reads a whole row of a table that keeps its rows together.
    #[inline(always)]
    pub(super) fn fields(self, row: u32) -> Option<Fields<'a>> {
        let section = self.bytes(Subject::ROWS)?;
        let header = self.rows_header()?;
        let (start, end) = match self.section(Subject::ROWS, Encoding::Ramp) {
            Some(ramp) => Ramp::of(ramp.whole()).span(row)?,
            None => header.place_of(row, section.parameter()),
        };
        let blocks = size_of::<RowsHeader>().wrapping_add(header.padding.get().into());
        let place = (start as usize).wrapping_add(blocks)..(end as usize).wrapping_add(blocks);
        let rest = &mut section.payload().part(place)?.fetch()?;
        let [check, value] = &header.fields;
        Some(Fields { check: take_field(rest, check)?, value: take_field(rest, value)?, rest })
    }

    /// Whether the blob has a column, or a field in its rows, with this storage.
    #[inline(always)]
    pub(super) fn has(self, subject: Subject, storage: Storage) -> bool {
        if self.has_rows_together() {
            let Some(RowsHeader { fields: [check, value], .. }) = self.rows_header() else { return false };
            let field = if subject == Subject::VALUES { value } else { check };
            return match storage {
                Storage::Integers => field.form == FieldHeader::INTEGER,
                Storage::Strings => field.form <= FieldHeader::VARIABLE,
                Storage::Packed => {
                    field.form == FieldHeader::PACKED && self.dictionary().is_some_and(TextHeader::suits_rows)
                }
            };
        }
        match storage {
            Storage::Integers => self.section(subject, Encoding::Integers).is_some(),
            Storage::Strings => {
                self.section(subject, Encoding::Ramp).and(self.section(subject, Encoding::Bytes)).is_some()
            }
            Storage::Packed => false,
        }
    }

    /// Reads a row of a column.
    #[inline(always)]
    pub(super) fn cell(self, subject: Subject, storage: Storage, row: u32) -> Option<Stored<'a>> {
        match storage {
            Storage::Integers => {
                Integers::of(self.due(subject, Encoding::Integers)?.whole()).get(row).map(Stored::Integer)
            }
            Storage::Strings => {
                let (start, end) = Ramp::of(self.due(subject, Encoding::Ramp)?.whole()).span(row)?;
                self.bytes(subject)?.payload().part(start as usize..end as usize)?.fetch().map(Stored::String)
            }
            Storage::Packed => None,
        }
    }

    /// Whether the blob has values with this storage.
    #[inline(always)]
    pub(super) fn has_values<L: Layout>(self, storage: Storage) -> bool {
        self.has(Subject::VALUES, storage) || storage == Storage::Integers && self.first_value::<L>().is_some()
    }

    /// Reads a row of the column of values, which may be shared or count up.
    #[inline(always)]
    pub(super) fn value<L: Layout>(self, storage: Storage, row: u32) -> Option<Stored<'a>> {
        if let (Storage::Integers, Some(first)) = (storage, self.first_value::<L>()) {
            return Some(Stored::Integer(Integers::of(first.whole()).get(row)?.wrapping_add(row.into())));
        }
        let id = match self.integers(Subject::VALUES, Encoding::Ids) {
            Some(ids) => ids.get32(row)?,
            None => row,
        };
        self.cell(Subject::VALUES, storage, id)
    }

    #[inline(always)]
    fn first_value<L: Layout>(self) -> Option<Section<'a>> {
        self.section(Subject::FIRST_VALUE, Encoding::Integers).filter(|_| const { LayoutKind::Sorted.is_in::<L>() })
    }
}
