//! What every table has besides lookups: indexing, entries, iterators, comparisons, `Debug` and `Serialize`.

use std::fmt::Debug;
use std::net::Ipv4Addr;

use morphishash::raw::EveryLayout;
use morphishash::{
    Compressed, Exact, Fingerprint, Function, IgnoreCase, Key, Map, Postcard, RangeSet, Ranges, Record, Routes, Set,
    Shape, Text, TypeTag, Value,
};
use morphishash_builder::{Builder, Check, ToValue};
use serde_json::to_string as json;

use crate::layouts;

/// A map whose rows keep their order.
fn map<K: Key + Sync, V: ToValue + Value<'static>>(rows: impl IntoIterator<Item = (K, V)>) -> Map<'static, K, V> {
    Map::open(Builder::new().keep_order(true).map(rows).unwrap().into_bytes().leak()).unwrap()
}

fn set<K: Key + Sync>(keys: impl IntoIterator<Item = K>) -> Set<'static, K> {
    Set::open(Builder::new().keep_order(true).set(keys).unwrap().into_bytes().leak()).unwrap()
}

#[test]
fn indexing_gives_what_borrows_the_blob() {
    assert_eq!(&map([(1_u8, "one")])[1], "one");
    assert_eq!(map([("one", &b"1"[..])])["one"], *b"1");
    assert_eq!(map([(('a', 1_u8), Record([1_u8, 2]))])[('a', 1)], [1, 2]);
}

#[test]
#[should_panic = "no such key"]
fn indexing_with_a_missing_key_panics() {
    _ = &map([(1_u8, "one")])[2];
}

#[test]
fn stored_keys_keep_their_spelling() {
    for builder in layouts().into_iter().map(|builder| builder.ignore_case(true)) {
        let (map, set) = (builder.map([("Get", 1_u8)]).unwrap(), builder.set(["Get"]).unwrap());
        let map = Map::<IgnoreCase<&str>, u8, Exact, EveryLayout>::open(map.as_bytes()).unwrap();
        assert_eq!(
            (map.get_key("GET"), map.get_entry("get"), map.get_entry("put")),
            (Some("Get"), Some(("Get", 1)), None)
        );
        assert_eq!(format!("{map:?}"), r#"{"Get": 1}"#);
        let set = Set::<IgnoreCase<&str>, Exact, EveryLayout>::open(set.as_bytes()).unwrap();
        assert_eq!((set.get_key("GET"), set.get_key("put")), (Some("Get"), None));
    }
}

#[test]
fn iterators_know_their_length_and_run_from_both_ends() {
    let squares = map((0..9_u8).map(|n| (n, n * n)));
    let mut entries = squares.iter();
    assert_eq!((entries.next_back(), entries.nth(2), entries.len()), (Some((8, 64)), Some((2, 4)), 5));
    assert_eq!((entries.size_hint(), entries.nth(5), entries.next_back()), ((5, Some(5)), None, None));
    assert!(squares.keys().rev().eq((0..9).rev()));
    assert_eq!(squares.values().enumerate().next_back(), Some((8, 64)));
}

#[test]
fn tables_compare_whatever_their_order() {
    let (small, large, other) = (set([1_u8, 2]), set([3_u8, 2, 1]), set([4_u8]));
    assert!(small.is_subset(&large) && !large.is_subset(&small));
    assert!(large.is_superset(&small) && !small.is_superset(&large));
    assert!(small.is_disjoint(&other) && !small.is_disjoint(&large));
    assert!(small == set([2, 1]) && small != large && small != set([1, 3]));
    assert!(map([(1_u8, 'a'), (2, 'b')]) == map([(2, 'b'), (1, 'a')]));
    assert!(map([(1_u8, 'a')]) != map([(1, 'b')]) && map([(1_u8, 'a')]) != map([(1, 'a'), (2, 'b')]));
}

#[test]
fn debug_shows_built_in_types_as_the_standard_collections_do() {
    macro_rules! assert_shown {
        ($($key:expr => $value:expr,)*) => {$(
            let expected = format!("{{{:?}: {:?}}}", $key, $value);
            for builder in layouts() {
                assert_eq!(shown(&builder, $key, $value), expected);
            }
        )*};
    }
    fn shown<K: Key + Sync, V: ToValue + Value<'static>>(builder: &Builder, key: K, value: V) -> String {
        let blob = builder.map([(key, value)]).unwrap().into_bytes().leak();
        format!("{:?}", Map::<K, V, Exact, EveryLayout>::open(blob).unwrap())
    }
    assert_shown! {
        -5_i16 => 1.5_f32,
        "a\n" => -1_i128,
        i128::MIN => "text",
        &b"\xff"[..] => 'é',
        [1_u8, 2] => [3_u8; 12],
        Ipv4Addr::LOCALHOST => true,
        ("a", -1_i8) => (-2_i8, 0.5_f32),
        (1_u8, 'b', false) => ("c", 7_u64),
    }
    assert_eq!(format!("{:?}", set([3_u32, 1])), "{3, 1}");
}

#[test]
fn debug_needs_nothing_of_the_types() {
    #[derive(
        zerocopy::FromBytes, zerocopy::Immutable, zerocopy::IntoBytes, zerocopy::KnownLayout, zerocopy::Unaligned,
    )]
    #[repr(C)]
    struct NotDebug(u8);
    impl Shape for NotDebug {
        const TAG: TypeTag = TypeTag::named("NotDebug");
    }
    fn shown<K, V>(map: &Map<'_, K, V>) -> impl Debug {
        map
    }
    assert_eq!(format!("{:?}", shown(&map([((0_u8, 0_u8, 1_u8, 2_u8), Record(NotDebug(7)))]))), "{258: [7]}");

    let blob = Builder::new().check(Check::Fingerprint(8)).set([1_u8]).unwrap();
    assert_eq!(format!("{:?}", Set::<u8, Fingerprint<8>>::open(blob.as_bytes()).unwrap()), "Set { len: 1, .. }");
    let blob = Builder::new().function([1_u8]).unwrap();
    assert_eq!(format!("{:?}", Function::<u8>::open(blob.as_bytes()).unwrap()), "Function { len: 1, .. }");
}

#[test]
fn tables_serialize_as_maps_and_sequences() {
    assert_eq!(json(&map([("b", (1_u8, "x")), ("a", (2, "y"))])).unwrap(), r#"{"b":[1,"x"],"a":[2,"y"]}"#);
    assert_eq!(json(&map([(1_u8, Record([1_u8, 2]))])).unwrap(), r#"{"1":[1,2]}"#);
    assert_eq!(json(&map([(1_u8, Postcard(Some(2_u8)))])).unwrap(), r#"{"1":2}"#);
    assert_eq!(json(&set([-1_i8, 4])).unwrap(), "[-1,4]");

    let blob = Builder::new().routes([("10.0.0.0/8".parse().unwrap(), -1_i8)]).unwrap();
    let routes = Routes::<i8>::open(blob.as_bytes()).unwrap();
    assert_eq!(
        (json(&routes).unwrap(), format!("{routes:?}")),
        (r#"{"10.0.0.0/8":-1}"#.into(), "{10.0.0.0/8: -1}".into())
    );
    let (ranges, set) =
        (Builder::new().ranges([(1..=3_u8, 'a')]).unwrap(), Builder::new().range_set([1..=3_u8]).unwrap());
    assert_eq!(json(&Ranges::<u8, char>::open(ranges.as_bytes()).unwrap()).unwrap(), r#"[[{"start":1,"end":3},"a"]]"#);
    assert_eq!(json(&RangeSet::<u8>::open(set.as_bytes()).unwrap()).unwrap(), r#"[{"start":1,"end":3}]"#);
}

#[test]
fn compressed_tables_print_and_serialize_like_plain_ones() {
    let builder = Builder::new().compress(true);
    let blob = builder.map([("é", (-1_i8, "one"))]).unwrap();
    let map = Map::<Compressed<&str>, Compressed<(i8, &str)>>::open(blob.as_bytes()).unwrap();
    assert_eq!(
        (format!("{map:?}"), json(&map).unwrap()),
        (r#"{"é": (-1, "one")}"#.into(), r#"{"é":[-1,"one"]}"#.into())
    );

    let blob = builder.map([(1_u8, &b"a"[..])]).unwrap();
    assert_eq!(format!("{:?}", Map::<u8, Compressed<&[u8]>>::open(blob.as_bytes()).unwrap()), "{1: [97]}");
    let blob = builder.map([(1_u8, Postcard(Some("a")))]).unwrap();
    let map = Map::<u8, Compressed<Postcard<Option<Text>>>>::open(blob.as_bytes()).unwrap();
    assert_eq!(json(&map).unwrap(), r#"{"1":"a"}"#);
}

#[test]
fn serializing_never_leaves_a_row_out() {
    let blob = Builder::new().map([(1_u8, Postcard(vec![1_u8, 2]))]).unwrap();
    let too_small = Map::<u8, Postcard<heapless::Vec<u8, 1>>>::open(blob.as_bytes()).unwrap();
    assert!(json(&too_small).unwrap_err().to_string().contains("does not decode"));

    let spoilt = |blob: &[u8]| {
        let mut bytes = blob.to_vec();
        bytes[blob.windows(4).position(|window| window == b"text").unwrap()] = 0xff;
        bytes
    };
    let (map, set) = (spoilt(map([("text", 1_u8)]).as_bytes()), spoilt(set(["text"]).as_bytes()));
    assert!(json(&Map::<&str, u8>::open(&map).unwrap()).unwrap_err().to_string().contains("damaged"));
    assert!(json(&Set::<&str>::open(&set).unwrap()).unwrap_err().to_string().contains("damaged"));
}

#[test]
fn tuples_are_values() {
    let packed = [(1_u8, (-1_i8, true, 300_u16)), (2, (i8::MAX, false, 0))];
    assert!(map(packed).iter().eq(packed));
    let wide = [(1_u8, ("", (u64::MAX, -0.5_f64), [1_u8, 2], &b"\xff"[..])), (2, ("größe", (0, 1e9), [0, 0], b""))];
    assert!(map(wide).iter().eq(wide));
    let alone = ([0_u8; 0], "alone");
    assert!(map([(alone, alone)]).iter().eq([(alone, alone)]));

    let owned = Builder::new().map([(1_u8, &(String::from("a"), vec![2_u8]))]).unwrap();
    assert_eq!(Map::<u8, (&str, &[u8])>::open(owned.as_bytes()).unwrap().get(1), Some(("a", &[2][..])));
    assert!(Map::<u8, (&[u8], &str)>::open(owned.as_bytes()).is_err());
}

#[test]
fn naming_the_rows_of_a_json_file_again_replaces_the_first_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("in.json");
    std::fs::write(&path, r#"{"old": ["a"], "new": ["b", "c"]}"#).unwrap();
    let (input, count) =
        (morphishash_builder::Input::new(path).rows("old"), |input| Builder::new().file(input).unwrap().key_count());
    assert_eq!([count(input.clone().rows("new")), count(input.more_rows("new"))], [2, 3]);
}
