//! From an index back to its key.

use core::ffi::{c_char, c_int};

use morphishash::raw::{Column, EXACT, Storage, Stored};

use crate::boundary::{Out, give, give_bytes};
use crate::handle::{Handle, Opened, contents};
use crate::status::Failure;
use crate::table::Table;
use crate::text::Remainder;
use crate::types::{Integer, is_string_key};

/// A table and its column of keys, if it stores them.
fn stored_keys(table: Opened<'_, Table>) -> Result<(&Table, &Column<'static>), Failure> {
    let table = contents(table)?;
    Ok((table, table.raw.checks().filter(|_| table.raw.check() == EXACT).ok_or(Failure::NoKeys)?))
}

/// The same, if the table has this index.
fn keys_with(table: Opened<'_, Table>, index: u32) -> Result<(&Table, &Column<'static>), Failure> {
    let (table, keys) = stored_keys(table)?;
    if index < table.raw.len() { Ok((table, keys)) } else { Err(Failure::Index) }
}

fn number<T: TryFrom<i128>>(table: Opened<'_, Table>, index: u32) -> Result<T, Failure> {
    let (table, _) = keys_with(table, index)?;
    let integer = Integer::of(table.key_type).ok_or(Failure::KeyType)?;
    let stored = table.raw.stored_key_as(Storage::Integers, index).and_then(Stored::integer);
    T::try_from(integer.decode(stored.ok_or(Failure::Damaged)?)).map_err(|_| Failure::Range)
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_string(
    table: Opened<'_, Table>,
    index: u32,
    key: Out<'_, *const c_char>,
    size: Out<'_, usize>,
) -> c_int {
    give_bytes(key, size, || match keys_with(table, index)? {
        (table, Column::Strings(keys)) if is_string_key(table.key_type) => keys.get(index).ok_or(Failure::Damaged),
        _ => Err(Failure::KeyType),
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_text(table: Opened<'_, Table>, index: u32, key: Out<'_, Handle<Remainder>>) -> c_int {
    give(key, || match keys_with(table, index)? {
        (table, keys) if is_string_key(table.key_type) => Ok(Remainder::of(keys.text(index).ok_or(Failure::Damaged)?)),
        _ => Err(Failure::KeyType),
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_longest_key(table: Opened<'_, Table>, size: Out<'_, usize>) -> c_int {
    give(size, || Ok(stored_keys(table)?.1.packed().ok_or(Failure::KeyType)?.longest()))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_uint(table: Opened<'_, Table>, index: u32, key: Out<'_, u64>) -> c_int {
    give(key, || number(table, index))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_int(table: Opened<'_, Table>, index: u32, key: Out<'_, i64>) -> c_int {
    give(key, || number(table, index))
}
