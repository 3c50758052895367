//! The `morphis` command, with a file for each subcommand. It is not part of the library's API.

mod build;
mod choice;
mod costs;
mod dump;
mod examples;
mod flags;
mod get;
mod gperf;
mod inspect;
mod kinds;
mod listing;
mod lookup;
mod origin;
mod outputs;
mod signals;
mod stored;
mod symbol_flags;
mod table_flags;
mod terminal;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use self::terminal::{Failure, Stdout};
use crate::message::Caller;

/// Build, query and check static lookup tables that firmware reads in place
#[derive(Parser)]
#[command(name = "morphis", version, max_term_width = 120)]
#[command(help_template = examples::TEMPLATE, before_help = examples::MORPHIS)]
#[command(after_help = "Exit status: 0 on success, 1 if `get` did not find a key, 2 on an error.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Build a table from a file of keys or rows
    #[command(help_template = examples::TEMPLATE, before_help = examples::BUILD)]
    Build(Box<build::Build>),
    /// Look up keys, and print each one that is found with its answer
    #[command(help_template = examples::TEMPLATE, before_help = examples::GET)]
    Get(get::Get),
    /// Print a table's rows in a form that `build` can read
    #[command(help_template = examples::TEMPLATE, before_help = examples::DUMP)]
    Dump(dump::Dump),
    /// Show a table's types, the size of each part, and its size with other flags
    #[command(help_template = examples::TEMPLATE, before_help = examples::INSPECT)]
    Inspect(inspect::Inspect),
    /// Check a table for damage, and optionally compare it with its input
    #[command(help_template = examples::TEMPLATE, before_help = examples::VERIFY)]
    Verify(Box<verify::Verify>),
    /// Generate C or C++ as GNU gperf does, from the same options and input
    #[command(help_template = examples::TEMPLATE, before_help = examples::GPERF)]
    Gperf(gperf::Gperf),
    /// Print a shell's completion script
    #[command(help_template = examples::TEMPLATE, before_help = examples::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The exit status if `get` did not find a key.
const ABSENT: u8 = 1;
/// The exit status after an error.
const FAILED: u8 = 2;

/// Runs the command. The first argument is the program's name.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut out = Stdout::new();
    let outcome = run(&Arguments::command().get_matches_from(gperf::adapt(arguments)), &mut out);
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

fn run(matches: &ArgMatches, out: &mut Stdout) -> Result<ExitCode, Failure> {
    let arguments = Arguments::from_arg_matches(matches);
    match arguments.unwrap_or_else(|error| error.format(&mut Arguments::command()).exit()).command {
        Command::Build(build) => build.run(&origin::of(&Arguments::command(), matches), out)?,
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
