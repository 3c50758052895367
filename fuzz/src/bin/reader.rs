//! Opens any bytes as each kind of table, and then queries and walks whatever opens.

#![no_main]

use std::hint::black_box;
use std::net::IpAddr;

use morphishash::raw::ranges::{Cursor, Point, RawRanges};
use morphishash::raw::routes::RawRoutes;
use morphishash::raw::symbols::RawSymbols;
use morphishash::raw::{EveryLayout, RawTable, Stored, ValueColumn};
use morphishash::{AnyLayout, Compressed, Exact, Fast, Map, Postcard, Ranges, Record, Text};

/// The rows of each table that are read, so that a large count does not slow the fuzzer.
const ROWS: usize = 40;
/// An iterator skips the rows that it cannot read, and a sorted table can have 2^28 rows in a few bytes.
const MAX_WALK: usize = 20_000;

fn value(values: Option<&ValueColumn<'_>>, row: u32) {
    black_box(
        values.map(|values| {
            (values.get(row).is_some(), values.integer(row), values.text(row).map(|text| text.to_string()))
        }),
    );
}

fn table(table: RawTable<'_>) {
    for row in 0..ROWS as u32 {
        let text = row.to_string();
        for found in [table.find(&row), table.find(text.as_str()), table.find(&(row, text.as_str()))] {
            assert!(found.is_none_or(|found| found < table.len()));
            value(table.values(), found.unwrap_or(row));
        }
        if let Some(key) = table.stored_key(row).and_then(|key| key.packed()) {
            assert_eq!(key.bytes().count(), key.len());
            black_box(table.find(&key.bytes().collect::<Vec<u8>>()));
        }
        let key = table.stored_key(row).and_then(|key| key.key_reader(table.key_format()));
        black_box(key.map(|mut key| (key.clone().string(), key.integer(2), key.string(), key.array::<9>())));
    }
    sorted(&table);
    table.finder().find_each::<EveryLayout, _>(
        ROWS,
        |at| Some(at as u32),
        table.key_format(),
        table.check(),
        |found| _ = black_box(found),
    );
}

/// Searches a sorted table for its own first and last keys, and for keys beside them.
fn sorted(table: &RawTable<'_>) {
    let Some(keys) = table.index().sorted::<EveryLayout>() else { return };
    let (count, format) = (table.len(), table.key_format());
    for row in (0..count).take(ROWS / 2).chain((0..count).rev().take(ROWS / 2)) {
        let key = match table.stored_key(row) {
            None => continue,
            Some(Stored::Integer(key)) => {
                let found = [key.wrapping_sub(1), key, key.wrapping_add(1)].map(|key| table.find(&key));
                assert!(found.into_iter().flatten().all(|found| found < count));
                continue;
            }
            Some(Stored::String(key)) => key.to_vec(),
            Some(Stored::Packed(key)) => {
                black_box(key.as_binary().get(1..key.len() / 2).map(|part| part.bytes().count()));
                key.bytes().collect()
            }
        };
        for query in [&key[..key.len() / 2], &key, &[&key[..], b"~"].concat()] {
            assert!(keys.starting_with(count, query, format).end <= count);
            assert!(keys.longest_prefix(count, query, format).is_none_or(|found| found < count));
        }
    }
}

fn ranges(ranges: RawRanges<'_>) {
    let mut cursor = Cursor::default();
    let stored = std::iter::from_fn(|| ranges.next_range(&mut cursor)).take(ROWS).map(|range| range.last);
    for point in stored.chain([Point::U32(u32::MAX), Point::U64(1 << 40), Point::U128(u128::MAX)]) {
        black_box((ranges.find_range(point), ranges.len()));
        value(ranges.values(), ranges.find(point).unwrap_or(0));
    }
    if let Ok(typed) = Ranges::<u32, u8>::open(ranges.blob()) {
        typed.get_each(&[0, 20_000, 1 << 20, 1 << 28, u32::MAX], |found| _ = black_box(found));
    }
    if let Ok(typed) = Ranges::<u32, u8, Fast>::open(ranges.blob()) {
        typed.get_each(&[0, 0x41, 0x0a00_1000, u32::MAX], |found| _ = black_box(found));
        black_box(typed.iter().rev().take(ROWS).count());
    }
}

fn routes(routes: RawRoutes<'_>) {
    let stored = (0..ROWS as u32).filter_map(|row| routes.prefix(row)).map(|prefix| prefix.address());
    for address in stored.chain([IpAddr::from([10, 1, 2, 3]), IpAddr::from([0xff; 16])]) {
        let mut matches = routes.matches(address);
        while let Some((prefix, row)) = matches.next_match::<AnyLayout>() {
            black_box((routes.find::<AnyLayout>(prefix), routes.longest_match::<AnyLayout>(address)));
            value(routes.values(), row);
        }
    }
}

fn symbols(symbols: RawSymbols<'_>) {
    for symbol in symbols.iter().take(ROWS) {
        black_box((symbol.name(), symbol.size(), symbol.module(), symbol.pointer(), symbol.kind()));
        black_box(symbols.named::<AnyLayout, Exact>(symbol.name_bytes(), symbols.names().check()).count());
        black_box(symbols.locate(symbol.address().wrapping_add(1)).count());
    }
    black_box(symbols.named::<AnyLayout, Exact>(b"main", symbols.names().check()).count());
    black_box(symbols.locate(u64::MAX).count());
}

fn compressed_symbols(symbols: morphishash::CompressedSymbols<'_, AnyLayout>) {
    for symbol in symbols.iter().take(ROWS) {
        black_box((symbol.size(), symbol.module(), symbol.pointer(), symbol.kind()));
        black_box(symbols.get_all(symbol.name().bytes().collect::<Vec<_>>()).count());
        black_box(symbols.resolve_all(symbol.address().wrapping_add(1)).count());
    }
    black_box((symbols.get_all("main").count(), symbols.resolve(u64::MAX).map(|at| at.to_string())));
}

/// Walks the bytes as these types, after writing their tags into the header, which the fuzzer would never guess.
macro_rules! typed {
    ($bytes:expr, $key:ty, $value:ty) => {
        let mut bytes = $bytes.to_vec();
        let tags = [<$key as morphishash::Key>::TYPE, <$value as morphishash::Value>::TYPE];
        if let Some(place) = bytes.get_mut(12..20) {
            place.copy_from_slice(tags.map(|tag| tag.to_bits().to_le_bytes()).as_flattened());
        }
        if let Ok(map) = Map::<$key, $value, Exact, EveryLayout>::open(&bytes)
            && map.len() <= MAX_WALK
        {
            map.iter().take(ROWS).for_each(|(key, _)| _ = black_box(map.get(key)));
        }
    };
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    black_box(morphishash::verify(bytes).ok());
    black_box(RawTable::open(bytes).map(table).ok());
    black_box(RawRanges::open(bytes).map(ranges).ok());
    black_box(RawRoutes::open(bytes).map(routes).ok());
    black_box(RawSymbols::open(bytes).map(symbols).ok());
    black_box(morphishash::CompressedSymbols::open(bytes).map(compressed_symbols).ok());
    typed!(bytes, &str, &str);
    typed!(bytes, u32, char);
    typed!(bytes, u16, Compressed<Postcard<(u16, Text<'_>, Option<i64>)>>);
    typed!(bytes, u16, Compressed<(u8, &str, IpAddr)>);
    typed!(bytes, (&str, u16), Record<[u8; 4]>);
    typed!(bytes, IpAddr, IpAddr);
    typed!(bytes, &[u8], Postcard<(&str, Option<i64>)>);
});
