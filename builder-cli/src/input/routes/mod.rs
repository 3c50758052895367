//! Reads prefixes and their values from an input of any format. Ranges of addresses share much of this syntax.

pub(super) mod default;
pub(super) mod line;
mod load;
pub(super) mod survey;

#[cfg(feature = "cli")]
pub(crate) use load::LoadedRoutes;
