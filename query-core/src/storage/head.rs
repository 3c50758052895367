//! The first bytes of a section, which stay in memory, and where an outline keeps them.

use zerocopy::FromZeros;

use crate::column::pages::PagesHeader;
use crate::column::starts::StartsHeader;
use crate::format::{CHECKSUM_BYTES, Encoding, SectionHeader, Subject};

/// A section's header and 16 bytes of its payload. Those hold the parameters of any section, and the sizes of the four
/// layers that keep all but one key in 300 of a flat index.
pub(super) const HEAD_BYTES: usize = size_of::<SectionHeader>() + 16;
/// The number of places in [`ORDER`].
pub(super) const PLACES: usize = 13;
/// The places of a range table's second family come this far after those of its first.
pub(super) const FAMILY_PLACES: usize = 4;

macro_rules! order {
    ($($place:literal: $($subject:ident $encoding:ident),+;)*) => {
        &[$($((Subject::$subject.tag(Encoding::$encoding), $place)),+),*]
    };
}

/// The tag of each section that a lookup reads, and its place in an outline. The places are in the order of a blob's
/// sections, and sections that no blob has together share a place.
pub(super) const ORDER: &[(u8, u8)] = order! {
    0: INDEX Bytes, STARTS Bytes, RANGES Bytes;
    1: LAYERS Bytes, TREE Bytes, PILOTS Bytes, GAPS Bytes, STRAYS Ramp;
    2: DIRECTORY Ramp, STRAYS Bytes;
    3: SPLITS Bytes, PAGES Ramp;
    4: LEAVES Bytes, PAGES Bytes, STARTS Bytes;
    5: REMAP Integers, RUNS Ramp, GAPS Bytes, STRAYS Ramp;
    6: DICTIONARY Bytes, STRAYS Bytes;
    7: ORDER Integers, PAGES Ramp;
    8: KEYS Ramp, ROWS Ramp, PAGES Bytes;
    9: KEYS Bytes, KEYS Integers, FINGERPRINTS Integers, ROWS Bytes;
    10: VALUES Ids;
    11: VALUES Ramp;
    12: VALUES Bytes, VALUES Integers, FIRST_VALUE Integers;
};

/// The first place that each tag has in [`ORDER`]. Lookups index it with constants, so it is not linked.
const FIRST_PLACES: [u8; 256] = {
    let (mut places, mut rest) = ([u8::MAX; 256], ORDER);
    while let [earlier @ .., (tag, place)] = rest {
        if let Some((_, [entry, ..])) = places.split_at_mut_checked(*tag as usize) {
            *entry = *place;
        }
        rest = earlier;
    }
    places
};

/// Where an outline has a section, or that of the first family of ranges.
#[inline(always)]
pub(super) fn place_of(subject: Subject, encoding: Encoding) -> Option<usize> {
    FIRST_PLACES.get(usize::from(subject.tag(encoding))).copied().map(usize::from)
}

/// The start of a section. It is all zeros in a place that has none.
#[derive(Clone, Copy, FromZeros)]
#[repr(C)]
pub(super) struct Head {
    pub(super) position: u32,
    /// This aligns the section's length and its payload, so that a small core loads their words whole.
    padding: u16,
    pub(super) bytes: [u8; HEAD_BYTES],
}

impl Head {
    /// Where the section starts in the blob.
    #[inline(always)]
    pub(super) const fn position(&self) -> usize {
        self.position as usize
    }

    #[inline(always)]
    pub(super) const fn header(&self) -> &SectionHeader {
        let [header @ .., _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _] = &self.bytes;
        zerocopy::transmute_ref!(header)
    }

    /// The word that the payload starts with.
    #[inline(always)]
    pub(super) const fn first_word(&self) -> u32 {
        let [_, _, _, _, _, _, a, b, c, d, ..] = self.bytes;
        u32::from_le_bytes([a, b, c, d])
    }

    /// Where the section ends in the blob.
    #[inline(always)]
    pub(super) const fn end(&self) -> usize {
        self.position().wrapping_add(size_of::<SectionHeader>()).saturating_add(self.header().length.get() as usize)
    }
}

/// The size of the index after a section at this position, if it was `so_far` before. `section` starts with the header.
#[inline]
pub(super) const fn index_bytes_in(so_far: usize, position: usize, section: &[u8], may_have_starts: bool) -> usize {
    const HEADER_BYTES: usize = size_of::<SectionHeader>();
    let Some((header, payload)) = section.split_first_chunk::<HEADER_BYTES>() else { return so_far };
    let header: &SectionHeader = zerocopy::transmute_ref!(header);
    // Comparing tags takes less code than a `match` of the subject, which becomes a table of jumps.
    let used = if header.subject().0 == Subject::REMAP.0
        || header.tag == Subject::PILOTS.tag(Encoding::Bytes)
        || header.tag == Subject::DICTIONARY.tag(Encoding::Bytes)
    {
        // A read of the last entries takes in up to four bytes more.
        (header.length.get() as usize).wrapping_add(CHECKSUM_BYTES)
    } else if so_far != 0 || !may_have_starts {
        return so_far;
    } else if header.tag == Subject::PAGES.tag(Encoding::Bytes) {
        // The index of paged starts ends with the base, which follows the directory and the header of the low parts.
        size_of::<PagesHeader>().wrapping_add(header.parameter as usize)
    } else if header.tag == Subject::STARTS.tag(Encoding::Bytes)
        && let Some(starts) = payload.first_chunk::<{ size_of::<StartsHeader>() }>()
    {
        let starts: &StartsHeader = zerocopy::transmute_ref!(starts);
        match starts.sizes(header.parameter as usize) {
            (_, 0) => return 0,
            (directory, records) => size_of::<StartsHeader>().wrapping_add(directory).wrapping_add(records),
        }
    } else {
        return 0;
    };
    // The sums wrap only in a damaged blob, where any size will do.
    position.wrapping_add(HEADER_BYTES).wrapping_add(used)
}
