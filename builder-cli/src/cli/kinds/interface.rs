//! What the subcommands need from a kind of table.

use std::path::Path;

use super::reading::Reading;
use super::sample::{Sample, Sampler};
use crate::blob::Blob;
use crate::builder::Builder;
use crate::cli::flags::InputFlags;
use crate::cli::listing::Listing;
use crate::cli::lookup::Lookup;
use crate::cli::stored::Stored;
use crate::cli::terminal::{Failure, Stdout};
use crate::error::Error;

/// A kind of table: how to build one, and how to open one.
pub(in crate::cli) struct Kind {
    /// The kind's number in a blob's header.
    pub(in crate::cli) code: u8,
    /// The name for tables of this kind in messages.
    pub(in crate::cli) plural: &'static str,
    /// The name for one of the things that such a table counts, such as `key`.
    pub(in crate::cli) entry: &'static str,
    /// Whether the flags ask for this kind. It is an error if they contradict each other.
    pub(in crate::cli) is_asked_for: fn(&InputFlags) -> Result<bool, Error>,
    /// The other kinds whose flags `verify` accepts for this one, as the table itself shows which kind it is.
    pub(in crate::cli) verify_accepts: &'static [u8],
    /// Whether a key can be a tuple, whose columns `verify` may need to take from `--key-type`.
    pub(in crate::cli) has_tuple_keys: bool,
    /// Which of [`Lookup::special_flags`] apply to it.
    pub(in crate::cli) get_flags: &'static [&'static str],
    /// Reads the input at a path, and builds its blob.
    pub(in crate::cli) build: fn(&Builder, &Path, &InputFlags) -> Result<Built, Error>,
    pub(in crate::cli) open: fn(&Stored) -> Result<Opened<'_>, Error>,
}

/// A blob that has just been built.
pub(in crate::cli) struct Built {
    pub(in crate::cli) blob: Blob,
    /// How its input was read, if the input has columns.
    pub(in crate::cli) reading: Option<Reading>,
}

/// An open table of any kind.
pub(in crate::cli) type Opened<'a> = Box<dyn Contents + 'a>;

/// What the subcommands do with an open table.
pub(in crate::cli) trait Contents {
    /// Reads back the rows that the sampler chooses. It returns `None` if they do not fit or cannot be read.
    fn sample(&self, sampler: Sampler) -> Option<Sample>;

    /// Prints the answer for each key, and returns whether all were found.
    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure>;

    /// Writes the rows in a form that `build` reads.
    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure>;

    /// Checks that every row decodes, and that a lookup of every stored key finds its row.
    fn check(&self) -> Result<(), Error>;

    /// Checks that the table holds the rows of the input at `path`, and no others.
    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error>;
}
