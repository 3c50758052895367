//! From a key to its index.

use core::ffi::{c_int, c_void};

use morphishash::raw::{Column, EXACT, Hash, KeyFormat, Query, Signature, UNCHECKED, ignoring_case};

use crate::boundary::{Out, give, slice};
use crate::handle::{Opened, contents};
use crate::parts::{Part, Parts};
use crate::status::Failure;
use crate::table::Table;
use crate::types::{Integer, is_string_key};

/// What the caller knows of a key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Nothing,
    Member,
}

/// The row of a key of the table's type. With `None` for a key, the caller's number was out of that type's range.
#[inline(always)]
fn find(table: &Table, key: Option<&(impl Query + ?Sized)>, format: KeyFormat, known: Known) -> Result<u32, Failure> {
    let unchecked = table.raw.check() == UNCHECKED;
    if unchecked && known == Known::Nothing {
        return Err(Failure::Unchecked);
    }
    let key = key.ok_or(if unchecked { Failure::Range } else { Failure::NotFound })?;
    let is_stored = |row| table.raw.checks().is_some_and(|keys| key.matches(format, keys, row));
    match table.candidate(key.signature(format, Hash::Marvin(table.raw.index().seed()))) {
        Some(row) if table.raw.check() != EXACT || is_stored(row) => Ok(row),
        // The index alone rejects a few missing keys. Reporting those would make the function look like a membership test.
        None if unchecked && !table.raw.is_empty() => Ok(0),
        _ => Err(Failure::NotFound),
    }
}

/// A string key. It compares in one loop for both settings of letter case, where the reader's own has two and `memcmp`.
struct Text<'a>(&'a [u8]);

impl Query for Text<'_> {
    #[inline(always)]
    fn signature(&self, format: KeyFormat, hash: Hash<'_>) -> Signature {
        hash.of_string(self.0, format.ignores_case())
    }

    #[inline(always)]
    fn matches(&self, format: KeyFormat, keys: &Column<'_>, row: u32) -> bool {
        let case_bit = if format.ignores_case() { b'a' ^ b'A' } else { 0 };
        let same = |(&a, &b): (&u8, &u8)| a == b || (a ^ b == case_bit && a.is_ascii_alphabetic());
        keys.string(row).is_some_and(|stored| stored.len() == self.0.len() && stored.iter().zip(self.0).all(same))
    }
}

#[inline(always)]
fn find_bytes(table: &Table, key: &[u8], known: Known) -> Result<u32, Failure> {
    if !is_string_key(table.key_type) {
        return Err(Failure::KeyType);
    }
    find(table, Some(&Text(key)), table.raw.key_format(), known)
}

#[inline(never)]
fn find_number(table: &Table, key: i128, known: Known) -> Result<u32, Failure> {
    let integer = Integer::of(table.key_type).ok_or(Failure::KeyType)?;
    // Neither the hash nor the comparison of a stored integer depends on its size.
    find(table, integer.encode(key).as_ref(), KeyFormat::of::<u64>(), known)
}

#[inline(never)]
fn find_parts(table: &Table, key: Parts<'_>, known: Known) -> Result<u32, Failure> {
    let format = table.raw.key_format();
    let tag = if format.ignores_case() { ignoring_case(key.tag()) } else { key.tag() };
    if tag.to_bits() != table.key_type {
        return Err(Failure::KeyType);
    }
    find(table, key.in_range().then_some(&key), format, known)
}

macro_rules! lookups {
    ($($known:expr => $bytes:ident, $uint:ident, $int:ident, $parts:ident;)*) => {$(
        #[unsafe(no_mangle)]
        pub(crate) unsafe extern "C" fn $bytes(
            table: Opened<'_, Table>,
            key: *const c_void,
            size: usize,
            index: Out<'_, u32>,
        ) -> c_int {
            // SAFETY: the caller guarantees that `key` is null or has `size` readable bytes.
            give(index, || find_bytes(contents(table)?, unsafe { slice(key.cast(), size) }?, $known))
        }

        #[unsafe(no_mangle)]
        pub(crate) extern "C" fn $uint(table: Opened<'_, Table>, key: u64, index: Out<'_, u32>) -> c_int {
            give(index, || find_number(contents(table)?, key.into(), $known))
        }

        #[unsafe(no_mangle)]
        pub(crate) extern "C" fn $int(table: Opened<'_, Table>, key: i64, index: Out<'_, u32>) -> c_int {
            give(index, || find_number(contents(table)?, key.into(), $known))
        }

        #[unsafe(no_mangle)]
        pub(crate) unsafe extern "C" fn $parts(
            table: Opened<'_, Table>,
            parts: *const Part,
            count: usize,
            index: Out<'_, u32>,
        ) -> c_int {
            // SAFETY: the caller guarantees that `parts` is null or has `count` items, and that the `data` of each is null
            // or has `size` readable bytes.
            give(index, || find_parts(contents(table)?, unsafe { Parts::new(slice(parts, count)?) }?, $known))
        }
    )*};
}

lookups! {
    Known::Nothing => mph_find_bytes, mph_find_uint, mph_find_int, mph_find_parts;
    Known::Member => mph_member_bytes, mph_member_uint, mph_member_int, mph_member_parts;
}
