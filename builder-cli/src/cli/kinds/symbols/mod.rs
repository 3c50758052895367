//! What the subcommands do with a symbol table.

mod coverage;
mod load;
mod nm;

use std::path::Path;

use morphishash::raw::symbols::{COMPRESSED_KEY_TYPE, RawCompressedSymbols, RawSymbols};
use morphishash::raw::{EXACT, kind};
use morphishash::{AllSymbols, AnyLayout, Exact, Locations, Namesakes, Symbol, SymbolStore};
use morphishash_construct::choose;
use morphishash_construct::symbols::{SymbolEntry, by_name, first_wrong};

use self::coverage::Coverage;
use self::load::load;
use self::nm::{nm_line, reads_back};
use super::interface::{Built, Contents, Kind, Opened};
use super::sample::{Sample, Sampler};
use crate::cli::flags::InputFlags;
use crate::cli::listing::Listing;
use crate::cli::lookup::{Lookup, next_answer};
use crate::cli::stored::Stored;
use crate::cli::terminal::{Failure, Stdout, counted};
use crate::error::{Error, ErrorKind};
use crate::input::symbols::line::hexadecimal;
use crate::schema::quoted;

pub(super) const KIND: Kind = Kind {
    code: kind::SYMBOLS,
    plural: "symbol tables",
    entry: "key",
    is_asked_for: |flags| {
        if flags.symbols.are_given() && !flags.has_symbol_format() {
            let message = "`--symbol-kind`, `--global-only` and `--demangle` are for symbols: pass `--format elf` or \
                           `--format symbols`";
            return Err(Error::new(ErrorKind::Options, message));
        }
        Ok(flags.has_symbol_format())
    },
    verify_accepts: &[],
    has_tuple_keys: false,
    get_flags: &["--address", "--all"],
    build: |builder, path, flags| {
        Ok(Built { blob: builder.symbols(load(&flags.with_text_keys(path)?, flags)?)?, reading: None })
    },
    open,
};

/// A plain or a compressed symbol table.
struct SymbolTable<'a, S> {
    stored: &'a Stored,
    raw: S,
    check: u8,
}

fn open(stored: &Stored) -> Result<Opened<'_>, Error> {
    let (header, refusal) = (stored.header()?, |cause| stored.refusal(cause));
    let check = header.check;
    Ok(if header.key_type.get() == COMPRESSED_KEY_TYPE.to_bits() {
        let raw = RawCompressedSymbols::open(&stored.bytes).map_err(refusal)?;
        Box::new(SymbolTable { stored, raw, check })
    } else {
        let raw = RawSymbols::open(&stored.bytes).map_err(refusal)?;
        Box::new(SymbolTable { stored, raw, check })
    })
}

impl<'a, S: SymbolStore<'a>> SymbolTable<'a, S> {
    fn named(&self, name: &[u8]) -> Namesakes<'_, Exact, S> {
        Namesakes::new::<AnyLayout>(&self.raw, name, self.check)
    }

    /// Every symbol, in an order from which `build` makes the same table.
    fn in_input_order(&self) -> Vec<Symbol<'_, Exact, S>> {
        let mut symbols: Vec<_> = AllSymbols::new(&self.raw).collect();
        // The table lists the preferred symbol of an address last, and `build` prefers the earlier line.
        symbols.chunk_by_mut(|a, b| a.address() == b.address()).for_each(<[_]>::reverse);
        symbols
    }

    fn need_names(&self) -> Result<(), Error> {
        let message = "the table stores fingerprints instead of names: build it with `--check exact`";
        if self.check == EXACT { Ok(()) } else { Err(self.stored.refusal(message)) }
    }
}

impl<'a, S: SymbolStore<'a>> Contents for SymbolTable<'a, S> {
    fn sample(&self, mut sampler: Sampler) -> Option<Sample> {
        self.need_names().ok()?;
        let all = self.in_input_order();
        let entries = sampler.rows(all.len() as u32).map(|at| {
            let entry = SymbolEntry::from_stored(&all[at as usize]);
            sampler.spend(entry.name().len() + entry.module().map_or(0, str::len)).map(|()| entry)
        });
        let entries: Vec<_> = entries.collect::<Option<_>>()?;
        Some(Box::new(move |options| choose::symbols(options, entries.clone()).ok()))
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        if lookup.address {
            self.need_names()?;
        }
        let coverage = lookup.address.then(|| Coverage::of(&self.raw));
        let most = if lookup.all { usize::MAX } else { 1 };
        lookup.answer_each(false, out, |key, answer| {
            let mut print = |text: String| {
                next_answer(answer, key);
                answer.extend(text.bytes());
            };
            if let Some(coverage) = &coverage {
                let message = || format!("{} is not an address: write it in hexadecimal, as in 0x8000", quoted(key));
                let address = hexadecimal(String::from_utf8_lossy(key).trim());
                let address = address.ok_or_else(|| Error::new(ErrorKind::Input, message()))?;
                if coverage.holds(address) {
                    Locations::new(&self.raw, address).take(most).for_each(|location| print(format!("\t{location}")));
                }
            } else {
                let symbols = self.named(key).take(most);
                symbols.for_each(|symbol| print(format!("\t{:#x}", symbol.address())));
            }
            Ok(!answer.is_empty())
        })
    }

    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure> {
        self.need_names()?;
        if listing.format.is_some() {
            return Err(self.stored.refusal("symbols are written as nm writes them: remove `--format`").into());
        }
        let symbols = self.in_input_order();
        if let Some(unfit) = symbols.iter().find(|symbol| !reads_back(symbol)) {
            let message = format!("a line cannot hold the name {:?}: read the table from Rust", unfit.name());
            return Err(self.stored.refusal(message).into());
        }
        let digits = if symbols.last().is_some_and(|last| last.address() > u32::MAX.into()) { 16 } else { 8 };
        symbols.iter().try_for_each(|symbol| out.line(nm_line(symbol, digits)))
    }

    fn check(&self) -> Result<(), Error> {
        let is_found =
            |symbol: &Symbol<'_, Exact, S>| self.named(symbol.name().to_string().as_bytes()).next().is_some();
        if self.check == EXACT && AllSymbols::new(&self.raw).filter(is_found).count() != self.raw.count() as usize {
            return Err(self.stored.damaged());
        }
        Ok(())
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        self.check()?;
        let input = flags.with_text_keys(path)?;
        let list = load(&input, flags)?;
        let fault = match (
            first_wrong(&self.raw, self.check, &by_name(&list.0)),
            (self.raw.count() as usize).saturating_sub(list.0.len()),
        ) {
            (Some(name), _) => format!("the symbol {name:?} differs from the one in {}", input.name().display()),
            (None, 0) => return Ok(()),
            (None, extra) => {
                format!("the table has {} that {} lacks", counted(extra, "symbol"), input.name().display())
            }
        };
        Err(self.stored.refusal(format!("{fault}: build the table again, or check the flags")))
    }
}
