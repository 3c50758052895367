//! Builds a minimal perfect hash function with every contender, checks each answer, and prints a line of JSON for each.

mod heap;
mod keys;
mod measure;
mod ours;
mod peers;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use morphishash_builder::{Effort, Layout};
use serde_json::json;

use keys::Key;
use measure::Figures;

/// Above this, phf takes minutes to build, so it runs only when it is asked for by name.
const PHF_KEYS: usize = 1_000_000;

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Random strings of 10 to 49 bytes
    Strings,
    /// Random integers
    U64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Contender {
    Flat,
    RsFast,
    Rs,
    RsMax,
    Phast,
    Ptrhash,
    Boomphf,
    Phf,
    Hashmap,
}

/// Size, build time, peak memory and lookup time on this machine. Options take lists, split by commas.
#[derive(Parser)]
#[command(name = "bench/run host", bin_name = "bench/run host [--json]")]
struct Options {
    #[arg(long, value_delimiter = ',', default_value = "1000,1000000,10000000")]
    keys: Vec<NonZero<usize>>,
    #[arg(long, value_delimiter = ',', default_value = "strings,u64")]
    kind: Vec<Kind>,
    /// Threads for a build; phf and HashMap always use one
    #[arg(long, value_delimiter = ',', default_value = "1")]
    threads: Vec<NonZero<usize>>,
    /// Measure only these contenders [default: all but rs-fast and rs-max, the other efforts]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Contender>,
    /// Time this morphis command too, on a file of the same keys
    #[arg(long, value_name = "PATH")]
    command: Option<PathBuf>,
}

impl Options {
    fn includes(&self, contender: Contender, keys: usize) -> bool {
        match contender {
            _ if !self.only.is_empty() => self.only.contains(&contender),
            Contender::RsFast | Contender::RsMax => false,
            Contender::Phf => keys <= PHF_KEYS,
            _ => true,
        }
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    for &kind in &options.kind {
        for count in options.keys.iter().map(|count| count.get()) {
            match kind {
                Kind::Strings => compare(&options, kind, &keys::lines(count).lines().collect::<Vec<_>>())?,
                Kind::U64 => compare(&options, kind, &keys::integers(count))?,
            }
        }
    }
    Ok(())
}

fn compare<'a>(options: &Options, kind: Kind, keys: &[impl Key<'a>]) -> Result<()> {
    for threads in options.threads.iter().map(|threads| threads.get()) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        for &contender in Contender::value_variants().iter().filter(|&&one| options.includes(one, keys.len())) {
            let name = name_of(contender);
            let figures = pool.install(|| run(options, contender, keys, threads)).context(name.clone())?;
            let per_key = |amount: usize| amount as f64 / keys.len() as f64;
            let row = json!({
                "kind": name_of(kind), "keys": keys.len(), "threads": threads, "name": name,
                "bits_per_key": per_key(8 * figures.bytes), "peak_bytes_per_key": per_key(figures.peak_bytes),
                "build_ns": figures.build, "command_ns": figures.command,
                "lookup_ns": figures.lookup, "batch_ns": figures.batch,
            });
            println!("{row}");
        }
    }
    Ok(())
}

fn run<'a>(options: &Options, contender: Contender, keys: &[impl Key<'a>], threads: usize) -> Result<Figures> {
    let command = options.command.as_deref();
    let ours = |layout, effort| ours::run(keys, &ours::Settings { layout, effort, threads, command });
    match contender {
        Contender::Flat => ours(Layout::Flat, Effort::Default),
        Contender::RsFast => ours(Layout::Rs, Effort::Fast),
        Contender::Rs => ours(Layout::Rs, Effort::Default),
        Contender::RsMax => ours(Layout::Rs, Effort::Max),
        Contender::Phast => peers::phast(keys, threads),
        Contender::Ptrhash => peers::ptrhash(keys),
        Contender::Boomphf => peers::boomphf(keys, threads),
        Contender::Phf => peers::phf(keys),
        Contender::Hashmap => peers::hashmap(keys),
    }
}

fn name_of(value: impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is skipped").get_name().into()
}
