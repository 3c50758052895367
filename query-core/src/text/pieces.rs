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
    /// What follows those bytes in a front-coded key. Otherwise it is empty.
    rest: Text<'a, [u8]>,
}

impl<'a> Pieces<'a> {
    #[cfg_attr(feature = "_compact", inline(never))]
    #[cfg_attr(not(feature = "_compact"), inline)]
    pub(super) fn of(text: &Text<'a, [u8]>) -> Self {
        let packed = || {
            let dictionary = Dictionary::of(text.source)?;
            let front = dictionary.token(dictionary.code(text.code)?)?.get(usize::from(text.skip?)..)?;
            Some(Self { dictionary, front, next: text.code.wrapping_add(1), left: text.length, rest: Text::default() })
        };
        let plain = |front: &'a [u8]| Self {
            dictionary: Dictionary::default(),
            front,
            next: 0,
            left: text.length.min(front.len()),
            rest: Text::default(),
        };
        match (text.scattered, text.skip) {
            (Some(_), _) => Self { rest: *text, ..plain(&[]) },
            (None, Some(_)) => packed().unwrap_or(plain(&[])),
            (None, None) => plain(text.source),
        }
    }

    /// The pieces of a front-coded key that begins with this run, unless the run is empty.
    #[inline]
    pub(crate) fn of_run(run: Text<'a, [u8]>, mut key: Text<'a, [u8]>) -> Option<Self> {
        key.split_off(run.len())?;
        Some(Self { rest: key, ..Self::of(&run) }).filter(|pieces| pieces.left != 0)
    }

    /// The `left` bytes that a dictionary's codes spell after their first `skipped` bytes.
    #[inline]
    pub(super) fn of_codes(dictionary: Dictionary<'a>, mut skipped: usize, left: usize) -> Option<Self> {
        for at in 0..u32::MAX {
            let token = dictionary.token(dictionary.code(at)?)?;
            if let Some(front) = token.get(skipped..) {
                return Some(Self { dictionary, front, next: at.wrapping_add(1), left, rest: Text::default() });
            }
            skipped = skipped.wrapping_sub(token.len());
        }
        None
    }

    /// The number of bytes that are left. In a damaged blob, the pieces may end before that.
    #[doc(hidden)]
    #[inline]
    pub const fn bytes_left(&self) -> usize {
        self.left.wrapping_add(self.rest.len())
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = &'a [u8];

    #[cfg_attr(feature = "_compact", inline(never))]
    #[cfg_attr(not(feature = "_compact"), inline)]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.left == 0 {
            *self = (self.rest.scattered.filter(|_| !self.rest.is_empty())?.first_run)(self.rest)?;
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
