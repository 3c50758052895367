//! Builds the sorted layout: the keys in ascending order, and then the values in that order.

use morphishash::raw::sorted::{ESCAPE, MORE, is_narrow};
use morphishash::raw::{IndexHeader, LayoutKind, MAX_KEYS, RawTable, Subject, feature};
use zerocopy::IntoBytes;

use crate::cells::{Cells, Pool};
use crate::encode::Sections;
use crate::keys::Keys;
use crate::parallel::{self, BATCH};
use crate::values::{Values, is_stored};
use crate::{Error, Options, duplicates};

/// From this many keys on, a bucket has 16 keys in place of 8, which makes lookups slower. That makes the 9,972 public
/// suffixes 2,231 bytes smaller, and would save the 2,176 HTML entities only 448.
const MIN_KEYS_FOR_LARGE_BUCKETS: usize = 4096;
/// Values may grow by this many bits to lie at whole bytes. GBK's two-byte codes need 15 bits, and the sixteenth costs
/// 2,723 of 44,602 bytes.
const PADDING_BITS: u32 = 1;

/// The sections of a sorted table, and the input's row for each of its rows.
#[inline]
pub(crate) fn sections(
    options: &Options,
    keys: Keys<'_>,
    values: Option<&Values>,
) -> Result<(Sections, Vec<u32>), Error> {
    if keys.len() > MAX_KEYS as usize {
        return Err(Error::TooManyKeys(keys.len()));
    }
    let rows = rows_in_order(options, keys, values)?;
    let mut sections = Sections::default();
    let header = IndexHeader { keys: (rows.len() as u32).into(), seed: 0.into() };
    sections.bytes(Subject::INDEX, LayoutKind::Sorted as u8, header.as_bytes());
    sections.features |= feature::SORTED_LAYOUT;
    match keys.stored(&rows) {
        Cells::Integers(integers) if is_narrow(keys.format) => {
            // Only keys that `inspect` has read from a damaged blob can be wider than their type.
            let narrow: Result<Vec<_>, _> = integers.iter().map(|&key| u32::try_from(key)).collect();
            sections.paged_keys(&narrow.map_err(|_| Error::Unreadable(morphishash::Error::Damaged))?);
        }
        Cells::Integers(integers) => sections.paged_keys(&integers),
        Cells::Strings(pool) if keys.format.is_packed() => add_front_coded(&mut sections, &pool, options),
        strings => sections.column(Subject::KEYS, &strings, 0..rows.len() as u32),
    }
    sections.allow_bits_per_row(rows.len(), PADDING_BITS);
    if let Some(values) = values {
        match first_of_counting(&values.cells, &rows) {
            Some(first) => sections.constant(Subject::FIRST_VALUE, first),
            None => sections.table_values(options, values, &rows),
        }
    }
    Ok((sections, rows))
}

/// The rows that the rule for duplicates keeps, in the order of their keys.
#[inline]
fn rows_in_order(options: &Options, keys: Keys<'_>, values: Option<&Values>) -> Result<Vec<u32>, Error> {
    fn rows<K>(distinct: Vec<(K, usize)>) -> Vec<u32> {
        distinct.into_iter().map(|(_, row)| row as u32).collect()
    }
    let rule = options.on_duplicate.unwrap_or_default();
    let agree = |a, b| values.is_none_or(|values| values.agree(a, b));
    let sorted = match &keys.copy(0..keys.len(), keys.format.ignores_case()) {
        Cells::Integers(integers) => duplicates::distinct(rule, integers.iter().copied(), agree).map(rows),
        Cells::Strings(pool) => duplicates::distinct(rule, (0..pool.len()).map(|row| pool.get(row)), agree).map(rows),
    };
    sorted.map_err(|rows| Error::DuplicateKey { key: keys.describe(rows[1]), rows })
}

/// The first of the values in these rows, if there are several and each is one more than the one before it.
#[inline]
fn first_of_counting(values: &Cells, rows: &[u32]) -> Option<u64> {
    let (Cells::Integers(values), [first, _, ..]) = (values, rows) else { return None };
    let first = values[*first as usize];
    rows.iter().zip(0..).all(|(&row, rank)| values[row as usize] == first.wrapping_add(rank)).then_some(first)
}

/// Adds sorted keys as the reader's `FrontCoded`.
#[inline]
fn add_front_coded(sections: &mut Sections, keys: &Pool, options: &Options) {
    let shift = if keys.len() < MIN_KEYS_FOR_LARGE_BUCKETS { 3 } else { 4 };
    let mut buckets = Pool::default();
    for rows in parallel::ranges(keys.len(), 1 << shift) {
        buckets.push_with(|bucket| {
            for row in rows.clone() {
                let (key, mut shared) = (keys.get(row), 0);
                if row != rows.start {
                    shared = key.iter().zip(keys.get(row - 1)).take_while(|(a, b)| a == b).count();
                    bucket.resize(bucket.len() + shared / usize::from(MORE), MORE);
                    bucket.push((shared % usize::from(MORE)) as u8);
                }
                for &byte in &key[shared..] {
                    bucket.extend((byte <= ESCAPE).then_some(ESCAPE));
                    bucket.push(byte);
                }
            }
        });
    }
    let longest = (0..keys.len()).map(|row| keys.get(row).len()).max().unwrap_or(0);
    let initial =
        |row| keys.get(row).first().map(|&byte| if options.ignore_case { byte.to_ascii_lowercase() } else { byte });
    let initials = directory(&(0..keys.len()).step_by(1 << shift).map(initial).collect::<Vec<_>>());
    sections.bytes(Subject::BUCKETS, shift, &[&(longest as u32).to_le_bytes()[..], &initials].concat());
    sections
        .bucket_text(&(0..buckets.len()).map(|bucket| buckets.get(bucket)).collect::<Vec<_>>(), options.thread_count());
}

/// The reader's `initials`, for buckets that begin with these bytes. It is left out if it would take more than two bytes a
/// bucket, or if its numbers would not fit.
#[inline]
fn directory(initials: &[Option<u8>]) -> Vec<u8> {
    let mut bytes = initials.iter().flatten().copied();
    let (Some(lowest), Some(highest)) = (bytes.next(), bytes.next_back()) else { return Vec::new() };
    if usize::from(highest - lowest) + 2 > initials.len() || u16::try_from(initials.len()).is_err() {
        return Vec::new();
    }
    let counts = (lowest..=highest).map(|byte| initials.partition_point(|&initial| initial < Some(byte)));
    [lowest].into_iter().chain(counts.chain([initials.len()]).flat_map(|count| (count as u16).to_le_bytes())).collect()
}

/// Looks every key up in the finished table: each must be found at its rank, with its value.
#[inline]
pub(crate) fn check_rows(
    options: &Options,
    table: &RawTable<'_>,
    rows: &[u32],
    keys: Keys<'_>,
    values: Option<&Values>,
) -> Result<(), Error> {
    let wrong = parallel::map(options.thread_count(), parallel::ranges(rows.len(), BATCH), |ranks| {
        let mut found = Vec::with_capacity(ranks.len());
        keys.rows.find_in(&rows[ranks.clone()], table, &mut found);
        let is_right = |rank: usize, found: u32| {
            found as usize == rank && is_stored(values, rows[rank] as usize, table.values(), found)
        };
        ranks.zip(found).filter(|&(rank, found)| !is_right(rank, found)).count()
    });
    match wrong.into_iter().sum() {
        0 => Ok(()),
        wrong => Err(Error::WrongKeys(wrong)),
    }
}
