//! Arrays read in place: bit-packed integers, rising integers, and strings.
//!
//! None of them knows its own length. The table checks a row against its key count, and each read checks the blob's end.

use zerocopy::little_endian::{U32, U64};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Error;
use crate::bits::{WINDOW_BITS, mask, window, word};
use crate::wire::{Frame, Part, Subject, split_struct};

/// Integers of one width, each stored as its distance from a base.
#[derive(Clone, Copy, Debug)]
pub struct Integers<'a> {
    bits: &'a [u8],
    /// The low and the high word, apart so that the struct needs no 8-byte alignment.
    base: [u32; 2],
    width: u32,
}

impl<'a> Integers<'a> {
    /// Takes the next section, which holds a 64-bit base and then the bits.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, part: Part) -> Result<Self, Error> {
        match Self::tagged(frame, subject.tag(part)) {
            Some(integers) => Ok(integers),
            None => Err(Error::Damaged),
        }
    }

    /// Takes the next section if it has this subject and part.
    #[inline(always)]
    pub const fn open_if_present(frame: &mut Frame<'a>, subject: Subject, part: Part) -> Result<Option<Self>, Error> {
        if frame.next_is(subject, part) { Ok(Some(attempt!(Self::open(frame, subject, part)))) } else { Ok(None) }
    }

    #[inline(never)]
    const fn tagged(frame: &mut Frame<'a>, tag: u8) -> Option<Self> {
        let Some(section) = frame.tagged(tag) else { return None };
        let Some((base, bits)) = section.padded.split_first_chunk::<{ size_of::<U64>() }>() else { return None };
        let (base, width) = (u64::from_le_bytes(*base), section.header.parameter as u32);
        if width > u64::BITS { None } else { Some(Self { bits, base: [base as u32, (base >> 32) as u32], width }) }
    }

    /// The bits that each integer takes.
    pub const fn width(&self) -> u32 {
        self.width
    }

    #[inline(always)]
    fn position(&self, index: u32) -> usize {
        (index as usize).wrapping_mul(self.width as usize)
    }

    /// The low 32 bits of an integer.
    #[inline(always)]
    pub fn get32(&self, index: u32) -> Option<u32> {
        let [base, _] = self.base;
        Some(packed(self.bits, self.width, index)?.wrapping_add(base))
    }

    /// An integer.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<u64> {
        // The high word cannot fail the read, so a caller that drops it pays nothing for it.
        let high = match self.width.checked_sub(32) {
            Some(width @ 1..) => word(self.bits, self.position(index).wrapping_add(32)).unwrap_or(0) & mask(width),
            _ => 0,
        };
        let position = self.position(index);
        let low = if self.width <= WINDOW_BITS { window(self.bits, position) } else { word(self.bits, position) };
        let join = |[low, high]: [u32; 2]| u64::from(high) << 32 | u64::from(low);
        Some(join([low? & mask(self.width), high]).wrapping_add(join(self.base)))
    }
}

/// The low 32 bits of one of the integers in `bits`. Most lookups skip the columns that come here, so firmware gets one copy.
#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
fn packed(bits: &[u8], width: u32, index: u32) -> Option<u32> {
    if width == 0 {
        return Some(0);
    }
    Some(word(bits, (index as usize).wrapping_mul(width as usize))? & mask(width))
}

/// The line that a [`Ramp`] follows: `base + (index * slope >> shift)`, all mod 2^32.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
pub struct RampHeader {
    /// The line at index 0.
    pub base: U32,
    /// The mean step, with `shift` bits of fraction.
    pub slope: U32,
    /// Below 32.
    pub shift: u8,
}

/// Rising integers, each stored as its height above a straight line. Even steps take no bits at all.
#[derive(Clone, Copy, Debug)]
pub struct Ramp<'a> {
    heights: Integers<'a>,
    slope: u32,
    shift: u32,
}

impl<'a> Ramp<'a> {
    /// Takes the next section.
    #[inline]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let section = attempt!(frame.section(subject, Part::Ramp));
        let (line, bits) = split_struct!(section.padded, RampHeader, Error::Damaged);
        let heights = Integers { bits, base: [line.base.get(), 0], width: section.header.parameter as u32 };
        if heights.width > u32::BITS || line.shift as u32 >= u32::BITS {
            return Err(Error::Damaged);
        }
        Ok(Self { heights, slope: line.slope.get(), shift: line.shift as u32 })
    }

    /// The line's rise from 0 to `index`.
    #[inline(always)]
    pub fn rise(index: u32, slope: u32, shift: u32) -> u32 {
        index.wrapping_mul(slope).wrapping_shr(shift)
    }

    /// The integers at `index` and `index + 1`.
    #[inline(always)]
    pub fn span(&self, index: u32) -> Option<(u32, u32)> {
        let Integers { bits, base: [base, _], width } = self.heights;
        let (first, second) = if width <= WINDOW_BITS / 2 {
            let both = window(bits, self.heights.position(index))?;
            (both & mask(width), both.wrapping_shr(width) & mask(width))
        } else {
            (packed(bits, width, index)?, packed(bits, width, index.wrapping_add(1))?)
        };
        let at =
            |index: u32, height: u32| Self::rise(index, self.slope, self.shift).wrapping_add(base).wrapping_add(height);
        Some((at(index, first), at(index.wrapping_add(1), second)))
    }
}

/// Byte strings, end to end in a pool, with a ramp of their offsets.
#[derive(Clone, Copy, Debug)]
pub struct Strings<'a> {
    offsets: Ramp<'a>,
    pool: &'a [u8],
}

impl<'a> Strings<'a> {
    /// Takes the next two sections.
    #[inline]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let offsets = attempt!(Ramp::open(frame, subject));
        Ok(Self { offsets, pool: attempt!(frame.section(subject, Part::Bytes)).payload })
    }

    /// A string.
    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<&'a [u8]> {
        let (start, end) = self.offsets.span(index)?;
        self.pool.get(start as usize..end as usize)
    }
}

/// One integer or one string for each row.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a> {
    /// Whatever fits in 64 bits.
    Integers(Integers<'a>),
    /// Everything else.
    Strings(Strings<'a>),
}

impl<'a> Column<'a> {
    /// Takes the next sections, as integers or as strings.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, integers: bool) -> Result<Self, Error> {
        Ok(if integers {
            Self::Integers(attempt!(Integers::open(frame, subject, Part::Integers)))
        } else {
            Self::Strings(attempt!(Strings::open(frame, subject)))
        })
    }

    /// A row of a column of integers.
    #[inline(always)]
    pub fn integer(&self, row: u32) -> Option<u64> {
        match self {
            Self::Integers(integers) => integers.get(row),
            Self::Strings(_) => None,
        }
    }

    /// A row of a column of strings.
    #[inline(always)]
    pub fn string(&self, row: u32) -> Option<&'a [u8]> {
        match self {
            Self::Integers(_) => None,
            Self::Strings(strings) => strings.get(row),
        }
    }
}
