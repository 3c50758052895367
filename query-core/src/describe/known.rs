//! Finds the built-in type that has a tag. A tag is a hash, so this tries each candidate.

use core::any::type_name;
use core::fmt::{Debug, Formatter, Result};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::column::values::ValueColumn;
use crate::key::format::{KeyFormat, ignoring_case};
use crate::text::compressed::packed_of;
use crate::{KeyReader, KeySize, PlainValue, Shape, TypeTag};

/// The longest byte array that is tried.
const LONGEST_ARRAY: u8 = 64;

macro_rules! scalars {
    ($($variant:ident $type:ty,)*) => {
        /// A built-in type that has no fields.
        #[derive(Clone, Copy)]
        pub(super) enum Scalar {
            $($variant,)*
        }

        impl Scalar {
            const ALL: &[(Self, TypeTag)] = &[$((Self::$variant, <$type>::TAG)),*];

            #[inline]
            pub(super) const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($type),)*
                }
            }

            #[inline]
            pub(super) const fn size(self) -> KeySize {
                match self {
                    $(Self::$variant => <$type>::FIELD_SIZE,)*
                }
            }

            /// Prints the next part of a key or a tuple that was declared as `D`. `None` means that nothing was printed.
            pub(super) fn print_field<D>(self, input: &mut KeyReader<'_>, f: &mut Formatter<'_>) -> Option<Result> {
                match self {
                    $(Self::$variant if may_contain::<D, $type>() => Some(<$type>::read_field(input)?.fmt(f)),)*
                    _ => None,
                }
            }

            /// Prints a row's value, which was declared as `D`. `None` means that nothing was printed.
            pub(super) fn print_value<D>(self, values: &ValueColumn<'_>, row: u32, f: &mut Formatter<'_>) -> Option<Result> {
                match self {
                    $(Self::$variant if may_contain::<D, $type>() => Some(values.read::<$type>(row)?.fmt(f)),)*
                    _ => None,
                }
            }
        }
    };
}

scalars! {
    Str &str, Bytes &[u8], U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, I8 i8, I16 i16, I32 i32, I64 i64, I128 i128,
    Bool bool, Char char, F32 f32, F64 f64, Ipv4 Ipv4Addr, Ipv6 Ipv6Addr, Ip IpAddr,
}

/// Whether the declared type `D` is `T` or a tuple.
///
/// The optimiser evaluates this, so a table links the code to print only its own types. Printing floats alone takes tens
/// of kilobytes. If the compiler's names ever change, the only effect is that entries are printed in their stored form.
#[inline(always)]
fn may_contain<D, T>() -> bool {
    type_name::<D>() == type_name::<T>()
        || type_name::<D>() == type_name::<crate::IgnoreCase<T>>()
        || matches!(type_name::<D>().as_bytes(), [.., b')'] | [.., b')', b'>'])
}

/// Whether the declared type `D` is `Compressed`. Otherwise the code for packed text is not linked.
#[inline(always)]
pub(super) fn is_compressed<D>() -> bool {
    type_name::<crate::Compressed<u8>>().strip_suffix("u8>").is_none_or(|start| type_name::<D>().starts_with(start))
}

/// What a tag may have around its type.
#[derive(Clone, Copy)]
pub(super) enum Wrapper {
    None,
    IgnoreCase,
    Packed,
}

impl Wrapper {
    #[inline]
    pub(super) const fn of_keys(format: Option<KeyFormat>) -> Self {
        if matches!(format, Some(format) if format.ignores_case()) { Self::IgnoreCase } else { Self::None }
    }

    #[inline]
    pub(super) const fn of_values(values: &ValueColumn<'_>) -> Self {
        if values.packed().is_some() { Self::Packed } else { Self::None }
    }

    #[inline]
    const fn around(self, tag: TypeTag) -> TypeTag {
        match self {
            Self::None => tag,
            Self::IgnoreCase => ignoring_case(tag),
            Self::Packed => packed_of(tag),
        }
    }
}

/// A type that can be identified by its tag.
#[derive(Clone, Copy)]
pub(super) enum Known {
    Scalar(Scalar),
    /// `[u8; N]`.
    Array(u8),
    Pair([Scalar; 2]),
    /// There are 6,859 of these, against 2^32 tags. Longer tuples would take too long to try.
    Triple([Scalar; 3]),
}

impl Known {
    /// The type that has this tag, inside the wrapper.
    #[inline]
    pub(super) const fn find(tag: u32, wrapper: Wrapper) -> Option<Self> {
        macro_rules! return_if_tagged {
            ($candidate:expr, $known:expr) => {
                if wrapper.around($candidate).to_bits() == tag {
                    return Some($known);
                }
            };
        }
        macro_rules! for_each_scalar {
            (|$scalar:ident, $tag:ident| $body:block) => {
                let mut rest = Scalar::ALL;
                while let &[($scalar, $tag), ref others @ ..] = rest {
                    $body
                    rest = others;
                }
            };
        }

        for_each_scalar!(|only, only_tag| { return_if_tagged!(only_tag, Self::Scalar(only)) });
        let mut length = 0;
        while length <= LONGEST_ARRAY {
            return_if_tagged!(u8::TAG.array(length as usize), Self::Array(length));
            length = length.wrapping_add(1);
        }
        for_each_scalar!(|first, first_tag| {
            for_each_scalar!(|second, second_tag| {
                let pair = const { TypeTag::named("tuple") }.then(first_tag).then(second_tag);
                return_if_tagged!(pair, Self::Pair([first, second]));
                for_each_scalar!(|third, third_tag| {
                    return_if_tagged!(pair.then(third_tag), Self::Triple([first, second, third]));
                });
            });
        });
        None
    }

    /// The scalars that the type consists of. An array has none.
    #[inline]
    pub(super) const fn scalars(&self) -> &[Scalar] {
        match self {
            Self::Scalar(only) => core::slice::from_ref(only),
            Self::Array(_) => &[],
            Self::Pair(pair) => pair,
            Self::Triple(triple) => triple,
        }
    }
}
