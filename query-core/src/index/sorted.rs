//! The sorted layout: the keys themselves, in ascending order, in place of a perfect hash. A key's slot is its rank.

use core::cmp::Ordering;
use core::ops::Range;

use super::query::Query;
use crate::column::front::{AFTER_ALL, BEFORE_ALL, FrontCoded, Needle, Rank};
use crate::column::pages::{PagedStarts, Place};
use crate::column::word::{Word, last_where};
use crate::column::{Ramp, Stored, Strings};
use crate::format::bits::prevent_unrolling;
use crate::format::check::EXACT;
use crate::format::{Bytes, Encoding, Frame, MAX_KEYS, Storage, Subject, feature};
use crate::key::case::fold_case;
use crate::key::format::KeyFormat;
use crate::{Error, Text};

/// Integer keys. Either each key is a start, or each run of consecutive keys within a page is.
#[derive(Clone, Copy, Debug)]
pub struct PagedKeys<'a, W, B = &'a [u8]> {
    /// The keys, or the first key of each run.
    pub starts: PagedStarts<'a, W, B>,
    /// If the starts are runs, the rank of each start, and then the number of keys.
    pub runs: Option<Ramp<'a, B>>,
}

impl<'a, W: Word> PagedKeys<'a, W> {
    /// Takes the next sections, which must hold this many keys. That check keeps iteration short on a damaged blob.
    #[inline(always)]
    const fn open(frame: &mut Frame<'a>, keys: u32) -> Result<Self, Error> {
        let starts = attempt!(PagedStarts::open(frame));
        if !frame.next_is(Subject::RUNS, Encoding::Ramp) {
            return if starts.count() == keys { Ok(Self { starts, runs: None }) } else { Err(Error::Damaged) };
        }
        // The ranks have whole bytes and no slope, so the section ends with the number of keys.
        let section = attempt!({ *frame }.any_section());
        let unused_bits = u32::BITS.wrapping_sub(section.header.parameter as u32);
        match section.payload.last_chunk() {
            Some(&end) if u32::from_le_bytes(end).wrapping_shr(unused_bits) == keys && keys <= MAX_KEYS => {
                Ok(Self { starts, runs: Some(attempt!(Ramp::open(frame, Subject::RUNS))) })
            }
            _ => Err(Error::Damaged),
        }
    }

    #[inline]
    fn get(&self, rank: u32) -> Option<W> {
        let Some(runs) = &self.runs else { return self.starts.get(rank) };
        let run = last_where(0, self.starts.count(), |run| Some(runs.flat_span(run)?.0 <= rank))?;
        Some(self.starts.get(run)?.advance(rank.wrapping_sub(runs.flat_span(run)?.0).into(), 0))
    }
}

impl<'a, W: Word, B: Bytes<'a>> PagedKeys<'a, W, B> {
    #[inline(always)]
    fn search(&self, key: W) -> Option<Rank> {
        let Place { count, distance } = self.starts.search(key)?;
        let Some(runs) = &self.runs else {
            return Some(if distance == Some(0.into()) { Ok(count.wrapping_sub(1)) } else { Err(count) });
        };
        let Some(last) = self.starts.last_of(count) else { return Some(Err(0)) };
        let (first, end) = runs.flat_span(last)?;
        Some(match distance.map(W::saturate) {
            Some(distance) if distance < end.wrapping_sub(first) => Ok(first.wrapping_add(distance)),
            _ => Err(end),
        })
    }
}

/// The keys of a table in the sorted layout. Their format decides which of these they are.
#[derive(Clone, Copy, Debug)]
pub enum SortedKeys<'a, B = &'a [u8]> {
    /// Integers of up to 32 bits.
    Narrow(PagedKeys<'a, u32, B>),
    /// Wider integers.
    Wide(PagedKeys<'a, u64, B>),
    /// Strings that are stored whole, so that a key can be borrowed from the blob.
    Plain(Strings<'a>),
    /// The strings of a compressed table.
    FrontCoded(FrontCoded<'a>),
}

/// Whether keys of this format are searched as `u32`s, if they are integers.
#[inline(always)]
pub const fn is_narrow(format: KeyFormat) -> bool {
    format.code() as usize <= size_of::<u32>()
}

impl<'a> SortedKeys<'a> {
    /// Takes the next sections, which hold this many keys of this format.
    #[inline(always)]
    pub(super) const fn open(frame: &mut Frame<'a>, format: KeyFormat, keys: u32) -> Result<Self, Error> {
        // A string takes more than a bit.
        let is_too_short = !format.is_integer() && (keys >> 3) as usize > frame.blob.len();
        if !frame.header.has(feature::SORTED_LAYOUT) || frame.header.check != EXACT || is_too_short {
            return Err(Error::Damaged);
        }
        Ok(match format.storage() {
            Storage::Integers if is_narrow(format) => Self::Narrow(attempt!(PagedKeys::open(frame, keys))),
            Storage::Integers => Self::Wide(attempt!(PagedKeys::open(frame, keys))),
            Storage::Strings => Self::Plain(attempt!(Strings::open(frame, Subject::KEYS))),
            Storage::Packed => Self::FrontCoded(attempt!(FrontCoded::open(frame))),
        })
    }

    /// The key that has a rank, if keys have this format. For a constant `format`, only the code for that is linked.
    #[inline(always)]
    pub fn get(&self, format: KeyFormat, rank: u32) -> Option<Stored<'a>> {
        match (self, format.storage()) {
            (Self::Narrow(keys), Storage::Integers) if is_narrow(format) => {
                Some(Stored::Integer(keys.get(rank)?.into()))
            }
            (Self::Wide(keys), Storage::Integers) if !is_narrow(format) => keys.get(rank).map(Stored::Integer),
            (Self::Plain(keys), Storage::Strings) => keys.get(rank).map(Stored::String),
            (Self::FrontCoded(keys), Storage::Packed) => keys.get(rank).map(Stored::Packed),
            _ => None,
        }
    }

    /// The ranks of those of `count` string keys that start with a prefix.
    #[inline(always)]
    pub fn starting_with(&self, count: u32, prefix: &(impl Query + ?Sized), format: KeyFormat) -> Range<u32> {
        // One copy of the search finds both ends.
        let mut ranks = 0..0;
        for past_end in [BEFORE_ALL, AFTER_ALL] {
            prevent_unrolling();
            let found = self.search_bytes(
                count,
                #[inline(always)]
                move |at| prefix.byte_at(format, at),
                past_end,
                format,
            );
            let Some(Ok(rank) | Err(rank)) = found else { return 0..0 };
            ranks = ranks.end..rank.min(count).max(ranks.end);
        }
        ranks
    }

    /// The rank of the longest of `count` string keys that a query starts with.
    ///
    /// If the key before the query is not a prefix of it, no longer prefix than the two share can be a key. So each round
    /// shortens the query, and most queries take one or two.
    #[inline(always)]
    pub fn longest_prefix(&self, count: u32, query: &(impl Query + ?Sized), format: KeyFormat) -> Option<u32> {
        let mut length = usize::MAX;
        loop {
            let before = match self.search_bytes(
                count,
                #[inline(always)]
                move |at| query.byte_at(format, at).filter(|_| at < length),
                BEFORE_ALL,
                format,
            )? {
                Ok(rank) => return (rank < count).then_some(rank),
                Err(rank) => rank.min(count).checked_sub(1)?,
            };
            let key = match self.get(format, before)? {
                Stored::Packed(text) => text,
                stored => Text::plain(stored.string()?),
            };
            let (mut shared, fold) = (0, |byte| fold_case(byte, format.ignores_case()));
            for byte in key.bytes().take(length) {
                if query.byte_at(format, shared).map(fold) != Some(fold(byte)) {
                    break;
                }
                shared = shared.wrapping_add(1);
            }
            if shared == key.len() {
                return Some(before);
            }
            // Only in a damaged blob can the key before the query share all of it.
            length = (shared < length).then_some(shared)?;
        }
    }
}

impl<'a, B: Bytes<'a>> SortedKeys<'a, B> {
    /// Searches `count` keys of this format. In a damaged blob the rank may be anything.
    #[inline(always)]
    pub fn search(&self, count: u32, key: &(impl Query + ?Sized), format: KeyFormat) -> Option<Rank> {
        match self {
            _ if !format.is_integer() => self.search_bytes(
                count,
                #[inline(always)]
                move |at| key.byte_at(format, at),
                BEFORE_ALL,
                format,
            ),
            Self::Narrow(keys) if is_narrow(format) => keys.search(key.as_integer()? as u32),
            Self::Wide(keys) if !is_narrow(format) => keys.search(key.as_integer()?),
            _ => None,
        }
    }

    #[inline(always)]
    fn search_bytes(
        &self,
        count: u32,
        byte_at: impl Fn(usize) -> Option<u8>,
        past_end: i32,
        format: KeyFormat,
    ) -> Option<Rank> {
        let query = &Needle { byte_at, past_end, ignore_case: format.ignores_case() };
        match self {
            Self::FrontCoded(keys) if B::IS_IN_MEMORY && format.is_packed() => keys.search(count, query),
            Self::Plain(keys) if B::IS_IN_MEMORY && !format.is_packed() => search_plain(keys, count, query),
            _ => None,
        }
    }
}

/// A binary search of whole strings.
#[inline(always)]
fn search_plain(keys: &Strings<'_>, count: u32, query: &Needle<impl Fn(usize) -> Option<u8>>) -> Option<Rank> {
    let (mut from, mut to) = (0, count);
    while from < to {
        let middle = from.wrapping_add(to) / 2;
        let key = keys.get(middle)?;
        let mut orders = key.iter().enumerate().map(|(at, &byte)| query.fold(byte).cmp(&query.at(at)));
        match orders.find(|order| order.is_ne()).unwrap_or_else(|| BEFORE_ALL.cmp(&query.at(key.len()))) {
            Ordering::Less => from = middle.wrapping_add(1),
            Ordering::Equal => return Some(Ok(middle)),
            Ordering::Greater => to = middle,
        }
    }
    Some(Err(from))
}
