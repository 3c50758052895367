//! A table on a device gives the answers of its input, for each read size, offset and place of the index.

use std::net::IpAddr;

use morphishash::raw::EveryLayout;
use morphishash::storage::{Buffer, Error, Map, RangeSet, Ranges, Set, index_size};
use morphishash::{Exact, Fingerprint, IgnoreCase, Postcard, Record, Unchecked};
use morphishash_builder::{Builder, Check, Layout};

use crate::mock::{Mock, wait};
use crate::{builders, card, name};

/// Runs a block with the table open in each way, and with the smallest buffer that has `$extra` bytes to spare.
macro_rules! each_way {
    ($blob:expr, $type:ty, $extra:expr, |$table:ident, $device:ident, $buffer:ident| $body:block) => {{
        let blob = $blob.unwrap();
        each_way!(@one blob, 1, 0, $type, $extra, $table, $device, $buffer, $body);
        each_way!(@one blob, 4, 3, $type, $extra, $table, $device, $buffer, $body);
        each_way!(@one blob, 512, (1 << 40) + 509, $type, $extra, $table, $device, $buffer, $body);
    }};
    (@one $blob:ident, $size:expr, $offset:expr, $type:ty, $extra:expr, $table:ident, $device:ident, $buffer:ident, $body:block) => {
        let ($device, $buffer) = (&mut Mock::<$size>::new($blob.as_bytes(), $offset), &mut Buffer::<{ $size + 512 + $extra }>::new());
        let mut memory = vec![0; index_size($blob.as_bytes()).unwrap()];
        let on_device = <$type>::open($device, $offset, $buffer).unwrap();
        let mut loaded = wait(<$type>::open_async($device, $offset, $buffer)).unwrap();
        assert_eq!(loaded.index_size(), memory.len());
        loaded.load_index($device, &mut memory, $buffer).unwrap();
        assert_eq!((on_device.verify($device, $buffer), wait(loaded.verify_async($device, $buffer))), (Ok(()), Ok(())));
        for $table in [on_device, loaded] $body
    };
}

#[test]
fn integer_maps() {
    for builder in builders() {
        let rows = (0..700).map(|serial| (card(serial), serial as i16 - 300));
        each_way!(builder.map(rows), Map<[u8; 7], i16, Exact, EveryLayout>, 0, |map, device, buffer| {
            assert_eq!(map.len(), 700);
            for serial in 0..800 {
                let expected = Ok((serial < 700).then_some(serial as i16 - 300));
                assert_eq!(map.get(device, card(serial), buffer), expected);
                assert_eq!(wait(map.get_async(device, card(serial), buffer)), expected);
            }
        });
    }
}

#[test]
fn string_maps_with_shared_and_empty_values() {
    for builder in builders().map(|builder| builder.ignore_case(true)) {
        let value = |serial: u32| if serial.is_multiple_of(7) { String::new() } else { name(serial % 40) };
        let rows = (0..300).map(|serial| (name(serial), value(serial)));
        each_way!(builder.map(rows), Map<IgnoreCase<&str>, &str, Exact, EveryLayout>, 2 * 54, |map, device, buffer| {
            for serial in 0..340 {
                let expected = (serial < 300).then(|| value(serial));
                assert_eq!(map.get(device, &name(serial).to_uppercase(), buffer), Ok(expected.as_deref()));
            }
        });
    }
}

#[test]
fn sets_and_unchecked_maps() {
    for builder in builders() {
        let names = || (0..200).map(name);
        each_way!(builder.clone().check(Check::Fingerprint(29)).set(names()), Set<&str, Fingerprint<29>, EveryLayout>, 0, |set, device, buffer| {
            let mut indices: Vec<_> = names().map(|name| set.index_of(device, &name, buffer).unwrap().unwrap()).collect();
            indices.sort_unstable();
            assert!(indices.into_iter().eq(0..set.len()));
            assert!((200..240).all(|serial| wait(set.contains_async(device, &name(serial), buffer)) == Ok(false)));
        });
        let blob = builder
            .check(Check::None)
            .map((0..200).map(|serial| ((name(serial), serial), u64::MAX / u64::from(serial + 1))));
        each_way!(blob, Map<(&str, u32), u64, Unchecked, EveryLayout>, 0, |map, device, buffer| {
            for serial in 0..240 {
                let value = map.value_of_member(device, (&name(serial), serial), buffer).unwrap();
                assert!(u64::MAX / value == u64::from(serial + 1) || serial >= 200 && u64::MAX / value <= 200);
            }
        });
    }
}

#[test]
fn a_fast_table_with_partitions() {
    let blob = Builder::new().layout(Layout::Fast).set(0..33_000_u32);
    each_way!(blob, Set<u32, Exact, morphishash::Fast>, 0, |set, device, buffer| {
        assert!((0..40_000).step_by(97).all(|key| set.contains(device, key, buffer) == Ok(key < 33_000)));
    });
}

#[test]
fn records_and_postcard_rows_borrow_the_buffer() {
    for builder in [Builder::new(), Builder::new().block_size(16)] {
        each_way!(builder.map([(1_u8, Record([7_u8, 8, 9]))]), Map<u8, Record<[u8; 3]>>, 8, |map, device, buffer| {
            assert_eq!(map.get(device, 1, buffer), Ok(Some(&[7, 8, 9])));
        });
        let blob = builder.map([(1_u8, Postcard(("one", 1.5_f32))), (2, Postcard(("two", 2.5)))]);
        each_way!(blob, Map<u8, Postcard<(&'static str, f32)>>, 32, |map, device, buffer| {
            assert_eq!(map.get(device, 1, buffer), Ok(Some(Ok(("one", 1.5)))));
            assert_eq!(wait(map.get_async(device, 2, buffer)), Ok(Some(Ok(("two", 2.5)))));
        });
    }
}

#[test]
fn empty_tables() {
    for builder in builders() {
        each_way!(builder.map::<&str, &str>([]), Map<&str, &str, Exact, EveryLayout>, 0, |map, device, buffer| {
            assert!(map.is_empty() && map.get(device, "", buffer) == Ok(None));
        });
        each_way!(builder.check(Check::None).map::<u8, u8>([]), Map<u8, u8, Unchecked, EveryLayout>, 0, |map, device, buffer| {
            assert_eq!(map.value_of_member(device, 0, buffer), Err(Error::Table(morphishash::Error::Empty)));
        });
    }
}

#[test]
fn range_tables() {
    // The ranges crowd at the low end, so that a search has many blocks to choose from.
    let start = |serial: u32| serial.pow(2) * 40 + serial * 9;
    let blob = Builder::new().ranges((0..5000).map(|serial| (start(serial)..=start(serial) + 5, name(serial % 50))));
    each_way!(blob, Ranges<u32, &str>, 2 * 27, |ranges, device, buffer| {
        for serial in (0..5000).step_by(7).chain([4999]) {
            assert_eq!(ranges.get(device, start(serial) + serial % 6, buffer), Ok(Some(name(serial % 50).as_str())));
            assert_eq!(wait(ranges.get_async(device, start(serial) + 6, buffer)), Ok(None));
        }
    });

    let address = |serial: u32, host: u32| match serial % 2 {
        0 => IpAddr::V4((start(serial) + host).into()),
        _ => IpAddr::V6((u128::from(serial).pow(10) * 11 + u128::from(host)).into()),
    };
    let blob = Builder::new().range_set((0..4000).map(|serial| address(serial, 0)..=address(serial, 3)));
    each_way!(blob, RangeSet<IpAddr>, 512, |set, device, buffer| {
        for serial in (0..4000).step_by(13) {
            assert_eq!(set.contains(device, address(serial, 3), buffer), Ok(true));
            assert_eq!(wait(set.contains_async(device, address(serial, 4), buffer)), Ok(false));
        }
    });
    each_way!(Builder::new().ranges([(-5..=i64::MAX, 'x')]), Ranges<i64, char>, 512, |ranges, device, buffer| {
        assert_eq!([-6, -5].map(|key| ranges.get(device, key, buffer)), [Ok(None), Ok(Some('x'))]);
    });
}
