//! Runs every contender on every table and chip, checks each answer, and prints a line of JSON for each.

mod chip;
mod contenders;
mod ranges;
mod symbols;
mod tables;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clap::builder::PossibleValuesParser;
use morphishash_builder::Check;
use serde_json::json;

use chip::{Chip, Run};
use contenders::Contender;
use tables::{Source, Table};

/// Flash, stack and instructions for a lookup, on emulated chips. Options take lists, separated by commas.
#[derive(Parser)]
#[command(name = "bench/run chips", bin_name = "bench/run chips [--json]")]
struct Options {
    #[arg(long, value_delimiter = ',', default_value = "m0,m3,rv32")]
    chip: Vec<Chip>,
    #[arg(long, value_delimiter = ',', default_value = "usb,names,entities,commands")]
    table: Vec<Source>,
    /// Measure tables cut down to these sizes
    #[arg(long, value_delimiter = ',')]
    keys: Vec<usize>,
    /// Measure only these contenders
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(contenders::ALL.iter().map(|one| one.name)))]
    only: Vec<String>,
    /// Leave out the peers
    #[arg(long, conflicts_with = "only")]
    ours: bool,
    /// Measure symbol tables instead, built from this listing: nm's output, System.map or /proc/kallsyms
    #[arg(long, value_name = "FILE", conflicts_with_all = ["table", "keys", "only"])]
    symbols: Option<std::path::PathBuf>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(listing) = &options.symbols {
        return symbols::measure(listing, &options.chip);
    }
    let sizes = if options.keys.is_empty() { vec![None] } else { options.keys.iter().copied().map(Some).collect() };
    for &source in &options.table {
        for &keys in &sizes {
            measure(&options, &Table::new(source, keys)?)?;
        }
    }
    Ok(())
}

fn measure(options: &Options, table: &Table) -> Result<()> {
    let run = |contender: &Contender| -> Result<Vec<Run>> {
        let directory = bench_directory().join("target/chips").join(&table.name).join(contender.name);
        contender.generate(table, &options.chip, &directory)?;
        options.chip.iter().map(|chip| chip.run(&directory, contender.features(), table)).collect()
    };
    let chosen = |contender: &&Contender| {
        let named =
            options.only.is_empty() && contender.is_default() || options.only.iter().any(|name| name == contender.name);
        named && (contender.is_ours() || !options.ours) && contender.takes(table)
    };
    let empty = run(&contenders::EMPTY)?;
    for contender in contenders::ALL.iter().filter(chosen) {
        let runs = run(contender).with_context(|| format!("{} on {}", contender.name, table.name))?;
        for ((run, empty), chip) in runs.iter().zip(&empty).zip(&options.chip) {
            check_answers(table, contender.check, &run.answers)
                .with_context(|| format!("{} on {}, {}", contender.name, table.name, chip.name()))?;
            let costs: Vec<i64> =
                run.instructions.iter().zip(&empty.instructions).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect();
            let (hits, misses) = costs.split_at(table.rows.len());
            let mean = |costs: &[i64]| (10.0 * costs.iter().sum::<i64>() as f64 / costs.len() as f64).round() / 10.0;
            let row = json!({
                "table": table.name, "keys": table.rows.len(), "chip": chip.name(), "name": contender.name,
                "code": run.code - empty.code, "data": run.data - empty.data, "stack": run.stack,
                "hit_mean": mean(hits), "hit_worst": hits.iter().max(),
                "miss_mean": mean(misses), "miss_worst": misses.iter().max(),
            });
            println!("{row}");
        }
    }
    Ok(())
}

fn check_answers(table: &Table, check: Check, answers: &[Option<u32>]) -> Result<()> {
    let (hits, misses) = answers.split_at(table.rows.len());
    for ((key, value), answer) in table.rows.iter().zip(hits) {
        ensure!(*answer == Some(*value), "{key} gave {answer:?}, not {value}");
    }
    let allowed = match check {
        Check::None => misses.len(),
        // Far above what chance gives: twice the expected count, and three more.
        Check::Fingerprint(bits) => ((2 * misses.len()) >> bits) + 3,
        _ => 0,
    };
    let found = misses.iter().flatten().count();
    ensure!(found <= allowed, "{found} absent keys were found, and at most {allowed} may be");
    Ok(())
}

fn bench_directory() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// The standard output of a command that must succeed.
fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}\n{complaint}", output.status);
    Ok(output.stdout)
}
