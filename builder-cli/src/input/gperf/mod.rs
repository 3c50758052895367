//! gperf's input files. One parser serves both `morphis build`, which takes rows from it, and `morphis gperf`.

mod c_syntax;
#[cfg(feature = "cli")]
mod code;
mod file;
mod literal;
mod rows;
mod settings;

#[cfg(feature = "cli")]
pub(crate) use code::read_for_code;
#[cfg(feature = "cli")]
pub(crate) use file::{File, Keyword, Span};
pub(super) use rows::open;
#[cfg(feature = "cli")]
pub(crate) use settings::{Setting, Settings};
