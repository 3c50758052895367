//! Builds routing tables: each family's sections, then the values, then a check of every answer through the reader.

mod family;
mod tree;

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::routes::{KEY_TYPE, RawRoutes};
use morphishash::raw::{EXACT, Subject, kind};
use morphishash::{AnyLayout, Prefix};

use crate::cells::Cell;
use crate::encode::{Contents, Sections};
use crate::parallel::{self, BATCH};
use crate::values::Values;
use crate::{Blob, Builder, Check, Error, ErrorKind, OnDuplicate, ToValue};

/// A prefix, and its row in the input.
type Route = (Prefix, u32);

impl Builder {
    /// Builds a blob for [`morphishash::Routes`], from IPv4 and IPv6 prefixes in any order.
    ///
    /// # Errors
    ///
    /// If a prefix repeats, the blob is over a limit, or the builder has a check other than [`Check::Exact`], keeps the
    /// order or ignores case.
    pub fn routes<V: ToValue>(&self, routes: impl IntoIterator<Item = (Prefix, V)>) -> Result<Blob, Error> {
        let mut values = Values::of::<V>();
        let prefixes: Result<Vec<_>, _> =
            routes.into_iter().map(|(prefix, value)| values.push(&value).map(|()| prefix)).collect();
        self.route_table(&prefixes?, &values, &[])
    }

    /// [`routes`](Self::routes) for values whose type is known only at run time. An empty `schema` is left out.
    pub(crate) fn route_table(&self, prefixes: &[Prefix], values: &Values, schema: &[u8]) -> Result<Blob, Error> {
        self.refuse_order_and_case("a routing table")?;
        if self.check != Check::Exact {
            return Err(Error::new(ErrorKind::Options, "a routing table is always exact: choose no other check"));
        }
        crate::index::check_options(self, prefixes.len())?;
        crate::build_script::warn_if_slow(prefixes.len());
        let routes = distinct(prefixes, self.on_duplicate)?;
        let (mut v4, mut v6) = (Vec::new(), Vec::new());
        for (prefix, _) in &routes {
            match prefix.address() {
                IpAddr::V4(address) => v4.push((address.to_bits(), prefix.length())),
                IpAddr::V6(address) => v6.push((address.to_bits(), prefix.length())),
            }
        }

        let mut sections = Sections::default();
        let mut rows: Vec<u32> = family::encode(self, &v4, &mut sections)?.iter().map(|&at| routes[at].1).collect();
        rows.extend(family::encode(self, &v6, &mut sections)?.iter().map(|&at| routes[v4.len() + at].1));
        sections.values(Subject::VALUES, &values.cells, &rows);
        if !schema.is_empty() {
            sections.bytes(Subject::SCHEMA, 0, schema);
        }
        let value_type = values.tag;
        let contents = Contents { kind: kind::ROUTES, key_type: KEY_TYPE, value_type, key_format: 0, check: EXACT };
        let blob = Blob::new(self, sections.into_blob(contents)?, routes.len())?;
        let table = RawRoutes::open(blob.as_bytes()).map_err(Error::unreadable)?;
        match first_wrong(&table, &routes, values, self.thread_count()) {
            None => Ok(blob),
            Some((prefix, _)) => Err(Error::new(
                ErrorKind::Failed,
                format!("the new table gives a wrong answer at the edge of {prefix}: please report this bug"),
            )),
        }
    }

    /// Refuses the options that only functions, sets and maps have.
    pub(crate) fn refuse_order_and_case(&self, table: &str) -> Result<(), Error> {
        let option = match (self.keep_order, self.ignore_case) {
            (true, _) => "keep the input's order",
            (_, true) => "ignore letter case",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Options, format!("{table} cannot {option}: drop that option")))
    }
}

/// The prefixes to keep, sorted.
pub(crate) fn distinct(prefixes: &[Prefix], on_duplicate: OnDuplicate) -> Result<Vec<Route>, Error> {
    let mut routes: Vec<Route> = prefixes.iter().copied().zip(0..).collect();
    routes.sort_unstable();
    let groups = || routes.chunk_by(|a, b| a.0 == b.0);
    if on_duplicate == OnDuplicate::Error
        && let Some(same) = groups().filter(|same| same.len() > 1).min_by_key(|same| same[1].1)
    {
        return Err(Error::duplicate(&same[0].0.to_string(), same[0].1 as usize, same[1].1 as usize));
    }
    Ok(groups().map(|same| same[if on_duplicate == OnDuplicate::Last { same.len() - 1 } else { 0 }]).collect())
}

/// The first address of a prefix, and the one after its last, which wraps around.
fn edges(prefix: Prefix) -> [IpAddr; 2] {
    let length = prefix.length().into();
    let after = match prefix.address() {
        IpAddr::V4(first) => Ipv4Addr::from((first.to_bits() | u32::MAX.unbounded_shr(length)).wrapping_add(1)).into(),
        IpAddr::V6(first) => Ipv6Addr::from((first.to_bits() | u128::MAX.unbounded_shr(length)).wrapping_add(1)).into(),
    };
    [prefix.address(), after]
}

/// The first of these sorted routes that the table lacks, or at whose edges it answers unlike a search among them.
pub(crate) fn first_wrong(table: &RawRoutes<'_>, routes: &[Route], values: &Values, threads: usize) -> Option<Route> {
    let mut parents: Vec<Option<usize>> = Vec::with_capacity(routes.len());
    let holder = |parents: &[Option<usize>], from: Option<usize>, address: IpAddr| {
        std::iter::successors(from, |&at| parents[at]).find(|&at| routes[at].0.contains(address))
    };
    for (at, (prefix, _)) in routes.iter().enumerate() {
        parents.push(holder(&parents, at.checked_sub(1), prefix.address()));
    }
    let stored = |row: u32| {
        let values = table.values()?;
        values.integer(row).map(Cell::Integer).or_else(|| values.string(row).map(Cell::String))
    };
    let given = |row: u32| Some(values.cells.get(row as usize));
    let answers_right = |address: IpAddr| {
        let nearest = routes.partition_point(|(prefix, _)| prefix.address() <= address).checked_sub(1);
        let expected = holder(&parents, nearest, address).map(|at| (routes[at].0, given(routes[at].1)));
        table.longest_match::<AnyLayout>(address).map(|(prefix, row)| (prefix, stored(row))) == expected
    };
    let first_failing = |right: &(dyn Fn(Route) -> bool + Sync)| {
        let batches = parallel::ranges(routes.len(), BATCH);
        let wrong = parallel::map(threads, batches, |batch| routes[batch].iter().copied().find(|&route| !right(route)));
        wrong.into_iter().flatten().next()
    };
    first_failing(&|(prefix, row)| table.find::<AnyLayout>(prefix).is_some_and(|found| stored(found) == given(row)))
        .or_else(|| first_failing(&|(prefix, _)| edges(prefix).into_iter().all(answers_right)))
}
