//! The symbols that a file defines.

use morphishash_construct::symbols::{self, SymbolEntry};

/// The symbols of a program, for [`Builder::symbols`](crate::Builder::symbols).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SymbolList(pub(crate) Vec<SymbolEntry>);

impl SymbolList {
    /// Keeps the symbols that `keep` accepts.
    ///
    /// A symbol of unknown size that ended at a dropped one gets that end as its size, so that it does not take over the
    /// dropped one's addresses.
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

/// Whether a name is one of those that tell a disassembler for Arm or RISC-V where code and data start.
pub(super) fn is_mapping_symbol(name: &str) -> bool {
    matches!(name.as_bytes(), [b'$', b'a' | b'd' | b't' | b'x'] | [b'$', b'a' | b'd' | b't' | b'x', b'.', ..])
        || name.starts_with("$xrv")
}
