//! `morphis verify`.

use std::path::PathBuf;

use clap::Args;

use super::flags::InputFlags;
use super::kinds;
use super::stored::Stored;
use super::terminal::{Failure, Stdout, counted, printable};

#[derive(Args)]
pub(super) struct Verify {
    /// The table
    table: PathBuf,
    /// The file whose rows the table must hold exactly, or - for standard input. The types default to the table's
    input: Option<PathBuf>,
    #[command(flatten)]
    flags: InputFlags,
}

impl Verify {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let mut stored = Stored::read(&self.table)?;
        let (kind, asked) = (kinds::of(&stored)?, kinds::asked_for(&self.flags)?);
        if asked.is_some_and(|asked| asked.code != kind.code && !kind.verify_accepts.contains(&asked.code)) {
            let message = "the flags are for another kind of table: check `--format` and `--key-type`";
            return Err(stored.refusal(message).into());
        }
        if kind.has_tuple_keys {
            stored.state_key_type(&self.flags.key_type)?;
        }
        let table = kinds::open(&stored)?;
        match &self.input {
            Some(path) => table.compare(path, &self.flags)?,
            None => table.check()?,
        }
        let keys = counted(stored.describe()?.keys, kind.entry);
        let checked = if self.input.is_some() { "the checksum and every row match" } else { "the checksum matches" };
        out.line(printable(format_args!("{}: ok, {keys}, {checked}", self.table.display())))
    }
}
