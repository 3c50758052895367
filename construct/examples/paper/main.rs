//! Reproduces the experiments of Stefan Hermann's *MorphisHash* (ESA 2025) on the builder's own pseudoforest test and
//! GF(2) solver. `docs/paper.md` has the results.

mod base_case;
mod colouring;
mod differences;
mod hash;
mod measure;
mod plot;
mod published;
mod report;
#[cfg(test)]
mod worked_example;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::str::FromStr;

use base_case::{BaseCase, Graph, Method};

const USAGE: &str = "\
usage: paper                                         every experiment, as Markdown tables
       paper --plots FOLDER                          and as SVG plots
       paper plain|bipartite N B|shockhash SAMPLES   one case; `plain N 0` is brute force";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Err(error) = run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::from(2)
}

fn run(arguments: &[&str]) -> Result<(), Box<dyn Error>> {
    match *arguments {
        [] => drop(report::all()),
        ["--plots", folder] => {
            std::fs::create_dir_all(folder).map_err(|error| format!("cannot make {folder}: {error}"))?;
            report::all().iter().try_for_each(|plot| plot.write(Path::new(folder)))?;
        }
        [name @ ("plain" | "bipartite"), n, b, samples] => {
            let graph = if name == "plain" { Graph::Plain } else { Graph::Bipartite };
            let method = if b == "shockhash" { Method::ShockHash } else { Method::MorphisHash { b: number(b)? } };
            let (case, samples) = (BaseCase::new(graph, method, number(n)?)?, number(samples)?);
            if samples < 2 {
                return Err("a sampling error needs at least 2 samples".into());
            }
            report::print_header(name);
            report::print_row(measure::measure(case, samples), published::overhead_and_seed(case));
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn number<T: FromStr>(text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("`{text}` is not a count\n{USAGE}"))
}
