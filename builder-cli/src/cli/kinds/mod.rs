//! The kinds of table. The subcommands reach all of them through [`Kind`], so a new kind is one file and one entry in
//! [`KINDS`].

mod comparison;
mod interface;
mod ranges;
mod routes;
mod symbols;
mod table;

use std::path::Path;

use self::interface::{Built, Kind, Opened};
use super::flags::InputFlags;
use super::stored::Stored;
use crate::builder::Builder;
use crate::error::Error;

pub(super) const KINDS: &[Kind] = &[table::KIND, ranges::KIND, routes::KIND, symbols::KIND];

/// The kind of a blob.
pub(super) fn of(stored: &Stored) -> Result<&'static Kind, Error> {
    let code = stored.header()?.kind;
    let unknown = || stored.refusal(format!("the table is of an unknown kind, {code}: update morphis"));
    KINDS.iter().find(|kind| kind.code == code).ok_or_else(unknown)
}

/// Opens a blob of any kind.
pub(super) fn open(stored: &Stored) -> Result<Opened<'_>, Error> {
    (of(stored)?.open)(stored)
}

/// Builds the kind of blob that the flags ask for, from the input at `path`.
pub(super) fn build(builder: &Builder, path: &Path, flags: &InputFlags) -> Result<Built, Error> {
    let asked = flags.kind()?;
    let kind = KINDS.iter().find(|kind| Some(kind.code) == asked).unwrap_or(&table::KIND);
    (kind.build)(builder, path, flags)
}
