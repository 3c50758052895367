//! From an index back to its key.

use core::ffi::{c_char, c_int};

use morphishash::raw::{Column, EXACT};

use crate::boundary::{Out, give, give_bytes};
use crate::handle::{Opened, contents};
use crate::status::Failure;
use crate::table::Table;
use crate::types::{Integer, is_string_key};

/// The tag of a table's keys and their column, if they are stored.
fn stored_keys(table: Opened<'_, Table>, index: u32) -> Result<(u32, &Column<'static>), Failure> {
    let table = contents(table)?;
    let keys = table.raw.checks().filter(|_| table.raw.check() == EXACT).ok_or(Failure::NoKeys)?;
    if index < table.raw.len() { Ok((table.key_type, keys)) } else { Err(Failure::Index) }
}

fn number<T: TryFrom<i128>>(table: Opened<'_, Table>, index: u32) -> Result<T, Failure> {
    let (tag, keys) = stored_keys(table, index)?;
    let integer = Integer::of(tag).ok_or(Failure::KeyType)?;
    T::try_from(integer.decode(keys.integer(index).ok_or(Failure::Damaged)?)).map_err(|_| Failure::Range)
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_string(
    table: Opened<'_, Table>,
    index: u32,
    key: Out<'_, *const c_char>,
    size: Out<'_, usize>,
) -> c_int {
    give_bytes(key, size, || {
        let (tag, keys) = stored_keys(table, index)?;
        if is_string_key(tag) { keys.string(index).ok_or(Failure::Damaged) } else { Err(Failure::KeyType) }
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_uint(table: Opened<'_, Table>, index: u32, key: Out<'_, u64>) -> c_int {
    give(key, || number(table, index))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_int(table: Opened<'_, Table>, index: u32, key: Out<'_, i64>) -> c_int {
    give(key, || number(table, index))
}
