//! A key that C gives as a list of typed parts.

use core::ffi::c_void;
use core::net::IpAddr;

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

/// The contents of a part.
enum Item<'a> {
    /// A number as it is stored, unless it is out of range, and its size.
    Number(Option<u64>, usize),
    Wide(u128),
    Address(IpAddr),
    Array(&'a [u8]),
    String(&'a [u8]),
}

/// One or more parts that are well formed.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a>(&'a [Part]);

impl<'a> Parts<'a> {
    /// # Safety
    ///
    /// The bytes that each part points to must stay readable and unchanged for `'a`.
    pub(crate) unsafe fn new(parts: &'a [Part]) -> Result<Self, Failure> {
        parts.iter().try_for_each(|part| Self::item(part).map(drop))?;
        if parts.is_empty() { Err(Failure::Argument) } else { Ok(Self(parts)) }
    }

    #[inline(never)]
    fn item(part: &'a Part) -> Result<(TypeTag, Item<'a>), Failure> {
        let kind = Type::from_code(part.r#type).ok_or(Failure::Argument)?;
        let tag = kind.tag();
        if let Some(integer) = kind.integer() {
            let number = match part.flags {
                0 => part.number.into(),
                SIGNED => part.number.cast_signed().into(),
                _ => return Err(Failure::Argument),
            };
            return Ok((tag, Item::Number(integer.encode(number), integer.size())));
        }
        if part.flags != BYTES {
            return Err(Failure::Argument);
        }
        // SAFETY: every part comes from `new`, whose caller guarantees that `data` is null or has `size` readable bytes.
        let bytes: &[u8] = unsafe { slice(part.data.cast(), part.size) }?;
        let wide = || <[u8; 16]>::try_from(bytes).map_err(|_| Failure::Argument);
        Ok(match kind {
            Type::Str | Type::Bytes => (tag, Item::String(bytes)),
            Type::Array => (tag.array(bytes.len()), Item::Array(bytes)),
            Type::Ip => (tag, Item::Address(address(bytes)?)),
            Type::I128 => (tag, Item::Wide(u128::from_be_bytes(wide()?) ^ i128::MIN.cast_unsigned())),
            _ => (tag, Item::Wide(u128::from_be_bytes(wide()?))),
        })
    }

    fn items(self) -> impl Iterator<Item = (TypeTag, Item<'a>)> {
        self.0.iter().filter_map(|part| Self::item(part).ok())
    }

    /// The tag of the key's type: a tuple, unless there is only one part.
    pub(crate) fn tag(self) -> TypeTag {
        let tuple = const { TypeTag::named("tuple") };
        self.items().fold(tuple, |whole, (part, _)| if self.0.len() == 1 { part } else { whole.then(part) })
    }

    /// Whether each number fits its type.
    pub(crate) fn in_range(self) -> bool {
        self.items().all(|(_, item)| !matches!(item, Item::Number(None, _)))
    }
}

impl KeyParts for Parts<'_> {
    fn write(&self, out: &mut impl KeyWriter) {
        for (_, item) in self.items() {
            match item {
                Item::Number(stored, size) => out.integer(stored.unwrap_or(0), size),
                Item::Wide(number) => number.write(out),
                Item::Address(address) => address.write(out),
                Item::Array(bytes) => out.array(bytes),
                Item::String(bytes) => out.string(bytes),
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
