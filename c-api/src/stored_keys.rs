//! From an index back to its key.

use core::ffi::{c_char, c_int};

use morphishash::raw::{EXACT, Storage, Stored};

use crate::boundary::{Out, give, give_bytes};
use crate::handle::{Handle, Opened, contents};
use crate::status::Failure;
use crate::table::Table;
use crate::text::Remainder;
use crate::types::{Integer, is_string_key};

/// A table, if it stores its keys.
fn with_keys(table: Opened<'_, Table>) -> Result<&Table, Failure> {
    Some(contents(table)?).filter(|table| table.raw.check() == EXACT).ok_or(Failure::NoKeys)
}

/// The same, if the table has this index.
fn with_key(table: Opened<'_, Table>, index: u32) -> Result<&Table, Failure> {
    Some(with_keys(table)?).filter(|table| index < table.raw.len()).ok_or(Failure::Index)
}

fn number<T: TryFrom<i128>>(table: Opened<'_, Table>, index: u32) -> Result<T, Failure> {
    let table = with_key(table, index)?;
    let integer = Integer::of(table.key_type).ok_or(Failure::KeyType)?;
    let stored = table.raw.stored_key_as(Storage::Integers, index).and_then(Stored::integer);
    T::try_from(integer.decode(stored.ok_or(Failure::Damaged)?)).map_err(|_| Failure::Range)
}

#[inline(never)]
fn plain_string(table: &Table, index: u32) -> Result<&'static [u8], Failure> {
    if !is_string_key(table.key_type) || table.raw.key_format().is_packed() {
        return Err(Failure::KeyType);
    }
    table.raw.stored_key_as(Storage::Strings, index).and_then(Stored::string).ok_or(Failure::Damaged)
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_string(
    table: Opened<'_, Table>,
    index: u32,
    key: Out<'_, *const c_char>,
    size: Out<'_, usize>,
) -> c_int {
    give_bytes(key, size, || plain_string(with_key(table, index)?, index))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_text(table: Opened<'_, Table>, index: u32, key: Out<'_, Handle<Remainder>>) -> c_int {
    give(key, || {
        let table = with_key(table, index)?;
        if !table.raw.key_format().is_packed() || !is_string_key(table.key_type) {
            return Ok(Remainder::of(plain_string(table, index)?.into()));
        }
        let text = table.raw.stored_key_as(Storage::Packed, index).and_then(Stored::packed);
        Ok(Remainder::of(text.ok_or(Failure::Damaged)?.as_binary()))
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_longest_key(table: Opened<'_, Table>, size: Out<'_, usize>) -> c_int {
    give(size, || with_keys(table)?.raw.longest_key().ok_or(Failure::KeyType))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_uint(table: Opened<'_, Table>, index: u32, key: Out<'_, u64>) -> c_int {
    give(key, || number(table, index))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_key_int(table: Opened<'_, Table>, index: u32, key: Out<'_, i64>) -> c_int {
    give(key, || number(table, index))
}
