//! Front-coded strings: sorted strings, each stored without the start that it shares with the one before it.
//!
//! The strings are cut into *buckets*, and each bucket is one string of packed text. It holds its first string whole, and
//! for each later one a marker and the rest. A marker is a byte below [`MORE`], and is the shared length. So `car`,
//! `card`, `care` and `cat` become `car` 3 `d` 3 `e` 2 `t`.

use super::packed::PackedStrings;
use crate::Error;
use crate::format::bits::prevent_unrolling;
use crate::format::{Frame, Subject};
use crate::key::case::fold_case;
use crate::text::{Pieces, Scattered, Text};

/// Adds its own value to the shared length of the next marker, so that strings can share any length.
pub const MORE: u8 = 30;
/// Makes the next byte, which is at most this one, part of the string.
pub const ESCAPE: u8 = 31;
/// The largest base-2 logarithm of the number of strings in a bucket.
const MAX_BUCKET_SHIFT: u8 = 7;

/// What a search sees past the end of its query, if it looks for that string. It is below every byte.
pub(crate) const BEFORE_ALL: i32 = -1;
/// What it sees there if it looks for the end of the strings that start with the query. It is above every byte.
pub(crate) const AFTER_ALL: i32 = 256;

/// The position of a string if it was found, and otherwise the position that it would have.
pub type Rank = Result<u32, u32>;

/// The string that a search looks for.
pub(crate) struct Needle<F> {
    /// Gives its byte at a position.
    pub(crate) byte_at: F,
    /// [`BEFORE_ALL`] or [`AFTER_ALL`].
    pub(crate) past_end: i32,
    pub(crate) ignore_case: bool,
}

impl<F: Fn(usize) -> Option<u8>> Needle<F> {
    /// A stored byte, as it is compared.
    #[inline(always)]
    pub(crate) fn fold(&self, byte: u8) -> i32 {
        fold_case(byte, self.ignore_case).into()
    }

    /// What a stored byte at this position is compared with.
    #[inline(always)]
    pub(crate) fn at(&self, position: usize) -> i32 {
        match (self.byte_at)(position) {
            Some(byte) => self.fold(byte),
            None => self.past_end,
        }
    }
}

/// What a bucket consists of.
enum Symbol {
    /// The next byte of the current string.
    Byte(u8),
    /// The current string ends, and the next one begins with this many of its bytes.
    Shared(usize),
}

/// Turns the bytes of a bucket into its symbols. It holds the sum of the [`MORE`]s so far, or [`Self::ESCAPED`].
#[derive(Default)]
struct Decoder(usize);

impl Decoder {
    const ESCAPED: usize = 1;

    #[inline(always)]
    fn feed(&mut self, byte: u8) -> Option<Symbol> {
        if byte > ESCAPE {
            return Some(Symbol::Byte(byte));
        }
        match (core::mem::take(&mut self.0), byte) {
            (Self::ESCAPED, _) => return Some(Symbol::Byte(byte)),
            (more, ..MORE) => return Some(Symbol::Shared(more.wrapping_add(byte.into()))),
            (more, MORE) => self.0 = more.wrapping_add(MORE.into()),
            _ => self.0 = Self::ESCAPED,
        }
        None
    }
}

/// Distinct strings in ascending order. Like the other columns, it does not know how many there are.
#[derive(Clone, Copy, Debug)]
pub struct FrontCoded<'a> {
    /// The buckets.
    pub buckets: PackedStrings<'a>,
    /// The base-2 logarithm of the number of strings in each bucket but the last.
    pub shift: u8,
    /// The length in bytes of the longest string. Even in a damaged blob, [`get`](Self::get) gives no longer one.
    pub longest: u32,
    /// Nothing, or a byte and then a 16-bit number for it and for each higher byte up to some limit: the number of buckets
    /// whose first string sorts before that byte. It takes the entities' search from 8.1 steps to 3.3.
    pub initials: &'a [u8],
}

impl<'a> FrontCoded<'a> {
    /// Takes the next three sections.
    #[inline(always)]
    pub(crate) const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        let section = attempt!(frame.section(Subject::BUCKETS));
        match (section.header.parameter, section.payload.split_first_chunk()) {
            (shift @ ..=MAX_BUCKET_SHIFT, Some((&longest, initials))) => {
                let buckets = attempt!(PackedStrings::open(frame, Subject::KEYS));
                Ok(Self { buckets, shift, longest: u32::from_le_bytes(longest), initials })
            }
            _ => Err(Error::Damaged),
        }
    }

    /// Searches `count` strings, with no buffer.
    #[inline(always)]
    pub(crate) fn search(&self, count: u32, query: &Needle<impl Fn(usize) -> Option<u8>>) -> Option<Rank> {
        let Some(last) = count.checked_sub(1) else { return Some(Err(0)) };
        let (mut bucket, mut last) = self.buckets_for(query.at(0)).unwrap_or((0, last.wrapping_shr(self.shift.into())));
        while bucket < last {
            let middle = bucket.wrapping_add(last).wrapping_add(1) / 2;
            match self.scan::<false>(middle, query)? {
                Err(0) => last = middle.wrapping_sub(1),
                _ => {
                    prevent_unrolling();
                    bucket = middle;
                }
            }
        }
        let rank = |index: u32| bucket.wrapping_shl(self.shift.into()).wrapping_add(index);
        Some(self.scan::<true>(bucket, query)?.map(rank).map_err(rank))
    }

    /// The first and the last bucket that can hold the strings with this first byte, if `initials` has the byte.
    #[inline(always)]
    fn buckets_for(&self, initial: i32) -> Option<(u32, u32)> {
        let (&lowest, counts) = self.initials.split_first()?;
        let counts = counts.as_chunks().0.get(initial.wrapping_sub(lowest.into()) as usize..)?.first_chunk::<2>()?;
        Some(counts.map(|count| u32::from(u16::from_le_bytes(count)).saturating_sub(1)).into())
    }

    /// Searches one bucket, or only its first string unless `WHOLE` is set.
    ///
    /// Each string that the scan passes is below the query, and `matched` is the length that the two share. A string that
    /// shares more than that with the one before it is below the query too, so it is not compared.
    #[inline(always)]
    fn scan<const WHOLE: bool>(&self, bucket: u32, query: &Needle<impl Fn(usize) -> Option<u8>>) -> Option<Rank> {
        let (mut decoder, mut index, mut matched, mut is_comparing) = (Decoder::default(), 0_u32, 0, true);
        let (mut piece, mut tokens) = self.buckets.pieces(bucket)?;
        loop {
            for &byte in piece {
                match decoder.feed(byte) {
                    Some(Symbol::Byte(byte)) if is_comparing => {
                        let (stored, wanted) = (query.fold(byte), query.at(matched));
                        if stored == wanted {
                            matched = matched.wrapping_add(1);
                        } else if stored > wanted {
                            return Some(Err(index));
                        } else if WHOLE {
                            is_comparing = false;
                        } else {
                            return Some(Err(1));
                        }
                    }
                    Some(Symbol::Shared(_)) if !WHOLE => return Some(Err(1)),
                    Some(Symbol::Shared(shared)) => {
                        if is_comparing {
                            prevent_unrolling();
                            if query.at(matched) == BEFORE_ALL {
                                return Some(Ok(index));
                            }
                        }
                        (index, is_comparing) = (index.wrapping_add(1), false);
                        if shared <= matched {
                            prevent_unrolling();
                            (matched, is_comparing) = (shared, true);
                        }
                    }
                    _ => {}
                }
            }
            let Some(next) = tokens.next() else { break };
            piece = next;
        }
        Some(if is_comparing && query.at(matched) == BEFORE_ALL { Ok(index) } else { Err(index.wrapping_add(1)) })
    }

    /// A string. This reads its bucket up to there, and so does each later read of one of the string's runs.
    #[inline]
    pub fn get(&self, position: u32) -> Option<Text<'a>> {
        let number = position.wrapping_shr(self.shift.into());
        let (bucket, index) = (self.buckets.get(number)?, (position ^ number.wrapping_shl(self.shift.into())) as u8);
        let (mut decoder, mut left, mut length) = (Decoder::default(), index, 0_usize);
        for symbol in bucket.bytes().filter_map(|byte| decoder.feed(byte)) {
            match symbol {
                Symbol::Byte(_) => length = length.wrapping_add(1),
                Symbol::Shared(_) if left == 0 => break,
                Symbol::Shared(shared) if shared > length => return None,
                Symbol::Shared(shared) => (left, length) = (left.wrapping_sub(1), shared),
            }
        }
        let scattered = Scattered { first_run, offset: 0 };
        (left == 0 && length <= self.longest as usize).then(|| bucket.scattered(scattered, index, length))
    }
}

/// The pieces of a front-coded string, beginning with its first *run*: the bytes that lie side by side in its bucket.
fn first_run(string: Text<'_, [u8]>) -> Option<Pieces<'_>> {
    let (mut bucket, offset, mut left) = string.bucket()?;
    // The run, as the current string has it. The next byte has the offset `depth` in that string.
    let (mut decoder, mut depth, mut run) = (Decoder::default(), 0_usize, 0..0_usize);
    for (at, byte) in bucket.bytes().enumerate() {
        let is_settled = depth > offset && (run.end != at || run.len() >= string.len());
        match decoder.feed(byte) {
            _ if left == 0 && is_settled => break,
            Some(Symbol::Byte(_)) => {
                if depth == offset {
                    run = at..at.wrapping_add(1);
                } else if run.end == at {
                    run.end = at.wrapping_add(1);
                }
                depth = depth.wrapping_add(1);
            }
            Some(Symbol::Shared(shared)) => {
                (left, depth) = (left.checked_sub(1)?, shared);
                run.end = run.end.min(run.start.saturating_add(shared.saturating_sub(offset)));
            }
            None => {}
        }
    }
    run.end = run.end.min(run.start.saturating_add(string.len()));
    bucket.length = run.end;
    Pieces::of_run(bucket.get(run)?, string)
}
