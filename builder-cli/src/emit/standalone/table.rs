//! The lookup of a function, a set or a map: hash the key, find its row, and check it.

use morphishash::raw::{EXACT, RawTable, UNCHECKED};

use super::fields::{Field, Passing, Row, numbers_in, strings_in};
use super::key::Key;
use super::source::{Source, constant};
use super::strings::Pool;
use super::{hash, index, numbers};
use crate::schema::KeyType;

/// Adds what a lookup needs, and returns the statements of a function from a key to its index, or to -1.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>, of: &KeyType) -> Option<String> {
    let (key, format, seed) = (Key::new(of), table.key_format(), table.index().seed());
    let mut statements = String::new();
    let arguments = if format.is_integer() {
        let (bits, number) = key.integer();
        hash::write_for_integer(source, seed, bits);
        statements += &format!("    uint{bits}_t number = {number};\n");
        "number".into()
    } else if format.is_string() {
        hash::write_for_string(source, seed, format.ignores_case());
        key.0[0].bytes()
    } else {
        hash::write_for_parts(source, seed, &key, format.ignores_case());
        key.arguments().join(", ")
    };
    index::write(source, table)?;
    statements +=
        &format!("    struct @signature signature = @hash({arguments});\n    uint32_t row = @row_of(signature);\n");

    let in_table = format!("row < {}", constant(table.len()));
    let stored = || (0..table.len()).map(|row| table.checks()?.integer(row)).collect::<Option<Vec<_>>>();
    let conditions = match table.check() {
        // The index alone rejects a few missing keys. Reporting those would make the function look like a membership test.
        UNCHECKED => return Some(format!("{statements}    return {in_table} ? (int32_t)row : 0;\n")),
        EXACT if format.is_integer() => {
            numbers::write_unshared(source, "stored_key", &stored()?);
            vec!["@stored_key(row) == number".into()]
        }
        EXACT => write_columns(source, table, of, &key)?,
        bits => {
            numbers::write_unshared(source, "fingerprint", &stored()?);
            vec![format!("@fingerprint(row) == @mix(@mix(signature.high) ^ signature.low) >> {}", 32 - bits)]
        }
    };
    let conditions = conditions.join(" &&\n        ");
    Some(format!("{statements}    if ({in_table} && {conditions}) return (int32_t)row;\n    return -1;\n"))
}

/// Adds each column of the keys, and returns the conditions under which `row` holds the key.
fn write_columns(source: &mut Source, table: &RawTable<'_>, of: &KeyType, key: &Key) -> Option<Vec<String>> {
    let ignore_case = table.key_format().ignores_case();
    let read = |row| {
        let mut fields = Row::new();
        of.read(table.key(row)?, |column, datum| {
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
    for (place, part) in key.0.iter().enumerate() {
        let name = format!("stored_{}", part.name);
        conditions.push(if let Passing::Number(size) = Passing::of(part.of) {
            numbers::write(source, &name, &numbers_in(&rows, place));
            format!("@{name}(row) == {}", part.stored(size, size.max(4) * 8))
        } else {
            let mut pool = Pool::default();
            numbers::write_unshared(source, &format!("{name}_id"), &pool.add(&strings_in(&rows, place)));
            pool.write_comparison(source, &name, ignore_case && part.of.is_string());
            format!("@{name}_equals(@{name}_id(row), {})", part.bytes())
        });
    }
    Some(conditions)
}
