//! Builds a minimal perfect hash function with every contender, checks each answer, and prints a line of JSON for each.

mod heap;
mod keys;
mod measure;
mod ours;
mod peers;

use std::iter::once;
use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use morphishash::{Fast, Flat, Rs, WideHash};
use morphishash_builder::{Builder, Effort, Layout};
use serde_json::json;

use keys::Key;
use measure::{Entry, Job, interleave};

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
    Fast,
    FastWide,
    Flat,
    FlatWide,
    RsFast,
    Rs,
    RsMax,
    Phastr,
    Lexindex,
    Phast,
    Ptrhash,
    Boomphf,
    Phf,
    Hashmap,
}

/// Size, build time, peak memory and lookup time on this machine. Options take lists, separated by commas.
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

fn compare<'k>(options: &Options, kind: Kind, keys: &'k [impl Key<'k>]) -> Result<()> {
    let contenders = Contender::value_variants().iter().copied().filter(|&one| options.includes(one, keys.len()));
    for threads in options.threads.iter().map(|threads| threads.get()) {
        let enter = |contender| enter(options, contender, keys, threads).context(name_of(contender));
        rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
            let mut entries = contenders.clone().map(enter).collect::<Result<Vec<Entry<'k>>>>()?;
            interleave(entries.iter_mut().flat_map(|entry| once(&mut entry.build).chain(&mut entry.command)))?;
            interleave(entries.iter_mut().flat_map(|entry| once(&mut entry.lookup).chain(&mut entry.batch)))?;
            for (contender, entry) in contenders.clone().zip(entries) {
                let per_key = |amount: usize| amount as f64 / keys.len() as f64;
                let lookup = entry.lookup.nanoseconds();
                let bytes = entry.bytes.unwrap_or_else(|| heap::size_of(entry.lookup));
                let row = json!({
                    "kind": name_of(kind), "keys": keys.len(), "threads": threads, "name": name_of(contender),
                    "bits_per_key": per_key(8 * bytes), "peak_bytes_per_key": per_key(entry.peak_bytes),
                    "build_ns": entry.build.nanoseconds(), "command_ns": entry.command.as_ref().map(Job::nanoseconds),
                    "lookup_ns": lookup, "batch_ns": entry.batch.as_ref().map(Job::nanoseconds),
                });
                println!("{row}");
            }
            anyhow::Ok(())
        })?;
    }
    Ok(())
}

fn enter<'k, K: Key<'k>>(options: &Options, contender: Contender, keys: &'k [K], threads: usize) -> Result<Entry<'k>> {
    let settings = &ours::Settings { threads, command: options.command.as_deref() };
    let rs = |effort: Effort| {
        let flags = format!("--layout rs --effort {effort:?}").to_lowercase();
        ours::enter::<K, Rs>(keys, Builder::new().layout(Layout::Rs).effort(effort), &flags, settings)
    };
    let (flat, fast) = (Builder::new(), Builder::new().layout(Layout::Fast));
    match contender {
        Contender::Fast => ours::enter::<K, Fast>(keys, fast, "--layout fast", settings),
        Contender::FastWide => {
            ours::enter::<K, WideHash<Fast>>(keys, fast.wide_hash(true), "--layout fast --wide-hash", settings)
        }
        Contender::Flat => ours::enter::<K, Flat>(keys, flat, "", settings),
        Contender::FlatWide => ours::enter::<K, WideHash<Flat>>(keys, flat.wide_hash(true), "--wide-hash", settings),
        Contender::RsFast => rs(Effort::Fast),
        Contender::Rs => rs(Effort::Default),
        Contender::RsMax => rs(Effort::Max),
        Contender::Phastr => peers::phastr(keys),
        Contender::Lexindex => peers::lexindex(keys, threads),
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
