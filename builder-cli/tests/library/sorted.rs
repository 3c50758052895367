//! The sorted layout and fast ranges, held to a `BTreeMap` in memory and on a device.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::Bound::{Excluded, Included, Unbounded};

use morphishash::raw::{Frame, Subject};
use morphishash::storage::{self, Buffer};
use morphishash::{
    Compressed, Error, Exact, Fast, IgnoreCase, Key, Map, RangeKey, RangeSet, Ranges, Set, Sorted, Text,
};
use morphishash_builder::{Blob, Builder, Check, Layout, OnDuplicate};

use crate::Random;

fn sorted() -> Builder {
    Builder::new().layout(Layout::Sorted).on_duplicate(OnDuplicate::Last)
}

fn has_section(blob: &Blob, subject: Subject) -> bool {
    let mut frame = Frame::open(blob.as_bytes()).unwrap();
    std::iter::from_fn(|| frame.any_section().ok()).any(|section| section.header.subject() == subject)
}

/// Checks a map of these keys at each key and each probe, and returns its blob.
#[track_caller]
fn check_keys<K>(keys: impl IntoIterator<Item = K>, probes: impl IntoIterator<Item = K>) -> Blob
where
    K: for<'k> Key<Ref<'k> = K> + Copy + Debug + Ord + Sync,
{
    let rows: Vec<(K, u8)> = keys.into_iter().zip((0..=250).step_by(7).cycle()).collect();
    let (blob, model) = (sorted().map(rows.clone()).unwrap(), BTreeMap::from_iter(rows));
    let map = Map::<K, u8, Exact, Sorted>::open(blob.as_bytes()).unwrap();
    let (mut device, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
    let on_device = storage::Map::<K, u8, Exact, Sorted>::open(&mut device, 0, &mut buffer);
    assert_eq!(on_device.is_ok(), size_of::<K>() <= 8);

    let keys: Vec<K> = model.keys().copied().collect();
    assert!(map.iter().eq(model.clone()), "{keys:?}");
    assert_eq!(map.key_at(keys.len()), None);
    for (step, key) in keys.iter().copied().chain(probes).enumerate() {
        let (rank, value) = (keys.binary_search(&key), model.get(&key).copied());
        assert_eq!((map.index_of(key), map.get(key)), (rank.ok(), value), "{key:?}");
        let (Ok(below) | Err(below)) = rank;
        assert_eq!(map.range(key..).indices(), below..keys.len(), "{key:?}");
        assert_eq!(map.range(..=key).indices(), 0..below + usize::from(rank.is_ok()), "{key:?}");
        if let (Ok(on_device), 0) = (&on_device, step % 5) {
            assert_eq!(on_device.get(&mut device, key, &mut buffer), Ok(value), "{key:?}");
        }
    }
    blob
}

/// The same for keys that are made from numbers. The neighbours of each number and the type's ends are probed.
#[track_caller]
fn check_numbers<K>(numbers: &[u64], key: impl Fn(u64) -> K + Copy) -> Blob
where
    K: for<'k> Key<Ref<'k> = K> + Copy + Debug + Ord + Sync,
{
    let near = numbers.iter().flat_map(|number| [number.wrapping_sub(1), number.wrapping_add(1), number ^ 256]);
    let ends = [7, 8, 15, 16, 31, 32, 63].into_iter().flat_map(|bit| [1 << bit, (1 << bit) - 1]).chain([0, u64::MAX]);
    check_keys(numbers.iter().copied().map(key), near.chain(ends).map(key))
}

/// Numbers in runs and clusters, with a stride and a few outliers, each at a random scale.
fn clustered(random: &mut Random) -> Vec<u64> {
    let (mut numbers, mut next) = (Vec::new(), random.next() >> random.below(64) >> random.below(64));
    let (longest_run, gap_bits, stride) = (1 << random.below(7), random.below(20), random.below(4) / 3 * 8);
    for _ in 0..random.below(600 / longest_run + 8) {
        next = next.wrapping_add(random.below(1 << gap_bits));
        for _ in 0..=random.below(longest_run) {
            next = next.wrapping_add(1);
            numbers.push(next << stride);
        }
    }
    numbers.extend((0..random.below(4)).map(|_| random.next() >> random.below(64)));
    numbers
}

#[test]
fn clustered_integers_agree() {
    let mut seen = BTreeSet::new();
    for seed in 0..120 {
        let numbers = clustered(&mut Random(seed));
        let blob = match seed % 6 {
            0 => check_numbers(&numbers, |number| number as u16),
            1 => check_numbers(&numbers, |number| number as i32),
            2 => check_numbers(&numbers, |number| number as u32),
            3 => check_numbers(&numbers, |number| number),
            4 => check_numbers(&numbers, |number| number as i64),
            _ => check_numbers(&numbers, |number| ((number >> 8) as i16, number as u8)),
        };
        seen.insert([Subject::RUNS, Subject::STRAYS].map(|subject| has_section(&blob, subject)));
    }
    assert_eq!(seen.len(), 4, "every combination of runs and strays is tested");
}

#[test]
fn the_ends_of_each_type_agree() {
    let ends = |bits: u32| [0, 1, (1 << (bits - 1)) - 1, 1 << (bits - 1), u64::MAX - 1, u64::MAX];
    for subset in 0..1 << 6 {
        let some = |bits| Vec::from_iter((0..6).filter(|at| subset >> at & 1 != 0).map(|at| ends(bits)[at]));
        check_numbers(&some(8), |number| number as u8);
        check_numbers(&some(8), |number| number as i8);
        check_numbers(&some(16), |number| number as i16);
        check_numbers(&some(32), |number| number as u32);
        check_numbers(&some(64), |number| number);
        check_numbers(&some(64), |number| number as i64);
    }
    check_keys(i8::MIN..=i8::MAX, []);
    check_keys(u32::MAX - 300..=u32::MAX, [0]);
    check_keys(u64::MAX - 300..=u64::MAX, [0]);
    check_keys(['\0', 'a', '\u{d7ff}', '\u{e000}', char::MAX], ['b', '\u{10fffe}']);
    check_keys([false, true], []);
}

#[test]
fn runs_of_every_length_agree_at_the_edges_of_pages() {
    for edge in [64, 256, 4096, 65_536] {
        let runs = (1..=70).flat_map(|length| [0, length / 2, length].map(|before| (length, before)));
        let run = |(at, (length, before)): (u64, (u64, u64))| (0..length).map(move |key| 4 * at * edge - before + key);
        check_numbers(&Vec::from_iter((1..).zip(runs).flat_map(run)), |number| number as u32);
    }
}

#[test]
fn wide_keys_of_a_fixed_size_agree() {
    let numbers = clustered(&mut Random(5));
    check_numbers(&numbers, |number| i128::from(number as i64) << 60);
    check_numbers(&numbers, |number| match number % 3 {
        0 => IpAddr::from(Ipv6Addr::from_bits(number.into())),
        _ => IpAddr::from(Ipv4Addr::from_bits(number as u32)),
    });
}

#[test]
fn one_run_of_keys_and_values_that_count_take_no_space() {
    let size = |count: u32| sorted().map((0..count).map(|rank| (1000 + rank, rank as i32 - 7))).unwrap();
    let (small, large) = (size(300), size(60_000));
    assert_eq!(small.as_bytes().len(), large.as_bytes().len());
    let map = Map::<u32, i32, Exact, Sorted>::open(large.as_bytes()).unwrap();
    assert_eq!([999, 1000, 60_999, 61_000].map(|key| map.get(key)), [None, Some(-7), Some(59_992), None]);
    assert!(map.values().eq(-7..59_993));

    let (mut device, mut buffer) = (large.as_bytes(), Buffer::<1024>::new());
    let on_device = storage::Map::<u32, i32, Exact, Sorted>::open(&mut device, 0, &mut buffer).unwrap();
    assert_eq!(on_device.get(&mut device, 1010, &mut buffer), Ok(Some(3)));

    let blob = sorted().map([('b', (1_u8, 3_u8)), ('a', (1, 2))]).unwrap();
    let pairs = Map::<char, (u8, u8), Exact, Sorted>::open(blob.as_bytes()).unwrap();
    assert_eq!(format!("{pairs:?}"), "{'a': (1, 2), 'b': (1, 3)}");
}

#[test]
fn a_range_of_keys_takes_every_kind_of_bound() {
    let blob = sorted().set([-5_i16, 0, 3, 9]).unwrap();
    let set = Set::<i16, Exact, Sorted>::open(blob.as_bytes()).unwrap();
    assert!(set.range(-5..3).eq([-5, 0]) && set.range(..).rev().eq([9, 3, 0, -5]));
    assert!(set.range((Excluded(0), Included(9))).eq([3, 9]) && set.range((Excluded(9), Unbounded)).next().is_none());
    assert_eq!(set.range((Included(9), Excluded(0))).len(), 0);
}

/// Strings that extend parts of each other, from bytes that include the markers of front coding.
fn related_strings(random: &mut Random, count: u64) -> Vec<Vec<u8>> {
    let letters = [&b"abAB"[..], b"\0\x01\x1d\x1e\x1f aZ\xff", b"abcdefghijklmnop"][random.below(3) as usize];
    let (mut strings, longest_tail) = (vec![Vec::new()], [3, 8, 70][random.below(3) as usize]);
    for _ in 0..count {
        let mut string: Vec<u8> = strings[random.below(strings.len() as u64) as usize].clone();
        string.truncate(string.len() - random.below(string.len() as u64 + 1).min(random.below(9)) as usize);
        string.extend((0..random.below(longest_tail)).map(|_| letters[random.below(letters.len() as u64) as usize]));
        strings.push(string);
    }
    strings
}

macro_rules! check_strings {
    ($key:ty, $builder:expr, $strings:expr, $fold:expr) => {{
        let (stored, probes) = $strings.split_at($strings.len() / 2);
        let (stored, fold): (Vec<_>, fn(&[u8]) -> Vec<u8>) = (stored.iter().rev().cloned().collect(), $fold);
        let rows = || stored.iter().map(Vec::as_slice).zip(0_u32..);
        let model: BTreeMap<Vec<u8>, (&[u8], u32)> = rows().map(|row| (fold(row.0), row)).collect();
        let blob = $builder.map(rows()).unwrap();
        let map = Map::<$key, u32, Exact, Sorted>::open(blob.as_bytes()).unwrap();
        let owned = |(key, value)| (Vec::from_iter(Text::<[u8]>::from(key).bytes()), value);
        assert!(map.iter().map(owned).eq(model.values().map(|&(key, value)| (key.to_vec(), value))));
        for probe in stored.iter().chain(probes).step_by(1 + stored.len() / 300) {
            let (folded, (front, back)) = (fold(probe), probe.split_at(probe.len() / 2));
            let value = model.get(&folded).map(|row| row.1);
            assert_eq!((map.get(probe), map.get_in_parts(&[front, back])), (value, value), "{probe:?}");
            for prefix in [probe, front] {
                let folded = fold(prefix);
                let first = model.range(..folded.clone()).count();
                let count = model.range(folded.clone()..).take_while(|(key, _)| key.starts_with(&folded)).count();
                assert_eq!(map.starting_with(prefix).indices(), first..first + count, "{prefix:?}");
            }
            let longest = (0..=folded.len()).rev().find_map(|length| model.get(&folded[..length]));
            assert_eq!(map.longest_prefix_of(probe).map(owned), longest.map(|row| (row.0.to_vec(), row.1)));
        }
    }};
}

#[test]
fn strings_agree_plain_and_compressed_in_either_case() {
    for seed in 0..24 {
        let random = &mut Random(seed);
        let count = [0, 1, 2, 17, 60, 300][seed as usize % 6];
        let (strings, folding) = (related_strings(random, count), sorted().ignore_case(true));
        check_strings!(&[u8], sorted(), strings, <[u8]>::to_vec);
        check_strings!(Compressed<&[u8]>, sorted().compress(true), strings, <[u8]>::to_vec);
        check_strings!(IgnoreCase<&[u8]>, folding, strings, <[u8]>::to_ascii_lowercase);
        check_strings!(Compressed<IgnoreCase<&[u8]>>, folding.compress(true), strings, <[u8]>::to_ascii_lowercase);
    }
}

#[test]
fn large_buckets_and_long_shared_prefixes_agree() {
    let numbered: Vec<Vec<u8>> = (0..8400).map(|number| (number * 7919 % 8400).to_string().into()).collect();
    check_strings!(Compressed<&[u8]>, sorted().compress(true), numbered, <[u8]>::to_vec);
    let lengths = (0..130).chain([255, 256, 900, 901]);
    let long: Vec<Vec<u8>> =
        lengths.flat_map(|length| [b'a', b'c'].map(|end| [vec![b'b'; length], vec![end]].concat())).collect();
    let twice = [&long[..], &long[..]].concat();
    check_strings!(Compressed<&[u8]>, sorted().compress(true), twice, <[u8]>::to_vec);
}

#[test]
fn a_front_coded_key_is_a_text_like_any_other() {
    let blob = sorted().compress(true).set(["grün", "größe", "größer", "größte"]).unwrap();
    let set = Set::<Compressed<&str>, Exact, Sorted>::open(blob.as_bytes()).unwrap();
    let key = set.key_at(2).unwrap();
    assert_eq!(
        (format!("{key:>8}"), key.copy_to(&mut [0; 8]), set.longest_key()),
        ("  größte".into(), Ok("größte"), 8)
    );
    for (start, end) in (0..=8).flat_map(|end| (0..=end).map(move |start| (start, end))) {
        assert_eq!(key.as_binary().get(start..end).unwrap(), "größte".as_bytes()[start..end]);
    }
    assert_eq!(format!("{set:?}"), r#"{"größe", "größer", "größte", "grün"}"#);
}

/// Checks that fast ranges answer as the default layout does, which other tests hold to a model.
#[track_caller]
fn check_ranges<K: RangeKey>(
    ends: impl IntoIterator<Item = K>,
    probes: impl IntoIterator<Item = K>,
    seed: u64,
) -> Blob {
    let ends = Vec::from_iter(BTreeSet::from_iter(ends));
    let is_one_family = |pair: &&[K]| pair[0].to_point().with_number(0) == pair[1].to_point().with_number(0);
    let ranges = || ends.chunks_exact(2).filter(is_one_family).map(|pair| pair[0]..=pair[1]);
    // With 256 values, no byte is left to mark the gaps.
    let values = || (0..[1, 3, 256, 1000][seed as usize % 4]).map(|value: u64| value.wrapping_sub(seed % 3)).cycle();
    let builders = [Builder::new(), Builder::new().layout(Layout::Fast)];
    let [flat, fast] = builders.each_ref().map(|builder| builder.ranges(ranges().zip(values())).unwrap());
    let [_, names] = builders
        .each_ref()
        .map(|builder| builder.ranges(ranges().zip(values().map(|value| value.to_string()))).unwrap());
    let set = builders[1].range_set(ranges()).unwrap();

    let (model, table) =
        (Ranges::<K, u64>::open(flat.as_bytes()).unwrap(), Ranges::<K, u64, Fast>::open(fast.as_bytes()).unwrap());
    let (names, members) =
        (Ranges::<K, &str, Fast>::open(names.as_bytes()).unwrap(), RangeSet::<K, Fast>::open(set.as_bytes()).unwrap());
    assert!(table.iter().eq(&model) && table.iter().rev().eq(model.iter().rev()) && table.len() == model.len());
    assert_eq!(members.iter().count(), members.len());
    let (mut device, mut set_device, mut buffer) = (fast.as_bytes(), set.as_bytes(), Buffer::<2048>::new());
    let on_device = storage::Ranges::<K, u64, Fast>::open(&mut device, 0, &mut buffer).unwrap();
    let set_on_device = storage::RangeSet::<K, Fast>::open(&mut set_device, 0, &mut buffer).unwrap();
    for (step, key) in ends.iter().copied().chain(probes).enumerate() {
        let value = model.get(key);
        assert_eq!((table.get(key), table.get_with_range(key)), (value, model.get_with_range(key)), "{key:?}");
        assert_eq!((members.contains(key), table.contains_key(key)), (value.is_some(), value.is_some()), "{key:?}");
        assert_eq!(names.get(key).map(|name| name.parse().unwrap()), value, "{key:?}");
        if step % 5 == 0 {
            assert_eq!(on_device.get(&mut device, key, &mut buffer), Ok(value), "{key:?}");
            assert_eq!(set_on_device.contains(&mut set_device, key, &mut buffer), Ok(value.is_some()), "{key:?}");
        }
    }
    fast
}

#[test]
fn fast_ranges_agree_with_the_default_layout() {
    let mut has_strays = BTreeSet::new();
    for seed in 0..60 {
        let mut numbers = clustered(&mut Random(seed));
        numbers.extend([0, u64::MAX].into_iter().filter(|_| seed % 7 < 2));
        let near = || numbers.iter().flat_map(|number| [number.wrapping_sub(1), number.wrapping_add(1)]);
        macro_rules! check {
            ($key:expr) => {
                check_ranges(numbers.iter().copied().map($key), near().chain([0, u64::MAX]).map($key), seed)
            };
        }
        let blob = match seed % 5 {
            0 => check!(|number| number as i16),
            1 => check!(|number| number as u32),
            2 => check!(|number| number as i64),
            3 => check!(|number| u128::from(number) << 64 | u128::from(number % 3)),
            _ => check!(|number| match number & 1 << 9 {
                0 => IpAddr::from(Ipv6Addr::from_bits(u128::from(number) << 64)),
                _ => IpAddr::from(Ipv4Addr::from_bits(number as u32)),
            }),
        };
        has_strays.insert(has_section(&blob, Subject::STRAYS));
    }
    assert_eq!(has_strays.len(), 2);
}

#[test]
fn a_few_long_prefixes_do_not_widen_the_other_routes() {
    let networks = (0..3000_u32).map(|number| 0x0a00_0000 + number * 0x300);
    let ends = |hosts: u32| {
        networks
            .clone()
            .flat_map(|first| [first, first + 0xff])
            .chain((0..hosts).map(|host| 0x0a00_0105 + host / 2 * 0x3000 + host % 2))
    };
    let [coarse, mixed] = [0, 40].map(|hosts| check_ranges(ends(hosts), 0x0a00_0000..0x0a00_0400, 1));
    assert!(has_section(&mixed, Subject::STRAYS) && mixed.as_bytes().len() < coarse.as_bytes().len() + 500);
}

#[test]
fn a_range_set_needs_no_written_type() {
    let blob = Builder::new().range_set(['a'..='f']).unwrap();
    assert!(RangeSet::open(blob.as_bytes()).unwrap().contains('c'));
    let (mut device, mut buffer) = (blob.as_bytes(), Buffer::<1024>::new());
    let set = storage::RangeSet::open(&mut device, 0, &mut buffer).unwrap();
    assert_eq!(set.contains(&mut device, 'g', &mut buffer), Ok(false));
}

#[test]
fn other_layouts_and_options_are_refused_by_name() {
    let (set, ranges) =
        (sorted().set([1_u8]).unwrap(), Builder::new().layout(Layout::Fast).range_set([1..=2_u8]).unwrap());
    let error = Set::<u8>::open(set.as_bytes()).unwrap_err();
    assert!(error == Error::WrongLayout && error.explain(set.as_bytes()).as_str().contains("Sorted"));
    let error = RangeSet::<u8>::open(ranges.as_bytes()).unwrap_err();
    assert!(error == Error::WrongLayout && error.explain(ranges.as_bytes()).as_str().contains("Fast"));

    let words = sorted().set(["a"]).unwrap();
    let opened = storage::Set::<&str, Exact, Sorted>::open(&mut words.as_bytes(), 0, &mut Buffer::<1024>::new());
    assert_eq!(opened.unwrap_err(), Error::SortedStrings.into());

    let refusals = [
        (sorted().check(Check::Fingerprint(8)).set([1_u8]), "the sorted layout is always exact"),
        (sorted().keep_order(true).set([1_u8]), "the sorted layout cannot keep the input's order"),
        (sorted().block_size(512).set([1_u8]), "the sorted layout cannot keep its rows together"),
        (sorted().wide_hash(true).set([1_u8]), "the sorted layout cannot use the wide hash"),
        (sorted().set([(1_u8, "a")]), "cannot have the sorted layout"),
        (sorted().range_set([1..=2_u8]), "either flat or fast"),
        (Builder::new().layout(Layout::Sorted).ignore_case(true).set(["b", "a", "B"]), "items 0 and 2"),
    ];
    for (result, words) in refusals {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
