//! Stores each file of sorted words as a set with every contender, and prints a line of JSON for each.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::json;

/// Our contenders, with their flags for `morphis build`.
const OURS: &[(&str, &str)] = &[
    ("flat", ""),
    ("flat-compressed", "--compress"),
    ("sorted", "--layout sorted"),
    ("sorted-compressed", "--layout sorted --compress"),
];

/// marisa-trie is smallest with 2 to 4 tries on these lists, and grows with each further one.
const MOST_TRIES: u32 = 6;

/// The standard output of a command that must succeed.
fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}\n{complaint}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The build itself looks up every word.
fn ours(list: &Path, flags: &str) -> Result<u64> {
    let morphis = std::env::var_os("MORPHIS").context("MORPHIS does not name the morphis command: use bench/run")?;
    let blob = list.with_extension("mph");
    let mut build = Command::new(morphis);
    output_of(
        build.arg("build").arg(list).args(["--format", "lines", "-o"]).arg(&blob).args(flags.split_whitespace()),
    )?;
    Ok(fs::metadata(blob)?.len())
}

/// The smallest over each number of tries, kind of tail and order of siblings, with the smallest cache.
fn marisa(list: &Path, words: &[&str]) -> Result<u64> {
    let trie = list.with_extension("marisa");
    let build = |options: &str| -> Result<u64> {
        output_of(Command::new("marisa-build").args(options.split(' ')).arg("-o").arg(&trie).arg(list))?;
        Ok(fs::metadata(&trie)?.len())
    };
    let settings = (1..=MOST_TRIES)
        .flat_map(|tries| ["-t -w", "-t -l", "-b -w", "-b -l"].map(|rest| format!("-c 1 -n {tries} {rest}")));
    let sizes = settings.map(|options| Ok((build(&options)?, options))).collect::<Result<Vec<_>>>()?;
    let (_, best) = sizes.into_iter().min().context("there are no settings")?;
    let bytes = build(&best)?;
    let answers = output_of(Command::new("marisa-lookup").arg(&trie).stdin(File::open(list)?))?;
    let found = answers.lines().filter_map(|line| line.split_once('\t')).filter(|&(id, _)| id != "-1");
    ensure!(found.map(|(_, word)| word).eq(words.iter().copied()), "marisa-trie lost a word");
    Ok(bytes)
}

/// fst has no settings.
fn fst(words: &[&str]) -> Result<u64> {
    let set = fst::Set::from_iter(words)?;
    ensure!(words.iter().all(|word| set.contains(word)), "fst lost a word");
    Ok(set.as_fst().size() as u64)
}

fn main() -> Result<()> {
    for path in std::env::args().skip(1) {
        let (list, text) =
            (Path::new(&path), fs::read_to_string(&path).with_context(|| format!("cannot read {path}"))?);
        let words: Vec<&str> = text.lines().collect();
        let table = list.file_stem().unwrap_or_default().to_string_lossy();
        let print =
            |name, bytes| println!("{}", json!({"table": table, "keys": words.len(), "name": name, "bytes": bytes}));
        print("the text", text.len() as u64);
        for &(name, flags) in OURS {
            print(name, ours(list, flags)?);
        }
        print("marisa-trie", marisa(list, &words)?);
        print("fst", fst(&words)?);
    }
    Ok(())
}
