//! Builds routing tables: each family's sections, then the values, then a check of every answer through the reader.

mod family;
mod tree;

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::routes::{KEY_TYPE, RawRoutes};
use morphishash::raw::{EXACT, Subject, kind};
use morphishash::{AnyLayout, Prefix};

use crate::duplicates::{self, OnDuplicate};
use crate::encode::{Contents, Sections};
use crate::parallel::{self, BATCH};
use crate::values::Values;
use crate::{Blob, Error, Options, Setting};

/// A prefix, and its row in the input.
pub type Route = (Prefix, u32);

/// Builds a routing table from prefixes in any order. An empty `schema` is left out.
///
/// # Errors
///
/// If a prefix repeats, the blob is over a limit, or an option does not apply to routes.
#[inline]
pub fn build(options: &Options, prefixes: &[Prefix], values: &Values, schema: &[u8]) -> Result<Blob, Error> {
    options.refuse(
        "a routing table",
        &[Setting::FastLayout, Setting::SortedLayout, Setting::WideHash, Setting::BlockSize],
    )?;
    options.refuse("a routing table", &[Setting::KeepOrder, Setting::IgnoreCase, Setting::InexactCheck])?;
    if !values.has_text {
        options.refuse("a routing table without string values", &[Setting::Compress])?;
    }
    options.refuse_unpacked(Some(values))?;
    crate::index::check_options(options, prefixes.len())?;
    let routes = distinct(prefixes, values, options.on_duplicate.unwrap_or_default())?;
    let (mut v4, mut v6) = (Vec::new(), Vec::new());
    for (prefix, _) in &routes {
        match prefix.address() {
            IpAddr::V4(address) => v4.push((address.to_bits(), prefix.length())),
            IpAddr::V6(address) => v6.push((address.to_bits(), prefix.length())),
        }
    }

    let mut sections = Sections::default();
    let mut rows: Vec<u32> = family::encode(options, &v4, &mut sections)?.iter().map(|&at| routes[at].1).collect();
    rows.extend(family::encode(options, &v6, &mut sections)?.iter().map(|&at| routes[v4.len() + at].1));
    sections.table_values(options, values, &rows);
    if !schema.is_empty() {
        sections.bytes(Subject::SCHEMA, 0, schema);
    }
    let value_type = values.stored_tag(options);
    let contents = Contents { kind: kind::ROUTES, key_type: KEY_TYPE, value_type, key_format: 0, check: EXACT };
    let blob = Blob::new(options, sections.into_blob(contents)?, routes.len())?;
    let table = RawRoutes::open(&blob.bytes).map_err(Error::Unreadable)?;
    match first_wrong(&table, &routes, values, options.thread_count()) {
        None => Ok(blob),
        Some((prefix, _)) => Err(Error::WrongAnswer(format!("an address at the edge of {prefix}"))),
    }
}

/// The prefixes to keep, sorted.
///
/// # Errors
///
/// If the rule refuses two rows that have the same prefix.
#[inline]
pub fn distinct(prefixes: &[Prefix], values: &Values, rule: OnDuplicate) -> Result<Vec<Route>, Error> {
    let kept = duplicates::distinct(rule, prefixes.iter().copied(), |a, b| values.agree(a, b))
        .map_err(|rows| Error::DuplicateKey { key: prefixes[rows[0]].to_string(), rows })?;
    Ok(kept.into_iter().map(|(prefix, row)| (prefix, row as u32)).collect())
}

/// The first address of a prefix, and the one after its last, which wraps around.
#[inline]
fn edges(prefix: Prefix) -> [IpAddr; 2] {
    let length = prefix.length().into();
    let after = match prefix.address() {
        IpAddr::V4(first) => Ipv4Addr::from((first.to_bits() | u32::MAX.unbounded_shr(length)).wrapping_add(1)).into(),
        IpAddr::V6(first) => Ipv6Addr::from((first.to_bits() | u128::MAX.unbounded_shr(length)).wrapping_add(1)).into(),
    };
    [prefix.address(), after]
}

/// The first of these sorted routes that is missing from the table, or at whose edges the table gives a wrong answer.
#[inline]
pub fn first_wrong(table: &RawRoutes<'_>, routes: &[Route], values: &Values, threads: usize) -> Option<Route> {
    let mut parents: Vec<Option<usize>> = Vec::with_capacity(routes.len());
    let holder = |parents: &[Option<usize>], from: Option<usize>, address: IpAddr| {
        std::iter::successors(from, |&at| parents[at]).find(|&at| routes[at].0.contains(address))
    };
    for (at, (prefix, _)) in routes.iter().enumerate() {
        parents.push(holder(&parents, at.checked_sub(1), prefix.address()));
    }
    let has_value = |found: u32, row: u32| {
        table.values().is_some_and(|stored| values.cells.get(row as usize).is_value(stored, found))
    };
    let answers_right = |address: IpAddr| {
        let nearest = routes.partition_point(|(prefix, _)| prefix.address() <= address).checked_sub(1);
        match (table.longest_match::<AnyLayout>(address), holder(&parents, nearest, address)) {
            (Some((prefix, found)), Some(at)) => prefix == routes[at].0 && has_value(found, routes[at].1),
            (found, expected) => found.is_none() && expected.is_none(),
        }
    };
    let first_failing = |right: &(dyn Fn(Route) -> bool + Sync)| {
        let batches = parallel::ranges(routes.len(), BATCH);
        let wrong = parallel::map(threads, batches, |batch| routes[batch].iter().copied().find(|&route| !right(route)));
        wrong.into_iter().flatten().next()
    };
    first_failing(&|(prefix, row)| table.find::<AnyLayout>(prefix).is_some_and(|found| has_value(found, row)))
        .or_else(|| first_failing(&|(prefix, _)| edges(prefix).into_iter().all(answers_right)))
}
