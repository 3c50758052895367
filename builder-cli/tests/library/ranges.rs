//! Range tables, against a scan of their ranges.

use std::collections::VecDeque;
use std::hint::black_box;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::RangeInclusive;

use morphishash::{Error, Map, Postcard, Prefix, RangeKey, RangeSet, Ranges, Record, Routes};
use morphishash_builder::{Blob, Builder, Check, ErrorKind, Layout, OnDuplicate};

use crate::Random;

type Exercise = fn(&[u8]) -> Result<(), Error>;

fn overlap_in_part(a: &RangeInclusive<usize>, b: &RangeInclusive<usize>) -> bool {
    let crosses = |a: &RangeInclusive<usize>, b: &RangeInclusive<usize>| {
        a.start() < b.start() && b.start() <= a.end() && a.end() < b.end()
    };
    crosses(a, b) || crosses(b, a)
}

/// Builds random tables over some of a type's keys, and compares every answer with that of the narrowest range.
///
/// `key` turns a number of `bits` bits into a key, and keeps their order.
fn check_against_a_scan<K: RangeKey>(bits: u32, key: impl Fn(u128) -> K) {
    let mut random = Random(bits.into());
    let highest = u128::MAX >> (128 - bits);
    for count in [0, 1, 2, 5, 40, 1200] {
        let mut draw =
            || (u128::from(random.next()) << 64 | u128::from(random.next())) & highest >> random.below(bits.into());
        let mut ends: Vec<u128> = (0..2 * count).map(|_| draw()).chain([0, highest]).collect();
        ends.sort_unstable();
        ends.dedup();
        let mut rows: Vec<(RangeInclusive<usize>, u8)> = Vec::new();
        for _ in 0..count {
            let first = random.below(ends.len() as u64) as usize;
            let reach = if random.below(30) == 0 { 40 } else { 2 };
            let range = first..=(first + random.below(reach) as usize).min(ends.len() - 1);
            if rows.iter().all(|(other, _)| *other != range && !overlap_in_part(other, &range)) {
                rows.push((range, random.below(3) as u8));
            }
        }
        let keys_of = |range: &RangeInclusive<usize>| key(ends[*range.start()])..=key(ends[*range.end()]);
        let given: Vec<_> = rows.iter().map(|(range, value)| (keys_of(range), *value)).collect();
        let blob = Builder::new().ranges(given.iter().cloned()).unwrap();
        let map = Ranges::<K, u8>::open(blob.as_bytes()).unwrap();
        let blob = Builder::new().range_set(given.iter().map(|(range, _)| range)).unwrap();
        let set = RangeSet::<K>::open(blob.as_bytes()).unwrap();

        let near = |&end: &u128| [end.saturating_sub(1), end, end.saturating_add(1).min(highest)];
        let keys: Vec<K> = ends.iter().flat_map(near).map(&key).collect();
        let (entries, ranges): (Vec<_>, Vec<_>) = (map.iter().collect(), set.iter().collect());
        let mut narrowest_first = given.clone();
        narrowest_first.sort_by_key(|(range, _)| (std::cmp::Reverse(*range.start()), *range.end()));
        let mut answers = Vec::new();
        map.get_each(&keys, |answer| answers.push(answer));
        assert_eq!(answers.len(), keys.len());
        for (&key, answer) in keys.iter().zip(answers) {
            let from = narrowest_first.partition_point(|(range, _)| *range.start() > key);
            let expected = narrowest_first[from..].iter().find(|(range, _)| range.contains(&key)).map(|row| row.1);
            assert_eq!((map.get(key), answer), (expected, expected), "{key:?}");
            assert_eq!([map.contains_key(key), set.contains(key)], [expected.is_some(); 2], "{key:?}");
            let entry = entries.get(entries.partition_point(|(range, _)| *range.end() < key));
            assert_eq!(map.get_with_range(key).as_ref(), entry.filter(|(range, _)| range.contains(&key)));
            assert_eq!(map.get_with_range(key).map(|(_, value)| value), expected);
            let range = ranges.get(ranges.partition_point(|range| *range.end() < key));
            assert_eq!(set.range_of(key).as_ref(), range.filter(|range| range.contains(&key)));
        }
        assert_eq!((map.len(), set.len()), (entries.len(), ranges.len()));
    }
}

#[test]
fn every_answer_is_that_of_a_scan() {
    check_against_a_scan(8, |number| number as u8);
    check_against_a_scan(16, |number| number as i16 ^ i16::MIN);
    check_against_a_scan(32, |number| Ipv4Addr::from(number as u32));
    check_against_a_scan(64, |number| number as i64 ^ i64::MIN);
    check_against_a_scan(128, Ipv6Addr::from);
}

#[test]
fn the_lowest_and_highest_keys_of_each_type_work() {
    macro_rules! check {
        ($($type:ty: $low:expr, $high:expr;)*) => {$(
            let blob = Builder::new().ranges([($low..=$low, 1_u8), ($high..=$high, 2)]).unwrap();
            let ends = Ranges::<$type, u8>::open(blob.as_bytes()).unwrap();
            assert_eq!((ends.get($low), ends.get($high)), (Some(1), Some(2)));
            assert!(ends.iter().eq([($low..=$low, 1), ($high..=$high, 2)]));
            let blob = Builder::new().range_set([$low..=$high]).unwrap();
            let all = RangeSet::<$type>::open(blob.as_bytes()).unwrap();
            assert!(all.contains($low) && all.contains($high));
        )*};
        ($($type:ident)*) => { check!($($type: $type::MIN, $type::MAX;)*) };
    }
    check!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 char);
    check!(Ipv4Addr: Ipv4Addr::UNSPECIFIED, Ipv4Addr::BROADCAST; Ipv6Addr: Ipv6Addr::UNSPECIFIED, Ipv6Addr::from(u128::MAX););
}

#[test]
fn prefixes_give_the_answers_of_a_routing_table() {
    let mut random = Random(9);
    let mut address = || match random.below(2) {
        0 => IpAddr::V4((random.next() as u32 & 0xc303_0303).into()),
        _ => IpAddr::V6((u128::from(random.next() & 0xc303_0000_0000_0003) << 64 | u128::from(random.below(4))).into()),
    };
    let addresses: Vec<IpAddr> = (0..600).map(|_| address()).collect();
    let prefix =
        |(address, at): (&IpAddr, u8)| match Prefix::new(*address, at % if address.is_ipv4() { 33 } else { 129 }) {
            Ok(prefix) | Err(morphishash::PrefixError::HostBits(prefix)) => (prefix, at % 7),
            Err(error) => panic!("{error}"),
        };
    let rows = || addresses.iter().zip(4..=255).map(prefix);
    let builder = Builder::new().on_duplicate(OnDuplicate::Last);
    let (ranges, routes) = (builder.ranges(rows()).unwrap(), builder.routes(rows()).unwrap());
    let ranges = Ranges::<IpAddr, u8>::open(ranges.as_bytes()).unwrap();
    let routes = Routes::<u8>::open(routes.as_bytes()).unwrap();
    let edges = ranges.iter().flat_map(|(range, _)| [*range.start(), *range.end()]);
    for address in edges.chain(addresses.iter().copied()) {
        assert_eq!(ranges.get(address), routes.get(address), "{address}");
    }
    let (mut from_both_ends, mut listed) = (ranges.iter(), ranges.iter().collect::<VecDeque<_>>());
    for step in 0..ranges.len() + 3 {
        assert_eq!(from_both_ends.len(), listed.len());
        match step % 3 {
            0 => assert_eq!(from_both_ends.next(), listed.pop_front()),
            _ => assert_eq!(from_both_ends.next_back(), listed.pop_back()),
        }
    }
}

#[test]
fn tables_print_index_and_compare_by_their_ranges() {
    let maps = [[(1..=2_u8, "a"), (3..=5, "a")], [(1..=5, "a"), (2..=2, "a")], [(1..=4, "a"), (5..=5, "b")]];
    let blobs = maps.map(|rows| Builder::new().ranges(rows).unwrap());
    let [joined, nested, other] = blobs.each_ref().map(|blob| Ranges::<u8, &str>::open(blob.as_bytes()).unwrap());
    assert!(joined == nested && joined != other);
    assert_eq!((format!("{other:?}").as_str(), &other[5]), (r#"{1..=4: "a", 5..=5: "b"}"#, "b"));

    let sets = [[1..=9_u8, 20..=29], [2..=3, 25..=29], [10..=19, 30..=30], [0..=0, 5..=25]];
    let blobs = sets.map(|ranges| Builder::new().range_set(ranges).unwrap());
    let [outer, inner, apart, across] = blobs.each_ref().map(|blob| RangeSet::<u8>::open(blob.as_bytes()).unwrap());
    assert_eq!([inner, apart, across].map(|set| outer.is_superset(&set)), [true, false, false]);
    assert_eq!([inner, apart, across].map(|set| outer.is_disjoint(&set)), [false, true, false]);
    assert!(!inner.is_disjoint(&outer) && !outer.is_subset(&inner) && outer != inner);
    assert_eq!(format!("{inner:?}"), "{2..=3, 25..=29}");
}

#[test]
fn equal_neighbours_are_merged_but_not_across_a_gap_or_a_family() {
    let blob = Builder::new().ranges([(0..5_u8, "a"), (5..9, "a"), (2..3, "a"), (10..12, "a"), (12..13, "b")]).unwrap();
    let table = Ranges::<u8, &str>::open(blob.as_bytes()).unwrap();
    assert!(table.iter().eq([(0..=8, "a"), (10..=11, "a"), (12..=12, "b")]));
    assert_eq!(blob.key_count(), 3);

    let everything = ["::/0", "0.0.0.0/0"].map(|text| text.parse::<Prefix>().unwrap());
    let blob = Builder::new().range_set(everything).unwrap();
    let ends = RangeSet::<IpAddr>::open(blob.as_bytes()).unwrap().iter().map(|range| *range.end()).collect::<Vec<_>>();
    assert_eq!(ends, [IpAddr::from([255; 4]), IpAddr::from([255; 16])]);
}

#[test]
fn ranges_of_characters_leave_out_the_surrogates() {
    let blob = Builder::new().ranges([('\0'..=char::MAX, 0_u8), ('\u{e000}'..='\u{f8ff}', 1)]).unwrap();
    let expected = [('\0'..='\u{d7ff}', 0), ('\u{e000}'..='\u{f8ff}', 1), ('\u{f900}'..=char::MAX, 0)];
    assert!(Ranges::<char, u8>::open(blob.as_bytes()).unwrap().iter().eq(expected));
}

#[test]
fn values_are_of_any_kind() {
    let blob = Builder::new().ranges([(1..=2_u8, Record([1_u8, 2])), (4..=4, Record([3, 4]))]).unwrap();
    assert_eq!(Ranges::<u8, Record<[u8; 2]>>::open(blob.as_bytes()).unwrap().get(4), Some(&[3, 4]));
    let blob = Builder::new().ranges([(1..=2_u8, Postcard(("flash", 7_u32)))]).unwrap();
    assert_eq!(Ranges::<u8, Postcard<(&str, u32)>>::open(blob.as_bytes()).unwrap().get(2), Some(Ok(("flash", 7))));
}

#[test]
#[expect(clippy::reversed_empty_ranges, reason = "the builder must refuse them")]
fn faulty_ranges_are_refused_with_their_items() {
    let message = |result: Result<Blob, morphishash_builder::Error>| result.unwrap_err().to_string();
    let builder = Builder::new();
    let crossing = [(10..=30_u8, 1_u8), (50..=60, 1), (5..=10, 1)];
    assert!(
        message(builder.ranges(crossing.clone())).starts_with("items 0 and 2 (counted from 0), 10..=30 and 5..=10,")
    );
    assert!(message(builder.range_set([1..=2, 9..=8_i8])).starts_with("item 1 (counted from 0), 9..=8, ends before"));
    assert!(message(builder.range_set([1..2, 0..0_u32])).contains("ends before it starts"));
    assert!(message(builder.range_set([IpAddr::from([0; 4])..=IpAddr::from([1; 16])])).contains("IPv4 and an IPv6"));
    assert_eq!(builder.range_set([1..=2_u8, 4..=5, 1..=2]).unwrap_err().duplicate_rows(), Some((0, 2)));

    let merging = Builder::new().on_duplicate(OnDuplicate::Merge);
    let blob = merging.ranges(crossing).unwrap();
    assert!(Ranges::<u8, u8>::open(blob.as_bytes()).unwrap().iter().eq([(5..=30, 1), (50..=60, 1)]));
    assert!(message(merging.ranges([(1..=5_u8, 1_u8), (5..=9, 2)])).contains("overlap in part"));
}

#[test]
fn options_and_declarations_that_do_not_apply_are_refused() {
    let new = Builder::new;
    let builders =
        [new().layout(Layout::Rs), new().check(Check::None), new().keep_order(true), new().ignore_case(true)];
    for builder in builders {
        assert_eq!(builder.range_set([1..=2_u8]).unwrap_err().kind(), ErrorKind::Options);
    }
    let blob = new().ranges([(1..=2_u8, 3_u8)]).unwrap();
    assert_eq!(Map::<u8, u8>::open(blob.as_bytes()).unwrap_err(), Error::WrongKind);
    assert_eq!(Ranges::<u16, u8>::open(blob.as_bytes()).unwrap_err(), Error::WrongKeyType);
    assert_eq!(RangeSet::<u8>::open(blob.as_bytes()).unwrap_err(), Error::WrongValueType);
}

/// Range tables for the damage tests, each with a function that opens it and makes every kind of call.
pub(crate) fn damage_subjects() -> [(Blob, Exercise); 3] {
    fn addresses() -> [IpAddr; 4] {
        [[0; 4].into(), [10, 1, 2, 3].into(), Ipv6Addr::LOCALHOST.into(), [0xff; 16].into()]
    }
    let builder = Builder::new();
    let hosts = addresses().map(|address| (address..=address, if address.is_ipv4() { "four" } else { "six" }));
    [
        (builder.ranges(hosts).unwrap(), |bytes| {
            let table = Ranges::<IpAddr, &str>::open(bytes)?;
            black_box((addresses().map(|address| table.get_with_range(address)), table.len(), table.iter().count()));
            table.get_each(&addresses(), |value| _ = black_box(value));
            Ok(())
        }),
        (builder.range_set([0..=5, 1 << 40..=1 << 41, u64::MAX..=u64::MAX]).unwrap(), |bytes| {
            let set = RangeSet::<u64>::open(bytes)?;
            black_box(([0, 6, 1 << 40, u64::MAX].map(|key| set.range_of(key)), set.len(), set.iter().count()));
            Ok(())
        }),
        // This one has enough blocks for a directory.
        (builder.range_set((0..520_u16).map(|at| 2 * at..=2 * at)).unwrap(), |bytes| {
            let set = RangeSet::<u16>::open(bytes)?;
            black_box(([0, 33, 500, 1038, u16::MAX].map(|key| set.range_of(key)), set.iter().nth(20)));
            Ok(())
        }),
    ]
}
