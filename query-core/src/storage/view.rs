//! Puts the reader's ordinary structures over the sections of a blob on a device.
//!
//! This is the counterpart of their `open` functions, which are `const` and so cannot be generic over [`Bytes`]. Each
//! function here gives `None` if a section that is due is missing or too short.

use zerocopy::{FromBytes, Immutable, KnownLayout};

use super::fetched::{Fetched, Remote};
use super::head::{FAMILY_PLACES, Head, place_of};
use super::outline::Outline;
use crate::column::pages::{PagedStarts, Pages};
use crate::column::starts::{Starts, StartsHeader};
use crate::column::values::ValueColumn;
use crate::column::word::Word;
use crate::column::{Column, Integers, Ramp};
use crate::format::Bytes;
use crate::format::{Encoding, SectionHeader, Subject, split_struct};
use crate::index::fast::{Pilots, PilotsHeader};
use crate::index::finder::Finder;
use crate::index::flat;
use crate::index::layout::LayoutKind;
use crate::index::rs::{Geometry, Tree, TreeHeader};
use crate::index::sorted::{PagedKeys, SortedKeys, is_narrow};
use crate::index::{Index, IndexHeader, Scheme, accepted_layout};
use crate::key::format::KeyFormat;
use crate::kinds::ranges::family::{Family, RangesHeader, is_paged};
use crate::{Error, Layout};

const HEADER_BYTES: usize = size_of::<SectionHeader>();

/// A blob on a device, as one attempt at a job sees it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) outline: &'a Outline<'a>,
    pub(super) fetched: &'a Fetched<'a>,
    /// Whether opening has checked the sections. A lookup then does not check again that those it needs are there.
    pub(super) is_accepted: bool,
}

/// A section that the outline has.
#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    view: View<'a>,
    head: &'a Head,
}

impl<'a> Section<'a> {
    #[inline(always)]
    pub(super) fn parameter(self) -> u8 {
        self.head.header().parameter
    }

    /// The blob from the section's header on. It has no size of its own, so only the end of the blob limits a read.
    #[inline(always)]
    pub(super) fn whole(self) -> Remote<'a> {
        Remote { fetched: self.view.fetched, known: &self.head.bytes, start: self.head.position(), size: usize::MAX }
    }

    /// The payload and the rest of the blob.
    #[inline(always)]
    pub(super) fn padded(self) -> Remote<'a> {
        let (whole, [_, _, _, _, _, _, known @ ..]) = (self.whole(), &self.head.bytes);
        let start = whole.start.wrapping_add(HEADER_BYTES);
        Remote { known, start, size: self.view.outline.blob_size().wrapping_sub(start), ..whole }
    }

    #[inline(always)]
    pub(super) fn payload(self) -> Remote<'a> {
        Remote { size: self.head.header().length.get() as usize, ..self.padded() }
    }
}

impl<'a> View<'a> {
    #[inline(always)]
    fn section_of_family(self, family: usize, subject: Subject, encoding: Encoding) -> Option<Section<'a>> {
        let place = place_of(subject, encoding)?.wrapping_add(family.wrapping_mul(FAMILY_PLACES));
        let head = self.outline.heads.get(place).filter(|head| head.header().tag == subject.tag(encoding))?;
        Some(Section { view: self, head })
    }

    #[inline(always)]
    pub(super) fn section(self, subject: Subject, encoding: Encoding) -> Option<Section<'a>> {
        self.section_of_family(0, subject, encoding)
    }

    #[inline(always)]
    pub(super) fn bytes(self, subject: Subject) -> Option<Section<'a>> {
        self.due(subject, Encoding::Bytes)
    }

    /// A section that the blob must have.
    #[inline(always)]
    pub(super) fn due(self, subject: Subject, encoding: Encoding) -> Option<Section<'a>> {
        match self.is_accepted {
            true => Some(Section { view: self, head: self.outline.heads.get(place_of(subject, encoding)?)? }),
            false => self.section(subject, encoding),
        }
    }

    /// The header that the payload of a section starts with, which the blob must have.
    #[inline(always)]
    pub(super) fn header<T: FromBytes + Immutable + KnownLayout>(self, subject: Subject) -> Option<&'a T> {
        let payload = self.bytes(subject)?.payload();
        let (header, _) = T::ref_from_prefix(payload.known).ok()?;
        (self.is_accepted || payload.size >= size_of::<T>()).then_some(header)
    }

    #[inline(always)]
    pub(super) fn integers(self, subject: Subject, encoding: Encoding) -> Option<Integers<'a, Remote<'a>>> {
        Some(Integers::of(self.section(subject, encoding)?.whole()))
    }

    #[inline(always)]
    fn ramp(self, subject: Subject) -> Option<Ramp<'a, Remote<'a>>> {
        Some(Ramp::of(self.section(subject, Encoding::Ramp)?.whole()))
    }

    /// The table's layout and whether it has the wide hash, if `L` accepts those.
    #[inline(always)]
    pub(super) fn layout<L: Layout>(self) -> Result<(LayoutKind, bool), Error> {
        accepted_layout::<L>(self.outline.header(), self.bytes(Subject::INDEX).ok_or(Error::Damaged)?.parameter())
    }

    #[inline(always)]
    fn index<L: Layout>(self, format: KeyFormat) -> Option<Index<'a, Remote<'a>>> {
        let (layout, has_wide_hash) = self.layout::<L>().ok()?;
        let scheme = match layout {
            LayoutKind::Flat => Scheme::Flat(flat::Layers::of(
                self.bytes(Subject::LAYERS)?.payload(),
                self.bytes(Subject::LEAVES)?.payload(),
            )),
            LayoutKind::Rs => Scheme::Rs(Tree {
                geometry: Geometry::new(self.header::<TreeHeader>(Subject::TREE)?),
                directory: self.ramp(Subject::DIRECTORY)?,
                splits: self.bytes(Subject::SPLITS)?.padded(),
                records: self.bytes(Subject::LEAVES)?.padded(),
            }),
            LayoutKind::Fast => {
                let section = self.bytes(Subject::PILOTS)?;
                let (header, rest) = split_struct!(section.payload(), PilotsHeader, None);
                let (positions, rest) = split(rest, header.positions.into())?;
                let (partitions, pilots) = split(rest, header.partition_bytes())?;
                Scheme::Fast(Pilots::of(section.parameter(), header, positions.read_all()?, partitions, pilots))
            }
            LayoutKind::Sorted if is_narrow(format) => Scheme::Sorted(SortedKeys::Narrow(self.paged_keys()?)),
            LayoutKind::Sorted => Scheme::Sorted(SortedKeys::Wide(self.paged_keys()?)),
        };
        let index = self.bytes(Subject::INDEX)?;
        let remap = match layout {
            // These layouts have no remap list, and never read one.
            LayoutKind::Fast | LayoutKind::Sorted => Integers::of(index.whole().part(0..0)?),
            _ => Integers::of(self.due(Subject::REMAP, Encoding::Integers)?.whole()),
        };
        Some(Index::of(self.header::<IndexHeader>(Subject::INDEX)?, has_wide_hash, scheme, remap))
    }

    #[inline(always)]
    fn pages<W: Word>(self, family: usize, subject: Subject) -> Option<Pages<'a, W, Remote<'a>>> {
        let directory = Ramp::of(self.section_of_family(family, subject, Encoding::Ramp)?.whole());
        let lows = self.section_of_family(family, subject, Encoding::Bytes)?;
        (usize::from(lows.parameter()) == W::BYTES).then_some(Pages::of(directory, lows.padded()))
    }

    #[inline(always)]
    fn paged_starts<W: Word>(self, family: usize) -> Option<PagedStarts<'a, W, Remote<'a>>> {
        Some(PagedStarts { strays: self.pages(family, Subject::STRAYS), main: self.pages(family, Subject::PAGES)? })
    }

    #[inline(always)]
    fn paged_keys<W: Word>(self) -> Option<PagedKeys<'a, W, Remote<'a>>> {
        Some(PagedKeys { starts: self.paged_starts(0)?, runs: self.ramp(Subject::RUNS) })
    }

    /// What finds the only row that can hold a key. It has no keys or fingerprints.
    #[inline(always)]
    pub(super) fn finder<L: Layout>(self, format: KeyFormat) -> Option<Finder<'a, Remote<'a>>> {
        Some(Finder {
            index: self.index::<L>(format)?,
            order: self.integers(Subject::ORDER, Encoding::Integers),
            checks: None,
        })
    }

    /// As much of the values as a range table needs to tell a gap from a range.
    #[inline(always)]
    pub(super) fn marks(self) -> Option<ValueColumn<'a, Remote<'a>>> {
        let ids = self.integers(Subject::VALUES, Encoding::Ids);
        Some(ValueColumn { ids, column: Column::Integers(ids.or(self.integers(Subject::VALUES, Encoding::Integers))?) })
    }

    /// The family of ranges whose keys are `W`s, in a table whose keys have this form.
    #[inline(always)]
    pub(super) fn family<W: Word, L: Layout>(self, form: u8, has_values: bool) -> Option<Family<'a, W, Remote<'a>>> {
        // The family is the second if the form has a smaller size too.
        let family = usize::from(usize::from(form) & W::BYTES.wrapping_sub(1) != 0);
        if is_paged::<L>(self.outline.header()).ok()? {
            let header = self.header::<RangesHeader>(Subject::RANGES)?;
            return Some(Family::Paged { starts: self.paged_starts(family)?, header });
        }
        let section = self.section_of_family(family, Subject::STARTS, Encoding::Bytes)?;
        let (header, rest) = split_struct!(section.padded(), StartsHeader, None);
        let (directory, records) = header.sizes(W::BYTES);
        let (directory, rest) = split(rest, directory)?;
        let (records, distances) = split(rest, records)?;
        let gaps = match has_values {
            true => Some(self.section_of_family(family, Subject::GAPS, Encoding::Bytes)?.payload()),
            false => None,
        };
        let starts = Starts::of(header, directory, records, distances);
        (usize::from(section.parameter()) == W::BYTES).then_some(Family::Blocks { starts, gaps })
    }
}

#[inline(always)]
fn split<'a, B: Bytes<'a>>(bytes: B, at: usize) -> Option<(B, B)> {
    bytes.part(0..at).zip(bytes.after(at))
}
