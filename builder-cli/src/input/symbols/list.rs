//! The symbols that a file defines.

use std::collections::TryReserveError;

use morphishash_construct::symbols::{self, SymbolEntry};

use super::versions::remove_versions;
use crate::input::options::tell_cargo_to_warn;
use crate::input::{Input, LineNumbers};
use crate::message::Warning;

/// The warning about an object file.
pub(super) const NOT_LINKED: &str =
    "the program is not linked, so each address counts from the start of its own section: use the linker's output";

/// The symbols of a program, for [`Builder::symbols`](crate::Builder::symbols).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SymbolList(pub(crate) Vec<SymbolEntry>);

impl SymbolList {
    /// Keeps the symbols that `keep` accepts.
    ///
    /// A symbol of unknown size that ended at a dropped one gets that end as its size, so that it does not take over
    /// the dropped one's addresses.
    pub fn retain(&mut self, keep: impl FnMut(&SymbolEntry) -> bool) {
        let kept: Vec<bool> = self.0.iter().map(keep).collect();
        symbols::retain(&mut self.0, &kept);
    }
}

impl FromIterator<SymbolEntry> for SymbolList {
    fn from_iter<I: IntoIterator<Item = SymbolEntry>>(symbols: I) -> Self {
        Self(symbols.into_iter().collect())
    }
}

impl IntoIterator for SymbolList {
    type Item = SymbolEntry;
    type IntoIter = std::vec::IntoIter<SymbolEntry>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// The symbols of a file, and the warnings about it.
pub(crate) struct Listed {
    pub(crate) symbols: SymbolList,
    /// The line of each symbol, if the file is text.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command names the lines of duplicates"))]
    pub(crate) lines: Option<LineNumbers>,
    pub(crate) warnings: Vec<Warning>,
}

impl Listed {
    /// Passes the warnings on to Cargo, and returns the symbols.
    pub(super) fn warn_cargo(self) -> SymbolList {
        tell_cargo_to_warn(&self.warnings);
        self.symbols
    }
}

/// The symbols of a file, including those that are left out of the table but still end the symbols before them.
#[derive(Default)]
pub(super) struct Found {
    symbols: Vec<SymbolEntry>,
    kept: Vec<bool>,
}

impl Found {
    /// Adds a symbol, and returns whether it is kept. Indirect functions and symbols with no name are not.
    pub(super) fn push(&mut self, symbol: SymbolEntry, is_indirect: bool) -> Result<bool, TryReserveError> {
        self.symbols.try_reserve(1)?;
        self.kept.try_reserve(1)?;
        let is_kept = !is_indirect && !symbol.name().is_empty();
        self.symbols.push(symbol);
        self.kept.push(is_kept);
        Ok(is_kept)
    }

    pub(super) fn symbols(&self) -> &[SymbolEntry] {
        &self.symbols
    }

    pub(super) fn finish(self, input: &Input, lines: Option<LineNumbers>, mut warnings: Vec<String>) -> Listed {
        let Self { mut symbols, kept } = self;
        remove_versions(&mut symbols);
        let mut indirect =
            symbols.iter().zip(&kept).filter(|&(symbol, &is_kept)| !is_kept && !symbol.name().is_empty());
        if let Some((first, _)) = indirect.next() {
            let (name, cause) = (first.name(), "the address of an indirect function (IFUNC) is that of its resolver");
            warnings.push(match indirect.count() {
                0 => format!("{name:?} is left out, because {cause}"),
                others => format!("{name:?} and {others} more are left out, because {cause}"),
            });
        }
        symbols::retain(&mut symbols, &kept);
        let warnings = warnings.into_iter().map(|warning| Warning::new(input.name(), None, warning)).collect();
        Listed { symbols: SymbolList(symbols), lines, warnings }
    }
}

/// Whether a name is one of those that tell a disassembler for Arm or RISC-V where code and data start.
pub(super) fn is_mapping_symbol(name: &str) -> bool {
    matches!(name.as_bytes(), [b'$', b'a' | b'd' | b't' | b'x'] | [b'$', b'a' | b'd' | b't' | b'x', b'.', ..])
        || name.starts_with("$xrv")
}
