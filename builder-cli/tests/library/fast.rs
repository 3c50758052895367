//! What the fast layout and the wide hash add: quotients, partitions, the sampled hash, and the declarations that open them.

use std::collections::BTreeSet;

use morphishash::raw::{EveryLayout, Hash, Header, RawTable};
use morphishash::{AnyLayout, Error, Exact, Fast, Flat, Function, IgnoreCase, Set, WideHash};
use morphishash_builder::{Blob, Builder, Check, ErrorKind, Layout, SymbolEntry};

use crate::{Random, assert_bijection};

fn fast() -> Builder {
    Builder::new().layout(Layout::Fast)
}

fn has_quotients(blob: &Blob) -> bool {
    let table = RawTable::open(blob.as_bytes()).unwrap();
    table.index().quotients::<EveryLayout>(table.key_format()).is_some()
}

fn sampled_positions(blob: &Blob) -> Option<&[u8]> {
    match RawTable::open(blob.as_bytes()).unwrap().index().hash::<EveryLayout>() {
        Hash::Sampled(_, positions) => Some(positions),
        _ => None,
    }
}

#[test]
fn quotients_are_exact_for_every_possible_key() {
    let random = &mut Random(1);
    for (count, bits) in [(300, 16), (1024, 16), (1500, 15), (9000, 16)] {
        let mut keys = BTreeSet::new();
        while keys.len() < count {
            keys.insert(random.below(1 << bits) as u16);
        }
        let blob = fast().set(&keys).unwrap();
        assert!(has_quotients(&blob), "{count} keys");
        let set = Set::<u16, Exact, Fast>::open(blob.as_bytes()).unwrap();
        assert!((0..=u16::MAX).all(|key| set.contains(key) == keys.contains(&key)), "{count} keys");
        assert!(keys.iter().all(|&key| set.index_of(key).and_then(|index| set.key_at(index)) == Some(key)));
    }
}

#[test]
fn regular_keys_are_stored_as_quotients_too() {
    type KeyOf = fn(u64) -> u64;
    let kinds: [KeyOf; 5] =
        [|i| i * 100, |i| i << 12, |i| i << 52, |i| i << 32 | i, |i| ((i / 50) << 16) + i % 50 + (i / 50).pow(4)];
    for (kind, key) in kinds.into_iter().enumerate() {
        let keys: BTreeSet<u64> = (0..3000).map(key).collect();
        let blob = fast().set(&keys).unwrap();
        assert!(has_quotients(&blob), "kind {kind}");
        let set = Set::<u64, Exact, Fast>::open(blob.as_bytes()).unwrap();
        assert_eq!(set.iter().collect::<BTreeSet<_>>(), keys, "kind {kind}");
        let near = keys.iter().flat_map(|key| [0, 11, 31, 32, 63].map(|bit| key ^ 1 << bit));
        assert!(near.into_iter().all(|key| set.contains(key) == keys.contains(&key)), "kind {kind}");
    }
}

#[test]
fn partitions_hold_quotients_under_either_hash() {
    let random = &mut Random(2);
    let keys: BTreeSet<u32> = (0..36_000).map(|_| random.next() as u32).collect();
    for wide_hash in [false, true] {
        let blob = fast().wide_hash(wide_hash).set(&keys).unwrap();
        // Whole keys would take 32 bits each.
        assert!(blob.as_bytes().len() * 8 < keys.len() * 22);
        let set = Set::<u32, Exact, EveryLayout>::open(blob.as_bytes()).unwrap();
        assert_eq!(set.iter().collect::<BTreeSet<_>>(), keys);
        assert!(keys.iter().all(|key| set.contains(key ^ 1) == keys.contains(&(key ^ 1))));
    }
}

#[test]
fn the_index_takes_under_three_bits_a_key_on_both_sides_of_the_first_partition() {
    for count in [32_768, 32_769_u32] {
        let blob = fast().function(0..count).unwrap();
        assert_bijection::<u32>(&blob, 0..count);
        assert!(blob.as_bytes().len() * 8 < count as usize * 3, "{count} keys");
    }
}

#[test]
fn damaged_partitions_give_only_indices_in_range() {
    let blob = fast().function(0..33_000_u32).unwrap();
    // The index's section, the start of the pilots' section, and both partitions.
    for (place, byte) in (size_of::<Header>()..63).flat_map(|place| [0, 1, 0x80, 0xff].map(|byte| (place, byte))) {
        let mut bytes = blob.as_bytes().to_vec();
        bytes[place] = byte;
        if let Ok(function) = Function::<u32, Fast>::open(&bytes) {
            assert!((0..500).all(|key| function.index_of_member(key) < function.len().max(1)), "{byte} at {place}");
        }
    }
}

#[test]
fn the_wide_hash_spreads_regular_keys_under_its_first_seed() {
    type KeyOf = fn(u64) -> u64;
    let kinds: [KeyOf; 5] =
        [|i| i, |i| i << 12, |i| i << 32 | i, u64::reverse_bits, |i| (i / 50) << 32 | (i % 50) << 3];
    let seed = |keys: Vec<u64>| {
        let blob = fast().wide_hash(true).function(keys).unwrap();
        RawTable::open(blob.as_bytes()).unwrap().index().seed()
    };
    assert_eq!(kinds.map(|key| seed((0..3000).map(key).collect())), [seed(vec![1]); 5]);
}

#[test]
fn keys_are_stored_whole_where_quotients_would_not_help() {
    let spread = || (0..1000_u32).map(|key| key << 20);
    assert!(has_quotients(&fast().set(spread()).unwrap()));
    assert!(!has_quotients(&fast().keep_order(true).set(spread()).unwrap()));
    assert!(!has_quotients(&fast().set(0..1000_u32).unwrap()));
    assert!(!has_quotients(&fast().set(-500..500_i32).unwrap()));
}

#[test]
fn only_the_bytes_that_tell_keys_apart_are_hashed() {
    let blob = fast().set(["sensor/a/raw", "sensor/b/raw", "sensor/b/avg", "sensor"]).unwrap();
    assert_eq!(sampled_positions(&blob), Some(&[7, 11][..]));
    let set = Set::<&str, Exact, Fast>::open(blob.as_bytes()).unwrap();
    assert!(set.index_of_in_parts(&[b"sensor/", b"b/avg"]).is_some());
    assert!(!set.contains("censor/a/raw"));
}

#[test]
fn a_strong_hash_takes_over_where_sampling_cannot_work() {
    let differ_late = ["a", "b"].map(|end| "x".repeat(256) + end);
    assert_eq!(sampled_positions(&fast().set(&differ_late).unwrap()), None);
    assert_eq!(sampled_positions(&fast().check(Check::Fingerprint(8)).set(["a", "b"]).unwrap()), None);

    let blob = fast().ignore_case(true).set(["[", "{", "A"]).unwrap();
    assert_eq!(sampled_positions(&blob), None);
    let set = Set::<IgnoreCase<&str>, Exact, Fast>::open(blob.as_bytes()).unwrap();
    assert!(["[", "{", "a"].iter().all(|key| set.contains(key)));

    // Under every seed, the sampled hash gives these keys one of two values.
    let top_bits = [0, 1 << 31, 1 << 63, 1 << 63 | 1 << 31_u64];
    let blob = fast().function::<u64>(top_bits).unwrap();
    assert_eq!(sampled_positions(&blob), None);
    assert_bijection::<u64>(&blob, top_bits);
}

#[test]
fn each_declaration_opens_only_its_own_layout_and_hash() {
    let builders = [Builder::new(), fast(), Builder::new().wide_hash(true), fast().wide_hash(true)];
    for (own, builder) in builders.into_iter().enumerate() {
        let blob = builder.set(["key"]).unwrap().into_bytes();
        let found = [
            Set::<&str, Exact, AnyLayout>::open(&blob).map(|set| set.contains("key")),
            Set::<&str, Exact, Fast>::open(&blob).map(|set| set.contains("key")),
            Set::<&str, Exact, WideHash<Flat>>::open(&blob).map(|set| set.contains("key")),
            Set::<&str, Exact, WideHash<Fast>>::open(&blob).map(|set| set.contains("key")),
        ];
        assert_eq!(found, std::array::from_fn(|at| if at == own { Ok(true) } else { Err(Error::WrongLayout) }));
        // The feature bits make an older reader refuse the blob.
        assert_eq!(usize::from(blob[6]), own);
    }
}

#[test]
fn unsupported_combinations_are_refused_by_name() {
    let route = [("10.0.0.0/8".parse().unwrap(), 1_u8)];
    let wide = Builder::new().wide_hash(true);
    let refusals = [
        (fast().routes::<u8>(route), "a routing table cannot have the fast layout"),
        (wide.routes::<u8>(route), "a routing table cannot use the wide hash"),
        (fast().symbols([SymbolEntry::new("main", 0)]), "a symbol table cannot have the fast layout"),
        (wide.symbols([SymbolEntry::new("main", 0)]), "a symbol table cannot use the wide hash"),
        (wide.layout(Layout::Rs).set([1_u8]), "the rs layout cannot use the wide hash"),
        (fast().leaf_size(8).set([1_u8]), "the fast layout"),
    ];
    for (result, cause) in refusals {
        let error = result.unwrap_err();
        assert!(error.kind() == ErrorKind::Options && error.to_string().contains(cause), "{error}");
    }
}
