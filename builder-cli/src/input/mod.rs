//! Reads the rows of an input file.
//!
//! [`decode`] and [`text`] turn its bytes into lines of UTF-8, and [`detect`] chooses the format. That format's module
//! ([`lines`], [`csv`], [`json`] or [`gperf`]) splits the text into rows of fields, without their [`comments`].
//! [`reader`] gives the chosen [`columns`] of the rows that [`selection`] keeps, and [`typed`] parses them. [`load`]
//! collects the rows for every kind of table. Lists of [`symbols`] have no columns, and are parsed separately.

mod advice;
mod columns;
mod comments;
mod csv;
mod decode;
mod detect;
mod findings;
pub(crate) mod gperf;
mod json;
mod line_numbers;
mod lines;
mod load;
mod magic;
mod options;
mod reader;
mod report;
mod row;
mod sample;
mod selection;
mod settings;
mod source;
mod span;
pub(crate) mod symbols;
mod text;
mod typed;
mod watch;

#[cfg(feature = "cli")]
pub(crate) use detect::may_start_lines;
pub(crate) use line_numbers::LineNumbers;
#[cfg(feature = "cli")]
pub(crate) use load::{Loaded, LoadedRanges, LoadedRoutes};
pub use options::{Format, Input, RangeEnd};
#[cfg(feature = "cli")]
pub(crate) use span::RangeType;
pub(crate) use text::Text;
