//! Builds functions, sets and maps: the index, then the columns, then a check of every row through the reader.

use std::net::IpAddr;

use morphishash::raw::{KeyFormat, NO_VALUES, RawTable, Subject, ignoring_case, kind};
use morphishash::{Key, KeySize, TypeTag};

use crate::cells::Cells;
use crate::encode::rows::{Field, Oversized};
use crate::encode::{Contents, Sections};
use crate::index::BuiltIndex;
use crate::keys::{AnyKeyRows, Keys};
use crate::values::{Values, is_stored};
use crate::{Blob, Check, Error, Layout, Options, Setting, check_options, sorted};

/// The rows of a table whose types may be known only at run time.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    /// The keys.
    pub keys: &'a dyn AnyKeyRows,
    /// The tag of the keys, whether or not the table ignores case.
    pub key_type: TypeTag,
    /// What each key writes.
    pub key_size: KeySize,
    /// The values, unless this is a set or a function.
    pub values: Option<&'a Values>,
    /// The payload of the schema section, which is left out if this is empty.
    pub schema: &'a [u8],
}

impl<'a> Rows<'a> {
    /// Rows whose keys have a Rust type.
    pub fn of<K: Key + Sync>(keys: &'a Vec<K>, values: Option<&'a Values>) -> Self {
        Self { keys, key_type: K::TYPE, key_size: K::SIZE, values, schema: &[] }
    }

    /// Whether each key is one string or one byte string.
    #[inline]
    pub(crate) fn has_text_keys(&self) -> bool {
        self.key_size == KeySize::String && [str::TYPE, <[u8]>::TYPE].contains(&self.key_type)
    }

    /// Whether the stored keys sort as the keys do. They do not if a string among other parts is stored after its length.
    #[inline]
    pub(crate) fn can_be_sorted(&self) -> bool {
        self.key_size != KeySize::Variable || self.key_type == IpAddr::TYPE
    }
}

/// Builds a map if there are values, and otherwise a set, or a function if there is no check.
///
/// # Errors
///
/// If a key repeats, an option is out of range, or the blob is over a limit.
#[inline]
pub fn build(options: &Options, rows: &Rows<'_>) -> Result<Blob, Error> {
    if options.layout == Layout::Sorted {
        return build_sorted(options, rows);
    }
    build_with(options, rows, |keys| {
        let index = BuiltIndex::new(options, keys, rows.values)?;
        Ok((sections(options, &index, keys, rows.values)?, index))
    })
}

/// [`build`] for an exact, uncompressed set in the fast layout. The macros call this, and so compile much less code.
#[inline]
pub(crate) fn build_fast_set(options: &Options, rows: &Rows<'_>) -> Result<Blob, Error> {
    build_with(options, rows, |keys| {
        let index = BuiltIndex::fast(options, keys)?;
        let mut sections = index.sections.clone();
        let rows = add_order(&mut sections, options, &index, keys)?;
        add_plain_keys(&mut sections, options, &index, keys, &rows);
        Ok((sections, index))
    })
}

#[inline]
fn build_sorted(options: &Options, rows: &Rows<'_>) -> Result<Blob, Error> {
    check_options(options, rows.keys.rows())?;
    if !rows.can_be_sorted() {
        options.refuse("a table whose keys join a string with other columns", &[Setting::SortedLayout])?;
    }
    let (keys, contents) = keys_and_contents(options, rows)?;
    let (sections, order) = sorted::sections(options, keys, rows.values)?;
    let blob = Blob::framed(options, sections, rows.schema, contents, order.len())?;
    sorted::check_rows(options, &RawTable::open(&blob.bytes).map_err(Error::Unreadable)?, &order, keys, rows.values)?;
    Ok(blob)
}

/// Frames and checks the sections that `encode` makes.
fn build_with(
    options: &Options,
    rows: &Rows<'_>,
    encode: impl FnOnce(Keys<'_>) -> Result<(Sections, BuiltIndex), Error>,
) -> Result<Blob, Error> {
    let (keys, contents) = keys_and_contents(options, rows)?;
    let (sections, index) = encode(keys)?;
    let blob = Blob::framed(options, sections, rows.schema, contents, index.keys)?;
    let table = RawTable::open(&blob.bytes).map_err(Error::Unreadable)?;
    check_rows(options, &table, &index, keys, rows.values)?;
    Ok(blob)
}

/// The keys in the format that the options give them, and what the header says of the table.
#[inline]
fn keys_and_contents<'a>(options: &Options, rows: &Rows<'a>) -> Result<(Keys<'a>, Contents), Error> {
    if let KeySize::Fixed(_) = rows.key_size {
        options.refuse("a table whose keys have no strings", &[Setting::IgnoreCase])?;
    }
    if options.check == Check::None && rows.values.is_none() {
        options.refuse("a table without keys, fingerprints or values", &[Setting::BlockSize])?;
    }
    let mut keys = Keys { rows: rows.keys, format: KeyFormat::new(rows.key_size, options.ignore_case) };
    if options.block_size.is_some() {
        if options.plain_values || !rows.values.is_some_and(|values| values.has_text) {
            options.refuse("with a block size only values are compressed, so this table", &[Setting::Compress])?;
        }
    } else if options.packs_keys() && options.check == Check::Exact && rows.has_text_keys() {
        keys.format = keys.format.packed();
    } else if options.plain_keys && options.check == Check::Exact && rows.has_text_keys() || options.plain_values {
        options.refuse_unpacked(rows.values)?;
    } else if !rows.values.is_some_and(|values| values.has_text) {
        options.refuse("a table without string values or stored string keys", &[Setting::Compress])?;
    }
    let contents = Contents {
        kind: kind::TABLE,
        key_type: if options.ignore_case { ignoring_case(rows.key_type) } else { rows.key_type },
        value_type: rows.values.map_or(NO_VALUES, |values| values.stored_tag(options)),
        key_format: keys.format.code(),
        check: options.check.code()?,
    };
    Ok((keys, contents))
}

/// The sections that [`RawTable::open_sections`] takes.
#[inline]
pub(crate) fn sections(
    options: &Options,
    index: &BuiltIndex,
    keys: Keys<'_>,
    values: Option<&Values>,
) -> Result<Sections, Error> {
    let mut sections = index.sections.clone();
    if !options.keep_order && options.check == Check::None && values.is_none() {
        return Ok(sections);
    }
    if let Some(block_size) = options.block_size {
        add_rows(&mut sections, options, index, keys, values, block_size as usize)?;
        return Ok(sections);
    }
    let rows = add_order(&mut sections, options, index, keys)?;
    match options.check {
        Check::Exact if keys.format.is_packed() => sections.packed_keys(options, &keys.stored(&rows)),
        Check::Exact => add_plain_keys(&mut sections, options, index, keys, &rows),
        Check::Fingerprint(bits) => {
            sections.column(Subject::FINGERPRINTS, &fingerprints(index, keys, &rows, bits), 0..rows.len() as u32);
        }
        Check::None => {}
    }
    if let Some(values) = values {
        sections.table_values(options, values, &rows);
    }
    Ok(sections)
}

/// Adds the order section if the table has one, and gives the input's row for each row of the table.
#[inline]
fn add_order(
    sections: &mut Sections,
    options: &Options,
    index: &BuiltIndex,
    keys: Keys<'_>,
) -> Result<Vec<u32>, Error> {
    let rows = index.rows_by_slot(keys, options.thread_count())?;
    if !options.keep_order {
        return Ok(rows);
    }
    sections.integers(Subject::ORDER, rows.iter().map(|&row| index.rank_of(row).into()));
    Ok(index.rows_from(0).map(|row| row as u32).collect())
}

#[inline]
fn add_plain_keys(sections: &mut Sections, options: &Options, index: &BuiltIndex, keys: Keys<'_>, rows: &[u32]) {
    let stored = index.stored_keys(keys, rows);
    if options.layout == Layout::Fast {
        sections.allow_padding(&stored);
    }
    sections.column(Subject::KEYS, &stored, 0..rows.len() as u32);
}

#[inline]
fn fingerprints(index: &BuiltIndex, keys: Keys<'_>, rows: &[u32], bits: u8) -> Cells {
    let fingerprint = |&row: &u32| keys.signature(row as usize, index.hash).fingerprint(bits.into()).into();
    Cells::Integers(rows.iter().map(fingerprint).collect())
}

/// Adds all that follows the index, with the keys or their fingerprints beside the values in place of a column for each.
#[inline]
fn add_rows(
    sections: &mut Sections,
    options: &Options,
    index: &BuiltIndex,
    keys: Keys<'_>,
    values: Option<&Values>,
    block_size: usize,
) -> Result<(), Error> {
    // The dictionary comes first, so that it and the index are one run of bytes.
    let codes = values.and_then(|values| values.to_pack(options)).map(|pool| {
        let strings: Vec<&[u8]> = index.rows_from(0).map(|row| pool.get(row)).collect();
        sections.dictionary(&strings, options.thread_count())
    });
    let rows = &add_order(sections, options, index, keys)?;
    let ranks: Vec<u32> = codes.iter().flat_map(|_| rows).map(|&row| index.rank_of(row)).collect();
    let checks = match options.check {
        Check::Exact => Some(index.stored_keys(keys, rows)),
        Check::Fingerprint(bits) => Some(fingerprints(index, keys, rows, bits)),
        Check::None => None,
    };
    let fields = [
        checks.as_ref().map_or(Field::ABSENT, |checks| Field::new(checks, None)),
        match &codes {
            Some(codes) => Field::packed(codes, &ranks),
            None => values.map_or(Field::ABSENT, |values| Field::new(&values.cells, Some(rows))),
        },
    ];
    sections.rows(fields, rows.len(), block_size).map_err(|Oversized { row, size }| {
        let row = rows[row] as usize;
        Error::RowTooLarge { key: keys.describe(row), row, size, block_size }
    })
}

/// Looks every key up in the finished table: each must be found, in a row of its own, with its value.
#[inline]
fn check_rows(
    options: &Options,
    table: &RawTable<'_>,
    index: &BuiltIndex,
    keys: Keys<'_>,
    values: Option<&Values>,
) -> Result<(), Error> {
    let found = index.map_rows(options.thread_count(), |rows, found| {
        keys.rows.find_in(rows, table, found);
        for (&row, found) in rows.iter().zip(found) {
            if !is_stored(values, row as usize, table.values(), *found)
                || options.keep_order && *found != index.rank_of(row)
            {
                *found = u32::MAX;
            }
        }
    });
    // Marking a row does not wait to see whether it was taken, so the cache misses of a large table overlap.
    let mut taken = vec![0_u64; index.keys.div_ceil(64)];
    found.filter(|&row| (row as usize) < index.keys).for_each(|row| taken[row as usize / 64] |= 1 << (row % 64));
    match index.keys - taken.iter().map(|word| word.count_ones() as usize).sum::<usize>() {
        0 => Ok(()),
        wrong => Err(Error::WrongKeys(wrong)),
    }
}
