//! Builds the keys of a [`morphishash::ConstMap`] or [`morphishash::ConstSet`], whose values the caller writes as Rust.

use morphishash::raw::RawTable;

use crate::keys::Keys;
use crate::table::{self, Rows};
use crate::{Error, Layout, Options, duplicates};

/// The keys of a constant table.
#[derive(Clone, Debug)]
pub struct ConstKeys {
    /// The blob of a set.
    pub blob: Vec<u8>,
    /// For each index of that set, the row of the input whose value belongs there.
    pub rows: Vec<usize>,
}

/// Builds the keys of rows that have no values. `agree` says whether two rows have the same value.
///
/// A constant table's type does not name a check, a layout, a hash or compression, so the options that choose those are ignored.
///
/// # Errors
///
/// If a key repeats, or the blob is over a limit.
pub fn build(options: &Options, rows: &Rows<'_>, agree: impl Fn(usize, usize) -> bool) -> Result<ConstKeys, Error> {
    let Options { keep_order, ignore_case, on_duplicate, max_bytes, threads, .. } = *options;
    let progress = options.progress.clone();
    let options = Options {
        layout: Layout::Fast,
        keep_order,
        ignore_case,
        on_duplicate,
        max_bytes,
        threads,
        progress,
        ..Options::default()
    };
    let blob = table::build_fast_set(&options, rows)?;
    let table = RawTable::open(&blob.bytes).map_err(Error::Unreadable)?;
    let keys = Keys { rows: rows.keys, format: table.key_format() };

    let mut indices = Vec::new();
    rows.keys.find_in(&(0..keys.len() as u32).collect::<Vec<_>>(), &table, &mut indices);
    let mut kept = vec![None; blob.keys];
    for (row, index) in indices.into_iter().enumerate() {
        let kept = kept.get_mut(index as usize).ok_or(Error::WrongKeys(1))?;
        *kept = Some(match *kept {
            None => row,
            Some(earlier) => duplicates::choose(on_duplicate.unwrap_or_default(), [earlier, row], &agree)
                .map_err(|rows| Error::DuplicateKey { key: keys.describe(row), rows })?,
        });
    }
    Ok(ConstKeys { rows: kept.into_iter().flatten().collect(), blob: blob.bytes })
}
