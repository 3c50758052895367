//! From a file to rows: decode it, cut it into rows of fields, choose their columns, and give those their types.

mod columns;
mod decode;
mod delimited;
mod dialect;
pub(crate) mod gperf;
mod json;
mod json_fields;
mod line_numbers;
mod lines;
mod load;
mod options;
mod radix;
mod reader;
mod route_line;
mod routes;
mod row;
mod source;
mod splitter;
pub(crate) mod symbols;
mod text;

pub(crate) use line_numbers::LineNumbers;
#[cfg(feature = "cli")]
pub(crate) use load::Loaded;
pub use options::{Format, Input};
#[cfg(feature = "cli")]
pub(crate) use routes::LoadedRoutes;
pub(crate) use text::Text;
