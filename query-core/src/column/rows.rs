//! Rows kept together: each key or fingerprint is stored beside its value, and no row crosses the border of a block.
//!
//! A device then fetches a whole row in one read. Rows of one size are found by arithmetic, and others through a ramp.

use core::ops::Range;

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::{Ramp, Stored};
use crate::format::Bytes;
use crate::format::MAX_KEYS;
use crate::format::bits::{prevent_unrolling, scale};
use crate::format::{Encoding, Frame, SectionHeader, Subject, feature, split_struct};
use crate::key::reader::read_length;
use crate::text::dictionary::TextHeader;
use crate::{Error, Text};

/// How one of a row's two fields is stored.
#[derive(Clone, Copy, Debug, Default, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct FieldHeader {
    /// One of the constants of this type.
    pub form: u8,
    /// The size of the field in bytes, or 0 if that varies.
    pub size: U16,
}

impl FieldHeader {
    /// A string of `size` bytes. A field that the table does not have is such a string, of no bytes.
    pub const FIXED: u8 = 0;
    /// A string after its length in LEB128.
    pub const VARIABLE: u8 = 1;
    /// A little-endian integer of `size` bytes.
    pub const INTEGER: u8 = 2;
    /// Codes for the tokens of the table's dictionary, up to the first that closes a string. Only a value has this form.
    pub const PACKED: u8 = 3;
}

/// The start of the payload of a section of rows. The section's parameter is the base-2 logarithm of the block size.
#[derive(Clone, Copy, Debug, Default, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct RowsHeader {
    /// The key or its fingerprint, and then the value.
    pub fields: [FieldHeader; 2],
    /// The bytes between this header and the first block, which starts at a multiple of the block size in the blob.
    pub padding: U16,
    /// The rows in a block. It is 0, like the next two fields, if their size varies or is 0.
    pub per_block: U16,
    /// With `shift`, this replaces a division by `per_block`, which small cores lack.
    pub reciprocal: U32,
    /// The base-2 logarithm of `per_block`, rounded up.
    pub shift: u8,
}

impl RowsHeader {
    /// [`reciprocal`](Self::reciprocal) is 2 to the power of this plus `shift`, divided by `per_block` and rounded up. That
    /// gives the exact quotient for every row below [`MAX_KEYS`].
    pub const RECIPROCAL_SHIFT: u32 = MAX_KEYS.ilog2();

    /// The place of a row among the blocks, if all rows have one size.
    #[inline(always)]
    pub(crate) fn place_of(&self, row: u32, block_shift: u8) -> (u32, u32) {
        let [check, value] = self.fields.map(|field| u32::from(field.size.get()));
        let size = check.wrapping_add(value);
        let block = scale(row << (32 - Self::RECIPROCAL_SHIFT), self.reciprocal.get()).wrapping_shr(self.shift.into());
        let in_block = row.wrapping_sub(block.wrapping_mul(self.per_block.get().into()));
        let start = block.wrapping_shl(block_shift.into()).wrapping_add(in_block.wrapping_mul(size));
        (start, start.wrapping_add(size))
    }
}

#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct Start {
    section: SectionHeader,
    rows: RowsHeader,
}

/// One of the two fields of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// The key or its fingerprint.
    Check,
    /// The value.
    Value,
}

/// The rows of a table that keeps them together.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a, B = &'a [u8]> {
    /// Where each row starts, if their size varies.
    pub(crate) offsets: Option<Ramp<'a, B>>,
    /// The blob from the section's header on, or from that of the dictionary if the values are packed.
    pub(crate) section: B,
}

impl<'a> Rows<'a> {
    /// Takes the dictionary if the table has one, and gives the blob from its header on.
    #[inline]
    pub(crate) const fn open_dictionary(frame: &mut Frame<'a>) -> Result<Option<&'a [u8]>, Error> {
        if !frame.header.has(feature::PACKED_ROWS) {
            return Ok(None);
        }
        let section = frame.rest();
        match TextHeader::split(attempt!(frame.payload(Subject::DICTIONARY))) {
            Some((header, _)) if header.suits_rows() => Ok(Some(section)),
            _ => Err(Error::Damaged),
        }
    }

    /// Takes the next one or two sections, given what [`open_dictionary`](Self::open_dictionary) has found.
    #[inline]
    pub(crate) const fn open(frame: &mut Frame<'a>, dictionary: Option<&'a [u8]>) -> Result<Self, Error> {
        let offsets = match frame.next_is(Subject::ROWS, Encoding::Ramp) {
            true => Some(attempt!(Ramp::open(frame, Subject::ROWS))),
            false => None,
        };
        let section = if let Some(dictionary) = dictionary { dictionary } else { frame.rest() };
        attempt!(frame.payload(Subject::ROWS));
        Ok(Self { offsets, section })
    }
}

impl<'a, B: Bytes<'a>> Rows<'a, B> {
    /// One field of a row. Unless `MAY_BE_PACKED` is set, this does not link the code for packed values.
    #[inline(never)]
    pub(crate) fn get<const MAY_BE_PACKED: bool>(&self, row: u32, field: Field) -> Option<Stored<'a, B>> {
        let all = self.section.read_all()?;
        let mut section = all;
        while *section.first()? != Subject::ROWS.tag(Encoding::Bytes) {
            let (header, rest) = split_struct!(section, SectionHeader, None);
            section = rest.get(header.length.get() as usize..)?;
        }
        let (start, rest) =
            self.section.after(all.len().wrapping_sub(section.len()))?.split_first_chunk::<{ size_of::<Start>() }>()?;
        let Start { section, rows: header } = zerocopy::transmute_ref!(start);
        let (start, end) = match &self.offsets {
            Some(offsets) => offsets.span(row)?,
            None => header.place_of(row, section.parameter),
        };
        let row = rest.after(header.padding.get().into())?.part(start as usize..end as usize)?;
        let bytes = row.read_all()?;

        let [mut wanted, value] = header.fields;
        let mut place = place_of_field(wanted, bytes, 0)?;
        if field == Field::Value {
            (wanted, place) = (value, place_of_field(value, bytes, place.end)?);
        }
        Some(match wanted.form {
            FieldHeader::INTEGER => Stored::Integer(integer_in(bytes.get(place)?)),
            FieldHeader::PACKED if MAY_BE_PACKED => {
                let dictionary = all.get(size_of::<SectionHeader>()..)?;
                Stored::Packed(Text::in_row(dictionary, bytes.get(place.start..)?)?)
            }
            _ => Stored::String(row.part(place)?),
        })
    }
}

/// The integer that a field of that form holds.
#[inline(always)]
pub(crate) fn integer_in(field: &[u8]) -> u64 {
    field.iter().rfold(0, |higher, &byte| {
        prevent_unrolling();
        higher << 8 | u64::from(byte)
    })
}

/// Where the contents of a field lie, if the field starts at this position in its row.
fn place_of_field(field: FieldHeader, row: &[u8], start: usize) -> Option<Range<usize>> {
    let mut rest = row.get(start..)?;
    let size = match field.form {
        FieldHeader::VARIABLE => read_length(|| rest.split_off_first().copied())?,
        _ => field.size.get().into(),
    };
    let start = row.len().wrapping_sub(rest.len());
    Some(start..start.checked_add(size)?)
}
