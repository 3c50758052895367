//! morphishash's `map!`.

use std::path::Path;

use anyhow::Result;

use super::Source;
use crate::tables::Table;

/// Values that fit in a byte are the variants of an enum, as they are in a table of keywords.
pub fn source(table: &Table, _: &Path, _: &str) -> Result<Source> {
    let suffix = if table.has_text_keys() { "" } else { "u32" };
    let (of, prefix) = if table.value_type() == "u8" { ("Variant", "Variant::V") } else { ("Value", "") };
    let last = table.values().into_iter().max().unwrap_or(0).min(u8::MAX.into());
    let variants: String = (0..=last).map(|number| format!("V{number},")).collect();
    let entries: String =
        table.rows.iter().map(|(key, value)| format!("{key}{suffix} => {prefix}{value},\n")).collect();
    let items = format!(
        "#[derive(Clone, Copy)] enum Variant {{ {variants} }}
        static MAP: morphishash::ConstMap<Key, {of}> = morphishash_macros::map! {{ {entries} }};"
    );
    Ok(Source::new(items, "MAP.get(&key).map(|&value| value as Value)"))
}
