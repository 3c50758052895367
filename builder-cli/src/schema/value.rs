//! Values whose type is known at run time, stored as the reader's own types are.

use morphishash::TypeTag;
use morphishash::raw::Storage;
use morphishash::raw::{postcard_of, record_of};
use morphishash_construct::cells::{Cell, Cells};
use morphishash_construct::values::Values;

use super::number::Notation;
use super::row;
use super::types::{ColumnType, Datum};
use crate::error::MEMORY_FULL;
use crate::message::Message;

/// The type of a value: that of its one column, or a struct with a field for each of several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ValueType {
    pub(crate) columns: Vec<ColumnType>,
    /// The names of a struct's fields, which are identifiers. A single column has none.
    pub(crate) names: Vec<String>,
}

/// How a value is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowForm {
    /// One column, as its own type.
    Plain(ColumnType),
    /// Columns of fixed sizes, as a [`morphishash::Record`].
    Record,
    /// Any other columns, as a [`morphishash::Postcard`].
    Postcard,
}

impl ValueType {
    pub(crate) fn plain(column: ColumnType) -> Self {
        Self { columns: vec![column], names: Vec::new() }
    }

    /// The type of these columns, whose headings become the names of fields.
    pub(crate) fn new(columns: Vec<ColumnType>, headings: &[String]) -> Self {
        let names = if columns.len() > 1 { row::field_names(headings) } else { Vec::new() };
        Self { columns, names }
    }

    pub(crate) fn form(&self) -> RowForm {
        match self.columns[..] {
            [only] => RowForm::Plain(only),
            _ if self.columns.iter().all(|column| column.size().is_some()) => RowForm::Record,
            _ => RowForm::Postcard,
        }
    }

    pub(crate) fn tag(&self) -> TypeTag {
        let structure = |tag_of: fn(ColumnType) -> TypeTag| {
            let fields = self.names.iter().zip(&self.columns);
            fields.fold(TypeTag::named("struct"), |tag, (name, &column)| tag.field(name, tag_of(column)))
        };
        match self.form() {
            RowForm::Plain(only) => only.tag(),
            RowForm::Record => record_of(structure(row::record_tag)),
            RowForm::Postcard => postcard_of(structure(ColumnType::tag)),
        }
    }

    /// Whether a column is a string.
    pub(crate) fn has_text(&self) -> bool {
        self.columns.iter().any(|column| column.is_string())
    }

    fn is_integer(&self) -> bool {
        matches!(self.columns[..], [only] if only.number_size().is_some_and(|size| size <= size_of::<u64>()))
    }

    /// Passes each column of a stored value to `take`; `None` if the cell holds no such value.
    pub(crate) fn read(&self, cell: Cell<'_>, mut take: impl FnMut(ColumnType, Datum<'_>)) -> Option<()> {
        match (self.form(), cell) {
            (RowForm::Plain(only), Cell::Integer(bits)) => take(only, Datum::Number(bits.into())),
            (RowForm::Plain(only), Cell::String(bytes)) if only.number_size().is_none() => {
                take(only, Datum::Bytes(bytes));
            }
            (form, Cell::String(mut bytes)) => {
                let read = if form == RowForm::Postcard { row::read_postcard } else { row::read_record };
                for &column in &self.columns {
                    take(column, read(column, &mut bytes)?);
                }
            }
            (_, Cell::Integer(_)) => return None,
        }
        Some(())
    }
}

/// Values of one type, by row, each in the form that a blob stores.
pub(crate) struct ValueRows {
    pub(crate) of: ValueType,
    pub(crate) values: Values,
    scratch: Vec<u8>,
    encoded: Vec<u8>,
}

impl ValueRows {
    pub(crate) fn new(of: ValueType) -> Self {
        let values = Values {
            tag: of.tag(),
            has_text: of.has_text(),
            cells: Cells::new(if of.is_integer() { Storage::Integers } else { Storage::Strings }),
        };
        Self { of, values, scratch: Vec::new(), encoded: Vec::new() }
    }

    /// The type and the text of each column of a row's value.
    pub(crate) fn texts(&self, row: usize, notation: Notation) -> Vec<(ColumnType, Vec<u8>)> {
        let mut columns = Vec::new();
        self.of
            .read(self.values.cells.get(row), |column, datum| columns.push((column, column.printed(datum, notation))));
        columns
    }

    /// Adds a copy of an earlier row's value.
    pub(crate) fn repeat(&mut self, row: usize) -> Result<(), &'static str> {
        let cell = match self.values.cells.get(row) {
            Cell::Integer(bits) => Cell::Integer(bits),
            Cell::String(bytes) => {
                bytes.clone_into(&mut self.encoded);
                Cell::String(&self.encoded)
            }
        };
        self.values.cells.try_push(cell).map_err(|_| MEMORY_FULL)
    }

    /// Adds the value whose columns `field` gives. An error comes with the column that it is about.
    pub(crate) fn push<'f>(&mut self, field: impl Fn(usize) -> (&'f [u8], Notation)) -> Result<(), (usize, Message)> {
        let (form, cells) = (self.of.form(), &mut self.values.cells);
        self.encoded.clear();
        for (place, &column) in self.of.columns.iter().enumerate() {
            let (text, notation) = field(place);
            match column.parse(text, notation, &mut self.scratch).map_err(|fault| (place, fault))? {
                Datum::Number(bits) if self.of.is_integer() => {
                    return cells.try_push(Cell::Integer(bits as u64)).map_err(|_| (place, MEMORY_FULL.into()));
                }
                datum if form == RowForm::Postcard => row::write_postcard(column, datum, &mut self.encoded),
                datum => row::write_record(column, datum, &mut self.encoded),
            }
        }
        cells.try_push(Cell::String(&self.encoded)).map_err(|_| (0, MEMORY_FULL.into()))
    }
}
