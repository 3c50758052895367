//! Reads all the rows of an input, and builds a table of them.
//!
//! Every kind of table is read by [`loaded`], and supplies only the way to parse its keys: [`exact`] for maps and sets,
//! and [`spans`] for both [`ranges`] and [`routes`].

mod default_route;
mod exact;
mod loaded;
mod ranges;
mod routes;
mod spans;
mod survey;

#[cfg(feature = "cli")]
pub(crate) use self::{loaded::Loaded, ranges::LoadedRanges, routes::LoadedRoutes};
