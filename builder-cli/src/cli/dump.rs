//! `morphis dump`.

use clap::Args;
use morphishash::raw::{KeyFormat, kind};

use super::kinds;
use super::listing::Listing;
use super::stored::TableFile;
use super::terminal::{Failure, Stdout};

#[derive(Args)]
pub(super) struct Dump {
    #[command(flatten)]
    table: TableFile,
    #[command(flatten)]
    listing: Listing,
}

impl Dump {
    pub(super) fn run(&self, out: &mut Stdout) -> Result<(), Failure> {
        let stored = self.table.read()?;
        let (table, header) = (kinds::open(&stored)?, stored.header()?);
        let has_string_keys =
            header.kind == kind::TABLE && KeyFormat::from_code(header.key_format).is_some_and(KeyFormat::is_string);
        if self.listing.starting_with.is_some() && !has_string_keys {
            return Err(stored
                .refusal("`--starting-with` needs a map or a set whose keys are strings: remove it")
                .into());
        }
        table.dump(&self.listing, out)
    }
}
