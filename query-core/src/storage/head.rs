//! The first bytes of a section, which stay in memory, and where an outline keeps them.

use zerocopy::FromZeros;
use zerocopy::little_endian::U32;

use crate::column::pages::PagesHeader;
use crate::column::starts::StartsHeader;
use crate::format::{CHECKSUM_BYTES, Encoding, SectionHeader, Subject};

/// A section's header and 16 bytes of its payload. Those hold the parameters of any section, and the sizes of the four
/// layers that keep all but one key in 300 of a flat index.
pub(super) const HEAD_BYTES: usize = size_of::<SectionHeader>() + 16;
/// The most sections that a lookup reads. An ordered rs table with string keys and shared string values has them all.
pub(super) const PLACES: usize = 12;
/// The places of a range table's second family come this far after those of its first.
pub(super) const FAMILY_PLACES: usize = 4;

/// Where an outline has a section, or `None` if no lookup reads it. The places are in the order of a blob's sections, and
/// sections that no blob has together share a place.
#[inline(always)]
pub(super) const fn place_of(subject: Subject, encoding: Encoding) -> Option<usize> {
    Some(match (subject, encoding) {
        (Subject::INDEX | Subject::STARTS | Subject::RANGES, _) => 0,
        (Subject::LAYERS | Subject::TREE | Subject::PILOTS | Subject::GAPS, _) | (Subject::STRAYS, Encoding::Ramp) => 1,
        (Subject::DIRECTORY | Subject::STRAYS, _) => 2,
        (Subject::SPLITS, _) | (Subject::PAGES, Encoding::Ramp) => 3,
        (Subject::LEAVES | Subject::PAGES, _) => 4,
        (Subject::REMAP | Subject::RUNS, _) => 5,
        (Subject::ORDER, _) => 6,
        (Subject::KEYS | Subject::ROWS, Encoding::Ramp) => 7,
        (Subject::KEYS | Subject::FINGERPRINTS | Subject::ROWS, _) => 8,
        (Subject::VALUES, Encoding::Ids) => 9,
        (Subject::VALUES, Encoding::Ramp) => 10,
        (Subject::VALUES | Subject::FIRST_VALUE, _) => 11,
        _ => return None,
    })
}

/// The start of a section. It is all zeros in a place that has none.
#[derive(Clone, Copy, FromZeros)]
pub(super) struct Head {
    pub(super) position: U32,
    pub(super) bytes: [u8; HEAD_BYTES],
}

impl Head {
    /// Where the section starts in the blob.
    #[inline(always)]
    pub(super) const fn position(&self) -> usize {
        self.position.get() as usize
    }

    #[inline(always)]
    pub(super) const fn header(&self) -> &SectionHeader {
        let [header @ .., _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _] = &self.bytes;
        zerocopy::transmute_ref!(header)
    }

    /// Where the section ends in the blob.
    #[inline(always)]
    pub(super) const fn end(&self) -> usize {
        self.position().wrapping_add(size_of::<SectionHeader>()).saturating_add(self.header().length.get() as usize)
    }
}

/// The size of the index after a section at this position, if it was `so_far` before. `section` starts with the header.
#[inline]
pub(super) const fn index_bytes_in(so_far: usize, position: usize, section: &[u8]) -> usize {
    const HEADER_BYTES: usize = size_of::<SectionHeader>();
    let Some((header, payload)) = section.split_first_chunk::<HEADER_BYTES>() else { return so_far };
    let header: &SectionHeader = zerocopy::transmute_ref!(header);
    let used = match (header.subject(), payload.first_chunk::<{ size_of::<StartsHeader>() }>()) {
        // A read of the last entries takes in up to four bytes more.
        (Subject::REMAP | Subject::PILOTS, _) => (header.length.get() as usize).saturating_add(CHECKSUM_BYTES),
        // The index of paged starts ends with the base, which follows the directory and the header of the low parts.
        (Subject::PAGES, _) if so_far == 0 && matches!(header.encoding(), Encoding::Bytes) => {
            size_of::<PagesHeader>().saturating_add(header.parameter as usize)
        }
        (Subject::STARTS, Some(starts)) if so_far == 0 => {
            let starts: &StartsHeader = zerocopy::transmute_ref!(starts);
            match starts.sizes(header.parameter as usize) {
                (_, 0) => return 0,
                (directory, records) => size_of::<StartsHeader>().saturating_add(directory).saturating_add(records),
            }
        }
        _ => return so_far,
    };
    position.saturating_add(HEADER_BYTES).saturating_add(used)
}
