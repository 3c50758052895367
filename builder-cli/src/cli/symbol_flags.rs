//! The flags that select and rename a program's symbols.

use clap::Args;
use morphishash::{Binding, SymbolKind};
use morphishash_construct::symbols::SymbolEntry;

use super::choice::one_of;

const KINDS: &[(&str, SymbolKind)] = &[
    ("code", SymbolKind::Code),
    ("rodata", SymbolKind::ReadOnly),
    ("data", SymbolKind::Data),
    ("bss", SymbolKind::Bss),
    ("absolute", SymbolKind::Absolute),
    ("other", SymbolKind::Other),
];

#[derive(Args)]
#[command(next_help_heading = "Symbols")]
pub(super) struct SymbolFlags {
    /// Keep only the symbols of these kinds [default: all]
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = one_of(KINDS), hide_short_help = true)]
    symbol_kind: Vec<SymbolKind>,
    /// Drop local symbols
    #[arg(long, hide_short_help = true)]
    global_only: bool,
    /// Demangle Rust names, and remove their hashes
    #[arg(long, hide_short_help = true)]
    pub(super) demangle: bool,
}

impl SymbolFlags {
    pub(super) fn are_given(&self) -> bool {
        !self.symbol_kind.is_empty() || self.global_only || self.demangle
    }

    pub(super) fn keeps(&self, symbol: &SymbolEntry) -> bool {
        (self.symbol_kind.is_empty() || self.symbol_kind.contains(&symbol.kind()))
            && !(self.global_only && symbol.binding() == Binding::Local)
    }
}
