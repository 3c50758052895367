//! Measures longest-prefix match on a file of `IPV4-PREFIX NUMBER` lines, and checks every answer.

mod ranges;

use std::hint::black_box;
use std::net::{IpAddr, Ipv4Addr};

use anyhow::{Context, Result, bail, ensure};
use morphishash::{Flat, Prefix, Routes, Rs};
use morphishash_builder::{Builder, Layout};
use prefix_trie::PrefixMap;
use ranges::{Ranges, Reference};
use rustix::time::{ClockId, clock_gettime};

const RANDOM_ADDRESSES: usize = 1_000_000;
const ROUNDS: usize = 7;
/// Stands for no route in an array of ranges.
const NONE: u32 = u32::MAX;

/// The length of the longest prefix, and its value.
type Answer = Option<(u8, u32)>;

#[derive(Clone, Copy)]
struct Route {
    first: u32,
    length: u8,
    value: u32,
}

impl Route {
    fn parse(line: &str) -> Result<(Prefix, Self)> {
        let (prefix, value) = line.split_once([' ', '\t']).context("there is no value")?;
        let (prefix, value): (Prefix, u32) = (prefix.parse()?, value.trim().parse()?);
        let IpAddr::V4(first) = prefix.address() else { bail!("only IPv4 is measured") };
        ensure!(value != NONE, "the value {NONE} is reserved");
        Ok((prefix, Self { first: first.to_bits(), length: prefix.length(), value }))
    }

    fn last(self) -> u32 {
        self.first | u32::MAX.unbounded_shr(self.length.into())
    }
}

/// The addresses to look up, each with its right answer.
struct Workload {
    prefixes: usize,
    /// Both edges of every prefix, shuffled; and addresses drawn evenly from all there are.
    sets: [(Vec<u32>, Vec<Answer>); 2],
}

fn thread_nanoseconds() -> f64 {
    let now = clock_gettime(ClockId::ThreadCPUTime);
    now.tv_sec as f64 * 1e9 + now.tv_nsec as f64
}

impl Workload {
    /// Checks each answer of `get` against what `expected` makes of the right one, and prints a row of the table.
    fn measure<T: PartialEq>(
        &self,
        name: &str,
        bytes: usize,
        get: impl Fn(u32) -> T,
        expected: impl Fn(Answer) -> T,
    ) -> Result<()> {
        let mut row = format!("| {name} | {bytes} | {:.2} |", bytes as f64 / self.prefixes as f64);
        for (addresses, answers) in &self.sets {
            for (&address, &answer) in addresses.iter().zip(answers) {
                ensure!(get(address) == expected(answer), "{name} is wrong at {}", Ipv4Addr::from(address));
            }
            let round = |_| {
                let start = thread_nanoseconds();
                addresses.iter().for_each(|&address| drop(black_box(get(address))));
                (thread_nanoseconds() - start) / addresses.len() as f64
            };
            row += &format!(" {:.0} |", (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min));
        }
        println!("{row}");
        Ok(())
    }

    fn ours<L: morphishash::Layout>(&self, name: &str, layout: Layout, rows: &[(Prefix, Route)]) -> Result<()> {
        let blob = Builder::new().layout(layout).routes(rows.iter().map(|&(prefix, route)| (prefix, route.value)))?;
        let table = Routes::<u32, L>::open(blob.as_bytes())?;
        let get =
            |address| table.longest_match(Ipv4Addr::from(address)).map(|(prefix, value)| (prefix.length(), value));
        self.measure(name, blob.as_bytes().len(), get, |answer| answer)
    }
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("usage: bench-routes FILE")?;
    let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?;
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with([';', '#']));
    let rows: Vec<_> = lines
        .map(|(line, number)| Route::parse(line).with_context(|| format!("{path}:{number}")))
        .collect::<Result<_>>()?;
    let routes: Vec<Route> = rows.iter().map(|&(_, route)| route).collect();
    ensure!(!routes.is_empty(), "{path} has no routes");

    let (reference, mut random) = (Reference::new(&routes), fastrand::Rng::with_seed(1));
    let mut edges: Vec<u32> = routes.iter().flat_map(|route| [route.first, route.last()]).collect();
    random.shuffle(&mut edges);
    println!("{} prefixes, {} edges, {RANDOM_ADDRESSES} random addresses\n", routes.len(), edges.len());
    let sets = [edges, (0..RANDOM_ADDRESSES).map(|_| random.u32(..)).collect()].map(|addresses| {
        let answers = addresses.iter().map(|&address| reference.get(address)).collect();
        (addresses, answers)
    });
    let workload = Workload { prefixes: routes.len(), sets };

    println!("| | bytes | bytes a prefix | ns, edges | ns, random |\n|---|---|---|---|---|");
    workload.ours::<Flat>("morphishash, `flat`", Layout::Flat, &rows)?;
    workload.ours::<Rs>("morphishash, `rs`", Layout::Rs, &rows)?;

    let trie: PrefixMap<(u32, u8), u32> =
        routes.iter().map(|route| ((route.first, route.length), route.value)).collect();
    let get = |address| trie.get_lpm(&(address, 32)).map(|((_, length), &value)| (length, value));
    workload.measure("prefix-trie", trie.mem_size(), get, |answer| answer)?;

    let packed = |answer: Answer| answer.map_or((0, [0xff; 4]), |(length, value)| (length, value.to_le_bytes()));
    let ranges = Ranges::new(&routes, |address| packed(reference.get(address)));
    workload.measure("sorted ranges", ranges.bytes(), |address| ranges.get(address), packed)?;

    let value = |answer: Answer| answer.map_or(NONE, |(_, value)| value);
    let ranges = Ranges::new(&routes, |address| value(reference.get(address)));
    workload.measure("sorted ranges, the value alone", ranges.bytes(), |address| ranges.get(address), value)
}
