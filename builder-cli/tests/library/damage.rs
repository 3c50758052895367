//! No bytes can hurt the reader: damage is refused by opening or by `verify`, and without `verify` every call still ends.

use std::hint::black_box;
use std::net::IpAddr;

use morphishash::raw::{CHECKSUM_BYTES, EveryLayout, Frame, Header, SectionHeader};
use morphishash::{
    AnyLayout, Compressed, Error, Exact, Fast, Fingerprint, Function, IgnoreCase, Map, Postcard, Prefix, Ranges,
    Record, Routes, Set, Sorted, Symbols, Unchecked,
};
use morphishash_builder::{Blob, Builder, Check, Layout, SymbolEntry};

use crate::{layouts, leaf_layouts};

/// Opens a blob as the type it was built for, and makes every kind of call on it.
type Exercise = fn(&[u8]) -> Result<(), Error>;

const NAMES: [&str; 5] = ["", "a", "größe", "reset", "status"];

macro_rules! map {
    ($key:ty, $value:ty, $keys:expr) => {
        |bytes| {
            let map = Map::<$key, $value, Exact, EveryLayout>::open(bytes)?;
            $keys.into_iter().for_each(|key| _ = black_box(map.get(key)));
            map.get_each(&$keys, |value| _ = black_box(value));
            assert!(map.iter().count() <= map.len() && map.len() <= 8 * bytes.len() + 7);
            black_box((map.key_at(0), map.value_at(usize::MAX)));
            Ok(())
        }
    };
}

fn prefixes() -> impl Iterator<Item = Prefix> {
    let texts = ["0.0.0.0/0", "10.0.0.0/8", "10.1.0.0/16", "10.1.2.3/32", "2001:db8::/32", "2001:db8::/100", "::1/128"];
    texts.into_iter().map(|text| text.parse().unwrap())
}

fn routes(bytes: &[u8]) -> Result<(), Error> {
    let routes = Routes::<&str, AnyLayout>::open(bytes)?;
    for prefix in prefixes() {
        black_box((routes.longest_match(prefix.address()), routes.get_prefix(prefix)));
        assert!(routes.matches(prefix.address()).count() <= 129);
    }
    black_box(routes.iter().count());
    Ok(())
}

/// A repeated name, a repeated address, a symbol inside another, and a module.
fn symbol_entries() -> [SymbolEntry; 5] {
    [
        SymbolEntry::new("reset", 0x100).with_size(0x80).with_thumb(),
        SymbolEntry::new("a", 0x100),
        SymbolEntry::new("a", 0x110).with_size(4),
        SymbolEntry::new("status", 0x2000_0000).with_module("radio"),
        SymbolEntry::new("größe", u64::MAX - 1),
    ]
}

fn symbols(bytes: &[u8]) -> Result<(), Error> {
    let symbols = Symbols::<Exact, AnyLayout>::open(bytes)?;
    black_box(NAMES.map(|name| symbols.get_all(name).count()));
    black_box([0, 0x101, 0x120, 0x2000_0001, u64::MAX].map(|address| symbols.resolve_all(address).count()));
    symbols.iter().for_each(|symbol| _ = black_box((symbol.name(), symbol.module(), symbol.size(), symbol.kind())));
    Ok(())
}

fn compressed_symbols(bytes: &[u8]) -> Result<(), Error> {
    let symbols = morphishash::CompressedSymbols::<AnyLayout>::open(bytes)?;
    black_box(NAMES.map(|name| symbols.get_all(name).count()));
    black_box([0, 0x101, 0x120, 0x2000_0001, u64::MAX].map(|address| symbols.resolve_all(address).count()));
    for symbol in &symbols {
        black_box((symbol.name().to_string(), symbol.module(), symbol.size(), symbol.kind(), symbol.pointer()));
    }
    Ok(())
}

fn sorted_integers(bytes: &[u8]) -> Result<(), Error> {
    let map = Map::<u32, u16, Exact, Sorted>::open(bytes)?;
    for key in [0, 5, 300, 1 << 20, u32::MAX] {
        assert!(map.index_of(key).is_none_or(|index| index < map.len()) && map.range(key..).len() <= map.len());
        black_box(map.get(key));
    }
    assert!(map.iter().count() <= map.len());
    Ok(())
}

macro_rules! sorted_strings {
    ($key:ty) => {
        |bytes| {
            let set = Set::<$key, Exact, Sorted>::open(bytes)?;
            for name in NAMES.into_iter().chain(["statusstatus!"]) {
                assert!(set.index_of(name).is_none_or(|index| index < set.len()));
                black_box((set.starting_with(name).len(), set.longest_prefix_of(name)));
            }
            set.iter().for_each(|key| _ = black_box(key.to_string()));
            Ok(())
        }
    };
}

fn fast_ranges(bytes: &[u8]) -> Result<(), Error> {
    let ranges = Ranges::<IpAddr, &str, Fast>::open(bytes)?;
    prefixes().for_each(|prefix| _ = black_box(ranges.get_with_range(prefix.address())));
    black_box(ranges.iter().count());
    Ok(())
}

/// A small blob of each kind.
fn blobs() -> Vec<(Blob, Exercise)> {
    let mut blobs: Vec<(Result<Blob, _>, Exercise)> = Vec::new();
    let rows = || NAMES.into_iter().zip(0_u8..);
    for builder in layouts().into_iter().chain([Builder::new().layout(Layout::Rs).leaf_size(10)]) {
        blobs.push((builder.function(0..200_u16), |bytes| {
            let function = Function::<u16, EveryLayout>::open(bytes)?;
            assert!((0..220).all(|key| function.index_of_member(key) < function.len().max(1)));
            Ok(())
        }));
        blobs.push((builder.clone().check(Check::Fingerprint(7)).set(NAMES), |bytes| {
            let set = Set::<&str, Fingerprint<7>, EveryLayout>::open(bytes)?;
            assert!(NAMES.iter().filter_map(|name| set.index_of(name)).all(|index| index < set.len()));
            Ok(())
        }));
        blobs.push((builder.clone().check(Check::None).keep_order(true).map(rows()), |bytes| {
            let map = Map::<&str, u8, Unchecked, EveryLayout>::open(bytes)?;
            black_box((NAMES.map(|name| map.value_of_member(name).ok()), map.values().count()));
            Ok(())
        }));
    }
    for builder in [false, true].map(|wide_hash| Builder::new().layout(Layout::Fast).wide_hash(wide_hash)) {
        // These keys are stored as quotients.
        blobs
            .push((builder.map((0..130_u32).map(|key| (key << 24, true))), map!(u32, bool, [0, 1, 1 << 24, u32::MAX])));
        blobs.push((builder.map(rows()), map!(&str, u8, NAMES)));
    }
    for builder in leaf_layouts().into_iter().chain([Builder::new().layout(Layout::Rs).leaf_size(10)]) {
        blobs.push((builder.routes(prefixes().zip(NAMES.into_iter().cycle())), routes));
        blobs.push((builder.symbols(symbol_entries()), symbols));
    }
    let sorted = Builder::new().layout(Layout::Sorted);
    // These have runs, and strays with values that count.
    blobs.push((sorted.map((0..400).filter(|key| key % 99 != 0).map(|key: u32| (key, 7_u16))), sorted_integers));
    blobs.push((sorted.map((0..120_u32).map(|key| key * 2).chain([u32::MAX]).zip(0_u16..)), sorted_integers));
    let names = || NAMES.map(String::from).into_iter().chain((2..14).map(|times| "status".repeat(times) + "\n"));
    blobs.push((sorted.set(NAMES), sorted_strings!(&str)));
    blobs.push((sorted.clone().compress(true).set(NAMES), sorted_strings!(Compressed<&str>)));
    blobs.push((sorted.compress(true).set(names()), sorted_strings!(Compressed<&str>)));
    blobs.push((Builder::new().layout(Layout::Fast).ranges(prefixes().zip(NAMES.into_iter().cycle())), fast_ranges));
    // The long names make a dictionary worth having.
    let long_names = (1..8).map(|times| SymbolEntry::new("status".repeat(times), 0x200));
    let entries = symbol_entries().into_iter().chain(long_names);
    blobs.push((Builder::new().compress(true).symbols(entries), compressed_symbols));
    blobs.push((Builder::new().check(Check::Fingerprint(9)).symbols(symbol_entries()), |bytes| {
        let symbols = Symbols::<Fingerprint<9>>::open(bytes)?;
        black_box(NAMES.map(|name| symbols.get_all(name).map(|symbol| (symbol.pointer(), symbol.size())).max()));
        Ok(())
    }));
    let builder = Builder::new();
    blobs.push((builder.map([(-1_i64, u64::MAX), (i64::MAX, 0)]), map!(i64, u64, [-1, 0, i64::MAX])));
    blobs
        .push((builder.map((0..20_u8).map(|key| (key, NAMES[usize::from(key % 2) + 3]))), map!(u8, &str, [0, 19, 20])));
    blobs.push((builder.map(rows().map(|row| (row, 'x'))), map!((&str, u8), char, [("a", 1), ("a", 2)])));
    blobs.push((builder.map([(1_u128, Record([1_u8, 2, 3]))]), map!(u128, Record<[u8; 3]>, [1, 2])));
    let address = IpAddr::from([10, 0, 0, 1]);
    blobs.push((builder.map([(address, address)]), map!(IpAddr, IpAddr, [IpAddr::from([10, 0, 0, 1])])));
    blobs.push((
        builder.map(rows().map(|(name, row)| (row, Postcard((name, vec![300_u16; row.into()]))))),
        map!(u8, Postcard<(&str, heapless::Vec<u16, 4>)>, [0, 1, 2, 3, 4]),
    ));
    blobs.push((builder.ignore_case(true).map(rows()), map!(IgnoreCase<&str>, u8, ["RESET", "größe", "x"])));
    blobs
        .into_iter()
        .map(|(blob, exercise)| (blob.unwrap(), exercise))
        .chain(crate::ranges::damage_subjects())
        .chain(crate::compression::damage_subjects())
        .collect()
}

#[test]
fn every_truncation_is_refused_on_opening() {
    for (blob, exercise) in blobs() {
        assert_eq!(exercise(blob.as_bytes()), Ok(()));
        for length in 0..blob.as_bytes().len() {
            let expected = if length < 4 { Error::NotATable } else { Error::Truncated };
            assert_eq!(exercise(&blob.as_bytes()[..length]), Err(expected), "{blob:?} cut to {length}");
        }
    }
}

#[test]
fn every_flipped_bit_is_harmless_and_fails_verify() {
    for (blob, exercise) in blobs() {
        // Padding lets a length that has grown pass for a while.
        let mut bytes = [blob.as_bytes(), &[0xff; 64]].concat();
        for bit in 0..blob.as_bytes().len() * 8 {
            bytes[bit / 8] ^= 1 << (bit % 8);
            black_box(exercise(&bytes).ok());
            assert!(morphishash::verify(&bytes).is_err(), "{blob:?} with bit {bit} flipped");
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

/// The places of the header's bytes, and of each section's header and first fields.
fn field_bytes(blob: &[u8]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..size_of::<Header>()).collect();
    let (mut frame, mut start) = (Frame::open(blob).unwrap(), size_of::<Header>());
    while !frame.is_finished() {
        let length = frame.any_section().unwrap().payload.len();
        places.extend(start..start + size_of::<SectionHeader>() + length.min(16));
        start += size_of::<SectionHeader>() + length;
    }
    places
}

fn repair_checksum(bytes: &mut [u8]) {
    let (covered, checksum) = bytes.split_last_chunk_mut::<CHECKSUM_BYTES>().unwrap();
    *checksum = morphishash::raw::mix(crc32fast::hash(covered)).to_le_bytes();
}

#[test]
fn extreme_fields_behind_a_repaired_checksum_are_harmless() {
    for (blob, exercise) in blobs() {
        for place in field_bytes(blob.as_bytes()) {
            for fill in [&[0_u8][..], &[0xff], &[32], &[64], &[0; 4], &[0xff; 4], &[0xff, 0xff, 0xff, 0x7f]] {
                let mut bytes = blob.as_bytes().to_vec();
                bytes[place..][..fill.len()].copy_from_slice(fill);
                repair_checksum(&mut bytes);
                let opened = exercise(&bytes);
                // Every byte of the header is either checked or a length, but the known feature bits may be cleared.
                let header = |blob: &[u8]| {
                    let mut header = blob[..size_of::<Header>()].to_vec();
                    header[std::mem::offset_of!(Header, features)] |= morphishash::raw::feature::KNOWN as u8;
                    header
                };
                let header_changed = header(&bytes) != header(blob.as_bytes());
                let refused =
                    if header_changed { opened.and(morphishash::verify(&bytes)) } else { morphishash::verify(&bytes) }
                        .is_err();
                assert_eq!(refused, header_changed, "{blob:?} at {place}");
            }
        }
    }
}

#[test]
fn unknown_versions_and_features_are_refused_by_name() {
    let changed = |place: usize, byte: u8| {
        let mut bytes = Builder::new().function([1_u8]).unwrap().into_bytes();
        bytes[place] = byte;
        repair_checksum(&mut bytes);
        Function::<u8>::open(&bytes).unwrap_err()
    };
    assert_eq!((changed(4, 2), changed(7, 1)), (Error::UnknownVersion(2), Error::UnknownFeature(0x100)));
    assert!(changed(4, 2).to_string().contains("found version 2, expected 1"));
    assert_eq!((changed(0, b'x'), changed(5, 9)), (Error::NotATable, Error::WrongKind));
}
