//! Puts the reader's ordinary structures over the sections of a blob on a device.
//!
//! This is the counterpart of their `open` functions, which are `const` and so cannot be generic over [`Bytes`]. Each
//! function here gives `None` if a section that is due is missing or too short.

use super::fetched::{Fetched, Remote};
use super::head::{FAMILY_PLACES, place_of};
use super::outline::Outline;
use crate::column::pages::{PagedStarts, Pages};
use crate::column::rows::{Field, Rows};
use crate::column::starts::{Starts, StartsHeader};
use crate::column::values::ValueColumn;
use crate::column::word::Word;
use crate::column::{Column, Integers, Ramp, Strings};
use crate::format::Bytes;
use crate::format::check::{EXACT, MAX_FINGERPRINT_BITS};
use crate::format::{Encoding, SectionHeader, Subject, feature, split_struct};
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

/// A blob on a device, as one attempt at a job sees it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) outline: &'a Outline<'a>,
    pub(super) fetched: &'a Fetched<'a>,
}

/// A section, from its header to the end of the blob.
#[derive(Clone, Copy)]
struct Section<'a>(Remote<'a>);

impl<'a> Section<'a> {
    #[inline(always)]
    fn parameter(self) -> u8 {
        self.0.head.header().parameter
    }

    /// The payload and the rest of the blob.
    #[inline(always)]
    fn padded(self) -> Remote<'a> {
        Remote { start: self.0.start.wrapping_add(size_of::<SectionHeader>()), ..self.0 }
    }

    #[inline(always)]
    fn payload(self) -> Remote<'a> {
        Remote { end: self.0.head.end(), ..self.padded() }
    }
}

impl<'a> View<'a> {
    #[inline(always)]
    fn section_of_family(self, family: usize, subject: Subject, encoding: Encoding) -> Option<Section<'a>> {
        let place = place_of(subject, encoding)?.wrapping_add(family.wrapping_mul(FAMILY_PLACES));
        let head = self.outline.heads.get(place).filter(|head| head.header().tag == subject.tag(encoding))?;
        Some(Section(Remote { fetched: self.fetched, head, start: head.position(), end: self.outline.blob_size() }))
    }

    #[inline(always)]
    fn bytes(self, subject: Subject) -> Option<Section<'a>> {
        self.section_of_family(0, subject, Encoding::Bytes)
    }

    #[inline(always)]
    fn integers(self, subject: Subject, encoding: Encoding) -> Option<Integers<'a, Remote<'a>>> {
        Some(Integers::of(self.section_of_family(0, subject, encoding)?.0))
    }

    #[inline(always)]
    fn ramp(self, subject: Subject) -> Option<Ramp<'a, Remote<'a>>> {
        Some(Ramp::of(self.section_of_family(0, subject, Encoding::Ramp)?.0))
    }

    /// The column of a subject, which is this field of the rows if the table keeps them together.
    #[inline(always)]
    fn column(self, subject: Subject, field: Field) -> Option<Column<'a, Remote<'a>>> {
        Some(if self.outline.header().has(feature::ROWS_TOGETHER) {
            Column::InRows(Rows { offsets: self.ramp(Subject::ROWS), section: self.bytes(Subject::ROWS)?.0 }, field)
        } else if let Some(offsets) = self.ramp(subject) {
            Column::Strings(Strings { offsets, pool: self.bytes(subject)?.payload() })
        } else {
            Column::Integers(self.integers(subject, Encoding::Integers)?)
        })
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
                geometry: Geometry::new(split_struct!(self.bytes(Subject::TREE)?.payload(), TreeHeader, None).0),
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
            LayoutKind::Fast | LayoutKind::Sorted => Integers::of(index.0.part(0..0)?),
            _ => self.integers(Subject::REMAP, Encoding::Integers)?,
        };
        Some(Index::of(split_struct!(index.payload(), IndexHeader, None).0, has_wide_hash, scheme, remap))
    }

    #[inline(always)]
    fn pages<W: Word>(self, family: usize, subject: Subject) -> Option<Pages<'a, W, Remote<'a>>> {
        let directory = Ramp::of(self.section_of_family(family, subject, Encoding::Ramp)?.0);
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

    /// The keys or the fingerprints of a table with this check.
    #[inline(always)]
    pub(super) fn checks(self, check: u8) -> Option<Column<'a, Remote<'a>>> {
        match check {
            1..=MAX_FINGERPRINT_BITS => self.column(Subject::FINGERPRINTS, Field::Check),
            EXACT => self.column(Subject::KEYS, Field::Check),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn values(self) -> Option<ValueColumn<'a, Remote<'a>>> {
        let can_share = !self.outline.header().has(feature::ROWS_TOGETHER);
        let ids = self.integers(Subject::VALUES, Encoding::Ids).filter(|_| can_share);
        let column = self.column(Subject::VALUES, Field::Value);
        let column =
            column.or_else(|| self.integers(Subject::FIRST_VALUE, Encoding::Integers).map(Column::Counting))?;
        Some(ValueColumn { ids, column })
    }

    /// The family of ranges whose keys are `W`s, in a table whose keys have this form.
    #[inline(always)]
    pub(super) fn family<W: Word, L: Layout>(self, form: u8, has_values: bool) -> Option<Family<'a, W, Remote<'a>>> {
        // The family is the second if the form has a smaller size too.
        let family = usize::from(usize::from(form) & W::BYTES.wrapping_sub(1) != 0);
        if is_paged::<L>(self.outline.header()).ok()? {
            let (header, _) = split_struct!(self.bytes(Subject::RANGES)?.payload(), RangesHeader, None);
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
fn split(bytes: Remote<'_>, at: usize) -> Option<(Remote<'_>, Remote<'_>)> {
    bytes.part(0..at).zip(bytes.after(at))
}
