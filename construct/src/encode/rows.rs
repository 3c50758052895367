//! Writes rows kept together: each key or fingerprint beside its value, in blocks that no row crosses.

use morphishash::raw::{Encoding, FieldHeader, Header, RowsHeader, SectionHeader, Subject, feature};
use zerocopy::IntoBytes;

use super::Sections;
use super::bits::width_of;
use crate::cells::{Cell, Cells};

/// One field of every row.
pub(crate) struct Field<'a> {
    /// The cells, and the cell of each row if that is not the row's own number.
    source: Option<(&'a Cells, Option<&'a [u32]>)>,
    header: FieldHeader,
}

impl<'a> Field<'a> {
    /// A field that the table does not have.
    pub(crate) const ABSENT: Self =
        Self { source: None, header: FieldHeader { form: FieldHeader::FIXED, size: zerocopy::U16::ZERO } };

    /// These rows of `cells`, or all of them, in the smallest form that holds them.
    #[inline]
    pub(crate) fn new(cells: &'a Cells, rows: Option<&'a [u32]>) -> Self {
        let mut field = Self { source: Some((cells, rows)), ..Self::ABSENT };
        let size_of = |row: usize| match field.cell(row) {
            Cell::Integer(integer) => width_of(integer).div_ceil(8) as usize,
            Cell::String(bytes) => bytes.len(),
        };
        let sizes = (0..rows.map_or(cells.len(), <[u32]>::len)).map(size_of);
        let (least, most) = (sizes.clone().min().unwrap_or(0), sizes.max().unwrap_or(0));
        let (form, size) = match (cells, u16::try_from(most)) {
            (Cells::Integers(_), _) => (FieldHeader::INTEGER, most as u16),
            (Cells::Strings(_), Ok(size)) if least == most => (FieldHeader::FIXED, size),
            (Cells::Strings(_), _) => (FieldHeader::VARIABLE, 0),
        };
        field.header = FieldHeader { form, size: size.into() };
        field
    }

    /// These rows of the codes that [`Sections::dictionary`] gives.
    #[inline]
    pub(crate) fn packed(codes: &'a Cells, rows: &'a [u32]) -> Self {
        Self { source: Some((codes, Some(rows))), header: FieldHeader { form: FieldHeader::PACKED, size: 0.into() } }
    }

    #[inline]
    fn cell(&self, row: usize) -> Cell<'a> {
        self.source.map_or(Cell::String(&[]), |(cells, rows)| cells.get(rows.map_or(row, |rows| rows[row] as usize)))
    }

    #[inline]
    fn append(&self, row: usize, out: &mut Vec<u8>) {
        match self.cell(row) {
            Cell::Integer(integer) => out.extend_from_slice(&integer.to_le_bytes()[..self.header.size.get().into()]),
            Cell::String(bytes) if self.header.form != FieldHeader::VARIABLE => out.extend_from_slice(bytes),
            Cell::String(bytes) => morphishash::raw::parts_of(bytes, |byte, _| out.push(byte)),
        }
    }
}

/// The largest row, which does not fit in a block.
pub(crate) struct Oversized {
    pub(crate) row: usize,
    pub(crate) size: usize,
}

impl Sections {
    /// Adds `count` rows in blocks of a size that is a power of two. These must be the first sections of their blob.
    #[inline]
    pub(crate) fn rows(&mut self, fields: [Field<'_>; 2], count: usize, block_size: usize) -> Result<(), Oversized> {
        let (mut blocks, mut offsets, mut bytes) = (Vec::new(), Vec::with_capacity(count + 1), Vec::new());
        let mut largest = Oversized { row: 0, size: 0 };
        for row in 0..count {
            bytes.clear();
            fields.iter().for_each(|field| field.append(row, &mut bytes));
            if bytes.len() > largest.size {
                largest = Oversized { row, size: bytes.len() };
            }
            if blocks.len() % block_size + bytes.len() > block_size {
                blocks.resize(blocks.len().next_multiple_of(block_size), 0);
            }
            offsets.push(blocks.len() as u32);
            blocks.extend_from_slice(&bytes);
        }
        if largest.size > block_size {
            return Err(largest);
        }

        let mut header = RowsHeader { fields: fields.map(|field| field.header), ..RowsHeader::default() };
        if header.fields.iter().any(|field| matches!(field.form, FieldHeader::VARIABLE | FieldHeader::PACKED)) {
            offsets.push(blocks.len() as u32);
            self.ramp(Subject::ROWS, &offsets);
        } else if let Some(per_block) = block_size.checked_div(largest.size) {
            let shift = per_block.next_power_of_two().ilog2();
            header.per_block = (per_block as u16).into();
            header.reciprocal =
                ((1_u64 << (RowsHeader::RECIPROCAL_SHIFT + shift)).div_ceil(per_block as u64) as u32).into();
            header.shift = shift as u8;
        }
        let before = size_of::<Header>() + self.len() + size_of::<SectionHeader>() + size_of::<RowsHeader>();
        let padding = before.next_multiple_of(block_size) - before;
        header.padding = (padding as u16).into();
        self.features |= feature::ROWS_TOGETHER;
        self.push_with(Subject::ROWS.tag(Encoding::Bytes), block_size.ilog2() as u8, |out| {
            out.extend_from_slice(header.as_bytes());
            out.resize(out.len() + padding, 0);
            out.extend_from_slice(&blocks);
        });
        Ok(())
    }
}
