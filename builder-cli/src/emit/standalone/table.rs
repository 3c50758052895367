//! The lookup of a function, a set or a map: hash the key, find its row, and check it.

use morphishash::raw::{EXACT, RawTable, UNCHECKED};

use super::hash::{Form, MIX};
use super::index::{self, Quotients, Reach};
use super::interface::Bodies;
use super::key::Key;
use super::numbers;
use super::source::{Source, constant};
use super::stored::StoredKeys;
use crate::schema::KeyType;

/// Adds what the lookups of one or more keys need.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>, of: &KeyType, is_packed: bool) -> Option<Bodies> {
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
    let mut key_at = String::new();
    match table.check() {
        UNCHECKED => {}
        EXACT if format.is_integer() => {
            numbers::write_unshared(source, "stored_key", &stored()?);
            conditions.push(format!("@stored_key(row) == {hashed}"));
            let bits = key.integer().0;
            key_at = match Quotients::of(table) {
                Some(quotients) => quotients.join(bits),
                None => format!("    uint{bits}_t number = @stored_key(index);\n"),
            } + &key.set_from_integer();
        }
        EXACT => {
            let stored = StoredKeys::write(source, table, of, is_packed)?;
            conditions.extend(stored.write_equality(source));
            key_at = stored.write_reading(source);
        }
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
    Some(Bodies { find: format!("{statements}    return {result};\n"), key_at, ..Bodies::default() })
}
