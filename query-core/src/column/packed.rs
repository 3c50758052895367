//! A column of packed strings, read in place.

use core::ops::Range;
use core::slice;

use super::integers::Ramp;
use crate::Error;
use crate::format::{Encoding, Frame, Subject};
use crate::text::Text;
use crate::text::dictionary::{Dictionary, MAX_CODE_WIDTH, MAX_GROUP_SHIFT, TextHeader};

/// Strings that are stored as runs of codes, each of which stands for a token in a dictionary.
///
/// Only the first string of each group has an offset. A read finds the others by counting the codes that close a string.
#[derive(Clone, Copy, Debug)]
pub struct PackedStrings<'a> {
    /// The header, the dictionary and the codes, and then the rest of the blob.
    payload: &'a [u8],
    /// The position of each group's first code.
    offsets: Ramp<'a>,
}

impl<'a> PackedStrings<'a> {
    /// Whether the next sections are packed strings. Plain strings have their two sections in the opposite order.
    #[inline(always)]
    pub const fn is_next(frame: &Frame<'a>, subject: Subject) -> bool {
        frame.next_is(subject, Encoding::Bytes)
    }

    /// Takes the next two sections.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let section = attempt!(frame.section(subject));
        match TextHeader::split(section.payload) {
            Some((TextHeader { width: 0..=MAX_CODE_WIDTH, group_shift: 0..=MAX_GROUP_SHIFT, .. }, _)) => {
                Ok(Self { payload: section.padded, offsets: attempt!(Ramp::open(frame, subject)) })
            }
            _ => Err(Error::Damaged),
        }
    }

    /// The length in bytes of the longest string. Even in a damaged blob, [`get`](Self::get) gives no longer one.
    #[inline(always)]
    pub const fn longest(&self) -> usize {
        match TextHeader::split(self.payload) {
            Some((header, _)) => header.longest.get() as usize,
            None => 0,
        }
    }

    /// The bits of a code, or 0 if the strings are stored as they are.
    #[inline]
    pub fn code_width(&self) -> u8 {
        TextHeader::split(self.payload).map_or(0, |(header, _)| header.width)
    }

    /// A string.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<Text<'a>> {
        let (plain, mut tokens) = self.locate(index)?;
        let text = match plain {
            Some(bytes) => Text::plain(bytes),
            None => {
                let first = tokens.position_of_next();
                Text::packed(self.payload, first, tokens.try_fold(0_usize, |sum, token| sum.checked_add(token.len()))?)
            }
        };
        (text.len() <= self.longest()).then_some(text)
    }

    /// Whether a string has these bytes, with or without regard to ASCII letter case.
    #[inline(always)]
    pub fn equals<'k>(&self, index: u32, key: impl IntoIterator<Item = &'k u8>, ignore_case: bool) -> bool {
        Self::spells(self.payload, self.offsets, index, key, ignore_case)
    }

    /// A small core has too few registers for these loops inside a lookup, so they have a function of their own. It takes
    /// the column's fields by value, which lets the compiler still specialise it for a `static`.
    #[cfg_attr(target_pointer_width = "64", inline)]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn spells<'k>(
        payload: &'a [u8],
        offsets: Ramp<'a>,
        index: u32,
        key: impl IntoIterator<Item = &'k u8>,
        ignore_case: bool,
    ) -> bool {
        let Some((plain, mut tokens)) = (Self { payload, offsets }).locate(index) else { return false };
        let (mut key, mut next) = (key.into_iter(), plain.or_else(|| tokens.next()));
        while let Some(piece) = next {
            // Tokens are so short that `memcmp`, or a loop that the compiler can unroll, would be slower.
            for stored in piece {
                let Some(byte) = key.next() else { return false };
                if !(if ignore_case { stored.eq_ignore_ascii_case(byte) } else { stored == byte }) {
                    return false;
                }
            }
            next = tokens.next();
        }
        key.next().is_none()
    }

    /// The pieces of a string: one that may be empty, and then the others.
    #[inline(always)]
    pub(super) fn pieces(&self, index: u32) -> Option<(&'a [u8], impl Iterator<Item = &'a [u8]> + use<'a>)> {
        let (plain, tokens) = self.locate(index)?;
        Some((plain.unwrap_or_default(), tokens))
    }

    /// Finds a string. If the column has no dictionary, this gives the string's bytes and no tokens.
    #[inline(always)]
    fn locate(&self, index: u32) -> Option<(Option<&'a [u8]>, Tokens<'a>)> {
        let (dictionary, shift) = (Dictionary::of(self.payload)?, TextHeader::split(self.payload)?.0.group_shift);
        let group = index.wrapping_shr(shift.into());
        let (start, end) = self.offsets.span(group)?;
        if dictionary.width == 0 {
            return Some((Some(dictionary.codes.get(start as usize..end as usize)?), Tokens::new(dictionary, 0..0)?));
        }
        let mut tokens = Tokens::new(dictionary, start..end)?;
        tokens.skip_strings(index ^ group.wrapping_shl(shift.into()))?;
        Some((None, tokens))
    }
}

/// An iterator over the tokens of the string that starts a run of codes. In a damaged blob it may end early.
struct Tokens<'a> {
    dictionary: Dictionary<'a>,
    /// The positions of the codes that are left. For codes of 8 bits only its end is used.
    positions: Range<u32>,
    /// The codes that are left, if they have 8 bits. Those need only one check of bounds for them all.
    bytes: slice::Iter<'a, u8>,
}

impl<'a> Tokens<'a> {
    #[inline(always)]
    fn new(dictionary: Dictionary<'a>, positions: Range<u32>) -> Option<Self> {
        let bytes = match dictionary.width {
            8 => dictionary.codes.get(positions.start as usize..positions.end as usize)?,
            _ => &[],
        };
        Some(Self { dictionary, positions, bytes: bytes.iter() })
    }

    #[inline(always)]
    fn position_of_next(&self) -> u32 {
        match self.dictionary.width {
            8 => self.positions.end.wrapping_sub(self.bytes.as_slice().len() as u32),
            _ => self.positions.start,
        }
    }

    #[inline(always)]
    fn next_code(&mut self) -> Option<u32> {
        match self.dictionary.width {
            8 => self.bytes.next().copied().map(u32::from),
            _ => self.dictionary.code(self.positions.next()?),
        }
    }

    #[inline(always)]
    fn skip_strings(&mut self, count: u32) -> Option<()> {
        for _ in 0..count {
            while self.next_code()? >= self.dictionary.closers {}
        }
        Some(())
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let code = self.next_code()?;
        if code < self.dictionary.closers {
            (self.positions, self.bytes) = (0..0, [].iter());
        }
        self.dictionary.token(code)
    }
}
