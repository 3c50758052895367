//! Reads the text of `nm`, `System.map` and `/proc/kallsyms`.

use morphishash::{Binding, SymbolKind};
use morphishash_construct::symbols::SymbolEntry;

use super::list::{SymbolList, is_mapping_symbol};
use crate::build_script;
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::input::{Input, LineNumbers, Text};
use crate::message::{Message, message};
use crate::schema::{quoted, utf8};

/// nm's letter for a global symbol of each kind, and then its other letters for the same kinds.
pub(crate) const LETTERS: [(char, SymbolKind); 12] = [
    ('T', SymbolKind::Code),
    ('R', SymbolKind::ReadOnly),
    ('D', SymbolKind::Data),
    ('B', SymbolKind::Bss),
    ('A', SymbolKind::Absolute),
    ('P', SymbolKind::Other),
    ('W', SymbolKind::Code),
    ('I', SymbolKind::Code),
    ('V', SymbolKind::Data),
    ('U', SymbolKind::Data),
    ('G', SymbolKind::Data),
    ('S', SymbolKind::Bss),
];

/// A number in hexadecimal, with or without `0x`.
pub(crate) fn hexadecimal(word: &str) -> Option<u64> {
    let digits = word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")).unwrap_or(word);
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// Parts `name [module]`. A demangled name may hold spaces and brackets, and `nm -l` adds a place after a tab.
fn name_and_module(text: &str) -> (&str, &str) {
    let is_module = |module: &str| module.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    let suffix = text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
    let suffix = suffix.filter(|&(name, module)| name.ends_with(char::is_whitespace) && is_module(module));
    let (name, module) = suffix.unwrap_or((text, ""));
    (name.split('\t').next().unwrap_or(name).trim_end(), module)
}

/// The symbol of a line, unless the line has none, or one with no address.
fn parse(line: &str) -> Result<Option<SymbolEntry>, &'static str> {
    let (first, rest) = first_word(line);
    let is_undefined = matches!(first, "U" | "w" | "v") && !rest.is_empty();
    let is_file_name = rest.is_empty() && first.ends_with(':');
    if line.is_empty() || line.starts_with('#') || is_undefined || is_file_name {
        return Ok(None);
    }
    let address = hexadecimal(first).ok_or("does not start with a hexadecimal address")?;
    let (size, (letter, rest)) = match first_word(rest) {
        (size, rest) if size.len() > 1 => (Some(hexadecimal(size).ok_or("has no type letter")?), first_word(rest)),
        unsized_symbol => (None, unsized_symbol),
    };
    let letter = letter.parse().ok().filter(|letter: &char| letter.is_ascii_alphabetic() || "?-".contains(*letter));
    let (letter, (name, module)) = (letter.ok_or("has no type letter")?, name_and_module(rest));
    let binding = match letter {
        // Undefined, common, indirect and debugging symbols, whose numbers are not addresses.
        'U' | 'C' | 'c' | 'I' | 'N' | '-' => return Ok(None),
        'a' if name.is_empty() => return Ok(None),
        _ if name.is_empty() => return Err("has no name"),
        'W' | 'w' | 'V' | 'v' => Binding::Weak,
        'A'..='Z' | 'u' | 'i' => Binding::Global,
        _ => Binding::Local,
    };
    let known = LETTERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(&letter));
    let kind = known.map_or(SymbolKind::Other, |&(_, kind)| kind);
    let symbol = SymbolEntry::new(name, address).with_kind(kind).with_binding(binding).with_module(module);
    Ok(Some(match size {
        Some(size) => symbol.with_size(size),
        None if kind == SymbolKind::Absolute || is_mapping_symbol(name) => symbol.with_size(0),
        None => symbol,
    }))
}

/// The symbols of an input, and the line of each.
pub(crate) fn read(input: &Input) -> Result<(SymbolList, LineNumbers), Error> {
    let read = || {
        let (mut text, mut symbols, mut lines) = (Text::open(input)?, Vec::new(), LineNumbers::default());
        while let Some(line) = text.line()? {
            let words = utf8(line.text).map_err(|fault| Error::input(line.number, fault))?;
            if symbols.try_reserve(1).is_err() {
                return Err(Error::input(line.number, MEMORY_FULL));
            }
            let symbol = parse(words.trim()).map_err(|fault| {
                let (text, as_elf) = (quoted(line.text), Message::setting("--format elf", "SymbolList::read_elf"));
                let remedy = "write `ADDRESS [SIZE] TYPE NAME` as nm does by default, or read the program itself with";
                Error::input(line.number, message!("{text} {fault}: {remedy} {}", as_elf))
            })?;
            if let Some(symbol) = symbol {
                symbols.push(symbol);
                lines.push(line.number)?;
            }
        }
        if symbols.len() > 1 && symbols.iter().all(|symbol| symbol.address() == 0) {
            let message = "every address is 0, as when the kernel hides them: read /proc/kallsyms as root";
            return Err(Error::new(ErrorKind::Input, message));
        }
        Ok((SymbolList(symbols), lines))
    };
    read().map_err(|error| error.in_file(input.name()))
}

impl SymbolList {
    /// Reads the text of `nm`, `System.map` or `/proc/kallsyms`, as `--format symbols` does. Of the input's choices, the
    /// encoding and the lines to skip apply.
    ///
    /// In a build script, it tells Cargo to run again when the file changes.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, a line is malformed, or every address is 0.
    pub fn read_text(input: Input) -> Result<Self, Error> {
        build_script::tell_cargo("rerun-if-changed", &input.path.to_string_lossy());
        Ok(read(&input)?.0)
    }
}
