//! From a key to its index.

use core::ffi::{c_int, c_void};

use morphishash::TypeTag;
use morphishash::raw::UNCHECKED;

use crate::boundary::{Out, give, slice};
use crate::handle::{Opened, contents};
use crate::key::{Key, has_type};
use crate::parts::{Part, Parts};
use crate::status::Failure;
use crate::table::Table;
use crate::types::{Integer, is_string_key};

/// What the caller knows of a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Known {
    Nothing,
    Member,
}

impl Known {
    /// The key to look up, if the table can answer for it. It is `None` if the caller's number was out of its type's range.
    #[inline(always)]
    pub(crate) fn admit<K>(self, key: Option<K>, is_unchecked: bool) -> Result<K, Failure> {
        if is_unchecked && self == Self::Nothing {
            return Err(Failure::Unchecked);
        }
        key.ok_or(if is_unchecked { Failure::Range } else { Failure::NotFound })
    }
}

/// The row of a key of the table's type.
#[inline(always)]
fn find(table: &Table, key: Option<Key<'_>>, known: Known) -> Result<u32, Failure> {
    let unchecked = table.raw.check() == UNCHECKED;
    let key = known.admit(key, unchecked)?;
    match table.search.find(&table.raw, &key) {
        Some(row) => Ok(row),
        // The index alone rejects a few missing keys. Reporting those would make the function look like a membership test.
        None if unchecked && !table.raw.is_empty() => Ok(0),
        None => Err(Failure::NotFound),
    }
}

#[inline(always)]
fn find_bytes(table: &Table, key: &[u8], known: Known) -> Result<u32, Failure> {
    if !is_string_key(table.key_type) {
        return Err(Failure::KeyType);
    }
    find(table, Some(Key::String(key)), known)
}

#[inline(never)]
fn find_number(table: &Table, key: i128, known: Known) -> Result<u32, Failure> {
    let integer = Integer::of(table.key_type).ok_or(Failure::KeyType)?;
    find(table, integer.encode(key).map(Key::Integer), known)
}

#[inline(never)]
fn find_parts(table: &Table, (tag, parts): (TypeTag, Option<Parts<'_>>), known: Known) -> Result<u32, Failure> {
    let format = table.raw.key_format();
    if !has_type(tag, table.key_type, format) {
        return Err(Failure::KeyType);
    }
    find(table, parts.map(|parts| Key::of(parts, format)), known)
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
