//! A finished index, and how the rows of the input relate to its slots.

use morphishash::raw::{self, EveryLayout, Frame, Hash, Index, IndexHeader, LayoutKind, Subject, WIDE_HASH, feature};
use zerocopy::IntoBytes;

use crate::Error;
use crate::cells::Cells;
use crate::encode::{Contents, Sections};
use crate::keys::Keys;
use crate::parallel::{self, BATCH};

/// An encoded index.
pub(crate) struct BuiltIndex {
    pub(crate) sections: Sections,
    /// The number of keys that it holds.
    pub(crate) keys: usize,
    /// The strong hash that the options ask for, with the seed that worked. Fingerprints are made with it.
    pub(crate) hash: Hash<'static>,
    /// How integer keys are split, if the table must store their quotients.
    pub(super) split: Option<raw::fast::Split>,
    /// The rows that repeat a key and are left out, in ascending order.
    dropped: Vec<u32>,
}

impl BuiltIndex {
    /// Puts the index's header before the sections of its layout.
    #[inline]
    pub(super) fn of_layout(
        layout: LayoutKind,
        body: &Sections,
        hash: Hash<'static>,
        keys: usize,
        dropped: Vec<u32>,
    ) -> Self {
        let (mut sections, mut code) = (Sections::default(), layout as u8);
        if let Hash::Wide(_) = hash {
            code |= WIDE_HASH;
            sections.features |= feature::WIDE_HASH;
        }
        let header = IndexHeader { keys: (keys as u32).into(), seed: hash.seed().into() };
        sections.bytes(Subject::INDEX, code, header.as_bytes());
        sections.append(body);
        Self { sections, keys, hash, split: None, dropped }
    }

    /// What a table with this index stores for the keys of these rows: the keys, or their quotients.
    #[inline]
    pub(crate) fn stored_keys(&self, keys: Keys<'_>, rows: &[u32]) -> Cells {
        let mut stored = keys.stored(rows);
        if let (Cells::Integers(keys), Some(split)) = (&mut stored, self.split) {
            keys.iter_mut().for_each(|key| *key = split.of(*key).0);
        }
        stored
    }

    /// Calls `work` on batches of the rows that are kept, to append a result for each, and returns the results in
    /// order.
    pub(crate) fn map_rows(
        &self,
        threads: usize,
        work: impl Fn(&[u32], &mut Vec<u32>) + Sync,
    ) -> impl Iterator<Item = u32> {
        let batches = parallel::map(threads, parallel::ranges(self.keys, BATCH), |ranks| {
            let rows: Vec<u32> = self.rows_from(ranks.start).take(ranks.len()).map(|row| row as u32).collect();
            let mut results = Vec::with_capacity(rows.len());
            work(&rows, &mut results);
            results
        });
        batches.into_iter().flatten()
    }

    /// The rows that are kept, in ascending order, without the first `skip` of them.
    #[inline]
    pub(crate) fn rows_from(&self, skip: usize) -> impl Iterator<Item = usize> {
        // The dropped row at position `at` has `row - at` kept rows before it. That never decreases, so it can be
        // bisected.
        let (mut before, mut after) = (0, self.dropped.len());
        while before < after {
            let at = before.midpoint(after);
            if self.dropped[at] as usize - at <= skip { before = at + 1 } else { after = at }
        }
        let mut dropped = self.dropped[before..].iter().peekable();
        (skip + before..self.keys + self.dropped.len()).filter(move |&row| dropped.next_if_eq(&&(row as u32)).is_none())
    }

    /// The number of kept rows before this one.
    #[inline]
    pub(crate) fn rank_of(&self, row: u32) -> u32 {
        row - self.dropped.partition_point(|&dropped| dropped < row) as u32
    }

    /// A blob that holds only the index, so that the reader can open it.
    #[inline]
    pub(super) fn bare_blob(&self) -> Result<Vec<u8>, Error> {
        let none = raw::NO_VALUES;
        let contents = Contents { kind: raw::kind::TABLE, key_type: none, value_type: none, key_format: 0, check: 0 };
        self.sections.clone().into_blob(contents)
    }

    /// For each slot, the row of its key, as found through the reader.
    #[inline]
    pub(crate) fn rows_by_slot(&self, keys: Keys<'_>, threads: usize) -> Result<Vec<u32>, Error> {
        let blob = self.bare_blob()?;
        let index = Frame::open(&blob)
            .and_then(|mut frame| Index::open::<EveryLayout>(&mut frame))
            .map_err(Error::Unreadable)?;
        let (hash, quotients) = (index.hash::<EveryLayout>(), index.quotients::<EveryLayout>(keys.format));
        let slots = self.map_rows(threads, |rows, slots| {
            if let Some(quotients) = quotients
                && let Cells::Integers(keys) = keys.stored(rows)
            {
                let slot = |&key: &u64| quotients.slot(key, quotients.signature(key)).map_or(0, |(slot, _)| slot);
                return slots.extend(keys.iter().map(slot));
            }
            let signature = |at: usize| keys.signature(rows[at] as usize, hash);
            index.batch::<EveryLayout>(rows.len(), signature, |_, key, leaf| {
                slots.push(index.slot_given::<EveryLayout>(key, leaf).unwrap_or(0))
            });
        });
        let mut rows = vec![0; self.keys];
        slots.zip(self.rows_from(0)).for_each(|(slot, row)| rows[slot as usize] = row as u32);
        Ok(rows)
    }
}
