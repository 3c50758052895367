//! A key from C, in the form that its table hashes and stores.

use morphishash::raw::text::PackedStrings;
use morphishash::raw::{Bytes, Hash, KeyFormat, Query, Signature, Stored, ignoring_case, integer_of};
use morphishash::{KeySize, TypeTag};

use crate::parts::Parts;

/// The format of any integer key, since neither its hash nor its comparison depends on its size.
pub(crate) const INTEGER: KeyFormat = KeyFormat::of::<u64>();

/// A key of the table's type.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(crate) enum Key<'a> {
    Integer(u64),
    String(&'a [u8]),
    Parts(Parts<'a>),
}

/// Whether a key whose parts have this tag is of a table's type. `key_type` and `format` are those of its header.
#[inline(always)]
pub(crate) fn has_type(tag: TypeTag, key_type: u32, format: KeyFormat) -> bool {
    (if format.ignores_case() { ignoring_case(tag) } else { tag }).to_bits() == key_type
}

impl<'a> Key<'a> {
    /// The key with these parts, in a table of this format.
    #[inline(always)]
    pub(crate) fn of(parts: Parts<'a>, format: KeyFormat) -> Self {
        match parts.string() {
            _ if format.is_integer() => Self::Integer(integer_of(&parts)),
            Some(string) if format.is_string() => Self::String(string),
            _ => Self::Parts(parts),
        }
    }

    /// A table's format, with this key's form as a constant, so that the reader's code for the other forms is not linked.
    #[inline(always)]
    pub(crate) fn format_in(&self, table: KeyFormat) -> KeyFormat {
        match self {
            Self::Integer(_) => INTEGER,
            Self::String(_) => KeyFormat::new(KeySize::String, table.ignores_case()),
            Self::Parts(_) => KeyFormat::new(KeySize::Variable, table.ignores_case()),
        }
    }
}

impl Query for Key<'_> {
    #[inline(always)]
    fn signature(&self, format: KeyFormat, hash: Hash<'_>) -> Signature {
        match self {
            Self::Integer(key) => key.signature(self.format_in(format), hash),
            Self::String(key) => key.signature(self.format_in(format), hash),
            Self::Parts(key) => key.signature(self.format_in(format), hash),
        }
    }

    #[inline(always)]
    fn equals<'a>(&self, format: KeyFormat, stored: Stored<'a, impl Bytes<'a>>) -> bool {
        match self {
            Self::Integer(key) => key.equals(self.format_in(format), stored),
            Self::String(key) => key.equals(self.format_in(format), stored),
            Self::Parts(key) => key.equals(self.format_in(format), stored),
        }
    }

    #[inline(always)]
    fn equals_packed(&self, format: KeyFormat, keys: &PackedStrings<'_>, row: u32) -> bool {
        matches!(self, Self::String(key) if key.equals_packed(format, keys, row))
    }

    #[inline(never)]
    fn byte_at(&self, format: KeyFormat, position: usize) -> Option<u8> {
        match self {
            Self::Integer(_) => None,
            Self::String(key) => key.get(position).copied(),
            Self::Parts(key) => key.byte_at(self.format_in(format), position),
        }
    }

    #[inline(always)]
    fn as_integer(&self) -> Option<u64> {
        if let Self::Integer(key) = *self { Some(key) } else { None }
    }
}
