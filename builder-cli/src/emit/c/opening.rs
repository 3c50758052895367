//! The header's macros that let a program stay the same when its table is built with another layout or with compression.

use morphishash::raw::ranges::RawRanges;
use morphishash::raw::routes::RawRoutes;
use morphishash::raw::symbols::RawCompressedSymbols;
use morphishash::raw::{EXACT, Frame, Header, LayoutKind, RawTable, Stored, ValueColumn, feature, kind};

use crate::emit::description::Description;

/// Macros that name the function that opens the blob and give the sizes of its longest strings. `upper` is the table's
/// name in capitals.
pub(super) fn macros(table: &Description<'_>, upper: &str) -> Option<String> {
    let header = Frame::open(table.blob).ok()?.header;
    let opener = opener(table, header);
    let mut macros =
        format!("\n/* The function that opens this blob with the least code. */\n#define {upper}_OPEN {opener}\n");
    if let Some(size) = table.block_size().and(table.index_size_on_storage()) {
        macros += &format!("\n/* The bytes of memory that the index takes. */\n#define {upper}_INDEX_SIZE {size}\n");
    }
    for (what, longest) in ["key", "value"].into_iter().zip(longest_strings(table.blob, header).unwrap_or_default()) {
        let name = what.to_ascii_uppercase();
        let define = |size| format!("\n/* The size of the longest {what}. */\n#define {upper}_LONGEST_{name} {size}\n");
        macros.extend(longest.map(define));
    }
    Some(macros)
}

fn opener(table: &Description<'_>, header: &Header) -> &'static str {
    use LayoutKind::{Fast, Flat, Rs, Sorted};

    let layout = table.layout.unwrap_or(Flat);
    match (header.kind, layout, table.is_compressed()) {
        (kind::RANGES, Fast, _) => "mph_ranges_open_fast",
        (kind::RANGES, ..) => "mph_ranges_open",
        (kind::ROUTES, _, true) => "mph_routes_open_all",
        (kind::ROUTES, Flat, false) => "mph_routes_open",
        (kind::ROUTES, ..) => "mph_routes_open_any",
        (kind::SYMBOLS, Flat, true) => "mph_compressed_symbols_open",
        (kind::SYMBOLS, _, true) => "mph_compressed_symbols_open_any",
        (kind::SYMBOLS, Flat, false) => "mph_symbols_open",
        (kind::SYMBOLS, ..) => "mph_symbols_open_any",
        (_, Flat, _) if header.features.get() == feature::ROWS_TOGETHER => "mph_storage_open",
        _ if header.has(feature::ROWS_TOGETHER) => "mph_storage_open_all",
        _ if table.has_wide_hash => "mph_open_all",
        (_, Flat, false) => "mph_open",
        (_, Flat, true) => "mph_open_compressed",
        (_, Rs, false) => "mph_open_any",
        (_, Fast, false) => "mph_open_fast",
        (_, Sorted, false) => "mph_open_sorted",
        (_, Sorted, true) => "mph_open_sorted_compressed",
        (_, Rs | Fast, true) => "mph_open_all",
    }
}

/// The sizes of the longest key and of the longest value, for each of the two that C can read as strings.
fn longest_strings(blob: &[u8], header: &Header) -> Option<[Option<usize>; 2]> {
    Some(match header.kind {
        kind::RANGES => RawRanges::open(blob).map(|raw| [None, longest_value(raw.values(), raw.rows())]).ok()?,
        kind::ROUTES => RawRoutes::open(blob).map(|raw| [None, longest_value(raw.values(), raw.rows())]).ok()?,
        kind::SYMBOLS => [Some(RawCompressedSymbols::open(blob).ok()?.longest_name()), None],
        _ => {
            let raw = RawTable::open(blob).ok()?;
            let has_strings = raw.key_format().is_string() && raw.check() == EXACT;
            let plain = || has_strings.then(|| longest_of_rows(raw.len(), |row| raw.stored_key(row)));
            [raw.longest_key().or_else(plain), longest_value(raw.values(), raw.len())]
        }
    })
}

fn longest_value(values: Option<&ValueColumn<'_>>, rows: u32) -> Option<usize> {
    let values = values.filter(|values| !values.is_integer())?;
    match values.packed() {
        Some(packed) => Some(packed.longest()),
        // Rows that are kept together do not say that they hold integers until one is read.
        None if values.get(0).and_then(Stored::integer).is_some() => None,
        None => Some(longest_of_rows(rows, |row| values.get(row))),
    }
}

fn longest_of_rows<'a>(rows: u32, read: impl Fn(u32) -> Option<Stored<'a>>) -> usize {
    let length = |stored: Stored<'_>| stored.string().map(<[u8]>::len).or(stored.packed().map(|text| text.len()));
    (0..rows).filter_map(|row| length(read(row)?)).max().unwrap_or(0)
}
