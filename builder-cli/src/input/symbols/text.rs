//! Reads the text of `nm`, `System.map` and `/proc/kallsyms`.

use std::collections::BTreeSet;

use morphishash::SymbolKind;
use morphishash_construct::symbols::SymbolEntry;

use super::line::{self, Line};
use super::list::{Found, Listed, NOT_LINKED, SymbolList};
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::input::{Input, LineNumbers, Text};
use crate::message::{Message, message};
use crate::schema::quoted;

/// A real program with this many distinct hexadecimal addresses has a letter in at least one of them.
const ADDRESSES_WITH_A_LETTER: usize = 24;

/// What the lines of a listing hold.
#[derive(Default)]
struct Lines {
    found: Found,
    numbers: LineNumbers,
    has_undefined: bool,
    has_object_file: bool,
}

impl Lines {
    fn read(input: &Input) -> Result<Self, Error> {
        let (mut text, mut lines) = (Text::open(input)?, Self::default());
        while let Some(line) = text.line()? {
            let refusal = |fault: &str, remedy: Message| {
                let text = quoted(line.text);
                Error::input(line.number, message!("{text} {fault}: {}", remedy))
            };
            let words = str::from_utf8(line.text).map_err(|_| {
                let encoding = Message::setting("--encoding windows-1252", "Input::encoding(\"windows-1252\")");
                refusal("is not UTF-8", message!("name the file's code page, as in {}", encoding))
            })?;
            let parsed = line::parse(words.trim()).map_err(|fault| {
                let form = "`ADDRESS [SIZE] TYPE NAME`, as nm does without its options -A, -P and -f";
                let as_elf = Message::setting("--format elf", "SymbolList::read_elf");
                refusal(fault, message!("write {form}, or read the program itself with {}", as_elf))
            })?;
            match parsed {
                Line::Symbol(fields) => {
                    match fields.entry().and_then(|symbol| lines.found.push(symbol, fields.is_indirect_function())) {
                        Ok(true) => lines.numbers.push(line.number)?,
                        Ok(false) => {}
                        Err(_) => {
                            // The message needs some memory too.
                            drop(lines);
                            return Err(Error::input(line.number, MEMORY_FULL));
                        }
                    }
                }
                Line::Undefined => lines.has_undefined = true,
                Line::File(name) => {
                    lines.has_object_file |=
                        [".o", ".obj", ".ko"].iter().any(|end| name.trim_end_matches(')').ends_with(end));
                }
                Line::Nothing => {}
            }
        }
        Ok(lines)
    }

    /// A linked program with code at the address 0 has no undefined symbols, and no variables at that address.
    fn seems_unlinked(&self) -> bool {
        let at_zero = |kind| self.found.symbols().iter().any(|symbol| (symbol.address(), symbol.kind()) == (0, kind));
        self.has_object_file
            || at_zero(SymbolKind::Code)
                && (self.has_undefined || at_zero(SymbolKind::Data) || at_zero(SymbolKind::Bss))
    }
}

/// Whether the numbers look like those of `nm -t d` or `nm -t o`, which nothing else distinguishes from hexadecimal
/// ones.
fn seems_decimal(symbols: &[SymbolEntry]) -> bool {
    let as_read = || symbols.iter().map(|symbol| (symbol.address(), symbol.size().unwrap_or(0)));
    let decimal = |number: u64| format!("{number:x}").parse::<u64>().ok();
    let as_decimal = as_read().map(|(address, size)| decimal(address).zip(decimal(size)));
    let Some(as_decimal) = as_decimal.collect::<Option<Vec<_>>>() else { return false };
    let starts = |spans: &[(u64, u64)]| spans.iter().map(|&(start, _)| start).collect::<BTreeSet<_>>();
    // In the right radix, most symbols end where another starts.
    let joins = |spans: &[(u64, u64)]| {
        let starts = starts(spans);
        spans.iter().filter(|&&(start, size)| size > 0 && starts.contains(&start.wrapping_add(size))).count()
    };
    starts(&as_decimal).len() >= ADDRESSES_WITH_A_LETTER || joins(&as_decimal) > joins(&as_read().collect::<Vec<_>>())
}

/// The symbols of an input.
pub(crate) fn read(input: &Input) -> Result<Listed, Error> {
    let lines = Lines::read(input).map_err(|error| error.in_file(input.name()))?;
    let symbols = lines.found.symbols();
    if symbols.len() > 1 && symbols.iter().all(|symbol| symbol.address() == 0) {
        let message = "every address is 0: if this lists an object file that is not linked, list the linked program, \
                       and if it is /proc/kallsyms, read it as root";
        return Err(Error::new(ErrorKind::Input, message).in_file(input.name()));
    }
    let decimal = "the addresses look decimal, but are read as hexadecimal: if nm was given `-t` or `--radix`, run it \
                   again without that option";
    let doubts = [(lines.seems_unlinked(), NOT_LINKED), (seems_decimal(symbols), decimal)];
    let warnings = doubts.into_iter().filter(|&(applies, _)| applies).map(|(_, warning)| warning.into()).collect();
    Ok(lines.found.finish(input, Some(lines.numbers), warnings))
}

impl SymbolList {
    /// Reads the text of `nm`, `System.map` or `/proc/kallsyms`, as `--format symbols` does. Of the input's settings,
    /// the encoding and the lines to skip apply.
    ///
    /// In a build script, it tells Cargo to run again when the file changes, and to show any warnings about the file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, a line is malformed, or every address is 0.
    pub fn read_text(input: Input) -> Result<Self, Error> {
        input.tell_cargo_to_watch();
        Ok(read(&input)?.warn_cargo())
    }
}
