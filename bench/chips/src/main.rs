//! Runs every contender on every table and chip, checks each answer, and prints a line of JSON for each.

mod chip;
mod contenders;
mod profile;
mod routes;
mod symbols;
mod tables;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clap::builder::PossibleValuesParser;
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
    /// Run the named contenders with these options in place of their own. Ours take the flags of `morphis build`
    #[arg(long, value_name = "OPTIONS", requires = "only", allow_hyphen_values = true)]
    with: Option<String>,
    /// Write each program's disassembly to a file, with how often each instruction and each line of source runs in a hit
    #[arg(long)]
    profile: bool,
    /// Leave out the peers
    #[arg(long)]
    ours: bool,
    /// Leave out our contenders
    #[arg(long, conflicts_with = "ours")]
    peers: bool,
    /// Measure only the contenders in this language
    #[arg(long, value_parser = ["rust", "c"])]
    language: Option<String>,
    /// Measure symbol tables instead, built from this listing: nm's output, System.map or /proc/kallsyms
    #[arg(long, value_name = "FILE", conflicts_with_all = ["table", "keys", "only"])]
    symbols: Option<PathBuf>,
}

fn main() -> Result<()> {
    let options: &Options = Box::leak(Box::new(Options::parse()));
    if let Some(listing) = &options.symbols {
        return symbols::measure(listing, &options.chip);
    }
    let sizes = if options.keys.is_empty() { vec![None] } else { options.keys.iter().copied().map(Some).collect() };
    for &source in &options.table {
        for &keys in &sizes {
            measure(options, &Table::new(source, keys)?)?;
        }
    }
    Ok(())
}

fn measure(options: &'static Options, table: &Table) -> Result<()> {
    let directory =
        |contender: &Contender| bench_directory().join("target/chips").join(&table.name).join(contender.name);
    let run = |contender: &Contender| -> Result<Vec<Run>> {
        contender.generate(table, &options.chip, &directory(contender))?;
        options
            .chip
            .iter()
            .map(|chip| chip.run(&directory(contender), contender.features, options.profile, table))
            .collect()
    };
    let chosen = |contender: &Contender| {
        let named =
            options.only.is_empty() && contender.is_default || options.only.iter().any(|name| name == contender.name);
        let in_language = options.language.as_ref().is_none_or(|language| (language == "c") == contender.is_in_c());
        named
            && in_language
            && !(if contender.is_ours { options.peers } else { options.ours })
            && contender.takes(table)
    };
    let all = contenders::ALL.iter().map(|&one| options.with.as_deref().map_or(one, |with| one.with_options(with)));
    let mut empties = [Vec::new(), Vec::new()];
    for contender in all.filter(chosen) {
        let language = usize::from(contender.is_in_c());
        if empties[language].is_empty() {
            empties[language] = run(&contenders::EMPTY[language])?;
        }
        let runs = run(&contender).with_context(|| format!("{} on {}", contender.name, table.name))?;
        for ((run, empty), &chip) in runs.iter().zip(&empties[language]).zip(&options.chip) {
            check_answers(table, &contender, &run.answers)
                .with_context(|| format!("{} on {}, {}", contender.name, table.name, chip.name()))?;
            if options.profile {
                profile::write(chip, &directory(&contender), table)?;
            }
            let costs: Vec<i64> =
                run.instructions.iter().zip(&empty.instructions).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect();
            let (hits, misses) = costs.split_at(table.rows.len());
            let mean = |costs: &[i64]| (10.0 * costs.iter().sum::<i64>() as f64 / costs.len() as f64).round() / 10.0;
            // All that an empty lookup in C takes of the stack is the frame of the Rust function that calls it.
            let stack = if contender.is_in_c() { run.stack - empty.stack } else { run.stack };
            let row = json!({
                "table": table.name, "keys": table.len(), "chip": chip.name(), "name": contender.name,
                "code": run.code - empty.code, "data": run.data - empty.data, "stack": stack,
                "hit_mean": mean(hits), "hit_worst": hits.iter().max(),
                "miss_mean": mean(misses), "miss_worst": misses.iter().max(),
            });
            println!("{row}");
        }
    }
    Ok(())
}

fn check_answers(table: &Table, contender: &Contender, answers: &[Option<u32>]) -> Result<()> {
    let (hits, misses) = answers.split_at(table.rows.len());
    for ((key, value), answer) in table.rows.iter().zip(hits) {
        ensure!(*answer == Some(*value), "{key} gave {answer:?}, not {value}");
    }
    let allowed = contender.allowed_false_hits(misses.len());
    let found = misses.iter().flatten().count();
    ensure!(found <= allowed, "{found} absent keys were found, and at most {allowed} may be");
    Ok(())
}

/// `bench/run` starts this program in the root of the project.
fn bench_directory() -> PathBuf {
    std::env::current_dir().unwrap_or_default().join("bench")
}

/// A subcommand of the `morphis` that `bench/run` has built.
fn morphis(subcommand: &str) -> Result<Command> {
    let path = std::env::var_os("MORPHIS").context("MORPHIS does not name the morphis command: use bench/run")?;
    let mut command = Command::new(std::path::absolute(path)?);
    command.arg(subcommand);
    Ok(command)
}

/// A script in `bench/`.
fn python(script: &str) -> Command {
    let mut command = Command::new("python3");
    command.arg(bench_directory().join(script));
    command
}

/// The standard output of a command that must succeed.
fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}\n{complaint}", output.status);
    Ok(output.stdout)
}
