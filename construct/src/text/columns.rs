//! Packs the keys and the values of a table, and decides whether equal values are stored once.

use std::cmp::min_by_key;

use morphishash::TypeTag;
use morphishash::raw::text::packed_of;
use morphishash::raw::{Encoding, Subject};

use crate::cells::{Cells, Pool};
use crate::encode::Sections;
use crate::encode::bits::width_of;
use crate::encode::ids::Ids;
use crate::values::Values;
use crate::{Error, Options, Setting};

/// If each distinct string occurs this often on average, each is stored once, without trying the other form. For the 93
/// POSIX rules of 461 time zones, trying both gives the same size.
const MIN_MEAN_USES: usize = 4;

impl Values {
    /// The strings, if a build with these options packs them.
    #[inline]
    pub(crate) fn to_pack(&self, options: &Options) -> Option<&Pool> {
        match &self.cells {
            Cells::Strings(pool) if options.packs_values() && self.has_text => Some(pool),
            _ => None,
        }
    }

    /// The value type for the header.
    #[inline]
    pub(crate) fn stored_tag(&self, options: &Options) -> TypeTag {
        if self.to_pack(options).is_some() { packed_of(self.tag) } else { self.tag }
    }
}

impl Options {
    /// Fails if compression is asked for, the keys are not packed, and these values are not packed either.
    #[inline]
    pub(crate) fn refuse_unpacked(&self, values: Option<&Values>) -> Result<(), Error> {
        match values.and_then(|values| values.to_pack(self)) {
            Some(_) => Ok(()),
            None => self.refuse("a table whose strings all stay plain", &[Setting::Compress]),
        }
    }
}

impl Sections {
    /// Adds the keys of a table that packs them.
    #[inline]
    pub(crate) fn packed_keys(&mut self, options: &Options, keys: &Cells) {
        let Cells::Strings(pool) = keys else { unreachable!("only keys in the string form are packed") };
        let strings: Vec<&[u8]> = (0..pool.len()).map(|row| pool.get(row)).collect();
        self.key_text(&strings, options.thread_count());
    }

    /// Adds these rows of a table's values, which are packed if the options ask for that and they hold text.
    #[inline]
    pub(crate) fn table_values(&mut self, options: &Options, values: &Values, rows: &[u32]) {
        match values.to_pack(options) {
            Some(pool) => {
                let strings: Vec<&[u8]> = rows.iter().map(|&row| pool.get(row as usize)).collect();
                self.append(&packed_values(&strings, options.thread_count()));
            }
            None => self.values(Subject::VALUES, &values.cells, rows),
        }
    }

    /// The same for values that the caller has already given ids, and so are all different.
    #[inline]
    pub(crate) fn distinct_values(&mut self, options: &Options, values: &Values, rows: &[u32]) {
        match values.to_pack(options) {
            Some(pool) => {
                let strings: Vec<&[u8]> = rows.iter().map(|&row| pool.get(row as usize)).collect();
                self.text(Subject::VALUES, &strings, options.thread_count());
            }
            None => self.column(Subject::VALUES, &values.cells, rows.iter().copied()),
        }
    }
}

/// The sections of packed values: a string for each row, or each distinct string once and an id for each row.
#[inline]
fn packed_values(strings: &[&[u8]], threads: usize) -> Sections {
    let ids = Ids::of(strings);
    let distinct = ids.distinct(strings);
    let shared = || {
        let mut sections = Sections::default();
        sections.integers_as(Subject::VALUES.tag(Encoding::Ids), ids.integers());
        sections.text(Subject::VALUES, &distinct, threads);
        sections
    };

    // Packing is slow, so each form is tried only if it might be the smaller one. Without ids, a string that repeats
    // often becomes a single code.
    if distinct.len() * MIN_MEAN_USES <= strings.len() {
        return shared();
    }
    let mut direct = Sections::default();
    direct.text(Subject::VALUES, strings, threads);
    let bytes = |strings: &[&[u8]]| strings.iter().map(|string| string.len() as u128).sum::<u128>();
    let most_saved = direct.len() as u128 * (bytes(strings) - bytes(&distinct)) / bytes(strings).max(1);
    let id_bytes = strings.len() as u128 * u128::from(width_of(distinct.len() as u64)) / 8;
    if most_saved > id_bytes { min_by_key(direct, shared(), Sections::len) } else { direct }
}
