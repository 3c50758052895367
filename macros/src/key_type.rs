//! Keys and key types as run-time values, since a macro has no Rust type for them. They must match the reader's
//! implementations of `Key`. The reader checks the tag when it opens the blob.

use std::fmt;

use morphishash::{Key, KeyParts, KeySize, KeyWriter, TypeTag};

macro_rules! integers {
    ($($variant:ident $type:ident)*) => {
        /// An integer type that can be a key.
        #[derive(Clone, Copy, PartialEq)]
        pub(crate) enum Integer {
            $($variant,)*
        }

        impl Integer {
            pub(crate) fn named(name: &str) -> Option<Self> {
                [$(Self::$variant),*].into_iter().find(|integer| integer.name() == name)
            }

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($type),)*
                }
            }

            fn stored(self) -> (TypeTag, KeySize) {
                match self {
                    $(Self::$variant => stored::<$type>(),)*
                }
            }

            /// A decimal number as this type, if it is in range.
            pub(crate) fn parse(self, number: &str) -> Option<Part> {
                match self {
                    $(Self::$variant => number.parse().ok().map(Part::$variant),)*
                }
            }
        }

        /// A key, or a field of one.
        pub(crate) enum Part {
            $($variant($type),)*
            String(Vec<u8>),
            Array(Vec<u8>),
            Char(char),
            Bool(bool),
            Tuple(Vec<Part>),
        }

        impl KeyParts for Part {
            fn write(&self, out: &mut impl KeyWriter) {
                match self {
                    $(Self::$variant(integer) => integer.write(out),)*
                    Self::String(bytes) => out.string(bytes),
                    Self::Array(bytes) => out.array(bytes),
                    Self::Char(character) => character.write(out),
                    Self::Bool(boolean) => boolean.write(out),
                    Self::Tuple(fields) => fields.iter().for_each(|field| field.write(out)),
                }
            }
        }
    };
}

integers!(U8 u8 U16 u16 U32 u32 U64 u64 U128 u128 I8 i8 I16 i16 I32 i32 I64 i64 I128 i128);

fn stored<K: Key>() -> (TypeTag, KeySize) {
    (K::TYPE, K::SIZE)
}

/// The type of a table's keys.
#[derive(Clone, PartialEq)]
pub(crate) enum KeyType {
    Text,
    Bytes,
    Array(usize),
    Char,
    Bool,
    /// `None` until a key with a suffix is seen.
    Integer(Option<Integer>),
    Tuple(Vec<KeyType>),
}

impl KeyType {
    /// The type that fits keys of both types, if there is one.
    pub(crate) fn merge(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Integer(None), known @ Self::Integer(_)) | (known @ Self::Integer(_), Self::Integer(None)) => {
                Some(known.clone())
            }
            (Self::Tuple(ours), Self::Tuple(theirs)) if ours.len() == theirs.len() => {
                ours.iter().zip(theirs).map(|(ours, theirs)| ours.merge(theirs)).collect::<Option<_>>().map(Self::Tuple)
            }
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// The fields of a tuple.
    pub(crate) fn fields(&self) -> &[Self] {
        if let Self::Tuple(fields) = self { fields } else { &[] }
    }

    /// The tag and the size that the type has as a `Key`. An integer without a suffix is an `i32`, as in Rust.
    pub(crate) fn stored(&self) -> (TypeTag, KeySize) {
        match self {
            Self::Text => stored::<&str>(),
            Self::Bytes => stored::<&[u8]>(),
            Self::Array(length) => (u8::TYPE.array(*length), KeySize::Fixed(*length)),
            Self::Char => stored::<char>(),
            Self::Bool => stored::<bool>(),
            Self::Integer(integer) => integer.unwrap_or(Integer::I32).stored(),
            Self::Tuple(fields) => {
                let empty = (TypeTag::named("tuple"), KeySize::Fixed(0));
                fields.iter().map(Self::stored).fold(empty, |all, field| (all.0.then(field.0), all.1.then(field.1)))
            }
        }
    }
}

/// The type as Rust writes it.
impl fmt::Display for KeyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text => f.write_str("&str"),
            Self::Bytes => f.write_str("&[u8]"),
            Self::Array(length) => write!(f, "[u8; {length}]"),
            Self::Char => f.write_str("char"),
            Self::Bool => f.write_str("bool"),
            Self::Integer(integer) => f.write_str(integer.map_or("{integer}", Integer::name)),
            Self::Tuple(fields) => write!(f, "({})", fields.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
        }
    }
}
