//! Looks keys up on a device that counts, checks each answer, and prints a line of JSON for each contender.

mod sorted;

use std::collections::BTreeMap;
use std::convert::Infallible;

use anyhow::{Result, ensure};
use clap::Parser;
use morphishash::storage::{Buffer, Device, Map, Ranges};
use morphishash_builder::Builder;
use serde_json::json;
use sorted::SortedFile;

/// The most keys that are looked up in each table.
const LOOKUPS: usize = 100_000;

/// Reads and bytes for a hit on a device, beside a binary search of a sorted file.
#[derive(Parser)]
#[command(name = "bench/run storage", bin_name = "bench/run storage [--json]")]
struct Options {
    #[arg(long, default_value = "1000000", value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    keys: u32,
}

/// Bytes in memory, with zeros after them.
struct Counting<'a, const READ_SIZE: usize> {
    stored: &'a [u8],
    reads: usize,
    bytes: usize,
}

impl<const READ_SIZE: usize> Device for Counting<'_, READ_SIZE> {
    type Error = Infallible;
    const READ_SIZE: usize = READ_SIZE;

    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), Infallible> {
        (self.reads, self.bytes) = (self.reads + 1, self.bytes + bytes.len());
        let mut stored = self.stored[offset as usize..].iter();
        bytes.fill_with(|| stored.next().copied().unwrap_or(0));
        Ok(())
    }
}

/// Measures one contender on devices that read single bytes and whole sectors. `$open` gives the bytes that it keeps in
/// memory, and its state. `$is_right` looks up one row's key.
macro_rules! measure {
    ($table:expr, $name:expr, $stored:expr, $rows:expr, |$device:ident| $open:expr, |$state:pat_param, $row:pat_param| $is_right:expr) => {{
        macro_rules! with_read_size {
            ($size:literal) => {{
                let $device = &mut Counting::<$size> { stored: $stored, reads: 0, bytes: 0 };
                let (memory, $state) = $open;
                let (rows, mut worst) = ($rows.iter().step_by($rows.len().div_ceil(LOOKUPS)), 0);
                ($device.reads, $device.bytes) = (0, 0);
                for $row in rows.clone() {
                    let before = $device.reads;
                    ensure!($is_right, "{} gives a wrong answer in {}", $name, $table);
                    worst = worst.max($device.reads - before);
                }
                let [reads, bytes] = [$device.reads, $device.bytes].map(|total| total as f64 / rows.len() as f64);
                (memory, json!({ "reads": reads, "worst": worst, "bytes": bytes }))
            }};
        }
        let ((memory, by_byte), (_, by_sector)): ((usize, _), _) = (with_read_size!(1), with_read_size!(512));
        let (keys, size) = ($rows.len(), $stored.len());
        let row = json!({
            "table": $table, "keys": keys, "name": $name, "size": size, "memory": memory, "by_byte": by_byte, "by_sector": by_sector
        });
        println!("{row}");
    }};
}

/// Measures a blob of ours, with its index on the device and in memory.
macro_rules! ours {
    ($table:expr, $name:expr, $blob:expr, $type:ty, $rows:expr, |$row:pat_param| $key:expr => $value:expr) => {
        let (blob, buffer) = ($blob?, &mut Buffer::<2048>::new());
        for (place, is_in_memory) in [("on the device", false), ("in memory", true)] {
            measure!(
                $table,
                format!("{}, index {place}", $name),
                blob.as_bytes(),
                $rows,
                |device| {
                    let mut table = <$type>::open(device, 0, buffer)?;
                    if is_in_memory {
                        table.use_index(device, blob.as_bytes(), buffer)?;
                    }
                    (table.index_size() * usize::from(is_in_memory), table)
                },
                |table, $row| table.get(device, $key, buffer)? == Some($value)
            );
        }
    };
}

fn binary_search(table: &str, file: &SortedFile, rows: &[(Vec<u8>, Vec<u8>)]) -> Result<()> {
    measure!(table, "binary search", &file.bytes, rows, |device| (0, ()), |(), (key, value)| {
        file.search(device, key)?.as_ref() == Some(value)
    });
    Ok(())
}

/// Rows with distinct keys, in order.
fn random_rows<K: Ord, V>(count: u32, mut row: impl FnMut() -> (K, V)) -> Vec<(K, V)> {
    let mut rows = BTreeMap::new();
    while rows.len() < count as usize {
        rows.extend([row()]);
    }
    rows.into_iter().collect()
}

fn main() -> Result<()> {
    let (Options { keys }, mut random) = (Options::parse(), fastrand::Rng::with_seed(1));
    let builders = [("columns", Builder::new()), ("blocks of 512", Builder::new().block_size(512))];

    let table = "7-byte keys to a u16";
    let rows = random_rows(keys, || ([(); 7].map(|()| random.u8(..)), random.u16(..)));
    for (name, builder) in &builders {
        ours!(table, name, builder.map(rows.iter().copied()), Map<[u8; 7], u16>, rows, |&(key, value)| key => value);
    }
    let rows: Vec<_> = rows.iter().map(|(key, value)| (key.to_vec(), value.to_le_bytes().to_vec())).collect();
    binary_search(table, &SortedFile::new(rows.clone()), &rows)?;

    let table = "strings to strings";
    let mut text = || (0..random.usize(10..30)).map(|_| random.alphanumeric()).collect::<String>();
    let rows = random_rows(keys, || (text(), text()));
    for (name, builder) in &builders {
        ours!(table, name, builder.map(rows.iter().cloned()), Map<&str, &str>, rows, |(key, value)| key => value.as_str());
    }
    let rows: Vec<_> = rows.into_iter().map(|(key, value)| (key.into_bytes(), value.into_bytes())).collect();
    binary_search(table, &SortedFile::new(rows.clone()), &rows)?;

    // Each range ends where the next starts, so that the sorted file needs only the starts.
    let table = "u32 ranges to a u16";
    let rows = random_rows(keys, || (random.u32(..) & !1, random.u16(..)));
    let ends = rows.iter().skip(1).map(|(next, _)| next - 1).chain([u32::MAX]);
    let ranges = rows.iter().zip(ends).map(|(&(first, value), last)| (first..=last, value));
    ours!(table, "ranges", Builder::new().ranges(ranges), Ranges<u32, u16>, rows, |&(first, value)| first + 1 => value);
    let bytes = |offset: u32| -> Vec<_> {
        rows.iter()
            .map(|(first, value)| ((first + offset).to_be_bytes().to_vec(), value.to_le_bytes().to_vec()))
            .collect()
    };
    binary_search(table, &SortedFile::new(bytes(0)), &bytes(1))
}
