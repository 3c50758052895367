//! Builds functions, sets and maps: the index, then the columns, then a check of every row through the reader.

use morphishash::raw::{KeyFormat, NO_VALUES, RawTable, Subject, ignoring_case, kind};
use morphishash::{Key, KeySize, TypeTag};

use crate::cells::Cell;
use crate::encode::{Contents, Sections};
use crate::index::BuiltIndex;
use crate::keys::{AnyKeyRows, Keys};
use crate::values::Values;
use crate::{Blob, Builder, Check, Error, ErrorKind, ToValue};

/// The rows of a table whose types may be known only at run time.
pub(crate) struct Rows<'a> {
    pub(crate) keys: &'a dyn AnyKeyRows,
    /// The tag of the keys, whether or not the table ignores case.
    pub(crate) key_type: TypeTag,
    pub(crate) key_size: KeySize,
    pub(crate) values: Option<&'a Values>,
    /// The payload of the schema section, which is left out if this is empty.
    pub(crate) schema: &'a [u8],
}

impl Builder {
    /// Builds a blob for a [`morphishash::Map`].
    ///
    /// # Errors
    ///
    /// If a key repeats, an option is out of range, or the blob is over a limit.
    pub fn map<K: Key + Sync, V: ToValue>(&self, entries: impl IntoIterator<Item = (K, V)>) -> Result<Blob, Error> {
        let mut values = Values::of::<V>();
        let keys =
            entries.into_iter().map(|(key, value)| values.push(&value).map(|()| key)).collect::<Result<_, _>>()?;
        self.typed(keys, Some(&values))
    }

    /// Builds a blob for a [`morphishash::Set`].
    ///
    /// # Errors
    ///
    /// As for [`map`](Self::map), and if the check is [`Check::None`], under which a set would hold every key.
    pub fn set<K: Key + Sync>(&self, keys: impl IntoIterator<Item = K>) -> Result<Blob, Error> {
        if self.check == Check::None {
            return Err(Error::new(
                ErrorKind::Options,
                "a set needs a check for absent keys: choose one, or build a function",
            ));
        }
        self.typed(keys.into_iter().collect(), None)
    }

    /// Builds a blob for a [`morphishash::Function`], which has no check, whatever the builder's is.
    ///
    /// A `Vec` of keys is used where it lies, and any other iterator is collected into one.
    ///
    /// # Errors
    ///
    /// As for [`map`](Self::map).
    pub fn function<K: Key + Sync>(&self, keys: impl IntoIterator<Item = K>) -> Result<Blob, Error> {
        self.clone().check(Check::None).typed(keys.into_iter().collect(), None)
    }

    fn typed<K: Key + Sync>(&self, keys: Vec<K>, values: Option<&Values>) -> Result<Blob, Error> {
        self.table(&Rows { keys: &keys, key_type: K::TYPE, key_size: K::SIZE, values, schema: &[] })
    }

    pub(crate) fn table(&self, rows: &Rows<'_>) -> Result<Blob, Error> {
        if self.ignore_case && matches!(rows.key_size, KeySize::Fixed(_)) {
            return Err(Error::new(
                ErrorKind::Options,
                "these keys have no strings, so no letter case: do not ignore it",
            ));
        }
        let keys = Keys { rows: rows.keys, format: KeyFormat::new(rows.key_size, self.ignore_case) };
        let contents = Contents {
            kind: kind::TABLE,
            key_type: if self.ignore_case { ignoring_case(rows.key_type) } else { rows.key_type },
            value_type: rows.values.map_or(NO_VALUES, |values| values.tag),
            key_format: keys.format.code(),
            check: self.check.code()?,
        };
        crate::build_script::warn_if_slow(keys.len());
        let index = BuiltIndex::new(self, keys)?;
        let mut sections = self.table_sections(&index, keys, rows.values)?;
        if !rows.schema.is_empty() {
            sections.bytes(Subject::SCHEMA, 0, rows.schema);
        }
        let blob = Blob::new(self, sections.into_blob(contents)?, index.keys)?;
        let table = RawTable::open(blob.as_bytes()).map_err(Error::unreadable)?;
        self.check_rows(&table, &index, keys, rows.values)?;
        Ok(blob)
    }

    /// The sections that [`RawTable::open_sections`] takes.
    pub(crate) fn table_sections(
        &self,
        index: &BuiltIndex,
        keys: Keys<'_>,
        values: Option<&Values>,
    ) -> Result<Sections, Error> {
        let mut sections = index.sections.clone();
        if !self.keep_order && self.check == Check::None && values.is_none() {
            return Ok(sections);
        }
        let mut rows = index.rows_by_slot(keys, self.thread_count())?;
        if self.keep_order {
            sections.integers(Subject::ORDER, rows.iter().map(|&row| index.rank_of(row).into()));
            rows = index.rows_from(0).map(|row| row as u32).collect();
        }
        match self.check {
            Check::Exact => sections.column(Subject::KEYS, &keys.stored(&rows), 0..rows.len() as u32),
            Check::Fingerprint(bits) => {
                let fingerprint = |&row: &u32| keys.signature(row as usize, index.seed).fingerprint(bits.into());
                let fingerprints: Vec<u32> = rows.iter().map(fingerprint).collect();
                sections.integers(Subject::FINGERPRINTS, fingerprints.iter().map(|&fingerprint| fingerprint.into()));
            }
            Check::None => {}
        }
        if let Some(values) = values {
            sections.values(Subject::VALUES, &values.cells, &rows);
        }
        Ok(sections)
    }

    /// Looks every key up in the finished table: each must be found, in a row of its own, with its value.
    pub(crate) fn check_rows(
        &self,
        table: &RawTable<'_>,
        index: &BuiltIndex,
        keys: Keys<'_>,
        values: Option<&Values>,
    ) -> Result<(), Error> {
        let has_value = |row: usize, found: u32| match (values.map(|values| values.cells.get(row)), table.values()) {
            (Some(Cell::Integer(value)), Some(stored)) => stored.integer(found) == Some(value),
            (Some(Cell::String(value)), Some(stored)) => stored.string(found) == Some(value),
            (value, stored) => value.is_none() && stored.is_none(),
        };
        let found = index.map_rows(self.thread_count(), |rows, found| {
            keys.rows.find_in(rows, table, found);
            for (&row, found) in rows.iter().zip(found) {
                if !has_value(row as usize, *found) || self.keep_order && *found != index.rank_of(row) {
                    *found = u32::MAX;
                }
            }
        });
        // Marking a row does not wait to see whether it was taken, so the cache misses of a large table overlap.
        let mut taken = vec![0_u64; index.keys.div_ceil(64)];
        found.filter(|&row| (row as usize) < index.keys).for_each(|row| taken[row as usize / 64] |= 1 << (row % 64));
        match index.keys - taken.iter().map(|word| word.count_ones() as usize).sum::<usize>() {
            0 => Ok(()),
            wrong => Err(Error::new(
                ErrorKind::Failed,
                format!(
                    "the new table gives a wrong answer for {wrong} of its keys: if they are of your own type, check \
                     that its `write` always writes the same, and otherwise report this bug"
                ),
            )),
        }
    }
}
