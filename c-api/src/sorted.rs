//! The searches that only a table in the sorted layout has.

use core::ffi::{c_int, c_void};

use morphishash::Sorted;
use morphishash::raw::sorted::SortedKeys;

use crate::boundary::{Out, give, slice};
use crate::handle::{Opened, contents};
use crate::key::{Key, has_type};
use crate::parts::{Part, Parts};
use crate::search::Search;
use crate::status::Failure;
use crate::table::Table;
use crate::types::is_string_key;

/// A table and its keys, if it has the sorted layout.
fn sorted(table: Opened<'_, Table>) -> Result<(&Table, &SortedKeys<'static>), Failure> {
    let table = contents(table)?;
    Ok((table, table.raw.index().sorted::<Sorted>().ok_or(Failure::Layout)?))
}

/// The same, if those keys are strings.
fn sorted_strings(table: Opened<'_, Table>) -> Result<(&Table, &SortedKeys<'static>), Failure> {
    let (table, keys) = sorted(table)?;
    if is_string_key(table.key_type) { Ok((table, keys)) } else { Err(Failure::KeyType) }
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_sorted_rank(
    table: Opened<'_, Table>,
    parts: *const Part,
    count: usize,
    index: Out<'_, u32>,
) -> c_int {
    give(index, || {
        // SAFETY: the caller guarantees that `parts` is null or has `count` items, and that the `data` of each is null or
        // has `size` readable bytes.
        let ((table, _), (tag, parts)) = (sorted(table)?, unsafe { Parts::new(slice(parts, count)?) }?);
        let format = table.raw.key_format();
        if !has_type(tag, table.key_type, format) {
            return Err(Failure::KeyType);
        }
        let key = Key::of(parts.ok_or(Failure::Range)?, format);
        let Search::ByKey(find) = table.search else { return Err(Failure::Layout) };
        let (Ok(rank) | Err(rank)) = find(&table.raw, &key).ok_or(Failure::Damaged)?;
        Ok(rank)
    })
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_sorted_starting_with(
    table: Opened<'_, Table>,
    prefix: *const c_void,
    size: usize,
    first: Out<'_, u32>,
    count: Out<'_, u32>,
) -> c_int {
    give(first, || {
        let (count, (table, keys)) = (count.ok_or(Failure::Null)?, sorted_strings(table)?);
        // SAFETY: the caller guarantees that `prefix` is null or has `size` readable bytes.
        let prefix = Key::String(unsafe { slice(prefix.cast(), size) }?);
        let ranks = keys.starting_with(table.raw.len(), &prefix, table.raw.key_format());
        count.write(ranks.end.wrapping_sub(ranks.start));
        Ok(ranks.start)
    })
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_sorted_longest_prefix(
    table: Opened<'_, Table>,
    query: *const c_void,
    size: usize,
    index: Out<'_, u32>,
) -> c_int {
    give(index, || {
        // SAFETY: the caller guarantees that `query` is null or has `size` readable bytes.
        let ((table, keys), query) = (sorted_strings(table)?, Key::String(unsafe { slice(query.cast(), size) }?));
        keys.longest_prefix(table.raw.len(), &query, table.raw.key_format()).ok_or(Failure::NotFound)
    })
}
