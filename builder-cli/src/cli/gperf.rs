//! `morphis gperf`, which takes gperf's command line.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::terminal::{self, Failure, Stdout};
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::input::gperf::{Setting, Settings, read_for_code};
use crate::message::Warning;
use crate::{gperf, output};

/// An option: its short and long names, the name of its argument if it takes one, and its help.
type Flag = (Option<char>, &'static str, &'static str, &'static str);

/// The options that are also declarations.
#[rustfmt::skip]
const SETTINGS: [(Setting, Flag); 20] = [
    (Setting::Delimiters, (Some('e'), "delimiters", "BYTES", "The bytes that end a keyword [default: ,]")),
    (Setting::StructType, (Some('t'), "struct-type", "", "Return the struct that the file declares, not the keyword")),
    (Setting::IgnoreCase, (None, "ignore-case", "", "Ignore the case of ASCII letters")),
    (Setting::Language, (Some('L'), "language", "NAME", "ANSI-C, C++, C or KR-C [default: ANSI-C]")),
    (Setting::SlotName, (Some('K'), "slot-name", "NAME", "The member that holds the keyword [default: name]")),
    (Setting::HashFunctionName, (Some('H'), "hash-function-name", "NAME", "The hash function [default: hash]")),
    (Setting::LookupFunctionName, (Some('N'), "lookup-function-name", "NAME", "The lookup function [default: in_word_set]")),
    (Setting::ClassName, (Some('Z'), "class-name", "NAME", "The C++ class [default: Perfect_Hash]")),
    (Setting::WordArrayName, (Some('W'), "word-array-name", "NAME", "The array of rows [default: wordlist]")),
    (Setting::LengthTableName, (None, "length-table-name", "NAME", "The array of lengths [default: lengthtable]")),
    (Setting::StringPoolName, (Some('Q'), "string-pool-name", "NAME", "The string pool [default: stringpool]")),
    (Setting::ConstantsPrefix, (None, "constants-prefix", "PREFIX", "A prefix for TOTAL_KEYWORDS and the other constants")),
    (Setting::CompareLengths, (Some('l'), "compare-lengths", "", "Store the lengths, and read only `len` bytes of a string")),
    (Setting::CompareStrncmp, (Some('c'), "compare-strncmp", "", "Read only `len` bytes of a string, which needs no NUL")),
    (Setting::ReadonlyTables, (Some('C'), "readonly-tables", "", "Make the tables const")),
    (Setting::Enum, (Some('E'), "enum", "", "Define the constants in an enum, not as macros")),
    (Setting::Includes, (Some('I'), "includes", "", "Include <string.h>")),
    (Setting::GlobalTable, (Some('G'), "global-table", "", "Define the tables outside the lookup function")),
    (Setting::Pic, (Some('P'), "pic", "", "Store offsets into a string pool in place of pointers")),
    (Setting::OmitStructType, (Some('T'), "omit-struct-type", "", "Do not copy the struct's declaration to the output")),
];

/// The options that have no effect: they tune gperf's search, fill its empty rows, or are obsolete.
///
/// Each has its short name, its long name or else that letter, and whether it takes an argument.
const IGNORED: [(Option<char>, &str, bool); 16] = [
    (Some('k'), "key-positions", true),
    (Some('m'), "multiple-iterations", true),
    (Some('i'), "initial-asso", true),
    (Some('j'), "jump", true),
    (Some('s'), "size-multiple", true),
    (Some('S'), "switch", true),
    (Some('f'), "fast", true),
    (Some('F'), "initializer-suffix", true),
    (None, "null-strings", false),
    (Some('7'), "seven-bit", false),
    (Some('r'), "random", false),
    (Some('o'), "occurrence-sort", false),
    (Some('O'), "optimized-collision-resolution", false),
    (Some('a'), "a", false),
    (Some('g'), "g", false),
    (Some('p'), "p", false),
];

/// The names that options had before gperf 3.0.
const OLD_NAMES: [(&str, &str); 3] = [
    ("hash-function-name", "hash-fn-name"),
    ("lookup-function-name", "lookup-fn-name"),
    ("compare-lengths", "compare-strlen"),
];

#[derive(Args)]
#[command(infer_long_args = true, args_override_self = true)]
#[command(after_help = "These options are accepted and have no effect, in their short or long form: \
    -k -m -i -j -s -S -f -F -7 -r -o -O -a -g -p --null-strings")]
pub(super) struct Gperf {
    /// The input file [default: standard input]
    file: Option<PathBuf>,
    /// Write to this file in place of standard output
    #[arg(long, value_name = "FILE")]
    output_file: Option<PathBuf>,
    #[command(flatten)]
    settings: Options,
    /// Allow repeated keywords: a lookup finds the first, and the others follow it in the array
    #[arg(short = 'D', long)]
    duplicates: bool,
    /// Let a comparison of your own accept a string that is longer or shorter than the keyword
    #[arg(short, long)]
    no_strlen: bool,
    /// Print the version
    #[arg(short, long)]
    version: bool,
    #[arg(short, long, hide = true)]
    debug: bool,
}

/// The options of [`SETTINGS`] and [`IGNORED`].
struct Options(Settings);

impl Args for Options {
    fn augment_args(command: Command) -> Command {
        let with_argument = |option: Arg, takes_one: bool| match takes_one {
            true => option.value_parser(value_parser!(OsString)).allow_hyphen_values(true),
            false => option.action(ArgAction::SetTrue),
        };
        let settings = SETTINGS.map(|(_, (short, long, argument, help))| {
            let option = Arg::new(long).short(short).long(long).help(help);
            let option = option.aliases(OLD_NAMES.iter().filter(|(new, _)| *new == long).map(|(_, old)| old));
            with_argument(if argument.is_empty() { option } else { option.value_name(argument) }, !argument.is_empty())
        });
        let ignored = IGNORED.map(|(short, long, takes_one)| {
            with_argument(Arg::new(long).short(short).long((long.len() > 1).then_some(long)).hide(true), takes_one)
        });
        command.args(settings).args(ignored)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Options {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut settings = Settings::default();
        for (setting, (_, long, argument, _)) in SETTINGS {
            let given = match argument {
                "" => matches.get_flag(long).then_some(OsStr::new("")),
                _ => matches.get_one::<OsString>(long).map(OsString::as_os_str),
            };
            if let Some(given) = given {
                settings.set(setting, given.as_encoded_bytes());
            }
        }
        Ok(Self(settings))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}

/// The program's arguments as clap must see them. If it is run under the name `gperf`, they are that subcommand's.
pub(super) fn adapt(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<OsString> = arguments.into_iter().collect();
    if arguments.first().is_some_and(|program| Path::new(program).file_stem().is_some_and(|name| name == "gperf")) {
        arguments.splice(..1, ["morphis".into(), "gperf".into()]);
    }
    if arguments.get(1).is_some_and(|subcommand| subcommand == "gperf") {
        // In `-e=` and `-te=,` the `=` is a delimiter. clap drops one `=` there, so it is given two.
        let takes_none = |letter| {
            matches!(letter, 'D' | 'n')
                || SETTINGS.iter().any(|(_, (short, _, argument, _))| *short == Some(letter) && argument.is_empty())
                || IGNORED.iter().any(|(short, _, takes_one)| *short == Some(letter) && !takes_one)
        };
        for argument in &mut arguments {
            if let Some((flags, rest)) = argument.to_str().and_then(|text| text.strip_prefix('-')?.split_once("e="))
                && flags.chars().all(takes_none)
            {
                *argument = format!("-{flags}e=={rest}").into();
            }
        }
    }
    arguments
}

impl Gperf {
    pub(super) fn run(self, out: &mut Stdout) -> Result<(), Failure> {
        if self.version {
            // Build systems take the last word of the first line as the version of the interface.
            return out.line(format_args!(
                "GNU gperf 3.1\nThis interface is provided by morphis {}.",
                env!("CARGO_PKG_VERSION")
            ));
        }
        if self.debug {
            let message = "`-d` (`--debug`) is not supported, as it traces gperf's own search: remove it";
            return Err(Error::new(ErrorKind::Options, message).into());
        }
        let input = Input::new(self.file.unwrap_or_else(|| "-".into()));
        let path = (!input.is_stdin()).then_some(input.name());
        let target = self.output_file.filter(|target| target.as_os_str() != "-");
        if let Some((path, target)) = path.zip(target.as_ref())
            && same_file::is_same_file(path, target).unwrap_or(false)
        {
            let message = "this is the input file: give `--output-file` another name";
            return Err(Error::new(ErrorKind::Options, message).in_file(target).into());
        }

        let in_input = |error: Error| error.in_file(input.name());
        let file = read_for_code(&input, self.settings.0).map_err(in_input)?;
        for (line, warning) in &file.warnings {
            terminal::say("warning", Warning::new(input.name(), *line, warning.as_str()));
        }
        let choices = gperf::Choices { allows_duplicates: self.duplicates, hashes_length: !self.no_strlen };
        let generated = gperf::generate(&file, path, choices).map_err(in_input)?;
        for warning in generated.warnings {
            terminal::say("warning", Warning::new(input.name(), None, warning));
        }
        match target {
            Some(target) => Ok(output::stage(&target, &generated.code)?.commit()?),
            None => out.write(&generated.code),
        }
    }
}
