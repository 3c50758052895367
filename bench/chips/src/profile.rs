//! Shows where the instructions of a lookup go, from QEMU's log of each one that it runs.

use std::collections::HashMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::chip::Chip;
use crate::output_of;
use crate::tables::{Key, Table};

/// The log takes a line for each instruction, so only about this many keys are looked up.
const SAMPLE: usize = 500;

/// Writes `CHIP.profile`: the disassembly of the program in the directory, with each instruction's mean count for a hit
/// and its place in the source, and then the sum for each line of source.
pub fn write(chip: Chip, directory: &Path, table: &Table) -> Result<()> {
    let keys: Vec<&Key> = table.rows.iter().step_by(table.rows.len().div_ceil(SAMPLE)).map(|(key, _)| key).collect();
    let mut counts = HashMap::<u32, f64>::new();
    for address in chip.trace(directory, &keys)? {
        *counts.entry(address).or_default() += 1.0 / keys.len() as f64;
    }
    let program = directory.join(format!("{}.elf", chip.name()));
    let listing = output_of(chip.tool("objdump").args(["-d", "-C", "--no-show-raw-insn"]).arg(&program))?;
    let (mut text, mut sums, mut is_harness) = (String::new(), HashMap::<String, f64>::new(), true);
    let places = places(chip, &program, counts.keys())?;
    for line in String::from_utf8_lossy(&listing).lines() {
        if line.ends_with(">:") {
            is_harness = ["<_start", "::measure", "::exit", "<fail", "<reset"].iter().any(|name| line.contains(name));
        }
        if is_harness {
            continue;
        }
        let address = line.split_once(':').and_then(|(address, _)| u32::from_str_radix(address.trim(), 16).ok());
        let line = line.replace('\t', " ");
        match address.and_then(|address| counts.get(&address).zip(places.get(&address))) {
            Some((count, place)) => {
                writeln!(text, "{count:8.2} {line:50.50} {}", place.join(" < "))?;
                *sums.entry(place.first().cloned().unwrap_or_default()).or_default() += count;
            }
            None => writeln!(text, "{:8} {line}", "")?,
        }
    }
    let mut sums: Vec<_> = sums.into_iter().collect();
    sums.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    writeln!(text, "\n{:8.2} in all, with the call and the return", sums.iter().map(|(_, sum)| sum).sum::<f64>())?;
    sums.iter().try_for_each(|(place, sum)| writeln!(text, "{sum:8.2} {place}"))?;
    let path = program.with_extension("profile");
    eprintln!("wrote {}", path.display());
    Ok(fs::write(path, text)?)
}

/// The line of source of each address, and then the lines that it is inlined in, without those of Rust's own library.
fn places<'a>(
    chip: Chip,
    program: &Path,
    addresses: impl Iterator<Item = &'a u32>,
) -> Result<HashMap<u32, Vec<String>>> {
    let addresses = addresses.map(|address| format!("{address:#x}"));
    let listing = output_of(chip.tool("addr2line").args(["-a", "-i", "-e"]).arg(program).args(addresses))?;
    let (mut places, mut address) = (HashMap::<u32, Vec<String>>::new(), 0);
    for line in String::from_utf8_lossy(&listing).lines() {
        if let Some(digits) = line.strip_prefix("0x") {
            address = u32::from_str_radix(digits, 16)?;
        }
        let place = places.entry(address).or_default();
        if line.contains(':') && !line.contains("/library/") {
            let path = line.split(" (").next().unwrap_or(line);
            let short = path.rsplit_once("/src/").or(path.rsplit_once('/'));
            place.push(short.map_or(path, |(_, short)| short).into());
        }
    }
    Ok(places)
}
