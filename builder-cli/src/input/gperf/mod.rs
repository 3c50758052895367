//! gperf's input files. One parser serves both `morphis build`, which takes rows from it, and `morphis gperf`.

mod c_syntax;
mod file;
mod literal;
mod rows;
mod settings;

#[cfg(feature = "cli")]
pub(crate) use file::{File, Keyword, Purpose, Span};
pub(super) use rows::open;
#[cfg(feature = "cli")]
pub(crate) use settings::{Setting, Settings};
