//! From a file to rows: decode it, cut it into rows of fields, choose their columns, and give those their types.

mod columns;
mod decode;
mod delimited;
mod detect;
mod dialect;
mod findings;
mod gaps;
pub(crate) mod gperf;
mod header;
mod json;
mod line_numbers;
mod lines;
mod load;
mod magic;
mod options;
mod radix;
mod ranges;
mod reader;
mod route_line;
mod route_survey;
mod routes;
mod row;
mod sample;
mod shape;
mod source;
mod splitter;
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
