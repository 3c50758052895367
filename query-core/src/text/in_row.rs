//! The packed value of a row that is kept together, for tools that have the whole blob in memory.

use super::dictionary::{Dictionary, TextHeader};
use super::{Pieces, Scattered, Text};
use crate::format::bits::field;

impl<'a> Text<'a> {
    /// The string whose codes are the first of `codes`. `payload` is the blob from the dictionary's payload on.
    pub(crate) fn in_row(payload: &'a [u8], codes: &'a [u8]) -> Option<Self> {
        let (dictionary, mut length) = (Dictionary::of(payload)?, 0_usize);
        let (mut position, width) = (0_usize, usize::from(dictionary.width.max(1)));
        while position.wrapping_add(width) <= codes.len().wrapping_mul(8) {
            let code = field(codes, position, dictionary.width);
            position = position.wrapping_add(width);
            length = length.checked_add(dictionary.token(code)?.len())?;
            if code < dictionary.closers {
                // The codes start at a byte of their own, which a plain packed text cannot point to.
                let start = codes.as_ptr().addr().wrapping_sub(payload.as_ptr().addr()).try_into().ok()?;
                let text =
                    Self::packed(payload, start, length).scattered(Scattered { first_run, offset: 0 }, 0, length);
                return (length <= TextHeader::split(payload)?.0.longest.get() as usize).then_some(text);
            }
        }
        None
    }
}

fn first_run(text: Text<'_, [u8]>) -> Option<Pieces<'_>> {
    let mut dictionary = Dictionary::of(text.source)?;
    dictionary.codes = text.source.get(text.code as usize..)?;
    Pieces::of_codes(dictionary, text.scattered?.offset as usize, text.len())
}
