//! Finds the built-in type that has a tag. A tag is a hash, so this tries each candidate.

use core::fmt::{Debug, Formatter, Result};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::column::values::ValueColumn;
use crate::index::layout::EveryLayout;
use crate::key::format::{KeyFormat, ignoring_case};
use crate::value::compressed::packed_of;
use crate::{Compressed, IgnoreCase, KeyReader, KeySize, PlainValue, Shape, TypeTag};

/// The longest byte array that is tried.
const LONGEST_ARRAY: u8 = 64;

macro_rules! scalars {
    ($($variant:ident $type:ty $(= $c_code:literal)?,)*) => {
        /// A built-in type that has no fields. The C library and the builder take their lists of types from this one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Scalar {
            $(#[doc = concat!("`", stringify!($type), "`.")] $variant,)*
        }

        #[inline(always)]
        fn is_scalar<D>() -> bool {
            $(is::<D, $type>())||*
        }

        impl Scalar {
            /// Each of them, with its tag.
            pub const ALL: &[(Self, TypeTag)] = &[$((Self::$variant, <$type>::TAG)),*];

            /// The type whose `MPH_TYPE_` constant in C has this number.
            #[inline]
            pub const fn from_c_code(code: u16) -> Option<Self> {
                match code {
                    $($($c_code => Some(Self::$variant),)?)*
                    _ => None,
                }
            }

            /// Its tag.
            #[inline]
            pub const fn tag(self) -> TypeTag {
                match self {
                    $(Self::$variant => <$type>::TAG,)*
                }
            }

            #[inline]
            pub(super) const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($type),)*
                }
            }

            /// Its size as a part of a key.
            #[inline]
            pub const fn size(self) -> KeySize {
                match self {
                    $(Self::$variant => <$type>::FIELD_SIZE,)*
                }
            }

            /// Prints the next part of a key or a tuple that was declared as `D`. `None` means that nothing was printed.
            pub(super) fn print_field<D, const IS_VALUE: bool>(
                self,
                input: &mut KeyReader<'_>,
                f: &mut Formatter<'_>,
            ) -> Option<Result> {
                match self {
                    Self::F32 | Self::F64 if !IS_VALUE => None,
                    $(Self::$variant if may_contain::<D, $type>() => Some(<$type>::read_field(input)?.fmt(f)),)*
                    _ => None,
                }
            }

            /// Prints a row's value, which was declared as `D`. `None` means that nothing was printed.
            pub(super) fn print_value<D>(self, values: &ValueColumn<'_>, row: u32, f: &mut Formatter<'_>) -> Option<Result> {
                match self {
                    $(Self::$variant if is::<D, $type>() => Some(values.read_in::<$type, EveryLayout>(row)?.fmt(f)),)*
                    _ => None,
                }
            }
        }
    };
}

// A number is that of the constant `MPH_TYPE_` and the variant's name in the C header, and never changes. C reads a float
// as an array.
scalars! {
    Str &str = 16, Bytes &[u8] = 17, U8 u8 = 1, U16 u16 = 2, U32 u32 = 3, U64 u64 = 4, U128 u128 = 12,
    I8 i8 = 5, I16 i16 = 6, I32 i32 = 7, I64 i64 = 8, I128 i128 = 13, Bool bool = 9, Char char = 10, F32 f32, F64 f64,
    Ipv4 Ipv4Addr = 11, Ipv6 Ipv6Addr = 14, Ip IpAddr = 15,
}

// The blob's tags decide how an entry is printed. The functions below only rule out what the declared type `D` cannot hold.
// The optimiser evaluates them, so a table does not link the code to print every type, which for floats alone takes tens
// of kilobytes.

/// Whether `D` is `T`, with or without the wrappers that a declaration may have.
#[inline(always)]
fn is<D, T>() -> bool {
    let declared = typeid::of::<D>();
    declared == typeid::of::<T>()
        || declared == typeid::of::<IgnoreCase<T>>()
        || declared == typeid::of::<Compressed<T>>()
        || declared == typeid::of::<Compressed<IgnoreCase<T>>>()
}

/// Whether `D` is `T`, or could be a tuple that has a `T`. A wrapper has no size, and hides that of its tuple.
#[inline(always)]
fn may_contain<D, T>() -> bool {
    let has_room = size_of::<D>() == 0 || size_of::<D>() >= size_of::<T>() && align_of::<D>() >= align_of::<T>();
    is::<D, T>() || has_room && !is_scalar::<D>()
}

/// Whether `D` could be `Compressed`.
#[inline(always)]
pub(super) fn may_be_compressed<D>() -> bool {
    let declared = typeid::of::<D>();
    size_of::<D>() == 0 && declared != typeid::of::<IgnoreCase<&str>>() && declared != typeid::of::<IgnoreCase<&[u8]>>()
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
