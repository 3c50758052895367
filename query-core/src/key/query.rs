//! A key that is being looked up: it is hashed, and then compared with a stored one.

use super::KeyParts;
use super::format::{KeyFormat, integer_of, parts_of, string_of};
use crate::column::Column;
use crate::signature::{Hasher, Signature};

/// What a lookup needs of a key.
pub trait Query {
    /// The key's signature in a table of this format and seed.
    fn signature(&self, format: KeyFormat, seed: u32) -> Signature;

    /// Whether the key equals one row of a column of keys.
    fn matches(&self, format: KeyFormat, keys: &Column<'_>, row: u32) -> bool;
}

impl<K: KeyParts + ?Sized> Query for K {
    #[inline(always)]
    fn signature(&self, format: KeyFormat, seed: u32) -> Signature {
        if format.is_integer() {
            Signature::of_integer(integer_of(self), seed)
        } else if format.is_string() {
            let mut signature = Signature::default();
            string_of(
                self,
                #[inline(always)]
                |key| signature = Signature::of_bytes(key, seed, format.ignores_case()),
            );
            signature
        } else {
            let mut hasher = Hasher::new(seed);
            parts_of(self, |byte, text| hasher.push(fold(byte, text && format.ignores_case())));
            hasher.finish()
        }
    }

    #[inline(always)]
    fn matches(&self, format: KeyFormat, keys: &Column<'_>, row: u32) -> bool {
        if format.is_integer() {
            return keys.integer(row) == Some(integer_of(self));
        }
        let Some(mut stored) = keys.string(row) else { return false };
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
            equal &= stored.split_off_first().map(|&stored| fold(stored, ignore_case)) == Some(fold(byte, ignore_case));
        });
        equal && stored.is_empty()
    }
}

/// A string key that lies in several pieces.
pub(crate) struct Joined<'p>(pub(crate) &'p [&'p [u8]]);

impl Query for Joined<'_> {
    #[inline]
    fn signature(&self, format: KeyFormat, seed: u32) -> Signature {
        let mut hasher = Hasher::new(seed);
        for &byte in self.0.iter().copied().flatten() {
            hasher.push(fold(byte, format.ignores_case()));
        }
        hasher.finish()
    }

    #[inline]
    fn matches(&self, format: KeyFormat, keys: &Column<'_>, row: u32) -> bool {
        let Some(mut stored) = keys.string(row) else { return false };
        let mut starts_with = |piece: &&[u8]| {
            stored.split_off(..piece.len()).is_some_and(|front| strings_equal(piece, front, format.ignores_case()))
        };
        self.0.iter().all(&mut starts_with) && stored.is_empty()
    }
}

#[inline(always)]
fn fold(byte: u8, ignore_case: bool) -> u8 {
    if ignore_case { byte.to_ascii_lowercase() } else { byte }
}

#[inline(always)]
fn strings_equal(a: &[u8], b: &[u8], ignore_case: bool) -> bool {
    if ignore_case { a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.eq_ignore_ascii_case(b)) } else { a == b }
}
