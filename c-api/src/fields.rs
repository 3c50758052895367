//! Decodes a row in postcard's encoding, whose types the caller names.

use core::ffi::{c_int, c_void};

use morphishash::raw::Scalar;

use crate::boundary::{room, slice};
use crate::handle::{Opened, contents};
use crate::parts::{BYTES, Part, SIGNED};
use crate::status::{Failure, status};
use crate::table::Table;
use crate::text::Remainder;
use crate::types::Type;
use crate::values::bytes;

/// `mph_field`: one column of a value. C declares it as another name for `mph_part`.
pub(crate) type Field = Part;

/// Seven bits a byte, the lowest first.
fn varint(rest: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..u64::BITS).step_by(7) {
        let byte = *rest.split_off_first()?;
        let bits = u64::from(byte & 0x7f);
        number |= Some(bits << shift).filter(|shifted| shifted >> shift == bits)?;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

fn string<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let size = varint(rest)?.try_into().ok()?;
    rest.split_off(..size)
}

fn number(kind: Type, rest: &mut &[u8]) -> Option<i128> {
    Some(match kind {
        Type::Scalar(Scalar::U8 | Scalar::Bool) => (*rest.split_off_first()?).into(),
        Type::Scalar(Scalar::I8) => rest.split_off_first()?.cast_signed().into(),
        Type::Scalar(Scalar::I16 | Scalar::I32 | Scalar::I64) => varint(rest).map(|zigzag| {
            let half = i128::from(zigzag >> 1);
            if zigzag & 1 == 0 { half } else { !half }
        })?,
        Type::Scalar(Scalar::Char) => u32::from(string(rest)?.utf8_chunks().next()?.valid().chars().next()?).into(),
        Type::Scalar(Scalar::Ipv4) => u32::from_be_bytes(*rest.split_off(..4)?.first_chunk()?).into(),
        _ => varint(rest)?.into(),
    })
}

/// The next field, of the type that `wanted` names.
fn field(wanted: &Field, rest: &mut &[u8]) -> Result<Field, Failure> {
    let kind = Type::from_code(wanted.r#type).ok_or(Failure::Argument)?;
    let blank = Field { number: 0, data: core::ptr::null(), size: 0, r#type: wanted.r#type, flags: 0 };
    if let Some(integer) = kind.integer() {
        let number = number(kind, rest).filter(|&number| integer.encode(number).is_some()).ok_or(Failure::ValueType)?;
        return Ok(Field { number: number as u64, flags: if integer.is_signed() { SIGNED } else { 0 }, ..blank });
    }
    let bytes = match kind {
        Type::Scalar(Scalar::Str | Scalar::Bytes) => string(rest),
        Type::Array => rest.split_off(..wanted.size),
        Type::Scalar(Scalar::Ipv6) => rest.split_off(..16),
        Type::Scalar(Scalar::Ip) => {
            varint(rest).and_then(|variant| rest.split_off(..if variant == 0 { 4 } else { 16 }))
        }
        _ => return Err(Failure::Argument),
    };
    let bytes = bytes.ok_or(Failure::ValueType)?;
    Ok(Field { data: bytes.as_ptr().cast(), size: bytes.len(), flags: BYTES, ..blank })
}

/// Fills in the fields from the row that `row` gives.
///
/// # Safety
///
/// Unless `fields` is null, it must have `count` initialised items that can be written.
#[inline(always)]
unsafe fn decode<'r>(
    fields: *mut Field,
    count: usize,
    row: impl FnOnce() -> Result<&'r [u8], Failure>,
) -> Result<(), Failure> {
    // SAFETY: the caller guarantees that `fields` is null or has `count` initialised items.
    let (wanted, row) = (unsafe { slice(fields, count) }?, row()?);
    // A first pass writes nothing, so that a failure leaves the fields as they were.
    let mut rest = row;
    wanted.iter().try_for_each(|wanted| field(wanted, &mut rest).map(drop))?;
    if !rest.is_empty() {
        return Err(Failure::ValueType);
    }
    rest = row;
    for place in 0..count {
        // SAFETY: `slice` has shown that `fields` is not null, and its borrow has ended. The caller guarantees that the
        // `count` items are writable.
        let slot = unsafe { &mut *fields.add(place) };
        *slot = field(slot, &mut rest)?;
    }
    Ok(())
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_value_fields(
    table: Opened<'_, Table>,
    index: u32,
    tag: u32,
    fields: *mut Field,
    count: usize,
) -> c_int {
    // SAFETY: the caller guarantees that `fields` is null or has `count` initialised, writable items.
    status(|| unsafe { decode(fields, count, || bytes(table, index, |stored| stored == tag)) })
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_text_fields(
    row: Opened<'_, Remainder>,
    buffer: *mut c_void,
    capacity: usize,
    fields: *mut Field,
    count: usize,
) -> c_int {
    // SAFETY: the caller guarantees that `buffer` is null or has `capacity` writable bytes that nothing else uses.
    let unpacked = || contents(row)?.unpack(unsafe { room(buffer.cast(), capacity) }?);
    // SAFETY: the caller guarantees that `fields` is null or has `count` initialised, writable items.
    status(|| unsafe { decode(fields, count, unpacked) })
}
