//! Checks the answers of each contender, and times them in turn.

use std::hint::black_box;
use std::net::IpAddr;

use anyhow::{Result, ensure};
use rustix::time::{ClockId, clock_gettime};
use serde_json::json;

use crate::address::Address;
use crate::plain::{Answer, Reference, Route};

const ROUNDS: usize = 7;

/// Addresses to look up, in both of the forms that contenders take, each with its right answer.
pub struct Workload<A> {
    numbers: Vec<A>,
    addresses: Vec<IpAddr>,
    answers: Vec<Answer>,
}

type Run<'a, A> = Box<dyn Fn(&Workload<A>) + 'a>;

pub struct Race<'a, A> {
    prefixes: usize,
    /// Both edges of every prefix, shuffled, and then random addresses.
    workloads: [Workload<A>; 2],
    /// Each contender's name, its bytes, and what looks a workload up in it.
    contenders: Vec<(&'static str, usize, Run<'a, A>)>,
}

fn thread_nanoseconds() -> f64 {
    let now = clock_gettime(ClockId::ThreadCPUTime);
    now.tv_sec as f64 * 1e9 + now.tv_nsec as f64
}

impl<'a, A: Address> Race<'a, A> {
    pub fn new(routes: &[Route<A>], reference: &Reference<A>, lookups: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        // A small table's edges are repeated, so that the processor cannot learn their branches.
        let edges = routes.iter().flat_map(|&((first, length), _)| first.block(length)).cycle();
        let mut edges: Vec<A> = edges.take(lookups.max(2 * routes.len())).collect();
        random.shuffle(&mut edges);
        let workloads = [edges, (0..lookups).map(|_| A::random(&mut random)).collect()].map(|numbers| Workload {
            addresses: numbers.iter().map(|number| number.to_ip()).collect(),
            answers: numbers.iter().map(|&number| reference.get(number)).collect(),
            numbers,
        });
        Self { prefixes: routes.len(), workloads, contenders: Vec::new() }
    }

    /// Adds a contender, after checking each answer of `get` against what `expected` makes of the right one.
    pub fn add<T: PartialEq>(
        &mut self,
        name: &'static str,
        bytes: usize,
        get: impl Fn(A) -> T + 'a,
        expected: impl Fn(Answer) -> T,
    ) -> Result<()> {
        for Workload { numbers, answers, .. } in &self.workloads {
            for (&number, &answer) in numbers.iter().zip(answers) {
                ensure!(get(number) == expected(answer), "{name} is wrong at {}", number.to_ip());
            }
        }
        let run = move |workload: &Workload<A>| workload.numbers.iter().for_each(|&number| _ = black_box(get(number)));
        self.contenders.push((name, bytes, Box::new(run)));
        Ok(())
    }

    /// Adds a range table that looks up all of a workload in one call.
    pub fn add_batches(&mut self, name: &'static str, table: morphishash::Ranges<'a, IpAddr, u32>) -> Result<()> {
        for Workload { addresses, answers, .. } in &self.workloads {
            let mut values = Vec::new();
            table.get_each(addresses, |value| values.push(value));
            ensure!(
                values.into_iter().eq(answers.iter().map(|answer| answer.map(|(_, value)| value))),
                "{name} is wrong"
            );
        }
        let run = move |workload: &Workload<A>| table.get_each(&workload.addresses, |value| _ = black_box(value));
        self.contenders.push((name, table.as_bytes().len(), Box::new(run)));
        Ok(())
    }

    /// Prints a line of JSON with each contender's size and best times. The contenders take turns, so they meet the same noise.
    pub fn run(&self) {
        let mut best = vec![[f64::INFINITY; 2]; self.contenders.len()];
        for _ in 0..ROUNDS {
            for ((.., run), best) in self.contenders.iter().zip(&mut best) {
                for (workload, best) in self.workloads.iter().zip(best) {
                    let start = thread_nanoseconds();
                    run(workload);
                    *best = best.min((thread_nanoseconds() - start) / workload.numbers.len() as f64);
                }
            }
        }
        for ((name, bytes, _), [edges, random]) in self.contenders.iter().zip(best) {
            let row = json!({
                "kind": A::FAMILY, "keys": self.prefixes, "name": name,
                "bytes": bytes, "edge_ns": edges, "lookup_ns": random,
            });
            println!("{row}");
        }
    }
}
