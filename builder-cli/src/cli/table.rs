//! A function, a set or a map, with its types as far as they are known.

use morphishash::raw::{EXACT, RawTable, UNCHECKED};
use morphishash_construct::cells::Cell;

use super::stored::Stored;
use crate::Error;
use crate::emit::{self, Description};
use crate::schema::{ColumnType, Datum, KeyType, Schema, ValueType};

/// Passes each column of a stored value to `take`. A value of a type that only Rust code knows is given as it is stored.
pub(super) fn read_value(
    of: Option<&ValueType>,
    cell: Cell<'_>,
    mut take: impl FnMut(ColumnType, Datum<'_>),
) -> Option<()> {
    match (of, cell) {
        (Some(of), _) => return of.read(cell, take),
        (None, Cell::Integer(bits)) => take(ColumnType::U64, Datum::Number(bits.into())),
        (None, Cell::String(bytes)) => take(ColumnType::Hex, Datum::Bytes(bytes)),
    }
    Some(())
}

pub(super) struct Table<'a> {
    pub(super) stored: &'a Stored,
    pub(super) raw: RawTable<'a>,
    pub(super) schema: Schema,
    value_tag: u32,
}

impl<'a> Table<'a> {
    pub(super) fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawTable::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        let mut schema = stored.schema()?;
        // A hand-written `Key` can take a built-in tag and still be stored in another form.
        let format = raw.key_format();
        schema.key.take_if(|key| morphishash::raw::KeyFormat::new(key.size(), format.ignores_case()) != format);
        Ok(Self { stored, raw, schema, value_tag: stored.header()?.value_type.get() })
    }

    pub(super) fn damaged(&self) -> Error {
        self.stored.refusal(morphishash::Error::Damaged)
    }

    pub(super) fn key_type(&self) -> Result<&KeyType, Error> {
        let message = "the keys have a type that was defined in Rust, and so no text form: look them up from Rust";
        self.schema.key.as_ref().ok_or_else(|| self.stored.refusal(message))
    }

    /// Passes each column of a row's value to `take`, if there are values.
    pub(super) fn value(&self, row: u32, take: impl FnMut(ColumnType, Datum<'_>)) -> Result<(), Error> {
        let Some(values) = self.raw.values() else { return Ok(()) };
        let read = Cell::of_value(values, row).and_then(|cell| read_value(self.schema.value.as_ref(), cell, take));
        read.ok_or_else(|| self.damaged())
    }

    pub(super) fn describe(&self) -> Description<'a> {
        let (raw, has_values) = (&self.raw, self.raw.values().is_some());
        let key = self.schema.key.as_ref().map_or_else(|| "_".into(), emit::rust_key);
        let key = if raw.key_format().ignores_case() { format!("morphishash::IgnoreCase<{key}>") } else { key };
        let check = match raw.check() {
            EXACT => "morphishash::Exact".into(),
            UNCHECKED => "morphishash::Unchecked".into(),
            bits => format!("morphishash::Fingerprint<{bits}>"),
        };
        let (rust_type, mut parameters) = match (has_values, raw.check()) {
            (true, _) => ("Map", vec![key, emit::VALUE.into(), check]),
            (false, UNCHECKED) => ("Function", vec![key]),
            (false, _) => ("Set", vec![key, check]),
        };
        let leaf_shape = raw.index().rs_leaf_shape();
        if leaf_shape.is_some() {
            parameters.push("morphishash::Rs".into());
        } else if raw.check() == EXACT {
            parameters.pop();
        }
        Description {
            blob: raw.blob(),
            keys: raw.len() as usize,
            leaf_shape,
            keeps_order: raw.keeps_order(),
            rust_type,
            parameters,
            value: self.schema.value.clone(),
            value_tag: has_values.then_some(self.value_tag),
        }
    }
}
