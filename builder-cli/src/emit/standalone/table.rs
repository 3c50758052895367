//! The lookup of a function, a set or a map: hash the key, find its row, and check it.

use morphishash::raw::{EXACT, RawTable, UNCHECKED};
use morphishash_construct::cells::stored_key;

use super::fields::{Field, Passing, Row, numbers_in, strings_in};
use super::hash::{Form, MIX};
use super::index::{self, Quotients, Reach};
use super::key::Key;
use super::numbers;
use super::source::{Source, constant};
use super::strings::{Packing, Pool};
use crate::schema::KeyType;

/// Adds what a lookup needs, and returns the statements of a function from a key to its index, or to -1.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>, of: &KeyType, packing: Packing) -> Option<String> {
    let (key, format) = (Key::new(of), table.key_format());
    let (mut statements, mut conditions, mut shift) = (String::new(), Vec::new(), "");
    let (reach, hashed) = if format.is_integer() {
        let (mut bits, number) = key.integer();
        statements += &format!("    uint{bits}_t number = {number};\n");
        let mut hashed = "number";
        if let Some(quotients) = Quotients::of(table) {
            statements += &quotients.split();
            conditions.extend(quotients.fits(bits));
            (bits, hashed, shift) = (quotients.bits(), "quotient", ", shift");
        }
        (index::write(source, table, Form::Integer { bits })?, hashed.into())
    } else if format.is_string() {
        (index::write_for_strings(source, table, 0)?, key.0[0].bytes())
    } else {
        (index::write(source, table, Form::Parts(&key))?, key.arguments().join(", "))
    };
    statements +=
        &format!("    struct @signature signature = @hash({hashed});\n    uint32_t row = @row_of(signature{shift});\n");
    conditions.extend((reach == Reach::RowsOrCount).then(|| format!("row < {}", constant(table.len()))));

    let stored = || (0..table.len()).map(|row| table.checks()?.integer(row)).collect::<Option<Vec<_>>>();
    match table.check() {
        UNCHECKED => {}
        EXACT if format.is_integer() => {
            numbers::write_unshared(source, "stored_key", &stored()?);
            conditions.push(format!("@stored_key(row) == {hashed}"));
        }
        EXACT => conditions.extend(write_columns(source, table, of, packing)?),
        bits => {
            source.code(MIX);
            numbers::write_unshared(source, "fingerprint", &stored()?);
            conditions
                .push(format!("@fingerprint(row) == @mix(@mix(signature.high) ^ signature.low) >> {}", 32 - bits));
        }
    }
    // The index alone rejects a few missing keys. Reporting those would make an unchecked table seem to test membership.
    let missing = if table.check() == UNCHECKED { 0 } else { -1 };
    let result = match conditions.join(" &&\n           ") {
        conditions if conditions.is_empty() => "(int32_t)row".into(),
        conditions => format!("{conditions} ? (int32_t)row : {missing}"),
    };
    Some(format!("{statements}    return {result};\n"))
}

/// Adds each column of the keys, and returns the conditions under which `row` holds the key.
fn write_columns(source: &mut Source, table: &RawTable<'_>, of: &KeyType, packing: Packing) -> Option<Vec<String>> {
    let (ignore_case, mut buffer) = (table.key_format().ignores_case(), Vec::new());
    let read = |row| {
        let mut fields = Row::new();
        of.read(stored_key(table, row, &mut buffer)?, |column, datum| {
            let mut field = Field::new(column, datum);
            if let (Field::Bytes(bytes), true) = (&mut field, ignore_case && column.is_string()) {
                bytes.make_ascii_lowercase();
            }
            fields.push(field);
        })?;
        Some(fields)
    };
    let rows: Vec<Row> = (0..table.len()).map(read).collect::<Option<_>>()?;
    let rows = Vec::from_iter(&rows);
    let mut conditions = Vec::new();
    for (place, part) in Key::new(of).0.iter().enumerate() {
        let name = format!("stored_{}", part.name);
        conditions.push(if let Passing::Number(size) = Passing::of(part.of) {
            numbers::write(source, &name, &numbers_in(&rows, place));
            format!("@{name}(row) == {}", part.stored(size, size.max(4) * 8))
        } else {
            let (mut pool, is_text) = (Pool::default(), part.of.is_string());
            numbers::write_unshared(source, &format!("{name}_id"), &pool.add(&strings_in(&rows, place)));
            pool.write_comparison(
                source,
                &name,
                ignore_case && is_text,
                if is_text { packing } else { Packing::Plain },
            )?;
            format!("@{name}_equals(@{name}_id(row), {})", part.bytes())
        });
    }
    Some(conditions)
}
