//! What the subcommands do with a symbol table.

use morphishash::raw::EXACT;
use morphishash::raw::symbols::RawSymbols;
use morphishash::{AnyLayout, Binding, Exact, Symbol, SymbolKind};
use morphishash_construct::symbols::{by_name, first_wrong};

use super::flags::InputFlags;
use super::get::{Get, next_answer};
use super::stored::Stored;
use super::symbol_flags;
use super::terminal::{Failure, Stdout, counted};
use crate::emit::Description;
use crate::input::symbols::text::{LETTERS, hexadecimal};
use crate::schema::quoted;
use crate::{Error, ErrorKind, Input};

pub(super) struct SymbolTable<'a> {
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

impl<'a> SymbolTable<'a> {
    pub(super) fn open(stored: &'a Stored) -> Result<Self, Error> {
        Ok(Self { stored, raw: RawSymbols::open(&stored.bytes).map_err(|cause| stored.refusal(cause))? })
    }

    fn check(&self) -> u8 {
        self.raw.names().check()
    }

    fn need_names(&self) -> Result<(), Error> {
        let message = "the table holds fingerprints, so it has no names to give: build it with `--check exact`";
        if self.check() == EXACT { Ok(()) } else { Err(self.stored.refusal(message)) }
    }

    pub(super) fn describe(&self) -> Description<'a> {
        let leaf_shape = self.raw.names().index().rs_leaf_shape();
        let check = match self.check() {
            EXACT => leaf_shape.map(|_| "morphishash::Exact".into()),
            bits => Some(format!("morphishash::Fingerprint<{bits}>")),
        };
        Description {
            blob: self.raw.blob(),
            keys: self.raw.len() as usize,
            leaf_shape,
            keeps_order: false,
            rust_type: "Symbols",
            parameters: check.into_iter().chain(leaf_shape.map(|_| "morphishash::Rs".into())).collect(),
            value: None,
            value_tag: None,
        }
    }

    pub(super) fn get(&self, get: &Get, out: &mut Stdout) -> Result<bool, Failure> {
        if get.address {
            self.need_names()?;
        }
        let most = if get.all { usize::MAX } else { 1 };
        get.answer_each(false, out, |key, answer| {
            let mut print = |text: String| {
                next_answer(answer, key);
                answer.extend(text.bytes());
            };
            if get.address {
                let message = || format!("{} is not an address: write it in hexadecimal, as in 0x8000", quoted(key));
                let address = hexadecimal(String::from_utf8_lossy(key).trim());
                let address = address.ok_or_else(|| Error::new(ErrorKind::Input, message()))?;
                self.raw.locate(address).take(most).for_each(|location| print(format!("\t{location}")));
            } else {
                let symbols = self.raw.named::<AnyLayout, Exact>(key, self.check()).take(most);
                symbols.for_each(|symbol| print(format!("\t{:#x}", symbol.address())));
            }
            Ok(!answer.is_empty())
        })
    }

    pub(super) fn dump(&self, has_format: bool, out: &mut Stdout) -> Result<(), Failure> {
        self.need_names()?;
        if has_format {
            return Err(self.stored.refusal("symbols are written as nm writes them: drop `--format`").into());
        }
        let symbols: Vec<_> = self.raw.iter().collect();
        if let Some(unfit) = symbols.iter().find(|symbol| symbol.name().contains(char::is_control)) {
            let message = format!("a line cannot hold the name {:?}: read the table from Rust", unfit.name());
            return Err(self.stored.refusal(message).into());
        }
        let digits = if symbols.last().is_some_and(|last| last.address() > u32::MAX.into()) { 16 } else { 8 };
        // The table walks each address's symbols backwards, and `build` prefers the earlier line.
        let mut ordered = symbols.chunk_by(|a, b| a.address() == b.address()).flat_map(|same| same.iter().rev());
        ordered.try_for_each(|symbol| out.line(nm_line(symbol, digits)))
    }

    /// Checks that every stored name leads to a symbol, and that those of `input` are all there are.
    pub(super) fn verify(&self, input: Option<Input>, flags: &InputFlags) -> Result<(), Error> {
        let is_found = |symbol: &Symbol<'_>| self.raw.names().find(&symbol.name_bytes()).is_some();
        if self.check() == EXACT && self.raw.iter().filter(is_found).count() != self.raw.len() as usize {
            return Err(self.stored.refusal(morphishash::Error::Damaged));
        }
        let Some(input) = input else { return Ok(()) };
        let list = symbol_flags::load(&input, flags)?;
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
