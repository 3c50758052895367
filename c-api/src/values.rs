//! From an index to its value.

use core::ffi::{c_char, c_int, c_void};

use morphishash::Shape;
use morphishash::raw::ValueColumn;

use crate::boundary::{Out, give, give_bytes};
use crate::handle::{Handle, Opened, contents, first_field};
use crate::ranges::Ranges;
use crate::routes::Routes;
use crate::status::{Failure, status};
use crate::storage::RowValues;
use crate::table::Table;
use crate::text::Remainder;
use crate::types::{Integer, is_packed_string, is_string};
use crate::value_source::ValueSource;

/// The tag of the values of any handle that has some, whether it has this index, and their column.
#[inline(always)]
fn column(table: Opened<'_, Table>, index: u32) -> Result<(u32, bool, Option<&ValueColumn<'static>>), Failure> {
    // SAFETY: `Routes`, `Ranges` and `RowValues` are `#[repr(C)]`, and the first field of each is a `ValueSource`.
    match unsafe { first_field::<Table, Routes, Ranges, RowValues, ValueSource>(table) } {
        Some(values) => Ok((values.tag, values.has(index), values.column.as_ref())),
        None => contents(table).map(|table| (table.value_type, index < table.raw.len(), table.raw.values())),
    }
}

/// The tag of the values and their column, if one has this index.
#[inline(always)]
fn values(table: Opened<'_, Table>, index: u32) -> Result<(u32, &ValueColumn<'static>), Failure> {
    let (tag, has_index, values) = column(table, index)?;
    if has_index { Ok((tag, values.ok_or(Failure::ValueType)?)) } else { Err(Failure::Index) }
}

#[inline(never)]
fn number(table: Opened<'_, Table>, index: u32) -> Result<i128, Failure> {
    let (tag, values) = values(table, index)?;
    Ok(Integer::of(tag).ok_or(Failure::ValueType)?.decode(values.integer(index).ok_or(Failure::Damaged)?))
}

/// The bits of a floating-point value, which this library never handles as a number.
#[inline(never)]
fn bits(table: Opened<'_, Table>, index: u32, expected: u32) -> Result<u64, Failure> {
    let (tag, values) = values(table, index)?;
    if tag == expected { values.integer(index).ok_or(Failure::Damaged) } else { Err(Failure::ValueType) }
}

#[inline(always)]
pub(crate) fn bytes(
    table: Opened<'_, Table>,
    index: u32,
    accept: impl Fn(u32) -> bool,
) -> Result<&'static [u8], Failure> {
    let (tag, values) = values(table, index)?;
    if !accept(tag) {
        return Err(Failure::ValueType);
    }
    values.string(index).ok_or(if values.is_integer() || values.packed().is_some() {
        Failure::ValueType
    } else {
        Failure::Damaged
    })
}

#[inline(always)]
fn text(table: Opened<'_, Table>, index: u32, accept: impl Fn(u32) -> bool) -> Result<Handle<Remainder>, Failure> {
    match values(table, index)? {
        (tag, values) if accept(tag) && !values.is_integer() => {
            Ok(Remainder::of(values.text(index).ok_or(Failure::Damaged)?.as_binary()))
        }
        _ => Err(Failure::ValueType),
    }
}

macro_rules! integers {
    ($($name:ident: $type:ty,)*) => {$(
        #[unsafe(no_mangle)]
        pub(crate) extern "C" fn $name(table: Opened<'_, Table>, index: u32, value: Out<'_, $type>) -> c_int {
            give(value, || number(table, index)?.try_into().map_err(|_| Failure::Range))
        }
    )*};
}

integers! {
    mph_value_u8: u8,
    mph_value_u16: u16,
    mph_value_u32: u32,
    mph_value_u64: u64,
    mph_value_i8: i8,
    mph_value_i16: i16,
    mph_value_i32: i32,
    mph_value_i64: i64,
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_f32(table: Opened<'_, Table>, index: u32, value: Out<'_, f32>) -> c_int {
    give(value, || Ok(f32::from_bits(bits(table, index, f32::TAG.to_bits())? as u32)))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_f64(table: Opened<'_, Table>, index: u32, value: Out<'_, f64>) -> c_int {
    give(value, || bits(table, index, f64::TAG.to_bits()).map(f64::from_bits))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_string(
    table: Opened<'_, Table>,
    index: u32,
    value: Out<'_, *const c_char>,
    size: Out<'_, usize>,
) -> c_int {
    give_bytes(value, size, || bytes(table, index, is_string))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_bytes(
    table: Opened<'_, Table>,
    index: u32,
    tag: u32,
    value: Out<'_, *const c_void>,
    size: Out<'_, usize>,
) -> c_int {
    give_bytes(value, size, || bytes(table, index, |stored| stored == tag))
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_value_record(
    table: Opened<'_, Table>,
    index: u32,
    tag: u32,
    record: *mut c_void,
    size: usize,
) -> c_int {
    status(|| {
        if record.is_null() {
            return Err(Failure::Null);
        }
        let stored = bytes(table, index, |stored| stored == tag)?;
        if stored.len() != size {
            return Err(Failure::ValueType);
        }
        // SAFETY: `record` is not null, and the caller guarantees that it has `size` writable bytes outside the blob.
        unsafe { record.cast::<u8>().copy_from_nonoverlapping(stored.as_ptr(), size) };
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_tag(table: Opened<'_, Table>, tag: Out<'_, u32>) -> c_int {
    give(tag, || Ok(column(table, 0)?.0))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_text(
    table: Opened<'_, Table>,
    index: u32,
    value: Out<'_, Handle<Remainder>>,
) -> c_int {
    give(value, || text(table, index, |tag| is_string(tag) || is_packed_string(tag)))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_value_packed(
    table: Opened<'_, Table>,
    index: u32,
    tag: u32,
    value: Out<'_, Handle<Remainder>>,
) -> c_int {
    give(value, || text(table, index, |stored| stored == tag))
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_longest_value(table: Opened<'_, Table>, size: Out<'_, usize>) -> c_int {
    give(size, || Ok(column(table, 0)?.2.and_then(ValueColumn::packed).ok_or(Failure::ValueType)?.longest()))
}
