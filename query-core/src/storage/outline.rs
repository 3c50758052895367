//! What stays in memory of a blob on a device: its header, and the place and the first bytes of each section.

use zerocopy::{FromZeros, IntoBytes};

use super::device::copy;
use super::error::Refusal;
use super::fetched::Fetched;
use super::head::{HEAD_BYTES, Head, ORDER, PLACES, index_bytes_in};
use super::job::{Attempt, Job};
use crate::Error;
use crate::column::integers::{starts_integers, starts_ramp};
use crate::format::bits::{mix, prevent_unrolling};
use crate::format::checksum::crc32;
use crate::format::{CHECKSUM_BYTES, Encoding, Header, MAX_BLOB_BYTES, feature};

/// A blob on a device, whose types are not known to the compiler.
// The order of the fields aligns the header's words, and keeps the fields that every lookup reads near the start.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Outline<'i> {
    /// Where the blob starts on the device.
    pub(super) offset: u64,
    /// The start of the blob, if that is in memory.
    pub(super) index: &'i [u8],
    index_size: usize,
    header: Header,
    /// This aligns the heads to 8 bytes, so that the library routine that clears a `Buffer` clears them too. It is not zero,
    /// or the compiler would clear from the header on, and link a second routine of 158 bytes on a Cortex-M0.
    padding: [u16; 3],
    pub(super) heads: [Head; PLACES],
}

impl Outline<'_> {
    /// The outline of the blob at this offset, which has not been read yet.
    #[inline]
    pub fn at(offset: u64) -> Self {
        Self {
            offset,
            index: &[],
            index_size: 0,
            header: Header::new_zeroed(),
            padding: [u16::MAX; 3],
            heads: FromZeros::new_zeroed(),
        }
    }

    /// The blob's header.
    #[inline(always)]
    pub const fn header(&self) -> &Header {
        &self.header
    }

    /// The size of the start of the blob that holds the index.
    #[inline(always)]
    pub const fn index_size(&self) -> usize {
        self.index_size
    }

    #[inline(always)]
    pub(super) const fn blob_size(&self) -> usize {
        self.header.length.get() as usize
    }

    /// A job that reads the outline from a device of this capacity, and then has `accept` check it.
    #[inline]
    pub fn opening(
        &mut self,
        capacity: u64,
        accept: impl Fn(&Self, &Fetched<'_>) -> Result<(), Error>,
    ) -> Job<'static, impl Attempt<()>> {
        self.opening_as(capacity, true, accept)
    }

    /// The same for a caller that may know that `accept` refuses a blob with starts, whose code is then not linked.
    #[inline]
    pub(super) fn opening_as(
        &mut self,
        capacity: u64,
        may_have_starts: bool,
        accept: impl Fn(&Self, &Fetched<'_>) -> Result<(), Error>,
    ) -> Job<'static, impl Attempt<()>> {
        let (offset, available) = (self.offset, capacity.saturating_sub(self.offset));
        let attempt = move |fetched: &Fetched<'_>, _: &mut [u8]| {
            self.read_header(fetched, available)?;
            self.read_heads(fetched, may_have_starts)?;
            Ok(accept(self, fetched)?)
        };
        Job::new(offset, usize::MAX, &[], attempt)
    }

    #[inline(always)]
    fn read_header(&mut self, fetched: &Fetched<'_>, available: u64) -> Result<(), Error> {
        let available = u32::try_from(available).unwrap_or(u32::MAX);
        let start = fetched.source.piece(0, available.min(size_of::<Header>() as u32) as usize).unwrap_or_default();
        copy(start, self.header.as_mut_bytes());
        Header::of(self.header.as_bytes().get(..start.len()).unwrap_or_default())?;
        match self.header.length.get() {
            length if length > available => Err(Error::Truncated),
            length if u64::from(length) > MAX_BLOB_BYTES as u64 => Err(Error::TooLarge),
            length if length < const { (size_of::<Header>() + CHECKSUM_BYTES) as u32 } => Err(Error::Damaged),
            _ if self.header.features.get() & (feature::PACKED_TEXT | feature::PACKED_ROWS) == feature::PACKED_TEXT => {
                Err(Error::Compressed)
            }
            // A write that was cut short leaves the end erased. This read also shows that the device has the last block.
            _ if matches!(self.read_checksum(fetched), None | Some(0 | u32::MAX)) => Err(Error::Checksum),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn read_checksum(&self, fetched: &Fetched<'_>) -> Option<u32> {
        let bytes = fetched.source.piece(self.blob_size().wrapping_sub(CHECKSUM_BYTES), CHECKSUM_BYTES)?;
        bytes.first_chunk().copied().map(u32::from_le_bytes)
    }

    /// Notes each section, up to the first that no lookup reads or that is out of order.
    #[inline(never)]
    fn read_heads(&mut self, fetched: &Fetched<'_>, may_have_starts: bool) -> Result<(), Error> {
        self.index_size = 0;
        let (mut position, last) = (size_of::<Header>(), self.blob_size().wrapping_sub(CHECKSUM_BYTES));
        let (mut order, mut first_free) = (ORDER.iter(), 0);
        while position < last {
            let bytes = fetched.source.piece(position, self.blob_size().wrapping_sub(position).min(HEAD_BYTES));
            let Some(bytes @ &[tag, ..]) = bytes else { return Err(Error::Damaged) };
            let Some(&(_, place)) = order.find(|&&(other, place)| {
                prevent_unrolling();
                other == tag && place >= first_free
            }) else {
                break;
            };
            let head = self.heads.get_mut(usize::from(place)).ok_or(Error::Damaged)?;
            head.position = position as u32;
            copy(bytes, &mut head.bytes);
            let (head, encoding) = (&*head, head.header().encoding());
            let is_sound = if encoding == Encoding::Ramp {
                starts_ramp(&head.bytes)
            } else {
                encoding == Encoding::Bytes || starts_integers(&head.bytes)
            };
            if !is_sound || head.end() > last {
                return Err(Error::Damaged);
            }
            let index_size = index_bytes_in(self.index_size, position, &head.bytes, may_have_starts);
            (position, first_free) = (head.end(), place.wrapping_add(1));
            self.index_size = index_size.min(self.blob_size());
        }
        Ok(())
    }

    /// A job that compares the blob with its checksum.
    #[inline]
    pub fn verifying(&self) -> Job<'static, impl Attempt<()>> {
        let (mut left, mut crc) = (0..self.blob_size().wrapping_sub(CHECKSUM_BYTES), 0);
        let attempt = move |fetched: &Fetched<'_>, _: &mut [u8]| -> Result<(), Refusal> {
            let is_read = fetched.stream(&mut left, |_, bytes| crc = crc32(crc, bytes));
            let stored = is_read.and_then(|()| self.read_checksum(fetched));
            if stored == Some(mix(crc)) { Ok(()) } else { Err(Error::Checksum.into()) }
        };
        Job::new(self.offset, self.blob_size(), &[], attempt)
    }
}
