//! Puts symbols in order of address, and links each to the next one that a lookup must consider.

use std::cmp::Reverse;

use super::entry::{Row, SymbolEntry};

/// A lookup may step back one symbol at a time this often. Beyond that, links skip the symbols that cannot match, which
/// needs a wider column.
const MAX_SINGLE_STEPS: u32 = 64;

/// What linker scripts call the bounds of a section, without the leading underscores.
const SECTION_BOUNDS: [&str; 14] = [
    "text",
    "stext",
    "etext",
    "sinittext",
    "einittext",
    "srodata",
    "erodata",
    "data",
    "sdata",
    "edata",
    "sidata",
    "sbss",
    "ebss",
    "end",
];

/// Whether a name is like those that linker scripts give to the start or the end of something.
#[inline]
fn is_boundary_name(name: &str) -> bool {
    let words = name.trim_matches('_');
    name.starts_with('_')
        && (SECTION_BOUNDS.contains(&words)
            || ["__start_", "__stop_", "__end_"].iter().any(|prefix| name.starts_with(prefix))
            || ["_start", "_begin", "_end"].iter().any(|suffix| words.ends_with(suffix)))
}

/// An address resolves to the symbol with the lowest rank there: a function or an object rather than a label.
#[inline]
fn rank(&(position, symbol): &Row<'_>) -> impl Ord + use<> {
    (symbol.is_point(), symbol.label, symbol.size.is_none(), is_boundary_name(&symbol.name), symbol.binding, position)
}

/// The rows in order of address. A position in this order is a *place*. The reader walks backwards, so the preferred
/// symbol at each address comes last.
#[inline]
pub(super) fn places(rows: &[Row<'_>]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_cached_key(|&row| (rows[row].1.address, Reverse(rank(&rows[row]))));
    order
}

/// For each place, how many places back a walk goes next, or 0 if it ends there.
#[inline]
pub(super) fn overlaps(placed: &[&SymbolEntry]) -> Vec<u64> {
    // The earlier places whose symbols may hold the addresses from here on.
    let mut open: Vec<usize> = Vec::new();
    // The last place whose symbol is not a point.
    let mut last_extent = None;
    let (mut overlaps, mut walk_lengths) = (Vec::new(), Vec::<u32>::new());
    for same in placed.chunk_by(|a, b| a.address == b.address) {
        let has_extent = same.iter().any(|symbol| !symbol.is_point());
        for (alias, symbol) in same.iter().enumerate() {
            let place = overlaps.len();
            let is_short = walk_lengths.last().is_none_or(|&steps| steps < MAX_SINGLE_STEPS);
            let next = if alias > 0 || symbol.is_point() && is_short {
                // After an alias or a symbol of size 0, the walk continues with the previous symbol.
                place.checked_sub(1)
            } else if has_extent {
                let ended = |other: &SymbolEntry| symbol.address - other.address >= other.size.unwrap_or(0).max(1);
                while open.pop_if(|&mut other| ended(placed[other])).is_some() {}
                open.last().copied()
            } else {
                last_extent
            };
            overlaps.push(next.map_or(0, |next| (place - next) as u64));
            walk_lengths.push(next.map_or(0, |next| walk_lengths[next] + 1));
            open.push(place);
            if !symbol.is_point() {
                last_extent = Some(place);
            }
        }
    }
    overlaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walks_over_points_stay_short() {
        let point = |at: u64| SymbolEntry::new("point", 16 * at).with_size(0);
        let function = |at: u64| SymbolEntry::new("function", 16 * at).with_size(8);
        let only_points: Vec<_> = (0..5000).map(point).collect();
        let after_a_function = [function(0)].into_iter().chain((1..5000).map(point)).collect();
        let each_function_labelled = (0..5000).flat_map(|at| [point(at), function(at)]).collect();
        for symbols in [only_points, after_a_function, each_function_labelled] {
            let overlaps = overlaps(&symbols.iter().collect::<Vec<_>>());
            let step = |&place: &usize| (overlaps[place] > 0).then(|| place - overlaps[place] as usize);
            let longest = (0..symbols.len()).map(|place| std::iter::successors(Some(place), step).count()).max();
            assert!(longest < Some(MAX_SINGLE_STEPS as usize + 4), "{longest:?}");
        }
    }
}
