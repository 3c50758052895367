//! The kinds of table. The subcommands reach all of them through [`Kind`], so a new kind is one file and one entry in
//! [`KINDS`].

mod comparison;
mod interface;
mod ranges;
mod reading;
mod routes;
mod sample;
mod symbols;
mod table;
mod values;

use std::path::Path;

pub(super) use self::interface::Opened;
use self::interface::{Built, Kind};
pub(super) use self::sample::{Sample, Sampler};
use super::flags::InputFlags;
use super::stored::Stored;
use crate::builder::Builder;
use crate::error::Error;

/// If the flags ask for several kinds, as `--ranges --key-type cidr` does, the first one here is built.
pub(super) const KINDS: &[Kind] = &[ranges::KIND, symbols::KIND, routes::KIND, table::KIND];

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

/// The kind that the flags ask for, if they ask for any.
pub(super) fn asked_for(flags: &InputFlags) -> Result<Option<&'static Kind>, Error> {
    for kind in KINDS {
        if (kind.is_asked_for)(flags)? {
            return Ok(Some(kind));
        }
    }
    Ok(None)
}

/// Builds the kind of blob that the flags ask for, from the input at `path`.
pub(super) fn build(builder: &Builder, path: &Path, flags: &InputFlags) -> Result<Built, Error> {
    (asked_for(flags)?.unwrap_or(&table::KIND).build)(builder, path, flags)
}
