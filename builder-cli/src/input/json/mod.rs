//! JSON and JSON Lines: find each row, flatten it into named fields, and take the chosen ones.

mod choice;
mod explain;
mod fields;
mod rows;
mod scan;
mod walk;

pub(super) use rows::open;
