//! `morphis dump`.

use clap::Args;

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
        kinds::open(&self.table.read()?)?.dump(&self.listing, out)
    }
}
