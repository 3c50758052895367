//! gperf's input files. One parser serves both `morphis build`, which takes rows from it, and `morphis gperf`.

mod c_syntax;
mod file;
mod literal;
mod rows;
mod settings;

pub(super) use rows::open;
