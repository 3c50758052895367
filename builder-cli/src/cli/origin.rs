//! The input's name and the flags of a build, as standalone C records them.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

use crate::emit::standalone::Origin;

/// The flags that do not change the table, apart from those that take a path.
const NO_EFFECT: [&str; 4] = ["standalone", "quiet", "threads", "max_bytes"];

/// What the subcommand was given. It leaves out paths and the flags that do not change the table, and puts the rest in one
/// order, so that the same table always gets the same text.
pub(super) fn of(command: &Command, matches: &ArgMatches) -> Origin {
    let mut origin = Origin::default();
    let Some((name, given)) = matches.subcommand() else { return origin };
    for argument in command.find_subcommand(name).into_iter().flat_map(Command::get_arguments) {
        let id = argument.get_id().as_str();
        match (argument.get_long(), given.try_get_one::<PathBuf>(id)) {
            (None, Ok(Some(input))) => origin.input = input.file_name().unwrap_or_default().into(),
            (Some(long), Err(_))
                if given.value_source(id) == Some(ValueSource::CommandLine) && !NO_EFFECT.contains(&id) =>
            {
                for values in given.get_raw_occurrences(id).into_iter().flatten() {
                    origin.flags.push(format!("--{long}").into());
                    let value = values.collect::<Vec<_>>().join(OsStr::new(","));
                    origin.flags.extend(argument.get_action().takes_values().then_some(value));
                }
            }
            _ => {}
        }
    }
    origin
}
