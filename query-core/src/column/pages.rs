//! Paged starts: ascending numbers, searched in place for how many of them are at or below a key.
//!
//! Each start is split into a *page* and a *low part* of whole bytes. A directory gives the position of each page's first
//! start, so a search reads two positions and then bisects a few bytes. This is larger and several times as fast as
//! [`Starts`](super::starts::Starts), which packs bits. DXR (Zec, Rizzo and Mikuc) finds routes in the same way.
//!
//! A few starts can make the directory or the low parts much larger, by lying far from the others or by lacking the
//! trailing zeros that the others have. Those *strays* get pages of their own, and a search adds up the two counts.

use core::marker::PhantomData;

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::integers::Ramp;
use super::word::{Word, last_where};
use crate::Error;
use crate::format::bits::{IS_COMPACT, IS_HOST, prevent_unrolling};
use crate::format::{Bytes, Encoding, Frame, Subject, feature, split_struct};

/// The start of a section of low parts. The base and then the low parts follow it.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct PagesHeader {
    /// The number of starts.
    pub count: U32,
    /// The number of pages.
    pub pages: U32,
    /// The trailing zeros that are dropped from each start's distance from the base.
    pub zeros: u8,
    /// The bits of what remains that make the low part. The bits above them are the page.
    pub low_bits: u8,
}

impl PagesHeader {
    /// The size of a low part.
    #[inline(always)]
    pub const fn low_bytes(&self) -> usize {
        (self.low_bits as usize).wrapping_add(7) / 8
    }
}

/// Where a key lies among some starts.
#[derive(Clone, Copy, Debug)]
pub struct Place<W> {
    /// The number of starts at or below the key.
    pub count: u32,
    /// How far the key is above the last of them, if the two are in one page.
    pub distance: Option<W>,
}

/// A directory and its low parts.
#[derive(Clone, Copy, Debug)]
pub struct Pages<'a, W, B = &'a [u8]> {
    /// For each page, the number of starts before it.
    directory: Ramp<'a, B>,
    /// The header, the base and the low parts, and then the rest of the blob.
    payload: B,
    word: PhantomData<W>,
}

impl<'a, W: Word> Pages<'a, W> {
    /// Takes the next two sections.
    #[inline(always)]
    const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let directory = attempt!(Ramp::open(frame, subject));
        let section = attempt!(frame.section(subject));
        let (header, _) = split_struct!(section.payload, PagesHeader, Err(Error::Damaged));
        // A start takes at least a byte. Refusing a larger count keeps iteration short on a damaged blob.
        if section.header.parameter as usize != W::BYTES || header.count.get() as usize > frame.blob.len() {
            return Err(Error::Damaged);
        }
        Ok(Self::of(directory, section.padded))
    }

    #[inline(always)]
    const fn len(&self) -> u32 {
        split_struct!(self.payload, PagesHeader, 0).0.count.get()
    }
}

impl<'a, W: Word, B: Bytes<'a>> Pages<'a, W, B> {
    #[inline]
    pub(crate) const fn of(directory: Ramp<'a, B>, payload: B) -> Self {
        Self { directory, payload, word: PhantomData }
    }

    /// The header, the base, and the low parts with the rest of the blob.
    #[inline(always)]
    pub fn parts(&self) -> Option<(&'a PagesHeader, W, B)> {
        let (header, rest) = split_struct!(self.payload, PagesHeader, None);
        Some((header, W::read(rest.read(0..W::BYTES)?)?, rest.after(W::BYTES)?))
    }

    /// For each page, the number of starts before it, and then the number of all.
    pub const fn directory(&self) -> &Ramp<'a, B> {
        &self.directory
    }

    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    fn search(&self, key: W) -> Option<Place<W>> {
        let (header, base, lows) = self.parts()?;
        if key < base {
            return Some(Place { count: 0, distance: None });
        }
        let scaled = key.distance_from(base, header.zeros);
        let page = scaled.distance_from(0.into(), header.low_bits).saturate();
        if page >= header.pages.get() {
            return Some(Place { count: header.count.get(), distance: None });
        }
        let ((from, to), low) = (self.directory.flat_span(page)?, scaled.low_bits(header.low_bits));
        let (count, last) = match header.low_bytes() {
            1 if B::IS_IN_MEMORY && !IS_COMPACT => last_in(lows, from, to, low.saturate(), |[low]| low.into())?,
            2 if B::IS_IN_MEMORY && !IS_COMPACT => {
                last_in(lows, from, to, low.saturate(), |low| u16::from_le_bytes(low).into())?
            }
            // These two save 7% of the time for the edges of real IPv4 routes, and 39% for those of IPv6 routes.
            3 if B::IS_IN_MEMORY && IS_HOST => {
                last_in(lows, from, to, low.saturate(), |[a, b, c]| u32::from_le_bytes([a, b, c, 0]))?
            }
            4 if B::IS_IN_MEMORY && IS_HOST => last_in(lows, from, to, low.saturate(), u32::from_le_bytes)?,
            _ => last_of_any_size(header, lows, from, to, low)?,
        };
        let in_page = key.distance_from(base, 0).low_bits(header.zeros.wrapping_add(header.low_bits));
        let distance = last.map(|last: W| in_page.distance_from(W::from(0).advance(last, header.zeros), 0));
        Some(Place { count, distance })
    }

    /// The start at a position, which must be below the count.
    #[inline]
    fn get(&self, position: u32) -> Option<W> {
        let (header, base, lows) = self.parts()?;
        let page = last_where(0, header.pages.get(), |page| Some(self.directory.flat_span(page)?.0 <= position))?;
        let scaled = low_at::<W>(header, lows, position)?.advance(page.into(), header.low_bits);
        Some(base.advance(scaled, header.zeros))
    }
}

/// The position after the last low part from `from` to `to` that is at or below `low`, and that low part if there is one.
type LastLow<W> = (u32, Option<W>);

/// The search of a page whose low parts have `N` bytes. One check of bounds covers all of its reads.
#[inline(always)]
fn last_in<'a, W: Word, const N: usize>(
    lows: impl Bytes<'a>,
    from: u32,
    to: u32,
    low: u32,
    number: impl Fn([u8; N]) -> u32,
) -> Option<LastLow<W>> {
    let all = lows.read_all()?.as_chunks().0;
    let mut page = all.get(from as usize..to as usize)?;
    if IS_HOST {
        // The steps of this search have no branch to mispredict.
        let count = page.partition_point(|&other| number(other) <= low);
        return Some((
            from.wrapping_add(count as u32),
            page.get(count.wrapping_sub(1)).map(|&last| number(last).into()),
        ));
    }
    // On a Cortex-M0 a step of this loop takes 8 instructions, and one of `partition_point` takes 12.
    while let [_, _, ..] = page {
        let half = page.len() / 2;
        if page.get(half).is_some_and(|&middle| number(middle) <= low) {
            prevent_unrolling();
            page = page.get(half..).unwrap_or_default();
        } else {
            page = page.get(..half).unwrap_or_default();
        }
    }
    let Some(last) = page.first().filter(|&&last| number(last) <= low) else { return Some((from, None)) };
    let position = last.as_ptr().addr().wrapping_sub(all.as_ptr().addr()).checked_div(N)?;
    Some(((position as u32).wrapping_add(1), Some(number(*last).into())))
}

#[inline(always)]
fn last_of_any_size<'a, W: Word>(
    header: &PagesHeader,
    lows: impl Bytes<'a>,
    mut from: u32,
    mut to: u32,
    low: W,
) -> Option<LastLow<W>> {
    let (mut last, at) = (None, |position: u32| (position as usize).wrapping_mul(header.low_bytes()));
    // This keeps the sum below from overflowing in a damaged blob.
    to &= u32::MAX >> 1;
    while from < to {
        lows.prefetch(at(from)..at(to.wrapping_sub(1)).wrapping_add(W::BYTES));
        let middle = from.wrapping_add(to) / 2;
        let found = low_at(header, lows, middle)?;
        if found <= low {
            prevent_unrolling();
            (from, last) = (middle.wrapping_add(1), Some(found));
        } else {
            to = middle;
        }
    }
    Some((from, last))
}

/// A low part. This reads a whole word, for which the section is padded.
#[inline(always)]
fn low_at<'a, W: Word>(header: &PagesHeader, lows: impl Bytes<'a>, position: u32) -> Option<W> {
    let at = (position as usize).wrapping_mul(header.low_bytes());
    Some(W::read(lows.read(at..at.wrapping_add(W::BYTES))?)?.low_bits(header.low_bits))
}

/// Distinct numbers in ascending order.
#[derive(Clone, Copy, Debug)]
pub struct PagedStarts<'a, W, B = &'a [u8]> {
    /// The starts that would not suit the main pages, if there are any.
    pub strays: Option<Pages<'a, W, B>>,
    /// All other starts.
    pub main: Pages<'a, W, B>,
}

impl<'a, W: Word> PagedStarts<'a, W> {
    /// Takes the next two or four sections, which must hold starts of this size.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>) -> Result<Self, Error> {
        if !frame.header.has(feature::PAGED_STARTS) {
            return Err(Error::Damaged);
        }
        let strays = match frame.next_is(Subject::STRAYS, Encoding::Ramp) {
            true => Some(attempt!(Pages::open(frame, Subject::STRAYS))),
            false => None,
        };
        Ok(Self { strays, main: attempt!(Pages::open(frame, Subject::PAGES)) })
    }

    /// The number of starts.
    #[inline(always)]
    pub const fn count(&self) -> u32 {
        match &self.strays {
            Some(strays) => self.main.len().wrapping_add(strays.len()),
            None => self.main.len(),
        }
    }

    /// The start at a position. This takes a binary search of the directory, and more if there are strays.
    #[inline]
    pub fn get(&self, position: u32) -> Option<W> {
        if position >= self.count() {
            return None;
        }
        let Some(strays) = &self.strays else { return self.main.get(position) };
        let (mut before, mut after) = (0, strays.len());
        while before < after {
            let middle = before.wrapping_add(after.wrapping_sub(before) / 2);
            let stray = strays.get(middle)?;
            match self.main.search(stray)?.count.wrapping_add(middle).cmp(&position) {
                core::cmp::Ordering::Less => before = middle.wrapping_add(1),
                core::cmp::Ordering::Equal => return Some(stray),
                core::cmp::Ordering::Greater => after = middle,
            }
        }
        self.main.get(position.wrapping_sub(before))
    }
}

impl<'a, W: Word, B: Bytes<'a>> PagedStarts<'a, W, B> {
    /// The position of the last of `count` starts. The check that it exists spares a `static` those of later reads.
    #[inline(always)]
    pub(crate) fn last_of(&self, count: u32) -> Option<u32> {
        let strays = match &self.strays {
            Some(strays) => strays.parts()?.0.count.get(),
            None => 0,
        };
        let last = count.wrapping_sub(1);
        (last < self.main.parts()?.0.count.get().wrapping_add(strays)).then_some(last)
    }

    /// Where a key lies among the starts. It gives `None` only if a read fails.
    #[inline(always)]
    pub fn search(&self, key: W) -> Option<Place<W>> {
        let Some(strays) = &self.strays else { return self.main.search(key) };
        let (stray, main) = (strays.search(key)?, self.main.search(key)?);
        let distance = match (main.distance, stray.distance) {
            (Some(one), Some(other)) => Some(one.min(other)),
            (one, other) => one.or(other),
        };
        Some(Place { count: main.count.wrapping_add(stray.count), distance })
    }
}
