//! The contenders that find the best route for an IPv4 address.

use std::net::Ipv4Addr;
use std::path::Path;

use anyhow::Result;
use morphishash_builder::{Builder, Prefix};

use super::Source;
use crate::ranges::host_bits;
use crate::tables::Table;

/// Stands for no route in the array of a binary search.
const NO_ROUTE: u8 = u8::MAX;

fn prefixes(table: &Table) -> Result<Vec<(Prefix, u8)>> {
    table
        .routes
        .0
        .iter()
        .map(|(&(first, length), &hop)| Ok((Prefix::new(Ipv4Addr::from(first), length)?, hop)))
        .collect()
}

fn write_ranges(table: &Table, directory: &Path) -> Result<()> {
    let range = |&(first, length): &(u32, u8)| Ipv4Addr::from(first)..=Ipv4Addr::from(first | host_bits(length));
    let blob = Builder::new().ranges(table.routes.0.iter().map(|(prefix, &hop)| (range(prefix), hop)))?;
    Ok(blob.write(directory.join("table.mph"))?)
}

const RANGES: &str = "morphishash::Ranges<'static, core::net::Ipv4Addr, Value>";

/// A `static` range table.
pub fn ranges(table: &Table, directory: &Path) -> Result<Source> {
    write_ranges(table, directory)?;
    let items = format!(r#"static TABLE: {RANGES} = morphishash::include_table!(morphishash::Ranges, "table.mph");"#);
    Ok(Source::new(items, "TABLE.get(key.into())"))
}

/// A range table that is opened at run time.
pub fn opened_ranges(table: &Table, directory: &Path) -> Result<Source> {
    write_ranges(table, directory)?;
    let open = r#"morphishash::Ranges::open(core::hint::black_box(include_bytes!("table.mph"))).ok()"#;
    Ok(Source { opened: Some((RANGES.into(), open.into())), ..Source::new("", "table.get(key.into())") })
}

/// A `static` routing table.
pub fn routes(table: &Table, directory: &Path) -> Result<Source> {
    Builder::new().routes(prefixes(table)?)?.write(directory.join("table.mph"))?;
    let items = r#"use morphishash::*; static TABLE: Routes<Value> = include_table!(Routes, "table.mph");"#;
    Ok(Source::new(items, "TABLE.get(core::net::Ipv4Addr::from(key))"))
}

/// Two arrays: where each run of addresses with one next hop starts, and that next hop.
pub fn binary_search(table: &Table, _: &Path) -> Result<Source> {
    let borders = table.routes.0.keys().flat_map(|&(first, length)| [first, (first | host_bits(length)) + 1]);
    let mut runs: Vec<_> = borders.chain([0]).map(|at| (at, table.routes.best(at).unwrap_or(NO_ROUTE))).collect();
    runs.sort_unstable();
    runs.dedup_by_key(|&mut (_, hop)| hop);
    let (count, (starts, hops)): (_, (Vec<_>, Vec<_>)) = (runs.len(), runs.into_iter().unzip());
    let items = format!("static STARTS: [Key; {count}] = {starts:?}; static HOPS: [Value; {count}] = {hops:?};");
    let place = "STARTS.partition_point(|&start| start <= key).wrapping_sub(1)";
    Ok(Source::new(items, format!("HOPS.get({place}).copied().filter(|&hop| hop != {NO_ROUTE})")))
}
