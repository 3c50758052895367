//! Packed text: strings that are stored as codes for the tokens of a dictionary, and are read with no buffer.

mod compare;
mod copy;
pub(crate) mod dictionary;
mod in_row;
mod pieces;
mod print;
#[cfg(feature = "serde")]
pub(crate) mod serde;

use core::marker::PhantomData;
use core::ops::Range;

pub use copy::CopyError;
use dictionary::Dictionary;
pub use pieces::Pieces;

use crate::{Shape, TypeTag};

/// A string of a compressed table. It borrows only the blob, so it can outlive the table that returned it.
///
/// Its bytes lie in several [pieces](Self::pieces), so it cannot be borrowed as a `&str`. You can print it, compare it, or
/// copy it to a buffer. `Text<[u8]>` is the same for a string that need not be UTF-8.
///
/// ```
/// use morphishash::Text;
///
/// let name = Text::from("Ethernet adapter");
/// assert_eq!(name, "Ethernet adapter");
/// assert_eq!(format!("{name:.8}"), "Ethernet");
///
/// let mut buffer = [0; 32];
/// assert_eq!(name.copy_to(&mut buffer), Ok("Ethernet adapter"));
/// assert!(name.copy_to(&mut buffer[..8]).is_err());
/// ```
pub struct Text<'a, T: ?Sized = str> {
    /// The payload of a packed column, or the string itself if `skip` is `None`.
    pub(crate) source: &'a [u8],
    pub(crate) length: usize,
    /// The position of the first code.
    pub(crate) code: u32,
    /// How many bytes of the first token come before the string.
    pub(crate) skip: Option<u8>,
    /// Set for a front-coded key, and for a value in a row. The fields above then locate its bucket or its codes, apart from
    /// the length.
    pub(crate) scattered: Option<Scattered>,
    /// Which key of that bucket it is.
    pub(crate) index: u8,
    contents: PhantomData<&'a T>,
}

/// How to read a string whose bytes lie in several runs of another one, its *bucket*.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scattered {
    /// Gives the pieces of a string that is not empty. As a pointer, it is linked only where such strings are made.
    pub(crate) first_run: for<'a> fn(Text<'a, [u8]>) -> Option<Pieces<'a>>,
    /// How many bytes of the key come before the string.
    pub(crate) offset: u32,
}

impl<'a, T: ?Sized> Text<'a, T> {
    #[inline(always)]
    pub(crate) const fn plain(bytes: &'a [u8]) -> Self {
        Self {
            source: bytes,
            length: bytes.len(),
            code: 0,
            skip: None,
            scattered: None,
            index: 0,
            contents: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) const fn packed(payload: &'a [u8], code: u32, length: usize) -> Self {
        Self { length, code, skip: Some(0), ..Self::plain(payload) }
    }

    #[inline(always)]
    pub(crate) const fn cast<U: ?Sized>(self) -> Text<'a, U> {
        let Self { source, length, code, skip, scattered, index, .. } = self;
        Text { source, length, code, skip, scattered, index, contents: PhantomData }
    }

    /// The key of this length that has an index in this bucket.
    #[inline(always)]
    pub(crate) const fn scattered(self, scattered: Scattered, index: u8, length: usize) -> Self {
        Self { scattered: Some(scattered), index, length, ..self }
    }

    /// The bucket of a front-coded key, the string's offset in the key, and the key's index. The bucket's length is not
    /// kept, so it reaches as far as its codes decode.
    #[inline(always)]
    pub(crate) fn bucket(self) -> Option<(Self, usize, u8)> {
        let length = if self.skip.is_some() { usize::MAX } else { self.source.len() };
        Some((Self { scattered: None, length, ..self }, self.scattered?.offset as usize, self.index))
    }

    /// Removes the first `length` bytes, and returns them.
    pub(crate) fn split_off(&mut self, length: usize) -> Option<Self> {
        let (mut front, left) = (Self { length, ..*self }, self.length.checked_sub(length)?);
        match (&mut self.scattered, self.skip) {
            (Some(scattered), _) => scattered.offset = scattered.offset.wrapping_add(length as u32),
            (None, None) => (front.source, self.source) = self.source.split_at_checked(length)?,
            (None, Some(_)) if left == 0 => {}
            (None, Some(skip)) => {
                let (dictionary, mut ahead) = (Dictionary::of(self.source)?, length.checked_add(skip.into())?);
                while let Some(further) = ahead.checked_sub(dictionary.token(dictionary.code(self.code)?)?.len()) {
                    (ahead, self.code) = (further, self.code.checked_add(1)?);
                }
                self.skip = Some(ahead as u8);
            }
        }
        self.length = left;
        Some(front)
    }

    /// Its length in bytes.
    #[inline]
    pub const fn len(&self) -> usize {
        self.length
    }

    /// Whether it has no bytes.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The slices of the blob that it consists of, in order. This is the fastest way to send it to a serial port.
    #[inline]
    pub fn pieces(&self) -> Pieces<'a> {
        Pieces::of(&self.cast())
    }

    /// Its bytes, in order.
    #[inline]
    pub fn bytes(&self) -> impl Iterator<Item = u8> + Clone + use<'a, T> {
        // `flatten` keeps state for both ends, which takes more code on a small core.
        let (mut pieces, mut piece) = (self.pieces(), [].iter());
        core::iter::from_fn(move || {
            loop {
                match piece.next() {
                    Some(&byte) => return Some(byte),
                    None => piece = pieces.next()?.iter(),
                }
            }
        })
    }
}

impl<'a> Text<'a> {
    /// The same string as bytes, whose methods do not link the code that checks UTF-8.
    #[inline]
    pub const fn as_binary(&self) -> Text<'a, [u8]> {
        self.cast()
    }
}

impl Text<'_, [u8]> {
    /// The bytes in this range, if it lies inside the text.
    #[inline]
    pub fn get(&self, range: Range<usize>) -> Option<Self> {
        let mut part = { *self }.split_off(range.end)?;
        part.split_off(range.start).map(|_| part)
    }
}

impl<'a> From<&'a str> for Text<'a> {
    #[inline]
    fn from(string: &'a str) -> Self {
        Self::plain(string.as_bytes())
    }
}

impl<'a> From<&'a [u8]> for Text<'a, [u8]> {
    #[inline]
    fn from(bytes: &'a [u8]) -> Self {
        Self::plain(bytes)
    }
}

impl<T: ?Sized> Default for Text<'_, T> {
    #[inline]
    fn default() -> Self {
        Self::plain(&[])
    }
}

impl<T: ?Sized> Clone for Text<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Text<'_, T> {}

/// A text has the tag of the string that it stands for, so that a struct with a `Text` matches one with a `String`.
impl<T: Shape + ?Sized> Shape for Text<'_, T> {
    const TAG: TypeTag = T::TAG;
}
