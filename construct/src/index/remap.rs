//! The remap list of the flat and rs layouts, whose leaves have a few more slots than there are keys.

use morphishash::raw::Subject;

use crate::encode::Sections;

/// A layout's sections, which give each key its own slot.
pub(super) struct Solved {
    pub(super) sections: Sections,
    pub(super) slots: u32,
    /// The slots that no key has.
    pub(super) empty: Vec<u32>,
}

impl Solved {
    /// The sections, and then the list that sends each slot past the key count to an empty one below it.
    #[inline]
    pub(super) fn with_remap(self, keys: usize) -> Sections {
        let (Self { mut sections, slots, mut empty }, keys) = (self, keys as u32);
        empty.sort_unstable();
        let (free, unused) = empty.split_at(empty.partition_point(|&slot| slot < keys));
        let mut next_free = free.iter();
        // A slot that no key has may be mapped anywhere, so it takes a value that does not widen the list.
        let target = |slot| if unused.binary_search(&slot).is_ok() { free.first() } else { next_free.next() };
        let remap: Vec<u64> = (keys..slots).map(target).map(|slot| slot.map_or(0, |&slot| slot.into())).collect();
        sections.integers(Subject::REMAP, remap.iter().copied());
        sections
    }
}
