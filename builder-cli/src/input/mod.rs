//! Reads the rows of an input file.
//!
//! [`decode`] and [`text`] turn its bytes into lines of UTF-8, and [`detect`] chooses the format. That format's module
//! ([`lines`], [`csv`], [`json`] or [`gperf`]) splits the text into rows of fields. [`reader`] selects the chosen
//! [`columns`], and [`typed`] parses them. [`load`], [`routes`] and [`ranges`] each collect the rows for one kind of
//! table. Lists of [`symbols`] have no columns, and are parsed separately.

mod columns;
mod csv;
mod decode;
mod detect;
mod findings;
mod gaps;
pub(crate) mod gperf;
mod json;
mod line_numbers;
mod lines;
mod load;
mod magic;
mod options;
mod ranges;
mod reader;
mod report;
mod routes;
mod row;
mod sample;
mod source;
pub(crate) mod symbols;
mod text;
mod typed;
mod watch;

#[cfg(feature = "cli")]
pub(crate) use detect::may_start_lines;
pub(crate) use line_numbers::LineNumbers;
#[cfg(feature = "cli")]
pub(crate) use load::Loaded;
pub use options::{Format, Input, RangeEnd};
#[cfg(feature = "cli")]
pub(crate) use ranges::{LoadedRanges, RangeType};
#[cfg(feature = "cli")]
pub(crate) use routes::LoadedRoutes;
pub(crate) use text::Text;
