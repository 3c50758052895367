//! Walks over the pieces of a text.

use core::iter::FusedIterator;

use super::Text;
use super::dictionary::Dictionary;

/// An iterator over the pieces of a [`Text`]. Each is a slice of the blob, and may end in the middle of a character.
#[derive(Clone, Debug)]
pub struct Pieces<'a> {
    dictionary: Dictionary<'a>,
    /// The piece to give next, if it is not empty.
    front: &'a [u8],
    /// The position of the code after that piece.
    next: u32,
    /// The bytes that are left, including those of `front`.
    left: usize,
}

impl<'a> Pieces<'a> {
    #[inline]
    pub(super) fn of<T: ?Sized>(text: &Text<'a, T>) -> Self {
        let packed = || {
            let dictionary = Dictionary::of(text.source)?;
            let front = dictionary.token(dictionary.code(text.code)?)?.get(usize::from(text.skip?)..)?;
            Some(Self { dictionary, front, next: text.code.wrapping_add(1), left: text.length })
        };
        let plain = |front: &'a [u8]| Self {
            dictionary: Dictionary::default(),
            front,
            next: 0,
            left: text.length.min(front.len()),
        };
        if text.skip.is_some() { packed().unwrap_or(plain(&[])) } else { plain(text.source) }
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.left == 0 {
            return None;
        }
        let mut piece = core::mem::take(&mut self.front);
        while piece.is_empty() {
            piece = self.dictionary.token(self.dictionary.code(self.next)?)?;
            self.next = self.next.checked_add(1)?;
        }
        // A string inside a row can end in the middle of a token.
        let piece = piece.get(..self.left).unwrap_or(piece);
        self.left = self.left.wrapping_sub(piece.len());
        Some(piece)
    }
}

impl FusedIterator for Pieces<'_> {}
