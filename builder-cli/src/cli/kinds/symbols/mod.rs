//! What the subcommands do with a symbol table.

mod coverage;
mod load;
mod nm;

use std::path::Path;

use morphishash::raw::symbols::{COMPRESSED_KEY_TYPE, RawCompressedSymbols, RawSymbols};
use morphishash::raw::{EXACT, kind};
use morphishash::{AllSymbols, AnyLayout, Exact, Locations, Namesakes, Symbol, SymbolStore};
use morphishash_construct::symbols::{SymbolEntry, by_name, first_wrong};

use self::coverage::Coverage;
use self::load::load;
use self::nm::{nm_line, reads_back};
use super::interface::{Built, Contents, Kind, Opened};
use crate::builder::Builder;
use crate::cli::flags::InputFlags;
use crate::cli::listing::Listing;
use crate::cli::lookup::{Lookup, next_answer};
use crate::cli::stored::Stored;
use crate::cli::terminal::{Failure, Stdout, counted};
use crate::emit::{Description, Parameter};
use crate::error::{Error, ErrorKind};
use crate::input::symbols::line::hexadecimal;
use crate::schema::quoted;

pub(super) const KIND: Kind = Kind {
    code: kind::SYMBOLS,
    plural: "symbol tables",
    get_flags: &["--address", "--all"],
    build: |builder, path, flags| {
        Ok(Built { blob: builder.symbols(load(&flags.with_text_keys(path)?, flags)?)?, reading: None })
    },
    open,
};

/// `inspect` compresses a table to find what that saves, unless its names are larger than this and would take too long.
const MAX_TRIAL_BYTES: usize = 32 << 20;

/// A plain or a compressed symbol table.
struct SymbolTable<'a, S> {
    stored: &'a Stored,
    raw: S,
    check: u8,
    rust_type: &'static str,
    parameters: &'static [Parameter],
}

fn open(stored: &Stored) -> Result<Opened<'_>, Error> {
    let (header, refusal) = (stored.header()?, |cause| stored.refusal(cause));
    let check = header.check;
    Ok(if header.key_type.get() == COMPRESSED_KEY_TYPE.to_bits() {
        let raw = RawCompressedSymbols::open(&stored.bytes).map_err(refusal)?;
        Box::new(SymbolTable { stored, raw, check, rust_type: "CompressedSymbols", parameters: &[Parameter::Layout] })
    } else {
        let raw = RawSymbols::open(&stored.bytes).map_err(refusal)?;
        let parameters = &[Parameter::Check, Parameter::Layout];
        Box::new(SymbolTable { stored, raw, check, rust_type: "Symbols", parameters })
    })
}

impl<'a, S: SymbolStore<'a>> SymbolTable<'a, S> {
    fn named(&self, name: &[u8]) -> Namesakes<'_, Exact, S> {
        Namesakes::new::<AnyLayout>(&self.raw, name, self.check)
    }

    fn need_names(&self) -> Result<(), Error> {
        let message = "the table holds fingerprints, so it has no names to give: build it with `--check exact`";
        if self.check == EXACT { Ok(()) } else { Err(self.stored.refusal(message)) }
    }
}

impl<'a, S: SymbolStore<'a>> Contents for SymbolTable<'a, S> {
    fn describe(&self) -> Description<'_> {
        let slots = self.raw.slots();
        let description = Description::new(slots.blob(), self.raw.count(), self.rust_type, self.parameters);
        Description { check: self.check, ..description.with_index(slots.index()) }
    }

    fn compress_saves(&self) -> Option<i64> {
        if self.check != EXACT || self.stored.header().ok()?.key_type.get() == COMPRESSED_KEY_TYPE.to_bits() {
            return None;
        }
        let mut room = MAX_TRIAL_BYTES;
        let entry = |symbol| {
            let entry = SymbolEntry::from_stored(&symbol);
            room = room.checked_sub(entry.name().len() + entry.module().map_or(0, str::len))?;
            Some(entry)
        };
        let entries: Vec<_> = AllSymbols::new(&self.raw).map(entry).collect::<Option<_>>()?;
        let blob = Builder::new().compress(true).symbols(entries).ok()?;
        // The trial's index may have another layout, so the indexes are left out of the comparison.
        let without_index = |table: &Stored| Some((table.bytes.len() - table.index_bytes().ok()?) as i64);
        Some(without_index(self.stored)? - without_index(&Stored::new(self.stored.path.clone(), blob.into_bytes()))?)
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
        let symbols: Vec<_> = AllSymbols::new(&self.raw).collect();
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
            (Some(name), _) => format!("the symbol {name:?} is not as {} has it", input.name().display()),
            (None, 0) => return Ok(()),
            (None, extra) => {
                format!("the table has {} that {} lacks", counted(extra, "symbol"), input.name().display())
            }
        };
        Err(self.stored.refusal(format!("{fault}: build the table again, or check the flags")))
    }
}
