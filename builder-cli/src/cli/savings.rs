//! What `--compress` would save on a table that was built without it.

use morphishash::raw::{RawTable, Subject, ValueColumn};
use morphishash_construct::{Options, text};

use super::stored::Stored;
use crate::schema::{KeyType, ValueType};

/// The bytes that packing would save on a table's keys, which can be negative. `None` if they are not plain text.
pub(super) fn on_keys(stored: &Stored, table: &RawTable<'_>, of: Option<&KeyType>) -> Option<i64> {
    let keys = table.checks().filter(|_| of.is_some() && table.key_format().is_string())?;
    saving(stored, Subject::KEYS, (0..table.len()).map(|row| keys.string(row)), text::packed_key_bytes)
}

/// The same for the values of a table that has this many rows.
pub(super) fn on_values(
    stored: &Stored,
    values: Option<&ValueColumn<'_>>,
    of: Option<&ValueType>,
    rows: u32,
) -> Option<i64> {
    let values = values.filter(|_| of.is_some_and(ValueType::has_text))?;
    saving(stored, Subject::VALUES, (0..rows).map(|row| values.string(row)), text::packed_value_bytes)
}

fn saving<'a>(
    stored: &Stored,
    subject: Subject,
    strings: impl Iterator<Item = Option<&'a [u8]>>,
    packed_bytes: fn(&[&[u8]], usize) -> usize,
) -> Option<i64> {
    let strings: Vec<&[u8]> = strings.collect::<Option<_>>()?;
    let plain_bytes = stored.bytes_of(|other| other == subject).ok()?;
    Some(plain_bytes as i64 - packed_bytes(&strings, Options::default().thread_count()) as i64)
}
