//! The `morphis` command, with a file for each subcommand. It is not part of the library's API.

mod build;
mod choice;
mod costs;
mod dump;
mod flags;
mod get;
mod gperf;
mod inspect;
mod kinds;
mod listing;
mod lookup;
mod outputs;
mod savings;
mod signals;
mod stored;
mod symbol_flags;
mod terminal;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::terminal::{Failure, Stdout};
use crate::message::Caller;

/// Builds static lookup tables that firmware reads in place, and looks into them
#[derive(Parser)]
#[command(name = "morphis", version, max_term_width = 120)]
#[command(after_help = "Exit status: 0 on success, 1 if `get` did not find a key, 2 on an error.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Build a table from a file of keys or rows
    Build(Box<build::Build>),
    /// Look keys up, and print each that is found, a tab and its answer
    Get(get::Get),
    /// Write a table's rows in a form that `build` reads
    Dump(dump::Dump),
    /// Show a table's types and where its bytes go
    Inspect(inspect::Inspect),
    /// Check a table's checksum, and every row of its input if that is given
    Verify(Box<verify::Verify>),
    /// Replace GNU gperf: take its options and its input, and write C or C++ for the same callers
    Gperf(gperf::Gperf),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

const ABSENT: u8 = 1;
const FAILED: u8 = 2;

/// Runs the command that these arguments give, the first of which is the program's name.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut out = Stdout::new();
    let outcome = run(Arguments::parse_from(gperf::adapt(arguments)).command, &mut out);
    let flushed = out.flush();
    match outcome.and_then(|status| flushed.map(|()| status)) {
        Ok(status) => status,
        Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Error(error)) => {
            terminal::say("error", error.for_caller(Caller::Command));
            FAILED.into()
        }
    }
}

fn run(command: Command, out: &mut Stdout) -> Result<ExitCode, Failure> {
    match command {
        Command::Build(build) => build.run(out)?,
        Command::Get(get) => return Ok(if get.run(out)? { ExitCode::SUCCESS } else { ABSENT.into() }),
        Command::Dump(dump) => dump.run(out)?,
        Command::Inspect(inspect) => inspect.run(out)?,
        Command::Verify(verify) => verify.run(out)?,
        Command::Gperf(gperf) => gperf.run(out)?,
        Command::Completions { shell } => {
            // clap_complete panics if a write fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "morphis", &mut script);
            out.write(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
