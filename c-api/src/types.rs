//! The types that C can name, and the tags by which a blob records them.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::ignoring_case;
use morphishash::raw::text::packed_of;
use morphishash::{Shape, TypeTag};

macro_rules! types {
    ($($variant:ident = $code:literal, $rust:ty;)*) => {
        /// An `MPH_TYPE_` code. A code keeps its number for good.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Type {
            $($variant = $code,)*
        }

        impl Type {
            pub(crate) fn from_code(code: u16) -> Option<Self> {
                match code {
                    $($code => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The type's tag; for an array, that of an element.
            pub(crate) const fn tag(self) -> TypeTag {
                match self {
                    $(Self::$variant => <$rust>::TAG,)*
                }
            }
        }
    };
}

types! {
    U8 = 1, u8;
    U16 = 2, u16;
    U32 = 3, u32;
    U64 = 4, u64;
    I8 = 5, i8;
    I16 = 6, i16;
    I32 = 7, i32;
    I64 = 8, i64;
    Bool = 9, bool;
    Char = 10, char;
    Ipv4 = 11, Ipv4Addr;
    U128 = 12, u128;
    I128 = 13, i128;
    Ipv6 = 14, Ipv6Addr;
    Ip = 15, IpAddr;
    Str = 16, str;
    Bytes = 17, [u8];
    Array = 18, u8;
}

impl Type {
    /// How the type is stored, if it is a number.
    pub(crate) fn integer(self) -> Option<Integer> {
        Integer::of(self.tag().to_bits()).filter(|_| self != Self::Array)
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
        const fn entry<T: Shape>(signed: bool) -> (u32, Integer) {
            (T::TAG.to_bits(), Integer { size: size_of::<T>() as u8, signed })
        }
        const TYPES: &[(u32, Integer)] = &[
            entry::<u8>(false),
            entry::<u16>(false),
            entry::<u32>(false),
            entry::<u64>(false),
            entry::<i8>(true),
            entry::<i16>(true),
            entry::<i32>(true),
            entry::<i64>(true),
            entry::<bool>(false),
            entry::<char>(false),
            entry::<Ipv4Addr>(false),
        ];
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
