//! What stays in memory of a blob on a device: its header, and the place and the first bytes of each section.

use zerocopy::{FromZeros, IntoBytes};

use super::device::copy;
use super::error::Refusal;
use super::fetched::Fetched;
use super::head::{FAMILY_PLACES, HEAD_BYTES, Head, PLACES, index_bytes_in, place_of};
use super::job::{Attempt, Job};
use crate::Error;
use crate::column::integers::{starts_integers, starts_ramp};
use crate::format::bits::mix;
use crate::format::checksum::crc32;
use crate::format::{CHECKSUM_BYTES, Encoding, Header, MAX_BLOB_BYTES, Subject, feature};

/// A blob on a device, whose types are not known to the compiler.
#[derive(Clone, Copy)]
pub struct Outline<'i> {
    /// Where the blob starts on the device.
    pub(super) offset: u64,
    /// The start of the blob, if that is in memory.
    pub(super) index: &'i [u8],
    index_size: usize,
    header: Header,
    pub(super) heads: [Head; PLACES],
}

impl Outline<'_> {
    /// The outline of the blob at this offset, which has not been read yet.
    #[inline]
    pub fn at(offset: u64) -> Self {
        Self { offset, index: &[], index_size: 0, header: Header::new_zeroed(), heads: FromZeros::new_zeroed() }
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
        let (offset, available) = (self.offset, capacity.saturating_sub(self.offset));
        let attempt = move |fetched: &Fetched<'_>| {
            self.read_header(fetched, available)?;
            self.read_heads(fetched)?;
            Ok(accept(self, fetched)?)
        };
        Job { offset, index: &[], attempt }
    }

    #[inline(never)]
    fn read_header(&mut self, fetched: &Fetched<'_>, available: u64) -> Result<(), Error> {
        let start = fetched.read(0..available.min(size_of::<Header>() as u64) as usize);
        self.header = *Header::of(start.unwrap_or_default())?;
        match u64::from(self.header.length.get()) {
            length if length > available => Err(Error::Truncated),
            length if length > MAX_BLOB_BYTES as u64 => Err(Error::TooLarge),
            length if length < const { (size_of::<Header>() + CHECKSUM_BYTES) as u64 } => Err(Error::Damaged),
            _ if self.header.has(feature::PACKED_TEXT) => Err(Error::Compressed),
            _ => Ok(()),
        }
    }

    /// Notes each section, up to the first that no lookup reads or that is out of order.
    #[inline(never)]
    fn read_heads(&mut self, fetched: &Fetched<'_>) -> Result<(), Error> {
        (self.heads, self.index_size) = (FromZeros::new_zeroed(), 0);
        let (mut position, last) = (size_of::<Header>(), self.blob_size().wrapping_sub(CHECKSUM_BYTES));
        let mut first_free = 0;
        while position < last {
            let bytes = fetched.read(position..position.wrapping_add(HEAD_BYTES).min(self.blob_size()));
            let mut head = Head { position: (position as u32).into(), bytes: [0; HEAD_BYTES] };
            copy(bytes.ok_or(Error::Damaged)?, head.bytes.as_mut_bytes());
            let (subject, encoding) = (head.header().subject(), head.header().encoding());
            let Some(mut place) = place_of(subject, encoding) else { break };
            if matches!(subject, Subject::STARTS | Subject::GAPS | Subject::STRAYS | Subject::PAGES)
                && place < first_free
            {
                place = place.wrapping_add(FAMILY_PLACES);
            }
            let is_sound = match encoding {
                Encoding::Bytes => true,
                Encoding::Integers | Encoding::Ids => starts_integers(&head.bytes),
                Encoding::Ramp => starts_ramp(&head.bytes),
            };
            if place < first_free {
                break;
            } else if !is_sound || head.end() > last {
                return Err(Error::Damaged);
            }
            self.index_size = index_bytes_in(self.index_size, position, &head.bytes).min(self.blob_size());
            (position, first_free) = (head.end(), place.wrapping_add(1));
            self.heads.get_mut(place).into_iter().for_each(|place| *place = head);
        }
        Ok(())
    }

    /// A job that compares the blob with its checksum.
    #[inline]
    pub fn verifying(&self) -> Job<'static, impl Attempt<()>> {
        let checksum = self.blob_size().wrapping_sub(CHECKSUM_BYTES)..self.blob_size();
        let (mut left, mut crc) = (0..checksum.start, 0);
        let attempt = move |fetched: &Fetched<'_>| -> Result<(), Refusal> {
            let is_read = fetched.stream(&mut left, |_, bytes| crc = crc32(crc, bytes));
            let stored = is_read.and_then(|()| fetched.read(checksum.clone())?.first_chunk());
            if stored == Some(&mix(crc).to_le_bytes()) { Ok(()) } else { Err(Error::Checksum.into()) }
        };
        Job { offset: self.offset, index: &[], attempt }
    }
}
