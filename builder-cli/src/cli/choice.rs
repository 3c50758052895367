//! Flags whose value is one of a list of names.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses one of these names, and lists them in the help and the completions.
pub(super) fn one_of<T: Copy + Send + Sync>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|given| {
        choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("not one of the choices")
    })
}
