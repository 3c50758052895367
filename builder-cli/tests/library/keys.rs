//! Every key type is found, tells its neighbours apart, and reads back.

use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::EveryLayout;
use morphishash::{Exact, Function, IgnoreCase, Key, Map, Set};
use morphishash_builder::{Builder, ErrorKind};

use crate::layouts;

/// Builds a set of all but the last key, which must then be absent.
#[track_caller]
fn round_trip<K>(keys: &[K])
where
    K: Key<Ref<'static> = K> + Copy + Debug + PartialEq + Sync + 'static,
{
    let (&absent, keys) = keys.split_last().unwrap();
    for builder in layouts() {
        let blob = builder.keep_order(true).set(keys).unwrap().into_bytes().leak();
        let set = Set::<K, Exact, EveryLayout>::open(blob).unwrap();
        assert_eq!(set.iter().collect::<Vec<_>>(), keys);
        assert!(keys.iter().enumerate().all(|(row, &key)| set.index_of(key) == Some(row)), "{keys:?}");
        assert_eq!((set.contains(absent), set.key_at(keys.len())), (false, None));
    }
}

#[test]
fn integers() {
    macro_rules! extremes {
        ($($type:ident)*) => {$(round_trip(&[$type::MIN, $type::MAX, 1, $type::MAX / 2, $type::MAX - 1]);)*};
    }
    extremes!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);
    round_trip(&[5_u64, 6, 5 + (1 << 32)]);
    round_trip(&[true, false]);
    round_trip(&['a', '\0', char::MAX, 'b']);
}

#[test]
fn strings_and_arrays() {
    round_trip(&["", "a", "añ", "a\0", "A"]);
    round_trip::<&[u8]>(&[b"\xff", b"", b"\xff\0", b"\xfe"]);
    round_trip(&[[0, 1, 2, 3, 4, 5], [0xff; 6], [5, 4, 3, 2, 1, 0]]);
    round_trip(&[[1; 16], [0; 16], [2; 16]]);
}

#[test]
fn addresses() {
    round_trip(&[Ipv4Addr::LOCALHOST, Ipv4Addr::BROADCAST, Ipv4Addr::UNSPECIFIED]);
    round_trip(&[Ipv6Addr::LOCALHOST, Ipv6Addr::UNSPECIFIED]);
    let v4 = Ipv4Addr::LOCALHOST;
    round_trip::<IpAddr>(&[v4.into(), Ipv6Addr::LOCALHOST.into(), v4.to_ipv6_mapped().into()]);
}

#[test]
fn tuples() {
    round_trip(&[(1_u16, -1_i16), (0xffff, 1), (1, 1)]);
    round_trip(&[(1_u64, 2_u8), (2, 1), (1, 1)]);
    round_trip(&[("x".repeat(200).leak() as &str, 1_u8, "y"), ("", 1, ""), ("", 1, "y")]);
    round_trip(&[((1_u8, "a"), [1, 2]), ((1, "b"), [1, 2]), ((1, "a"), [2, 1])]);
}

#[test]
fn integers_are_stored_at_the_width_of_their_range() {
    let size = |blob: morphishash_builder::Blob| blob.as_bytes().len();
    let keys = -512..512_i64;
    let stored = size(Builder::new().set(keys.clone()).unwrap()) - size(Builder::new().function(keys).unwrap());
    assert!((1280..1300).contains(&stored), "{stored}");
}

#[test]
fn ignoring_case_leaves_the_numbers_of_a_tuple_alone() {
    let builder = Builder::new().ignore_case(true);
    let blob = builder.map([((b'A', "Key"), 1_u8), ((b'a', "Key"), 2)]).unwrap();
    let map = Map::<IgnoreCase<(u8, &str)>, u8>::open(blob.as_bytes()).unwrap();
    assert_eq!([b'A', b'a', b'b'].map(|number| map.get((number, "kEY"))), [Some(1), Some(2), None]);
    assert_eq!(builder.set(["key", "KEY"]).unwrap_err().duplicate_rows(), Some((0, 1)));
    assert_eq!(builder.set([1_u8]).unwrap_err().kind(), ErrorKind::Options);
}

#[test]
fn a_key_made_at_run_time_needs_no_allocation() {
    let rows = [("sensor/12/Temperature", 1_u8), ("sensor/12", 2)];
    let blob = Builder::new().ignore_case(true).map(rows).unwrap();
    let map = Map::<IgnoreCase<&str>, u8>::open(blob.as_bytes()).unwrap();
    let buffer: heapless::String<32> = heapless::format!("sensor/{}", 12).unwrap();
    assert_eq!(map.get(&buffer), Some(2));
    assert_eq!(map.get_in_parts(&[b"SENSOR/", b"1", b"", b"2/temperature"]), Some(1));
    assert_eq!(map.get_in_parts(&[b"sensor/", b"1"]), None);

    let blob = Builder::new().function(rows.map(|(key, _)| key)).unwrap();
    let function = Function::<&str>::open(blob.as_bytes()).unwrap();
    for (key, _) in rows {
        let (front, back) = key.as_bytes().split_at(3);
        assert_eq!(function.index_of_member_in_parts(&[front, back]), function.index_of_member(key));
    }
}
