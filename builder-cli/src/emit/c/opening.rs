//! The header's macros for a blob that uses an addition to the format, and so needs a particular function to open it.

use morphishash::raw::ranges::RawRanges;
use morphishash::raw::routes::RawRoutes;
use morphishash::raw::symbols::RawCompressedSymbols;
use morphishash::raw::{Frame, LayoutKind, RawTable, ValueColumn, feature, kind};

use crate::emit::description::Description;

/// Macros that name the function that opens the blob and give the sizes of its longest compressed strings. `upper` is the
/// table's name in capitals. A blob that has no feature bits needs none.
pub(super) fn macros(table: &Description<'_>, upper: &str) -> Option<String> {
    let (blob, header) = (table.blob, Frame::open(table.blob).ok()?.header);
    let is_flat = table.layout == Some(LayoutKind::Flat);
    let longest_of = |values: Option<&ValueColumn<'_>>| Some(values?.packed()?.longest());
    let (opener, longest_key, longest_value) = match (header.kind, header.features.get()) {
        (_, 0) => return None,
        (kind::RANGES, _) => ("mph_ranges_open", None, longest_of(RawRanges::open(blob).ok()?.values())),
        (kind::ROUTES, _) => ("mph_routes_open_all", None, longest_of(RawRoutes::open(blob).ok()?.values())),
        (kind::SYMBOLS, _) => {
            let opener = if is_flat { "mph_compressed_symbols_open" } else { "mph_compressed_symbols_open_any" };
            (opener, Some(RawCompressedSymbols::open(blob).ok()?.longest_name()), None)
        }
        (_, features) => {
            let opener = match features {
                feature::ROWS_TOGETHER if is_flat => "mph_storage_open",
                _ if header.has(feature::ROWS_TOGETHER) => "mph_storage_open_all",
                feature::FAST_LAYOUT => "mph_open_fast",
                feature::PACKED_TEXT if is_flat => "mph_open_compressed",
                _ => "mph_open_all",
            };
            let raw = RawTable::open(blob).ok()?;
            (opener, raw.checks().and_then(|keys| Some(keys.packed()?.longest())), longest_of(raw.values()))
        }
    };
    let mut macros =
        format!("\n/* The function that opens this blob with the least code. */\n#define {upper}_OPEN {opener}\n");
    if let Some(size) = table.block_size().and(table.index_size_on_storage()) {
        macros += &format!("\n/* The bytes of memory that the index takes. */\n#define {upper}_INDEX_SIZE {size}\n");
    }
    for (what, longest) in [("key", longest_key), ("value", longest_value)] {
        let name = what.to_ascii_uppercase();
        let define = |size| format!("\n/* The size of the longest {what}. */\n#define {upper}_LONGEST_{name} {size}\n");
        macros.extend(longest.map(define));
    }
    Some(macros)
}
