//! What the user should be told about the C that was written.

use morphishash::raw::LayoutKind;

use super::source::{AVR_ARRAY_BYTES, AVR_DATA_BYTES, Source};
use crate::emit::Description;

/// Up to this many keys, the fast layout takes less flash than the flat one. On a Cortex-M0 its code is over 200 bytes
/// smaller, and its data at most 0.3 bytes a key larger.
const FEW_KEYS: usize = 256;

/// A message for the user.
pub(crate) enum Advice {
    /// Something that can break their build.
    Warning(String),
    /// Anything else.
    Note(String),
}

/// The advice on a table named `name`. `has_chosen` says that the user has asked for a layout or a goal.
pub(super) fn of(table: &Description<'_>, source: &Source, name: &str, has_chosen: bool) -> Vec<Advice> {
    let mut advice = Vec::new();
    let remedy = "if this is for an AVR, try `--compress` or a `--check` of a few bits, or split the table";
    if source.data_bytes() > AVR_DATA_BYTES {
        let bytes = source.data_bytes();
        advice
            .push(Advice::Note(format!("the arrays take {bytes} bytes, which is too much for an AVR's first 64 KiB")));
    } else if let Some((array, bytes)) = source.array_over_avr_limit() {
        advice.push(Advice::Warning(format!(
            "the array `{name}_{array}` takes {bytes} bytes, and an AVR allows {AVR_ARRAY_BYTES}: {remedy}"
        )));
    }
    if table.layout == Some(LayoutKind::Flat) && table.has_hash() && (1..=FEW_KEYS).contains(&table.keys) && !has_chosen
    {
        advice.push(Advice::Note("with so few keys, `--layout fast` takes less flash, as its code is smaller".into()));
    }
    advice
}
