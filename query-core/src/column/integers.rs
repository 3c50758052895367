//! Bit-packed integers and rising integers, read in place.

use core::marker::PhantomData;

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Error;
use crate::format::Bytes;
use crate::format::bits::{IS_COMPACT, mask};
use crate::format::window::{WINDOW_BITS, window, word};
use crate::format::{Encoding, Frame, SectionHeader, Subject};

/// How a section of [`Integers`] starts. So does that of a [`Ramp`], with its slope for the base's high word.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
struct Start {
    /// Its parameter is the width.
    section: SectionHeader,
    base: [U32; 2],
}

#[inline(always)]
fn start_of<'a, B: Bytes<'a>>(section: B) -> Option<(&'a Start, B)> {
    let (start, rest) = section.split_first_chunk::<{ size_of::<Start>() }>()?;
    Some((zerocopy::transmute_ref!(start), rest))
}

/// Whether a section, given from its header on, starts as one of [`Integers`] must.
#[inline(always)]
pub(crate) const fn starts_integers(section: &[u8]) -> bool {
    matches!(section.first_chunk::<{ size_of::<Start>() }>(), Some([_tag, 0..=64, ..]))
}

/// The same for a [`Ramp`].
#[inline(always)]
pub(crate) const fn starts_ramp(section: &[u8]) -> bool {
    matches!(section.first_chunk::<{ size_of::<Start>() + 1 }>(), Some([_tag, 0..=32, .., 0..32]))
}

/// Integers of one width, each stored as its distance from a base.
///
/// This holds the blob from the section's header on, and each read decodes that header. For a `static` the compiler does
/// that work, and a table that is opened at run time takes half the RAM and less code than it would with decoded fields.
#[derive(Clone, Copy, Debug)]
pub struct Integers<'a, B = &'a [u8]>(B, PhantomData<&'a ()>);

impl<'a> Integers<'a> {
    /// A column in which every read fails.
    pub(crate) const EMPTY: Self = Self::of(&[]);

    /// Takes the next section, which holds a 64-bit base and then the bits.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject, encoding: Encoding) -> Result<Self, Error> {
        match Self::tagged(frame, subject.tag(encoding)) {
            Some(integers) => Ok(integers),
            None => Err(Error::Damaged),
        }
    }

    /// Takes the next section if it has this subject and encoding.
    #[inline(always)]
    pub const fn open_if_present(
        frame: &mut Frame<'a>,
        subject: Subject,
        encoding: Encoding,
    ) -> Result<Option<Self>, Error> {
        if frame.next_is(subject, encoding) {
            Ok(Some(attempt!(Self::open(frame, subject, encoding))))
        } else {
            Ok(None)
        }
    }

    #[inline(never)]
    const fn tagged(frame: &mut Frame<'a>, tag: u8) -> Option<Self> {
        let section = frame.rest();
        if frame.tagged(tag).is_some() && starts_integers(section) { Some(Self::of(section)) } else { None }
    }
}

impl<'a, B: Bytes<'a>> Integers<'a, B> {
    /// The integers of a section, given from its header on.
    #[inline]
    pub(crate) const fn of(section: B) -> Self {
        Self(section, PhantomData)
    }

    /// The low 32 bits of an integer.
    #[inline(always)]
    pub fn get32(&self, index: u32) -> Option<u32> {
        if B::IS_IN_MEMORY {
            return low_word(self.0, 0, index);
        }
        let (Start { section, base: [base, _] }, bits) = start_of(self.0)?;
        let [low, _] =
            bits.bit_fields((index as usize).wrapping_mul(section.parameter.into()), [section.parameter, 0])?;
        Some(low.wrapping_add(base.get()))
    }

    /// An integer.
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    pub fn get(&self, index: u32) -> Option<u64> {
        let join = |[low, high]: [u32; 2]| u64::from(high) << 32 | u64::from(low);
        let (start, bits) = start_of(self.0)?;
        let width = u32::from(start.section.parameter);
        let position = (index as usize).wrapping_mul(width as usize);
        if !B::IS_IN_MEMORY {
            let low_width = start.section.parameter.min(32);
            let above = join(bits.bit_fields(position, [low_width, start.section.parameter.wrapping_sub(low_width)])?);
            return Some(above.wrapping_add(join(start.base.map(U32::get))));
        }
        let low = if width <= WINDOW_BITS { window(bits, position)? } else { word(bits, position)? };
        // The high word cannot fail the read, so a caller that drops it pays nothing for it.
        let high = match width.checked_sub(32) {
            Some(width @ 1..) => word(bits, position.wrapping_add(32)).unwrap_or(0) & mask(width),
            _ => 0,
        };
        Some(join([low & mask(width), high]).wrapping_add(join(start.base.map(U32::get))))
    }
}

/// The low 32 bits of an integer and its base, in a section whose bits begin `skip` bits after its [`Start`].
///
/// Few lookups read the columns that use this function, so firmware gets one shared copy of it.
#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
fn low_word<'a>(section: impl Bytes<'a>, skip: usize, index: u32) -> Option<u32> {
    let (Start { section, base: [base, _] }, bits) = start_of(section)?;
    let above = match section.parameter {
        0 => 0,
        width => word(bits, (index as usize).wrapping_mul(width.into()).wrapping_add(skip))? & mask(width.into()),
    };
    Some(above.wrapping_add(base.get()))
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
///
/// Like [`Integers`], it holds the blob from its section's header on.
#[derive(Clone, Copy, Debug)]
pub struct Ramp<'a, B = &'a [u8]>(B, PhantomData<&'a ()>);

impl<'a> Ramp<'a> {
    /// Takes the next section.
    #[inline(always)]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let Integers(section, _) = attempt!(Integers::open(frame, subject, Encoding::Ramp));
        if starts_ramp(section) { Ok(Self::of(section)) } else { Err(Error::Damaged) }
    }

    /// The line's rise from 0 to `index`.
    #[inline(always)]
    pub fn rise(index: u32, slope: u32, shift: u32) -> u32 {
        index.wrapping_mul(slope).wrapping_shr(shift)
    }
}

impl<'a, B: Bytes<'a>> Ramp<'a, B> {
    /// The ramp of a section, given from its header on.
    #[inline]
    pub(crate) const fn of(section: B) -> Self {
        Self(section, PhantomData)
    }

    /// [`span`](Self::span) for a ramp that must have no base, no slope and entries of whole bytes.
    #[inline(always)]
    pub fn flat_span(&self, index: u32) -> Option<(u32, u32)> {
        let ([_tag, width, ..], entries) = self.0.split_first_chunk::<{ size_of::<Start>() + 1 }>()?;
        let (size, mask) = (usize::from(width / 8), mask((*width).into()));
        let at = (index as usize).wrapping_mul(size);
        let both = entries.read(at..at.wrapping_add(size).wrapping_add(size_of::<u32>()))?;
        Some((window(both, 0)? & mask, window(both.get(size..)?, 0)? & mask))
    }

    /// The integers at `index` and `index + 1`.
    #[inline(always)]
    pub fn span(&self, index: u32) -> Option<(u32, u32)> {
        let (Start { section, base: [base, slope] }, rest) = start_of(self.0)?;
        let ([shift], bits) = rest.split_first_chunk()?;
        let (width, next) = (u32::from(section.parameter), index.wrapping_add(1));
        let position = || (index as usize).wrapping_mul(width as usize);
        // Entries of two whole bytes start at a byte, where a window has 32 bits.
        let (first, second) = if !B::IS_IN_MEMORY {
            let [first, second] = bits.bit_fields(position(), [section.parameter; 2])?;
            (first.wrapping_add(base.get()), second.wrapping_add(base.get()))
        } else if !IS_COMPACT && (width <= WINDOW_BITS / 2 || width == 16) {
            let both = window(bits, position())?;
            let above_base = |height: u32| (height & mask(width)).wrapping_add(base.get());
            (above_base(both), above_base(both.wrapping_shr(width)))
        } else {
            (low_word(self.0, 8, index)?, low_word(self.0, 8, next)?)
        };
        let rise = |index: u32| Ramp::rise(index, slope.get(), (*shift).into());
        Some((first.wrapping_add(rise(index)), second.wrapping_add(rise(next))))
    }
}
