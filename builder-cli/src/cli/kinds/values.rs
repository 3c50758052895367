//! The values of a map, a range table or a routing table.

use morphishash::raw::{Storage, ValueColumn};
use morphishash_construct::cells::{Cell, Cells};
use morphishash_construct::values::Values;

use super::sample::Sampler;
use crate::cli::stored::Stored;
use crate::error::Error;
use crate::input::Input;
use crate::schema::{ColumnType, Datum, ValueType};

/// A table's values, if it has any.
pub(super) struct StoredValues<'a> {
    stored: &'a Stored,
    column: Option<ValueColumn<'a>>,
    /// Their type, unless there are none or the type was defined in Rust.
    pub(super) of: Option<ValueType>,
}

impl<'a> StoredValues<'a> {
    pub(super) fn new(stored: &'a Stored, column: Option<&ValueColumn<'a>>) -> Result<Self, Error> {
        Ok(Self { stored, column: column.copied(), of: stored.schema()?.value })
    }

    pub(super) fn exist(&self) -> bool {
        self.column.is_some()
    }

    /// The names of the key columns followed by those of the value columns. A single value column is called `value`.
    pub(super) fn headings(&self, mut keys: Vec<String>) -> Vec<String> {
        let values = match &self.of {
            Some(of) if !of.names.is_empty() => of.names.clone(),
            _ => self.exist().then(|| "value".into()).into_iter().collect(),
        };
        // No field's name starts with an underscore, so this makes the name unique.
        keys.iter_mut().filter(|name| values.contains(name)).for_each(|name| name.insert(0, '_'));
        [keys, values].concat()
    }

    /// Passes each column of a row's value to `take`. A value whose type was defined in Rust is passed as it is stored.
    pub(super) fn read(&self, row: u32, mut take: impl FnMut(ColumnType, Datum<'_>)) -> Result<(), Error> {
        let Some(column) = &self.column else { return Ok(()) };
        let mut buffer = Vec::new();
        match (&self.of, Cell::of_value(column, row, &mut buffer).ok_or_else(|| self.stored.damaged())?) {
            (Some(of), cell) => of.read(cell, take).ok_or_else(|| self.stored.damaged())?,
            (None, Cell::Integer(bits)) => take(ColumnType::U64, Datum::Number(bits.into())),
            (None, Cell::String(bytes)) => take(ColumnType::Hex, Datum::Bytes(bytes)),
        }
        Ok(())
    }

    /// Gives an input for `verify` the table's value types, unless the flags name some.
    pub(super) fn supply_types(&self, input: &mut Input) -> Result<(), Error> {
        let message = "the values have a type that was defined in Rust, which a text file cannot hold: verify the \
                       table without an input";
        match &self.of {
            None if self.exist() => return Err(self.stored.refusal(message)),
            Some(of) if input.value_types.is_empty() => input.value_types.clone_from(&of.columns),
            _ => {}
        }
        Ok(())
    }

    /// Checks that the values of an input have the same types as the table's.
    pub(super) fn check_types(&self, given: Option<&ValueType>) -> Result<(), Error> {
        let tags = |of: &ValueType| of.columns.iter().map(|column| column.tag()).collect::<Vec<_>>();
        if self.of.as_ref().map(tags) == given.map(tags) {
            return Ok(());
        }
        Err(self.stored.refusal(match &self.of {
            Some(of) => format!("the values are {}: check `--value` and `--value-type`", ColumnType::list(&of.columns)),
            None => "the table has no values: choose only the columns of its keys, with `--key`".into(),
        }))
    }

    /// Copies the values of these rows, or returns `None` if they do not fit the sample. A set gives an empty column.
    pub(super) fn sample(&self, rows: &[u32], sampler: &mut Sampler) -> Option<Values> {
        let is_packed = self.column.is_some_and(|column| {
            column.packed().is_some() || matches!(column.get(0), Some(morphishash::raw::Stored::Packed(_)))
        });
        let are_integers =
            self.column.is_some_and(|column| column.get(0).is_some_and(|value| value.integer().is_some()));
        let (mut cells, mut buffer) =
            (Cells::new(if are_integers { Storage::Integers } else { Storage::Strings }), Vec::new());
        if let Some(column) = &self.column {
            for &row in rows {
                let cell = Cell::of_value(column, row, &mut buffer)?;
                // The two differ only in a damaged table.
                (matches!(cell, Cell::Integer(_)) == are_integers).then_some(())?;
                sampler.push(&mut cells, cell)?;
            }
        }
        let has_text = is_packed || self.of.as_ref().is_some_and(ValueType::has_text);
        // The tag does not affect the size.
        Some(Values { tag: self.of.as_ref().map_or(ColumnType::Bytes.tag(), ValueType::tag), cells, has_text })
    }
}
