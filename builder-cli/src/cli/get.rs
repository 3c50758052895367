//! `morphis get`.

use clap::Args;

use super::kinds::{self, KINDS};
use super::lookup::Lookup;
use super::stored::TableFile;
use super::terminal::{Failure, Stdout};

#[derive(Args)]
pub(super) struct Get {
    #[command(flatten)]
    table: TableFile,
    #[command(flatten)]
    lookup: Lookup,
}

impl Get {
    /// Returns whether every key was found.
    pub(super) fn run(&self, out: &mut Stdout) -> Result<bool, Failure> {
        let stored = self.table.read()?;
        let kind = kinds::of(&stored)?;
        if let Some(flag) = self.lookup.special_flags().find(|flag| !kind.get_flags.contains(flag)) {
            let takers: Vec<_> =
                KINDS.iter().filter(|kind| kind.get_flags.contains(&flag)).map(|kind| kind.plural).collect();
            return Err(stored.refusal(format!("`{flag}` is for {}: remove it", takers.join(" and "))).into());
        }
        (kind.open)(&stored)?.get(&self.lookup, out)
    }
}
