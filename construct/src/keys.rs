//! The keys of a build, by row. They stay where the caller has them.

use morphishash::KeyParts;
use morphishash::raw::{
    EveryLayout, Hash, KeyFormat, Query, RawTable, ShownKey, Signature, integer_of, parts_of, string_of,
};

use crate::cells::{Cells, Pool};

/// Keys by row, all of one type.
#[expect(clippy::len_without_is_empty, reason = "no caller asks whether there are keys")]
pub trait KeyRows: Sync {
    /// The number of rows.
    fn len(&self) -> usize;
    /// The key in a row.
    fn key(&self, row: usize) -> impl KeyParts;
}

impl<K: KeyParts + Sync> KeyRows for Vec<K> {
    fn len(&self) -> usize {
        self.len()
    }

    fn key(&self, row: usize) -> impl KeyParts {
        &self[row]
    }
}

impl KeyRows for Pool {
    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn key(&self, row: usize) -> impl KeyParts {
        self.get(row)
    }
}

/// [`KeyRows`] behind a pointer. That keeps the builder from being generic, and so compiled once, with its own profile.
pub trait AnyKeyRows: Sync {
    /// The number of rows.
    fn rows(&self) -> usize;
    /// The signature of the key in a row.
    fn signature(&self, row: usize, format: KeyFormat, hash: Hash<'_>) -> Signature;
    /// Appends where the table has the key of each of these rows, or `u32::MAX`.
    fn find_in(&self, rows: &[u32], table: &RawTable<'_>, found: &mut Vec<u32>);
    /// Adds the key to `cells` as it is stored, or with its strings in lower case.
    fn copy_to(&self, row: usize, format: KeyFormat, lower_case: bool, cells: &mut Cells);
    /// The key in a row, as a message shows it.
    fn describe(&self, row: usize) -> String;
}

impl<R: KeyRows> AnyKeyRows for R {
    fn rows(&self) -> usize {
        self.len()
    }

    fn describe(&self, row: usize) -> String {
        ShownKey(self.key(row)).to_string()
    }

    fn signature(&self, row: usize, format: KeyFormat, hash: Hash<'_>) -> Signature {
        self.key(row).signature(format, hash)
    }

    fn find_in(&self, rows: &[u32], table: &RawTable<'_>, found: &mut Vec<u32>) {
        let (key, each) =
            (|at: usize| Some(self.key(rows[at] as usize)), |row: Option<u32>| found.push(row.unwrap_or(u32::MAX)));
        table.finder().find_each::<EveryLayout, _>(rows.len(), key, table.key_format(), table.check(), each);
    }

    fn copy_to(&self, row: usize, format: KeyFormat, lower_case: bool, cells: &mut Cells) {
        let key = self.key(row);
        match cells {
            Cells::Integers(integers) => integers.push(integer_of(&key)),
            Cells::Strings(pool) => pool.push_with(|out| {
                if !format.is_string() {
                    parts_of(&key, |byte, text| {
                        out.push(if text && lower_case { byte.to_ascii_lowercase() } else { byte })
                    });
                } else if lower_case {
                    string_of(&key, |string| out.extend(string.iter().map(u8::to_ascii_lowercase)));
                } else {
                    string_of(&key, |string| out.extend_from_slice(string));
                }
            }),
        }
    }
}

/// Keys, and how they are hashed and stored.
#[derive(Clone, Copy)]
pub struct Keys<'a> {
    /// The keys.
    pub rows: &'a dyn AnyKeyRows,
    /// How they are hashed and stored.
    pub format: KeyFormat,
}

impl Keys<'_> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.rows.rows()
    }

    #[inline]
    pub(crate) fn signature(self, row: usize, hash: Hash<'_>) -> Signature {
        self.rows.signature(row, self.format, hash)
    }

    /// The keys of these rows, as a blob stores them.
    #[inline]
    pub(crate) fn stored(self, rows: &[u32]) -> Cells {
        self.copy(rows.iter().map(|&row| row as usize), false)
    }

    /// Whether two rows have the same key.
    #[inline]
    pub fn equal(self, a: usize, b: usize) -> bool {
        let both = self.copy([a, b].into_iter(), self.format.ignores_case());
        both.get(0) == both.get(1)
    }

    /// A key, for a message.
    #[inline]
    pub(crate) fn describe(self, row: usize) -> String {
        self.rows.describe(row)
    }

    /// The keys of these rows, as a blob stores them or with their strings in lower case.
    pub(crate) fn copy(self, rows: impl Iterator<Item = usize>, lower_case: bool) -> Cells {
        let mut cells = Cells::new(self.format.storage());
        rows.for_each(|row| self.rows.copy_to(row, self.format, lower_case, &mut cells));
        cells
    }
}
