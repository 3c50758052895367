//! Parses one line of `nm`, `System.map` or `/proc/kallsyms`.

use std::collections::TryReserveError;

use morphishash::{Binding, SymbolKind};
use morphishash_construct::symbols::SymbolEntry;

use super::list::is_mapping_symbol;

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

/// The contents of a line.
pub(crate) enum Line<'a> {
    Symbol(Fields<'a>),
    /// A symbol that another file defines.
    Undefined,
    /// The name of the file whose symbols follow.
    File(&'a str),
    /// A blank line, a comment, or a symbol whose number is not an address.
    Nothing,
}

/// The fields of a symbol's line.
pub(crate) struct Fields<'a> {
    address: u64,
    size: Option<u64>,
    letter: char,
    /// Empty for the nameless symbols that a kernel lists for some modules.
    pub(crate) name: &'a str,
    /// Empty if there is none.
    pub(crate) module: &'a str,
}

/// A number in hexadecimal, with or without `0x`.
pub(crate) fn hexadecimal(word: &str) -> Option<u64> {
    let digits = word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")).unwrap_or(word);
    u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// The first word, and the rest with the white space before it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()))
}

/// Splits `name [module]`. A demangled name may hold spaces and brackets, and `nm -l` adds a source line after a tab.
fn name_and_module(text: &str) -> (&str, &str) {
    let is_module = |&(before, module): &(&str, &str)| {
        // A kernel writes a tab. Where an editor has made spaces of it, only a plain name can come before a module.
        let is_separated = before.ends_with('\t')
            || before.ends_with(' ') && !before.trim().contains([' ', '(', '<']) && module.parse::<u64>().is_err();
        is_separated
            && !module.is_empty()
            && module.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter))
    };
    let suffix = text.strip_suffix(']').and_then(|text| text.rsplit_once('[')).filter(is_module);
    let (name, module) = suffix.unwrap_or((text, ""));
    (name.trim_start().split('\t').next().unwrap_or(name).trim_end(), module)
}

/// Parses a line that has no white space at its ends. An error completes a sentence that starts with the line.
pub(crate) fn parse(line: &str) -> Result<Line<'_>, &'static str> {
    let (first, rest) = first_word(line);
    let address = match first {
        _ if line.is_empty() || line.starts_with('#') => return Ok(Line::Nothing),
        "U" | "w" | "v" if !rest.is_empty() => return Ok(Line::Undefined),
        // Older kernels print the address 0 in this way.
        "(null)" => Some(0),
        digits => hexadecimal(digits),
    };
    let Some(address) = address else {
        return line.strip_suffix(':').map(Line::File).ok_or("does not start with a hexadecimal address");
    };
    let (size, (letter, rest)) = match first_word(rest) {
        (size, rest) if size.len() > 1 => (Some(hexadecimal(size).ok_or("has no type letter")?), first_word(rest)),
        unsized_symbol => (None, unsized_symbol),
    };
    let letter = letter.parse().ok().filter(|letter: &char| letter.is_ascii_alphabetic() || "?-".contains(*letter));
    let (letter, (name, module)) = (letter.ok_or("has no type letter")?, name_and_module(rest));
    match letter {
        // Undefined, common, indirect and debugging symbols, and those of sections that are not loaded.
        'U' | 'C' | 'c' | 'I' | 'N' | 'n' | '-' => Ok(Line::Nothing),
        'a' if name.is_empty() => Ok(Line::Nothing),
        _ if name.is_empty() && module.is_empty() => Err("has no name"),
        _ => Ok(Line::Symbol(Fields { address, size, letter, name, module })),
    }
}

/// A copy of the text, or an error if there is no memory for one.
fn owned(text: &str) -> Result<String, TryReserveError> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len())?;
    copy.push_str(text);
    Ok(copy)
}

impl Fields<'_> {
    /// Whether the address is that of a resolver, which chooses the function when the program is loaded.
    pub(super) fn is_indirect_function(&self) -> bool {
        self.letter == 'i'
    }

    pub(super) fn entry(&self) -> Result<SymbolEntry, TryReserveError> {
        let binding = match self.letter {
            'W' | 'w' | 'V' | 'v' => Binding::Weak,
            'A'..='Z' | 'u' => Binding::Global,
            _ => Binding::Local,
        };
        let known = LETTERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(&self.letter));
        let kind = known.map_or(SymbolKind::Other, |&(_, kind)| kind);
        let symbol = SymbolEntry::new(owned(self.name)?, self.address);
        let symbol = symbol.with_kind(kind).with_binding(binding).with_module(owned(self.module)?);
        Ok(match self.size {
            Some(size) => symbol.with_size(size),
            None if kind == SymbolKind::Absolute || is_mapping_symbol(self.name) => symbol.with_size(0),
            None => symbol,
        })
    }
}
