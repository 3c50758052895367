//! The types that C can name, and the tags by which a blob records them.

use morphishash::raw::text::packed_of;
use morphishash::raw::{Scalar, ignoring_case};
use morphishash::{KeySize, Shape, TypeTag};

/// `MPH_TYPE_ARRAY`. The other codes are those of the reader's scalars.
pub(crate) const ARRAY: u16 = 18;

/// The type of an `MPH_TYPE_` code.
#[derive(Clone, Copy)]
pub(crate) enum Type {
    Scalar(Scalar),
    /// An array of bytes.
    Array,
}

impl Type {
    pub(crate) fn from_code(code: u16) -> Option<Self> {
        if code == ARRAY { Some(Self::Array) } else { Scalar::from_c_code(code).map(Self::Scalar) }
    }

    /// The type's tag; for an array, that of an element.
    pub(crate) const fn tag(self) -> TypeTag {
        match self {
            Self::Scalar(scalar) => scalar.tag(),
            Self::Array => u8::TAG,
        }
    }

    /// How the type is stored, if it is a number.
    pub(crate) fn integer(self) -> Option<Integer> {
        Integer::of(self.tag().to_bits()).filter(|_| !matches!(self, Self::Array))
    }
}

/// Whether a key type's tag is that of one string, of text or of bytes.
#[inline(always)]
pub(crate) fn is_string_key(tag: u32) -> bool {
    const TEXT: u32 = ignoring_case(str::TAG).to_bits();
    const BYTES: u32 = ignoring_case(<[u8]>::TAG).to_bits();
    is_string(tag) || matches!(tag, TEXT | BYTES)
}

/// Whether a tag is that of a string, of text or of bytes.
#[inline(always)]
pub(crate) fn is_string(tag: u32) -> bool {
    const TEXT: u32 = str::TAG.to_bits();
    const BYTES: u32 = <[u8]>::TAG.to_bits();
    matches!(tag, TEXT | BYTES)
}

/// Whether a tag is that of such a string, stored as packed text.
#[inline(always)]
pub(crate) fn is_packed_string(tag: u32) -> bool {
    const TEXT: u32 = packed_of(str::TAG).to_bits();
    const BYTES: u32 = packed_of(<[u8]>::TAG).to_bits();
    matches!(tag, TEXT | BYTES)
}

/// How an integer type is stored: as the distance from its least value.
#[derive(Clone, Copy)]
pub(crate) struct Integer {
    size: u8,
    signed: bool,
}

impl Integer {
    /// The integer type with this tag, if there is one.
    pub(crate) fn of(tag: u32) -> Option<Self> {
        /// The codes of the numbers are those from `MPH_TYPE_U8` to `MPH_TYPE_IPV4`.
        const TYPES: &[(u32, Integer); 11] = &{
            let mut types = [(0, Integer { size: 0, signed: false }); 11];
            let (mut rest, mut code): (&mut [_], _) = (&mut types, 1);
            while let ([entry, others @ ..], Some(scalar)) = (rest, Scalar::from_c_code(code)) {
                if let KeySize::Fixed(size) = scalar.size() {
                    let signed = matches!(scalar, Scalar::I8 | Scalar::I16 | Scalar::I32 | Scalar::I64);
                    *entry = (scalar.tag().to_bits(), Integer { size: size as u8, signed });
                }
                (rest, code) = (others, code + 1);
            }
            types
        };
        TYPES.iter().find(|(known, _)| *known == tag).map(|&(_, integer)| integer)
    }

    /// The type's size in bytes.
    pub(crate) fn size(self) -> usize {
        self.size.into()
    }

    pub(crate) fn is_signed(self) -> bool {
        self.signed
    }

    fn bits(self) -> u32 {
        u32::from(self.size) << 3
    }

    fn bias(self) -> i128 {
        // The shift wraps at 32, as a variable shift of 64 bits is a library call on a small core.
        let sign = u64::from(u32::from(self.signed).wrapping_shl(self.bits().wrapping_sub(1)));
        (if self.size == 8 { sign << 32 } else { sign }).into()
    }

    /// A number as it is stored, if the type can hold it.
    pub(crate) fn encode(self, number: i128) -> Option<u64> {
        u64::try_from(number.wrapping_add(self.bias())).ok().filter(|stored| stored.unbounded_shr(self.bits()) == 0)
    }

    /// The number that is stored as this.
    pub(crate) fn decode(self, stored: u64) -> i128 {
        i128::from(stored).wrapping_sub(self.bias())
    }
}
