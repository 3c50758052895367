//! Byte strings, read in place.

use super::integers::Ramp;
use crate::Error;
use crate::wire::{Frame, Subject};

/// Byte strings, end to end in a pool, with a ramp of their offsets.
#[derive(Clone, Copy, Debug)]
pub struct Strings<'a> {
    offsets: Ramp<'a>,
    pool: &'a [u8],
}

impl<'a> Strings<'a> {
    /// Takes the next two sections.
    #[cfg_attr(feature = "_compact", inline(never))]
    #[cfg_attr(not(feature = "_compact"), inline(always))]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let offsets = attempt!(Ramp::open(frame, subject));
        Ok(Self { offsets, pool: attempt!(frame.payload(subject)) })
    }

    /// A string.
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    pub fn get(&self, index: u32) -> Option<&'a [u8]> {
        let (start, end) = self.offsets.span(index)?;
        self.pool.get(start as usize..end as usize)
    }
}
