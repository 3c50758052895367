//! A column of packed strings, read in place.

use super::Text;
use super::dictionary::{Dictionary, MAX_CODE_WIDTH, MAX_GROUP_SHIFT, TextHeader};
use crate::Error;
use crate::column::Ramp;
use crate::wire::{Encoding, Frame, Subject};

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

    /// A string.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<Text<'a>> {
        let mut length = 0_usize;
        let found = self.walk(index, |piece| {
            length = length.checked_add(piece.len())?;
            Some(())
        })?;
        (length <= self.longest()).then(|| match found {
            Found::Plain(bytes) => Text::plain(bytes),
            Found::Codes(first) => Text::packed(self.payload, first, length),
        })
    }

    /// Whether a string equals `key`, with or without regard to ASCII letter case.
    #[inline(always)]
    pub fn equals(&self, index: u32, mut key: &[u8], ignore_case: bool) -> bool {
        // Tokens are short, so a loop is faster than a call to `memcmp`.
        let found = self.walk(
            index,
            #[inline(always)]
            |piece| key.split_off(..piece.len())?.iter().zip(piece).all(|(a, b)| same(a, b, ignore_case)).then_some(()),
        );
        found.is_some() && key.is_empty()
    }

    /// [`equals`](Self::equals) for the key that these parts make when joined.
    #[inline]
    pub(crate) fn equals_joined(&self, index: u32, parts: &[&[u8]], ignore_case: bool) -> bool {
        let mut key = parts.iter().copied().flatten();
        let mut is_next = |stored: &u8| key.next().is_some_and(|byte| same(byte, stored, ignore_case));
        self.walk(index, |piece| piece.iter().all(&mut is_next).then_some(())).is_some() && key.next().is_none()
    }

    /// Passes each piece of a string to `visit`, and stops if that returns `None`.
    #[inline(always)]
    fn walk(&self, index: u32, mut visit: impl FnMut(&'a [u8]) -> Option<()>) -> Option<Found<'a>> {
        let (dictionary, shift) = (Dictionary::of(self.payload)?, TextHeader::split(self.payload)?.0.group_shift);
        let group = index.wrapping_shr(shift.into());
        let (mut at, end) = self.offsets.span(group)?;
        if dictionary.width == 0 {
            let bytes = dictionary.codes.get(at as usize..end as usize)?;
            return visit(bytes).map(|()| Found::Plain(bytes));
        }
        let mut before = index ^ group.wrapping_shl(shift.into());
        while before != 0 {
            before = before.wrapping_sub((dictionary.code(at)? < dictionary.closers).into());
            at = at.checked_add(1)?;
        }
        for at in at..end {
            let code = dictionary.code(at)?;
            visit(dictionary.token(code)?)?;
            if code < dictionary.closers {
                break;
            }
        }
        Some(Found::Codes(at))
    }
}

#[inline(always)]
fn same(a: &u8, b: &u8, ignore_case: bool) -> bool {
    if ignore_case { a.eq_ignore_ascii_case(b) } else { a == b }
}

/// Where a string is.
enum Found<'a> {
    /// The column has no dictionary, and these are the string's bytes.
    Plain(&'a [u8]),
    /// Its codes start at this position.
    Codes(u32),
}
