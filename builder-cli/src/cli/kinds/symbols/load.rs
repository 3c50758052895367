//! Reads the symbols that the flags choose.

use morphishash_construct::symbols::drop_repeats;

use crate::cli::flags::InputFlags;
use crate::cli::terminal;
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::input::symbols::{SymbolList, elf, text};

/// The symbols of an input that the flags keep, with the rule for duplicates applied.
pub(super) fn load(input: &Input, flags: &InputFlags) -> Result<SymbolList, Error> {
    if !(flags.key_type.is_empty() && flags.value_type.is_empty() && input.keys.is_empty() && input.values.is_empty()) {
        let message = "symbols have no columns to choose: remove `--key`, `--value` and their types";
        return Err(Error::new(ErrorKind::Options, message));
    }
    for flag in flags.row_flags() {
        terminal::say("warning", format_args!("`{flag}` is ignored, because symbols have no columns: remove it"));
    }
    let listed = if flags.format.as_deref() == Some("elf") { elf::read(input)? } else { text::read(input)? };
    listed.warnings.iter().for_each(|warning| terminal::say("warning", warning));
    let (mut list, lines) = (listed.symbols, listed.lines);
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
            let (one, other, remedy) = (one.address(), other.address(), "remove `--on-duplicate error` to keep both");
            let message = format!("duplicate {name}, at {one:#x} and at {other:#x}: {remedy}");
            Error::new(ErrorKind::DuplicateKey, message).in_file(input.name())
        }
    })
}
