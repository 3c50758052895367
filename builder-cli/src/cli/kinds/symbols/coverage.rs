//! Finds the addresses that no symbol holds.

use morphishash::raw::symbols::MAX_REACH;
use morphishash::{AllSymbols, Exact, Symbol, SymbolStore};

/// The addresses that some symbol holds. It finds a miss by binary search, where the reader would try every symbol that
/// is an alias of the nearest one or encloses it.
pub(super) struct Coverage {
    /// Each symbol's address, and the last address that it or an earlier symbol holds.
    spans: Vec<(u64, u64)>,
}

impl Coverage {
    pub(super) fn of<'a>(table: &impl SymbolStore<'a>) -> Self {
        let symbols: Vec<_> = AllSymbols::new(table).collect();
        let ends: Vec<u64> = symbols.iter().filter(|symbol| symbol.size() != Some(0)).map(Symbol::address).collect();
        let (highest, mut last) = (symbols.last().map_or(0, Symbol::address), 0);
        let span = |symbol: &Symbol<'_, Exact, _>| {
            let start = symbol.address();
            let next = || ends.get(ends.partition_point(|&end| end <= start)).unwrap_or(&highest);
            let reach = symbol.size().unwrap_or_else(|| next().saturating_sub(start).min(MAX_REACH));
            last = start.saturating_add(reach.saturating_sub(1) | u64::from(symbol.is_thumb())).max(last);
            (start, last)
        };
        Self { spans: symbols.iter().map(span).collect() }
    }

    pub(super) fn holds(&self, address: u64) -> bool {
        let before = &self.spans[..self.spans.partition_point(|&(start, _)| start <= address)];
        before.last().is_some_and(|&(_, last)| address <= last)
    }
}
