//! Reads a blob's values, and keeps the blob's encoding of them wherever C can use it.

use morphishash::raw::{Encoding, Subject, ValueColumn};
use morphishash_construct::arrays::{Column, Favour, Fields, Numbers, Packed, Rows, Text, TextForm};
use morphishash_construct::cells::Cell;

use super::fields::by_column;
use super::sections::seek;
use crate::emit::Description;

/// What a layout needs of its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// The least flash.
    Size,
    /// Whole bytes, if the blob has them.
    Speed,
    /// The blob's own ids or integers, among which this one marks the gaps of a range table.
    Marks(u64),
}

/// The values of a blob, decoded.
pub(super) struct BlobValues {
    /// The columns of each row, or of each distinct value if there are ids.
    pub(super) fields: Vec<Fields>,
    /// The number of rows in those columns.
    count: u32,
    /// The blob's ids, if C keeps them.
    ids: Option<Numbers>,
    /// The blob's only column, and its text, if C keeps them.
    kept: Option<(Column, Option<Packed>)>,
    pub(super) form: TextForm,
}

impl BlobValues {
    /// Reads the first `rows` values.
    pub(super) fn read(table: &Description<'_>, column: &ValueColumn<'_>, rows: u32, need: Need) -> Option<Self> {
        let (of, is_packed) = (table.value.as_ref()?, table.packs(Subject::VALUES));
        // Values that count up have no section of this subject.
        let mut frame = seek(table.blob, Subject::VALUES);
        let first = frame.and_then(|mut frame| frame.any_section().ok()).map(|section| section.header);
        let encoding = first.map(|header| header.encoding());
        let favour = match first {
            Some(header) if need != Need::Size && header.parameter % 8 == 0 => Favour::Speed,
            _ => Favour::Size,
        };
        let (keeps_text, gap) =
            (is_packed && of.columns.len() == 1, if let Need::Marks(gap) = need { Some(gap) } else { None });

        let (mut ids, mut distinct) = (None, Vec::from_iter(0..rows));
        if encoding == Some(Encoding::Ids) && (keeps_text || gap.is_some()) {
            let marks: Vec<u64> = (0..rows).map(|row| column.mark(row)).collect::<Option<_>>()?;
            let of_values = || marks.iter().zip(0..).filter(|&(&id, _)| Some(id) != gap);
            distinct.truncate(of_values().map(|(&id, _)| id as usize + 1).max().unwrap_or(0));
            of_values().for_each(|(&id, row)| distinct[id as usize] = row);
            ids = Some(Numbers::of(&marks, favour));
            frame.as_mut()?.any_section().ok()?;
        }
        let (count, mut buffer) = (distinct.len() as u32, Vec::new());
        let fields = by_column(&of.columns, distinct.into_iter(), |row, take| {
            of.read(Cell::of_value(column, row, &mut buffer)?, take)
        })?;
        let kept = match &fields[..] {
            _ if keeps_text => {
                let positions = Numbers::of(&Vec::from_iter(0..count.into()), Favour::Size);
                Some((Column::Strings(positions), Some(Packed::of_sections(frame?, count as usize, Favour::Size)?)))
            }
            [Fields::Numbers(numbers)]
                if encoding == Some(Encoding::Integers) && (favour == Favour::Speed || gap.is_some()) =>
            {
                Some((Column::Numbers(Numbers::of(numbers, favour)), None))
            }
            _ => None,
        };
        Some(Self { fields, count, ids, kept, form: if is_packed { TextForm::Packed } else { TextForm::Terminated } })
    }

    /// Whether the first read of a row finds an id.
    pub(super) fn has_ids(&self) -> bool {
        self.ids.is_some()
    }

    /// How C stores the values.
    pub(super) fn rows(&self) -> Option<Rows<'_>> {
        match (self.kept.clone(), self.ids.clone()) {
            (Some((column, text)), ids) => {
                Some(Rows { ids, columns: vec![column], text: text.map(Box::new).map(Text::Packed) })
            }
            (None, None) => Rows::smallest(&self.fields, self.form),
            (None, ids) => Rows::of(&self.fields, &Vec::from_iter(0..self.count), self.form, ids),
        }
    }
}
