//! Rows of values, stored column by column.

use super::numbers::{Favour, Numbers};
use super::text::{Text, TextForm, add_column};
use crate::cells::{Cell, Pool};
use crate::encode::ids::Ids;

/// The fields of one column, by row.
#[derive(Clone, Debug)]
pub enum Fields {
    /// Numbers of up to 64 bits.
    Numbers(Vec<u64>),
    /// Bytes of one size.
    Arrays(Pool),
    /// Bytes of any size.
    Strings(Pool),
}

impl Fields {
    /// The bytes in each row. A column of numbers gives none.
    #[inline]
    pub fn bytes(&self) -> Vec<&[u8]> {
        match self {
            Self::Numbers(_) => Vec::new(),
            Self::Arrays(pool) | Self::Strings(pool) => (0..pool.len()).map(|row| pool.get(row)).collect(),
        }
    }

    #[inline]
    fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Arrays(pool) | Self::Strings(pool) => pool.len(),
        }
    }

    #[inline]
    fn get(&self, row: u32) -> Cell<'_> {
        match self {
            Self::Numbers(numbers) => Cell::Integer(numbers[row as usize]),
            Self::Arrays(pool) | Self::Strings(pool) => Cell::String(pool.get(row as usize)),
        }
    }
}

/// How one column of some rows is stored.
#[derive(Clone, Debug)]
pub enum Column {
    /// The numbers.
    Numbers(Numbers),
    /// Each row's position among some arrays, and the bytes of those.
    Arrays(Numbers, Vec<u8>),
    /// Each row's position in the [text](Rows::text).
    Strings(Numbers),
}

/// Rows of one or more columns.
#[derive(Clone, Debug)]
pub struct Rows<'a> {
    /// If equal rows are stored once, each row's position among the distinct ones.
    pub ids: Option<Numbers>,
    /// The columns.
    pub columns: Vec<Column>,
    /// The strings of all columns, if any has strings. They share one list, and so one dictionary.
    pub text: Option<Text<'a>>,
}

impl<'a> Rows<'a> {
    /// The smallest encoding of these columns, unless their text is too large for a blob.
    #[inline]
    pub fn smallest(fields: &'a [Fields], form: TextForm) -> Option<Self> {
        let rows: Vec<u32> = (0..fields.first()?.len() as u32).collect();
        let every_row = Self::of(fields, &rows, form, None)?;
        if fields.len() == 1 {
            return Some(every_row);
        }
        let ids = Ids::of(rows.iter().map(|&row| fields.iter().map(|column| column.get(row)).collect::<Vec<_>>()));
        if ids.firsts.len() == rows.len() {
            return Some(every_row);
        }
        let shared =
            Self::of(fields, &ids.firsts, form, Some(Numbers::of(&Vec::from_iter(ids.integers()), Favour::Size)));
        Some(std::cmp::min_by_key(every_row, shared?, Self::size))
    }

    /// These rows of the columns. If there are `ids`, those count among them.
    #[inline]
    pub fn of(fields: &'a [Fields], rows: &[u32], form: TextForm, ids: Option<Numbers>) -> Option<Self> {
        let bytes = |pool: &'a Pool| rows.iter().map(|&row| pool.get(row as usize)).collect::<Vec<_>>();
        let mut strings = None;
        let column = |fields: &'a Fields| match fields {
            Fields::Numbers(numbers) => {
                Column::Numbers(Numbers::smallest(&rows.iter().map(|&row| numbers[row as usize]).collect::<Vec<_>>()))
            }
            Fields::Arrays(pool) => {
                let mut arrays = Vec::new();
                Column::Arrays(add_column(&mut arrays, &bytes(pool)), arrays.concat())
            }
            Fields::Strings(pool) => Column::Strings(add_column(strings.get_or_insert_default(), &bytes(pool))),
        };
        let columns = fields.iter().map(column).collect();
        let text = match strings {
            Some(strings) => Some(Text::of(strings, form)?),
            None => None,
        };
        Some(Self { ids, columns, text })
    }

    #[inline]
    fn size(&self) -> usize {
        let column = |column: &Column| match column {
            Column::Numbers(numbers) | Column::Strings(numbers) => numbers.size(),
            Column::Arrays(positions, bytes) => positions.size() + bytes.len(),
        };
        self.ids
            .iter()
            .map(Numbers::size)
            .chain(self.columns.iter().map(column))
            .chain(self.text.iter().map(Text::size))
            .sum()
    }
}
