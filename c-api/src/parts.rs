//! A key that C gives as a list of typed parts.

use core::ffi::c_void;
use core::net::IpAddr;

use morphishash::raw::Scalar;
use morphishash::{KeyParts, KeyWriter, TypeTag};

use crate::boundary::slice;
use crate::status::Failure;
use crate::types::Type;

/// `mph_part`: one column of a key.
#[repr(C)]
pub(crate) struct Part {
    pub(crate) number: u64,
    pub(crate) data: *const c_void,
    pub(crate) size: usize,
    pub(crate) r#type: u16,
    pub(crate) flags: u16,
}

/// The flag of a part whose number is an `int64_t`.
pub(crate) const SIGNED: u16 = 1;
/// The flag of a part that has bytes in place of a number.
pub(crate) const BYTES: u16 = 2;

/// Room for the stored bytes of any part that is not stored as C gave it. The longest is an `ip`.
type Scratch = [u8; 17];

/// A part as a key holds it.
enum Stored<'a> {
    /// Bytes whose number the type fixes.
    Fixed(&'a [u8]),
    String(&'a [u8]),
    /// A number that its type cannot hold.
    OutOfRange,
}

/// The tag of a part's type, and its stored form.
type Decoded<'a> = Result<(TypeTag, Stored<'a>), Failure>;

/// One or more parts that are well formed and in range.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    parts: &'a [Part],
    /// This is always [`decode`]. As a pointer, it is linked only by the functions that take parts.
    decode: for<'p> unsafe fn(&'p Part, &'p mut Scratch) -> Decoded<'p>,
}

impl<'a> Parts<'a> {
    /// The tag of a key's type, which is a tuple unless there is only one part, and the key if all its numbers are in range.
    ///
    /// # Safety
    ///
    /// The bytes that each part points to must stay readable and unchanged for `'a`.
    pub(crate) unsafe fn new(parts: &'a [Part]) -> Result<(TypeTag, Option<Self>), Failure> {
        let (mut tag, mut key) = (const { TypeTag::named("tuple") }, Some(Self { parts, decode }));
        for part in parts {
            let mut scratch = Scratch::default();
            // SAFETY: the caller guarantees that the part's bytes are readable.
            let (part, stored) = unsafe { decode(part, &mut scratch) }?;
            tag = if parts.len() == 1 { part } else { tag.then(part) };
            key = key.filter(|_| !matches!(stored, Stored::OutOfRange));
        }
        if parts.is_empty() { Err(Failure::Argument) } else { Ok((tag, key)) }
    }

    /// The bytes of a key that is one string.
    pub(crate) fn string(self) -> Option<&'a [u8]> {
        let [part @ Part { flags: BYTES, .. }] = self.parts else { return None };
        // SAFETY: the caller of `new` guarantees that `data` is null or has `size` bytes that stay readable for `'a`.
        unsafe { slice(part.data.cast(), part.size) }.ok()
    }
}

/// # Safety
///
/// Unless the part's `data` is null, it must have `size` bytes that stay readable and unchanged for `'a`.
#[inline(never)]
unsafe fn decode<'a>(part: &'a Part, scratch: &'a mut Scratch) -> Decoded<'a> {
    let kind = Type::from_code(part.r#type).ok_or(Failure::Argument)?;
    let tag = kind.tag();
    if let Some(integer) = kind.integer() {
        let number = match part.flags {
            0 => part.number.into(),
            SIGNED => part.number.cast_signed().into(),
            _ => return Err(Failure::Argument),
        };
        let Some(stored) = integer.encode(number) else { return Ok((tag, Stored::OutOfRange)) };
        let [_, _, _, _, _, _, _, _, _, bytes @ ..] = scratch;
        *bytes = stored.to_be_bytes();
        let skipped = bytes.len().wrapping_sub(integer.size());
        return Ok((tag, Stored::Fixed(bytes.get(skipped..).ok_or(Failure::Argument)?)));
    }
    if part.flags != BYTES {
        return Err(Failure::Argument);
    }
    // SAFETY: the caller guarantees that `data` is null or has `size` readable bytes.
    let bytes: &[u8] = unsafe { slice(part.data.cast(), part.size) }?;
    let (first, rest) = match (kind, bytes.len(), bytes) {
        (Type::Scalar(Scalar::Str | Scalar::Bytes), ..) => return Ok((tag, Stored::String(bytes))),
        (Type::Array, size, _) => return Ok((tag.array(size), Stored::Fixed(bytes))),
        (Type::Scalar(Scalar::U128 | Scalar::Ipv6), 16, _) => return Ok((tag, Stored::Fixed(bytes))),
        // A key holds a signed integer with its top bit flipped, and an `ip` after its version.
        (Type::Scalar(Scalar::I128), 16, [highest, rest @ ..]) => (highest ^ 0x80, rest),
        (Type::Scalar(Scalar::Ip), 4, _) => (4, bytes),
        (Type::Scalar(Scalar::Ip), 16, _) => (6, bytes),
        _ => return Err(Failure::Argument),
    };
    let [head, tail @ ..] = scratch;
    *head = first;
    tail.iter_mut().zip(rest).for_each(|(place, &byte)| *place = byte);
    Ok((tag, Stored::Fixed(scratch.get(..=rest.len()).ok_or(Failure::Argument)?)))
}

impl KeyParts for Parts<'_> {
    fn write(&self, out: &mut impl KeyWriter) {
        let mut scratch = Scratch::default();
        for part in self.parts {
            // SAFETY: the caller of `new` guarantees that the part's bytes stay readable for as long as `self` exists.
            match unsafe { (self.decode)(part, &mut scratch) } {
                Ok((_, Stored::Fixed(bytes))) => out.array(bytes),
                Ok((_, Stored::String(bytes))) => out.string(bytes),
                _ => {}
            }
        }
    }
}

/// The IP address with these 4 or 16 bytes.
pub(crate) fn address(bytes: &[u8]) -> Result<IpAddr, Failure> {
    match *bytes {
        [a, b, c, d] => Ok(IpAddr::from([a, b, c, d])),
        _ => <[u8; 16]>::try_from(bytes).map(IpAddr::from).map_err(|_| Failure::Argument),
    }
}
