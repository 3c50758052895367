//! What the subcommands do with a symbol table.

use std::path::Path;

use morphishash::raw::symbols::RawSymbols;
use morphishash::raw::{EXACT, kind};
use morphishash::{AnyLayout, Binding, Exact, Symbol, SymbolKind};
use morphishash_construct::symbols::{by_name, drop_repeats, first_wrong};

use super::interface::{Contents, Kind};
use crate::cli::flags::InputFlags;
use crate::cli::listing::Listing;
use crate::cli::lookup::{Lookup, next_answer};
use crate::cli::stored::Stored;
use crate::cli::terminal::{self, Failure, Stdout, counted};
use crate::emit::{Description, Parameter};
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::input::symbols::line::{self, LETTERS, Line, hexadecimal};
use crate::input::symbols::{SymbolList, elf, text};
use crate::schema::quoted;

pub(super) const KIND: Kind = Kind {
    code: kind::SYMBOLS,
    plural: "symbol tables",
    get_flags: &["--address", "--all"],
    build: |builder, path, flags| builder.symbols(load(&flags.with_text_keys(path)?, flags)?),
    open: |stored| Ok(Box::new(SymbolTable::open(stored)?)),
};

/// The symbols of an input that the flags keep, with the rule for duplicates applied.
fn load(input: &Input, flags: &InputFlags) -> Result<SymbolList, Error> {
    if !(flags.key_type.is_empty() && flags.value_type.is_empty() && input.keys.is_empty() && input.values.is_empty()) {
        let message = "symbols have no columns to choose: drop `--key`, `--value` and their types";
        return Err(Error::new(ErrorKind::Options, message));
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
            let (one, other, remedy) = (one.address(), other.address(), "drop `--on-duplicate error` to keep both");
            let message = format!("duplicate {name}, at {one:#x} and at {other:#x}: {remedy}");
            Error::new(ErrorKind::DuplicateKey, message).in_file(input.name())
        }
    })
}

struct SymbolTable<'a> {
    stored: &'a Stored,
    raw: RawSymbols<'a>,
}

/// A symbol as `nm -S` shows it, with its module as kallsyms does.
fn nm_line(symbol: &Symbol<'_>, digits: usize) -> String {
    let of_kind = LETTERS.iter().find(|&&(_, kind)| kind == symbol.kind()).map_or('?', |&(letter, _)| letter);
    let letter = match (symbol.binding(), symbol.kind()) {
        (Binding::Weak, SymbolKind::Code) => 'W',
        (Binding::Weak, _) => 'V',
        (Binding::Local, _) => of_kind.to_ascii_lowercase(),
        _ => of_kind,
    };
    let size = symbol.size().map_or(String::new(), |size| format!(" {size:0digits$x}"));
    let module = symbol.module().map_or(String::new(), |module| format!("\t[{module}]"));
    format!("{:0digits$x}{size} {letter} {}{module}", symbol.address(), symbol.name())
}

/// Whether `build` reads the symbol's line as the same name and module.
fn reads_back(symbol: &Symbol<'_>) -> bool {
    let (line, expected) = (nm_line(symbol, 8), (symbol.name(), symbol.module().unwrap_or("")));
    !symbol.name().contains(char::is_control)
        && matches!(line::parse(&line), Ok(Line::Symbol(read)) if (read.name, read.module) == expected)
}

impl<'a> SymbolTable<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        Ok(Self { stored, raw: RawSymbols::open(&stored.bytes).map_err(|cause| stored.refusal(cause))? })
    }

    fn name_check(&self) -> u8 {
        self.raw.names().check()
    }

    fn need_names(&self) -> Result<(), Error> {
        let message = "the table holds fingerprints, so it has no names to give: build it with `--check exact`";
        if self.name_check() == EXACT { Ok(()) } else { Err(self.stored.refusal(message)) }
    }
}

impl Contents for SymbolTable<'_> {
    fn describe(&self) -> Description<'_> {
        let description =
            Description::new(self.raw.blob(), self.raw.len(), "Symbols", &[Parameter::Check, Parameter::Layout]);
        Description { check: self.name_check(), ..description.with_index(self.raw.names().index()) }
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        if lookup.address {
            self.need_names()?;
        }
        let most = if lookup.all { usize::MAX } else { 1 };
        lookup.answer_each(false, out, |key, answer| {
            let mut print = |text: String| {
                next_answer(answer, key);
                answer.extend(text.bytes());
            };
            if lookup.address {
                let message = || format!("{} is not an address: write it in hexadecimal, as in 0x8000", quoted(key));
                let address = hexadecimal(String::from_utf8_lossy(key).trim());
                let address = address.ok_or_else(|| Error::new(ErrorKind::Input, message()))?;
                self.raw.locate(address).take(most).for_each(|location| print(format!("\t{location}")));
            } else {
                let symbols = self.raw.named::<AnyLayout, Exact>(key, self.name_check()).take(most);
                symbols.for_each(|symbol| print(format!("\t{:#x}", symbol.address())));
            }
            Ok(!answer.is_empty())
        })
    }

    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure> {
        self.need_names()?;
        if listing.format.is_some() {
            return Err(self.stored.refusal("symbols are written as nm writes them: drop `--format`").into());
        }
        let symbols: Vec<_> = self.raw.iter().collect();
        if let Some(unfit) = symbols.iter().find(|symbol| !reads_back(symbol)) {
            let message = format!("a line cannot hold the name {:?}: read the table from Rust", unfit.name());
            return Err(self.stored.refusal(message).into());
        }
        let digits = if symbols.last().is_some_and(|last| last.address() > u32::MAX.into()) { 16 } else { 8 };
        // The table walks each address's symbols backwards, and `build` prefers the earlier line.
        let mut ordered = symbols.chunk_by(|a, b| a.address() == b.address()).flat_map(|same| same.iter().rev());
        ordered.try_for_each(|symbol| out.line(nm_line(symbol, digits)))
    }

    fn check(&self) -> Result<(), Error> {
        let is_found = |symbol: &Symbol<'_>| self.raw.names().find(&symbol.name_bytes()).is_some();
        if self.name_check() == EXACT && self.raw.iter().filter(is_found).count() != self.raw.len() as usize {
            return Err(self.stored.damaged());
        }
        Ok(())
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        self.check()?;
        let input = flags.with_text_keys(path)?;
        let list = load(&input, flags)?;
        let fault =
            match (first_wrong(&self.raw, &by_name(&list.0)), (self.raw.len() as usize).saturating_sub(list.0.len())) {
                (Some(name), _) => format!("the symbol {name:?} is not as {} has it", input.name().display()),
                (None, 0) => return Ok(()),
                (None, extra) => {
                    format!("the table has {} that {} lacks", counted(extra, "symbol"), input.name().display())
                }
            };
        Err(self.stored.refusal(format!("{fault}: build the table again, or check the flags")))
    }
}
