//! Measures longest-prefix match on files of `PREFIX NUMBER` lines, for each family in turn, and checks every answer.

mod address;
mod plain;
mod race;

use std::alloc::System;
use std::net::IpAddr;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use address::Address;
use anyhow::{Context, Result, ensure};
use clap::Parser;
use morphishash::{Fast, Flat, Prefix, Ranges, Routes, Rs};
use morphishash_builder::{Builder, Layout};
use plain::{Answer, Reference, Route, SortedRanges};
use poptrie::Poptrie;
use prefix_trie::PrefixMap;
use race::Race;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// Stands for no route in an array of ranges.
const NONE: u32 = u32::MAX;

/// The size and the lookup time of range and routing tables on this machine.
#[derive(Parser)]
#[command(name = "bench/run routes", bin_name = "bench/run routes [--json]")]
struct Options {
    /// Files of `PREFIX NUMBER` lines, which may be compressed with gzip. Each family comes from the first file that has it
    /// [default: two of Debian's python3-pyasn]
    #[arg(default_values = PYASN, hide_default_value = true)]
    files: Vec<PathBuf>,
    /// Take only about this many routes of each family, at even steps
    #[arg(long)]
    keys: Option<NonZero<usize>>,
    /// The least number of addresses that a round looks up
    #[arg(long, default_value = "1000000")]
    lookups: NonZero<usize>,
}

const PYASN: [&str; 2] = [
    "/usr/lib/python3/dist-packages/data/ipasn_20140513.dat.gz",
    "/usr/lib/python3/dist-packages/data/ipasn6_20151101.dat.gz",
];

fn parse(line: &str) -> Result<(Prefix, u32)> {
    let (prefix, value) = line.split_once([' ', '\t']).context("there is no value")?;
    let (prefix, value) = (prefix.parse()?, value.trim().parse()?);
    ensure!(value != NONE, "the value {NONE} is reserved");
    Ok((prefix, value))
}

/// What `build` makes, and the bytes that it leaves on the heap.
fn with_heap_size<T>(build: impl FnOnce() -> T) -> (T, usize) {
    let region = Region::new(HEAP);
    let (built, change) = (build(), region.change());
    (built, change.bytes_allocated - change.bytes_deallocated)
}

/// Measures the routes of one family, if any file has them.
fn measure<A: Address>(files: &[Vec<(Prefix, u32)>], options: &Options) -> Result<()>
where
    (A, u8): prefix_trie::Prefix,
{
    let of_family = |rows: &Vec<(Prefix, u32)>| -> Vec<_> {
        rows.iter().copied().filter(|(prefix, _)| A::of(prefix.address()).is_some()).collect()
    };
    let Some(rows) = files.iter().map(of_family).find(|rows| !rows.is_empty()) else { return Ok(()) };
    let step = options.keys.map_or(1, |keys| rows.len().div_ceil(keys.get()));
    let rows: Vec<_> = rows.into_iter().step_by(step).collect();
    let route = |&(prefix, value): &(Prefix, u32)| Some(((A::of(prefix.address())?, prefix.length()), value));
    let routes: Vec<Route<A>> = rows.iter().filter_map(route).collect();
    let ranges = Builder::new().ranges(rows.iter().copied())?;
    let paged = Builder::new().layout(Layout::Fast).ranges(rows.iter().copied())?;
    let flat = Builder::new().routes(rows.iter().copied())?;
    let rs = Builder::new().layout(Layout::Rs).routes(rows.iter().copied())?;
    let reference = Reference::new(&routes);
    let mut race = Race::new(&routes, &reference, options.lookups.get());
    let value = |answer: Answer| answer.map(|(_, value)| value);

    let table = Ranges::<IpAddr, u32>::open(ranges.as_bytes())?;
    race.add("`Ranges::get`", table.as_bytes().len(), move |address| table.get(address.to_ip()), value)?;
    race.add_batches("`Ranges::get_each`", table)?;
    let table = Ranges::<IpAddr, u32, Fast>::open(paged.as_bytes())?;
    race.add("`Ranges::get`, `fast`", table.as_bytes().len(), move |address| table.get(address.to_ip()), value)?;

    let alone = |answer: Answer| value(answer).unwrap_or(NONE);
    let sorted = SortedRanges::new(&routes, |address| alone(reference.get(address)));
    race.add("sorted ranges, the value alone", sorted.bytes(), move |address| sorted.get(address), alone)?;

    let (trie, bytes) = with_heap_size(|| routes.iter().copied().collect::<Poptrie<(A, u8), u32>>());
    race.add("poptrie", bytes, move |address| trie.lookup(address).copied(), value)?;

    let length = |(prefix, value): (Prefix, u32)| (prefix.length(), value);
    let table = Routes::<u32, Flat>::open(flat.as_bytes())?;
    let get = move |address: A| table.longest_match(address.to_ip()).map(length);
    race.add("`Routes`, `flat`", table.as_bytes().len(), get, |answer| answer)?;
    let table = Routes::<u32, Rs>::open(rs.as_bytes())?;
    let get = move |address: A| table.longest_match(address.to_ip()).map(length);
    race.add("`Routes`, `rs`", table.as_bytes().len(), get, |answer| answer)?;

    let packed = |answer: Answer| answer.map_or((0, [0xff; 4]), |(length, value)| (length, value.to_le_bytes()));
    let sorted = SortedRanges::new(&routes, |address| packed(reference.get(address)));
    race.add("sorted ranges, with the length", sorted.bytes(), move |address| sorted.get(address), packed)?;

    let (trie, bytes) = with_heap_size(|| routes.iter().copied().collect::<PrefixMap<(A, u8), u32>>());
    let get = move |address| trie.get_lpm(&(address, A::WIDTH)).map(|((_, length), &value)| (length, value));
    race.add("prefix-trie", bytes, get, |answer| answer)?;

    race.run();
    Ok(())
}

fn read(path: &Path) -> Result<Vec<(Prefix, u32)>> {
    // With `-f`, gzip copies a file that is not compressed.
    let unpacked = Command::new("gzip").args(["-dcf", "--"]).arg(path).stderr(Stdio::inherit()).output()?;
    let path = path.display();
    ensure!(unpacked.status.success(), "cannot read {path}");
    let text = String::from_utf8(unpacked.stdout).with_context(|| format!("{path} is not text"))?;
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with([';', '#']));
    let rows = lines.map(|(line, number)| parse(line).with_context(|| format!("{path}:{number}")));
    let rows: Vec<_> = rows.collect::<Result<_>>()?;
    ensure!(!rows.is_empty(), "{path} has no routes");
    Ok(rows)
}

fn main() -> Result<()> {
    let options = Options::parse();
    let files: Vec<_> = options.files.iter().map(|path| read(path)).collect::<Result<_>>()?;
    measure::<u32>(&files, &options)?;
    measure::<u128>(&files, &options)
}
