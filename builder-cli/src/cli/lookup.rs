//! The part of `get` that every kind of table shares: its flags, reading the keys, and printing the answers.

use std::ffi::OsString;

use clap::{Args, ValueHint};

use super::choice::one_of;
use super::flags::RADIXES;
use super::terminal::{Failure, Stdout};
use crate::error::{Error, ErrorKind};
use crate::input::{Input, Text};
use crate::schema::{ColumnType, Datum, Notation};

/// The keys to look up, and what to print for each.
#[derive(Args)]
pub(super) struct Lookup {
    /// The keys, with commas or tabs between a tuple's columns [default: one per line from standard input]
    #[arg(value_name = "KEY", allow_negative_numbers = true, value_hint = ValueHint::Other)]
    keys: Vec<OsString>,
    /// The radix of integers in keys that have no 0x prefix, and in values
    #[arg(long, default_value = "10", value_parser = one_of(RADIXES))]
    radix: u32,
    /// In a symbol table, read each key as a hexadecimal address, and print NAME+OFFSET
    #[arg(long)]
    pub(super) address: bool,
    /// In a routing table or a range table, also print the prefix or the range that matched
    #[arg(long, visible_alias = "range")]
    pub(super) prefix: bool,
    /// Print a line for every prefix or symbol that matches, with the best match first
    #[arg(long)]
    pub(super) all: bool,
}

/// Starts another line for the key, if it already has an answer.
pub(super) fn next_answer(answer: &mut Vec<u8>, key: &[u8]) {
    if !answer.is_empty() {
        answer.push(b'\n');
        answer.extend_from_slice(key);
    }
}

/// Appends a tab and a datum to an answer.
pub(super) fn print_column(answer: &mut Vec<u8>, notation: Notation) -> impl FnMut(ColumnType, Datum<'_>) {
    move |column, datum| {
        answer.push(b'\t');
        column.print(datum, notation, answer);
    }
}

impl Lookup {
    /// The given flags that only some kinds of table accept.
    pub(super) fn special_flags(&self) -> impl Iterator<Item = &'static str> {
        let flags = [("--address", self.address), ("--prefix", self.prefix), ("--all", self.all)];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag))
    }

    pub(super) fn notation(&self) -> Notation {
        Notation::of_radix(self.radix)
    }

    /// Looks up each key with `find`, which appends a tab and the answer, and prints the keys that are found with their
    /// answers. Returns whether all were found.
    ///
    /// An empty line of standard input is a key only if `empty_lines` is true.
    pub(super) fn answer_each(
        &self,
        empty_lines: bool,
        out: &mut Stdout,
        mut find: impl FnMut(&[u8], &mut Vec<u8>) -> Result<bool, Error>,
    ) -> Result<bool, Failure> {
        let (mut all_found, mut answer) = (true, Vec::new());
        let mut look_up = |key: &[u8], out: &mut Stdout| -> Result<(), Failure> {
            answer.clear();
            if !find(key, &mut answer)? {
                all_found = false;
                return Ok(());
            }
            [key, &answer, b"\n"].into_iter().try_for_each(|part| out.write(part))
        };
        self.keys.iter().try_for_each(|key| look_up(key.as_encoded_bytes(), out))?;
        if self.keys.is_empty() {
            let stdin = Input::new("-");
            let mut text = Text::open(&stdin).map_err(|error| error.in_file(stdin.name()))?;
            while let Some(line) = text.line().map_err(|error| error.in_file(stdin.name()))? {
                if empty_lines || !line.text.is_empty() {
                    look_up(line.text, out).map_err(|failure| match failure {
                        Failure::Error(error) if error.kind() == ErrorKind::Input && error.file().is_none() => {
                            error.on_line(line.number).in_file(stdin.name()).into()
                        }
                        other => other,
                    })?;
                }
                // The sender may be waiting for this answer before it sends the next key.
                if text.unread().is_empty() {
                    out.flush()?;
                }
            }
        }
        Ok(all_found)
    }
}
