//! The index in C: from a key to the only row that can hold it.

mod fast;
mod flat;

use morphishash::raw::{LayoutKind, RawTable, Subject};

pub(super) use self::fast::Quotients;
use super::hash::{self, Form};
use super::numbers;
use super::sections::integers;
use super::source::Source;

/// The values that `@row_of` can return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// A row, for any key.
    Rows,
    /// A row, or the key count if the index shows that the key is missing.
    RowsOrCount,
}

/// Adds `@hash(const uint8_t *key, size_t size)` and `@row_of(struct @signature)`, in C89, for a table of one or more
/// strings. Callers of the hash must not pass a size below `shortest`.
pub(crate) fn write_for_strings(source: &mut Source, table: &RawTable<'_>, shortest: usize) -> Option<Reach> {
    write(source, table, Form::String { shortest })
}

/// The same for keys of any form. If the table stores [`Quotients`], `@row_of` also takes the shift.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>, form: Form<'_>) -> Option<Reach> {
    hash::write(source, table, form);
    let (statements, reach) = match table.index().layout() {
        LayoutKind::Flat => (flat::write(source, table)?, Reach::RowsOrCount),
        LayoutKind::Fast => (fast::write(source, table)?, Reach::Rows),
        LayoutKind::Rs | LayoutKind::Sorted => return None,
    };
    let row = if table.keeps_order() {
        numbers::write_unshared(source, "order", &integers(table.blob(), Subject::ORDER, table.len())?);
        "@order(slot)"
    } else {
        "slot"
    };
    let shift = if Quotients::of(table).is_some() { ", uint32_t shift" } else { "" };
    source
        .code(format!("static uint32_t @row_of(struct @signature key{shift}) {{\n{statements}    return {row};\n}}\n"));
    Some(reach)
}
