//! Byte strings, read in place.

use super::integers::Ramp;
use crate::Error;
use crate::format::Bytes;
use crate::format::{Frame, Subject};

/// Byte strings, end to end in a pool, with a ramp of their offsets.
#[derive(Clone, Copy, Debug)]
pub struct Strings<'a, B = &'a [u8]> {
    pub(crate) offsets: Ramp<'a, B>,
    pub(crate) pool: B,
}

impl<'a> Strings<'a> {
    /// Takes the next two sections.
    #[cfg_attr(feature = "_compact", inline(never))]
    #[cfg_attr(not(feature = "_compact"), inline(always))]
    pub const fn open(frame: &mut Frame<'a>, subject: Subject) -> Result<Self, Error> {
        let offsets = attempt!(Ramp::open(frame, subject));
        Ok(Self { offsets, pool: attempt!(frame.payload(subject)) })
    }
}

impl<'a, B: Bytes<'a>> Strings<'a, B> {
    /// A string.
    #[cfg_attr(all(feature = "_compact", not(target_pointer_width = "64")), inline(never))]
    #[cfg_attr(any(not(feature = "_compact"), target_pointer_width = "64"), inline(always))]
    pub fn get(&self, index: u32) -> Option<B> {
        let (start, end) = self.offsets.span(index)?;
        self.pool.part(start as usize..end as usize)
    }
}
