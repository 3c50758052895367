//! Measures longest-prefix match on a file of `PREFIX NUMBER` lines, for each family in turn, and checks every answer.

mod address;
mod plain;
mod race;

use std::alloc::System;
use std::net::IpAddr;

use address::Address;
use anyhow::{Context, Result, ensure};
use morphishash::{Flat, Prefix, Ranges, Routes, Rs};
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

/// Measures the routes of one family, if there are any.
fn measure<A: Address>(rows: &[(Prefix, u32)]) -> Result<()>
where
    (A, u8): prefix_trie::Prefix,
{
    let rows: Vec<_> = rows.iter().copied().filter(|(prefix, _)| A::of(prefix.address()).is_some()).collect();
    let route = |&(prefix, value): &(Prefix, u32)| Some(((A::of(prefix.address())?, prefix.length()), value));
    let routes: Vec<Route<A>> = rows.iter().filter_map(route).collect();
    if routes.is_empty() {
        return Ok(());
    }
    let ranges = Builder::new().ranges(rows.iter().copied())?;
    let flat = Builder::new().routes(rows.iter().copied())?;
    let rs = Builder::new().layout(Layout::Rs).routes(rows.iter().copied())?;
    let reference = Reference::new(&routes);
    let mut race = Race::new(&routes, &reference);
    let value = |answer: Answer| answer.map(|(_, value)| value);

    let table = Ranges::<IpAddr, u32>::open(ranges.as_bytes())?;
    race.add("`Ranges::get`", table.as_bytes().len(), move |address| table.get(address.to_ip()), value)?;
    race.add_batches("`Ranges::get_each`", table)?;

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

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("usage: bench-routes FILE")?;
    let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with([';', '#']));
    let rows = lines.map(|(line, number)| parse(line).with_context(|| format!("{path}:{number}")));
    let rows: Vec<_> = rows.collect::<Result<_>>()?;
    ensure!(!rows.is_empty(), "{path} has no routes");
    measure::<u32>(&rows)?;
    measure::<u128>(&rows)
}
