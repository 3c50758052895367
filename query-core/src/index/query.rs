//! A key that is being looked up: it is hashed and then compared with a stored one, or compared with sorted ones.

use crate::column::Stored;
use crate::column::packed::PackedStrings;
use crate::format::Bytes;
use crate::hash::{Hash, Signature};
use crate::key::KeyParts;
use crate::key::case::fold_case;
use crate::key::compare::strings_equal;
use crate::key::format::{KeyFormat, integer_of, parts_of, string_of};

/// What a lookup needs of a key.
pub trait Query {
    /// The key's signature in a table of this format and hash.
    fn signature(&self, format: KeyFormat, hash: Hash<'_>) -> Signature;

    /// Whether the key equals a stored one that is not packed.
    fn equals<'a>(&self, format: KeyFormat, stored: Stored<'a, impl Bytes<'a>>) -> bool;

    /// Whether the key equals one row of a column of packed keys.
    fn equals_packed(&self, format: KeyFormat, keys: &PackedStrings<'_>, row: u32) -> bool;

    /// One byte of a key that is not in the integer form, or `None` past its end.
    fn byte_at(&self, format: KeyFormat, position: usize) -> Option<u8>;

    /// The key in the integer form, for a table that sorts its keys or stores quotients. A key that is always a string has none.
    #[inline]
    fn as_integer(&self) -> Option<u64> {
        None
    }
}

impl<K: KeyParts + ?Sized> Query for K {
    #[inline(always)]
    fn signature(&self, format: KeyFormat, hash: Hash<'_>) -> Signature {
        if format.is_integer() {
            hash.of_integer(integer_of(self))
        } else if format.is_string() {
            let mut signature = Signature::default();
            string_of(
                self,
                #[inline(always)]
                |key| signature = hash.of_string(key, format.ignores_case()),
            );
            signature
        } else {
            hash.of_parts(self, format.ignores_case())
        }
    }

    #[inline(always)]
    fn byte_at(&self, format: KeyFormat, position: usize) -> Option<u8> {
        let (mut found, mut at) = (None, 0_usize);
        if format.is_string() {
            string_of(
                self,
                #[inline(always)]
                |key| found = key.get(position).copied(),
            );
        } else {
            parts_of(self, |byte, _| {
                (found, at) = (if at == position { Some(byte) } else { found }, at.wrapping_add(1))
            });
        }
        found
    }

    #[inline(always)]
    fn as_integer(&self) -> Option<u64> {
        Some(integer_of(self))
    }

    #[inline(always)]
    fn equals<'a>(&self, format: KeyFormat, stored: Stored<'a, impl Bytes<'a>>) -> bool {
        if format.is_integer() {
            return stored.integer() == Some(integer_of(self));
        }
        let Some(mut stored) = stored.string() else { return false };
        let mut equal = true;
        if format.is_string() {
            string_of(
                self,
                #[inline(always)]
                |key| equal = strings_equal(key, stored, format.ignores_case()),
            );
            return equal;
        }
        parts_of(self, |byte, text| {
            let ignore_case = text && format.ignores_case();
            equal &= stored.split_off_first().map(|&stored| fold_case(stored, ignore_case))
                == Some(fold_case(byte, ignore_case));
        });
        equal && stored.is_empty()
    }

    #[inline(always)]
    fn equals_packed(&self, format: KeyFormat, keys: &PackedStrings<'_>, row: u32) -> bool {
        let mut equal = true;
        string_of(
            self,
            #[inline(always)]
            |key| equal = keys.equals(row, key, format.ignores_case()),
        );
        equal
    }
}

/// A string key that lies in several pieces.
pub(crate) struct Joined<'p>(pub(crate) &'p [&'p [u8]]);

impl Query for Joined<'_> {
    #[inline(always)]
    fn signature(&self, format: KeyFormat, hash: Hash<'_>) -> Signature {
        hash.of_pieces(self.0, format.ignores_case())
    }

    #[inline]
    fn byte_at(&self, _: KeyFormat, position: usize) -> Option<u8> {
        self.0.iter().copied().flatten().nth(position).copied()
    }

    #[inline(always)]
    fn equals<'a>(&self, format: KeyFormat, stored: Stored<'a, impl Bytes<'a>>) -> bool {
        let Some(mut stored) = stored.string() else { return false };
        let mut starts_with = |piece: &&[u8]| {
            stored.split_off(..piece.len()).is_some_and(|front| strings_equal(piece, front, format.ignores_case()))
        };
        self.0.iter().all(&mut starts_with) && stored.is_empty()
    }

    #[inline(always)]
    fn equals_packed(&self, format: KeyFormat, keys: &PackedStrings<'_>, row: u32) -> bool {
        keys.equals(row, self.0.iter().copied().flatten(), format.ignores_case())
    }
}
