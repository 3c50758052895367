//! How the parts of a key become the one integer or the one run of bytes that is hashed and stored.

use super::{Key, KeyParts, KeyReader, KeySize, KeyWriter};
use crate::TypeTag;
use crate::format::Storage;
use crate::format::bits::IS_COMPACT;
use crate::sealed::Sealed;

/// The tag of a key type in a table that ignores letter case.
pub const fn ignoring_case(key_type: TypeTag) -> TypeTag {
    TypeTag::named("ignore-case").then(key_type)
}

/// One of the three forms that a key takes, whether letter case counts, and whether stored keys are packed. A header
/// holds its code.
///
/// - An *integer* is the key's parts side by side, the first one highest. Its code is its size, 0 to 8 bytes.
/// - A *string* is the key's only part, as it is.
/// - *Parts* are the key's integers in big-endian order, and its strings each behind a LEB128 length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyFormat(u8);

impl KeyFormat {
    const STRING: u8 = 0x10;
    const PARTS: u8 = 0x20;
    const PACKED: u8 = 0x40;
    const IGNORE_CASE: u8 = 0x80;

    /// The format of keys of this size.
    pub const fn new(size: KeySize, ignore_case: bool) -> Self {
        let form = match size {
            KeySize::Fixed(size @ 0..=8) => size as u8,
            KeySize::String => Self::STRING,
            KeySize::Fixed(_) | KeySize::Variable => Self::PARTS,
        };
        Self(if ignore_case { form | Self::IGNORE_CASE } else { form })
    }

    /// The format of a key type.
    #[inline(always)]
    pub const fn of<K: Key>() -> Self {
        const { Self::new(K::SIZE, K::IGNORE_CASE) }
    }

    /// The format with this code, if there is one.
    pub const fn from_code(code: u8) -> Option<Self> {
        match (Self(code).form(), Self(code).is_packed()) {
            (Self::STRING, _) | (0..=8 | Self::PARTS, false) => Some(Self(code)),
            _ => None,
        }
    }

    /// This format, which must be that of a single string, with its keys stored as packed text.
    #[inline(always)]
    pub const fn packed(self) -> Self {
        Self(self.0 | Self::PACKED)
    }

    /// This format with plain stored keys. A caller that knows the format only at run time, and passes this, does not
    /// link the code for packed text.
    #[inline(always)]
    pub const fn plain(self) -> Self {
        Self(self.0 & !Self::PACKED)
    }

    /// Whether keys are stored as packed text.
    #[inline(always)]
    pub const fn is_packed(self) -> bool {
        self.0 & Self::PACKED != 0
    }

    /// The code for a header.
    pub const fn code(self) -> u8 {
        self.0
    }

    #[inline(always)]
    const fn form(self) -> u8 {
        self.0 & !(Self::IGNORE_CASE | Self::PACKED)
    }

    /// Whether keys are integers.
    #[inline(always)]
    pub const fn is_integer(self) -> bool {
        self.form() < Self::STRING
    }

    /// How a column of these keys is stored.
    #[inline(always)]
    pub const fn storage(self) -> Storage {
        if self.is_integer() {
            Storage::Integers
        } else if self.is_packed() {
            Storage::Packed
        } else {
            Storage::Strings
        }
    }

    /// Whether keys are single strings.
    #[inline(always)]
    pub const fn is_string(self) -> bool {
        self.form() == Self::STRING
    }

    /// Whether ASCII letter case is ignored in strings.
    #[inline(always)]
    pub const fn ignores_case(self) -> bool {
        self.0 & Self::IGNORE_CASE != 0
    }

    /// A reader over a key in this format, which is not that of an integer.
    #[inline(always)]
    pub fn bytes_reader(self, bytes: &[u8]) -> KeyReader<'_> {
        if self.is_string() { KeyReader::of_string(bytes) } else { KeyReader::of_parts(bytes) }
    }
}

/// A key in the integer form.
#[inline(always)]
pub fn integer_of(key: &(impl KeyParts + ?Sized)) -> u64 {
    let mut writer = IntegerWriter(0);
    key.write(&mut writer);
    writer.0
}

/// Passes a key in the string form to `take`.
#[inline(always)]
pub fn string_of(key: &(impl KeyParts + ?Sized), take: impl FnMut(&[u8])) {
    key.write(&mut StringWriter(take));
}

/// Passes each byte of a key in the parts form to `take`, and whether it is a string's and so subject to letter case.
#[inline(always)]
pub fn parts_of(key: &(impl KeyParts + ?Sized), mut take: impl FnMut(u8, bool)) {
    if IS_COMPACT {
        // Hashing and comparing then share one copy of the key's `write`.
        key.write(&mut PartsWriter::<&mut dyn FnMut(u8, bool)>(&mut take));
    } else {
        key.write(&mut PartsWriter(take));
    }
}

struct IntegerWriter(u64);

impl Sealed for IntegerWriter {}
impl KeyWriter for IntegerWriter {
    #[inline(always)]
    fn integer(&mut self, value: u64, size: usize) {
        let bits = (size as u32).wrapping_mul(8);
        self.0 = self.0.unbounded_shl(bits) | value & !u64::MAX.unbounded_shl(bits);
    }

    #[inline(always)]
    fn string(&mut self, _: &[u8]) {}
}

struct StringWriter<F>(F);

impl<F> Sealed for StringWriter<F> {}
impl<F: FnMut(&[u8])> KeyWriter for StringWriter<F> {
    #[inline(always)]
    fn integer(&mut self, _: u64, _: usize) {}

    #[inline(always)]
    fn string(&mut self, bytes: &[u8]) {
        self.0(bytes);
    }
}

struct PartsWriter<F>(F);

impl<F> Sealed for PartsWriter<F> {}
impl<F: FnMut(u8, bool)> KeyWriter for PartsWriter<F> {
    #[inline(always)]
    fn integer(&mut self, value: u64, size: usize) {
        for &byte in value.to_be_bytes().iter().skip(size_of::<u64>().saturating_sub(size)) {
            self.0(byte, false);
        }
    }

    #[inline(always)]
    fn string(&mut self, bytes: &[u8]) {
        let mut length = bytes.len();
        while length >= 0x80 {
            self.0(length as u8 | 0x80, false);
            length >>= 7;
        }
        self.0(length as u8, false);
        for &byte in bytes {
            self.0(byte, true);
        }
    }
}
