//! The flags that choose among a program's symbols, and the reading of those symbols.

use clap::Args;
use morphishash::{Binding, SymbolKind};
use morphishash_construct::symbols::drop_repeats;

use super::flags::{InputFlags, one_of};
use super::terminal;
use crate::input::symbols::{elf, text};
use crate::{Error, ErrorKind, Input, SymbolEntry, SymbolList};

const KINDS: &[(&str, SymbolKind)] = &[
    ("code", SymbolKind::Code),
    ("rodata", SymbolKind::ReadOnly),
    ("data", SymbolKind::Data),
    ("bss", SymbolKind::Bss),
    ("absolute", SymbolKind::Absolute),
    ("other", SymbolKind::Other),
];

#[derive(Args)]
#[command(next_help_heading = "Symbols")]
pub(super) struct SymbolFlags {
    /// Keep only the symbols of these kinds [default: all]
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = one_of(KINDS))]
    symbol_kind: Vec<SymbolKind>,
    /// Drop local symbols
    #[arg(long)]
    global_only: bool,
    /// Store Rust's names as they are in the source, without their hashes
    #[arg(long)]
    demangle: bool,
}

impl SymbolFlags {
    pub(super) fn are_given(&self) -> bool {
        !self.symbol_kind.is_empty() || self.global_only || self.demangle
    }

    fn keeps(&self, symbol: &SymbolEntry) -> bool {
        (self.symbol_kind.is_empty() || self.symbol_kind.contains(&symbol.kind()))
            && !(self.global_only && symbol.binding() == Binding::Local)
    }
}

/// The symbols of an input that the flags keep, with the rule for duplicates applied.
pub(super) fn load(input: &Input, flags: &InputFlags) -> Result<SymbolList, Error> {
    if !(flags.key_type.is_empty() && flags.value_type.is_empty() && input.keys.is_empty() && input.values.is_empty()) {
        let message = "symbols have no columns to choose: drop `--key`, `--value` and their types";
        return Err(Error::new(ErrorKind::Options, message));
    }
    let (mut list, lines) = if flags.format.as_deref() == Some("elf") {
        let (list, warning) = elf::read(input)?;
        warning.iter().for_each(|warning| terminal::say("warning", warning));
        (list, None)
    } else {
        text::read(input).map(|(list, lines)| (list, Some(lines)))?
    };
    let choices = &flags.symbols;
    for symbol in list.0.iter_mut().filter(|_| choices.demangle) {
        if let Ok(name) = rustc_demangle::try_demangle(symbol.name()) {
            *symbol = symbol.clone().with_name(format!("{name:#}"));
        }
    }
    let kept: Vec<usize> = (0..list.0.len()).filter(|&row| choices.keeps(&list.0[row])).collect();
    list.retain(|symbol| choices.keeps(symbol));
    if kept.is_empty() {
        terminal::say("warning", format_args!("{}: there are no symbols to keep", input.name().display()));
    }
    let Some(Err(error)) = flags.on_duplicate.map(|rule| drop_repeats(&mut list.0, rule).map_err(Error::from)) else {
        return Ok(list);
    };
    let Some((first, second)) = error.duplicate_rows() else { return Err(error) };
    let [one, other] = [first, second].map(|row| &list.0[row]);
    let name = format!("symbol {:?}", one.name());
    Err(match lines {
        Some(lines) => lines.duplicate(input, &name, "", [kept[first], kept[second]]),
        None => {
            let (one, other, remedy) = (one.address(), other.address(), "drop `--on-duplicate error` to keep both");
            let message = format!("duplicate {name}, at {one:#x} and at {other:#x}: {remedy}");
            Error::new(ErrorKind::DuplicateKey, message).in_file(input.name())
        }
    })
}
