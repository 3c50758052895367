//! `morphis verify`.

use std::path::PathBuf;

use clap::Args;
use morphishash::raw::kind;

use super::flags::InputFlags;
use super::kinds;
use super::stored::Stored;
use super::terminal::{Failure, Stdout, printable};

#[derive(Args)]
pub(super) struct Verify {
    /// The table
    table: PathBuf,
    /// The rows that it must hold, and no others, or - for standard input. Types default to the table's
    input: Option<PathBuf>,
    #[command(flatten)]
    flags: InputFlags,
}

impl Verify {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let mut stored = Stored::read(&self.table)?;
        let (stored_kind, asked) = (stored.header()?.kind, self.flags.kind()?);
        // The table shows that it holds ranges, so a key type needs no `--ranges` beside it.
        let implies_ranges = |asked: u8| stored_kind == kind::RANGES && asked != kind::SYMBOLS;
        if asked.is_some_and(|asked| asked != stored_kind && !implies_ranges(asked)) {
            let message = "the flags are for another kind of table: check `--format` and `--key-type`";
            return Err(stored.refusal(message).into());
        }
        if stored_kind == kind::TABLE {
            stored.state_key_type(&self.flags.key_type)?;
        }
        let table = kinds::open(&stored)?;
        match &self.input {
            Some(path) => table.compare(path, &self.flags)?,
            None => table.check()?,
        }
        let keys = stored.entries(table.describe().keys)?;
        let checked = if self.input.is_some() { "the checksum and every row match" } else { "the checksum matches" };
        out.line(printable(format_args!("{}: ok, {keys}, {checked}", self.table.display())))
    }
}
