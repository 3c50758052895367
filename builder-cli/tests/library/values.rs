//! Every value kind reads back, in little space, and only as the type it was built with.

use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::raw::EveryLayout;
use morphishash::{Error, Exact, Map, Postcard, Record, Set, Shape, TypeTag, Value};
use morphishash_builder::{Builder, ToValue};
use serde::{Deserialize, Serialize};
use zerocopy::little_endian::U32;

use crate::layouts;

#[track_caller]
fn round_trip<V: ToValue + Value<'static, Output = V> + Copy + Debug + PartialEq>(values: &[V]) {
    // Repeated, the values are stored once each; otherwise, once for each row.
    for (builder, rows) in layouts().into_iter().zip([values.len(), 200].into_iter().cycle()) {
        let rows = || (0_u8..).zip(values.iter().copied().cycle().take(rows));
        let map = Map::<u8, V, Exact, EveryLayout>::open(builder.map(rows()).unwrap().into_bytes().leak()).unwrap();
        rows().for_each(|(key, value)| assert_eq!(map.get(key), Some(value)));
        assert!(map.iter().eq(map.keys().zip(map.values())));
        assert_eq!((map.iter().count(), map.value_at(map.len())), (map.len(), None));
    }
}

#[test]
fn plain_values() {
    macro_rules! extremes {
        ($($type:ident)*) => {$(round_trip(&[$type::MIN, $type::MAX, 1 as $type]);)*};
    }
    extremes!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);
    round_trip(&[true, false]);
    round_trip(&['ß', '\0']);
    round_trip(&["", "a", "größer"]);
    round_trip::<&[u8]>(&[b"", b"\xff\0"]);
    round_trip(&[[1, 2, 3], [3, 2, 1]]);
    round_trip(&[Ipv4Addr::LOCALHOST, Ipv4Addr::BROADCAST]);
    round_trip(&[Ipv6Addr::LOCALHOST, Ipv6Addr::UNSPECIFIED]);
    round_trip::<IpAddr>(&[Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()]);
}

#[test]
fn integers_of_every_width() {
    for width in 0..=64 {
        let value = |key: u8| u64::from(key).wrapping_mul(0x9e37_79b9_7f4a_7c15).unbounded_shr(64 - width);
        let blob = Builder::new().map((0..30).map(|key| (key, value(key)))).unwrap();
        let map = Map::<u8, u64>::open(blob.as_bytes()).unwrap();
        assert!((0..30).all(|key| map.get(key) == Some(value(key))), "{width}");
        let extra = blob.as_bytes().len() - Builder::new().set(0..30_u8).unwrap().as_bytes().len();
        assert!(extra <= 14 + (30 * width as usize).div_ceil(8), "{width}: {extra}");
    }
}

#[test]
fn equal_strings_are_stored_once() {
    let blob = Builder::new().map((0..100_u8).map(|key| (key, ["audio", "video"][usize::from(key % 2)]))).unwrap();
    assert_eq!(blob.as_bytes().windows(5).filter(|window| window == b"video").count(), 1);
}

#[test]
fn records_are_borrowed_from_the_blob() {
    let blob = Builder::new().map([("a", Record([U32::new(1), U32::new(2)]))]).unwrap();
    let record = Map::<&str, Record<[U32; 2]>>::open(blob.as_bytes()).unwrap().get("a").unwrap();
    assert_eq!(record.map(U32::get), [1, 2]);
    assert!(blob.as_bytes().as_ptr_range().contains(&record.as_ptr().cast()));
    assert_eq!(Map::<&str, Record<[u8; 8]>>::open(blob.as_bytes()).err(), Some(Error::WrongValueType));
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Device<Name, Pins> {
    name: Name,
    pins: Pins,
}

impl<Name: Shape, Pins: Shape> Shape for Device<Name, Pins> {
    const TAG: TypeTag = TypeTag::named("struct").field("name", Name::TAG).field("pins", Pins::TAG);
}

#[test]
fn postcard_values_borrow_and_fill_bounded_collections() {
    let device = |pins: &[u16]| Postcard(Device { name: String::from("uart"), pins: pins.to_vec() });
    let blob = Builder::new().map([(1_u8, device(&[9, 300])), (2, device(&[1, 2, 3]))]).unwrap();
    let map = Map::<u8, Postcard<Device<&str, heapless::Vec<u16, 2>>>>::open(blob.as_bytes()).unwrap();
    assert_eq!(map.get(1), Some(Ok(Device { name: "uart", pins: [9, 300].into() })));
    assert_eq!((map.get(2), map.get(3)), (Some(Err(Error::Decode)), None));

    let drifted = Map::<u8, Postcard<Device<&str, heapless::Vec<i16, 2>>>>::open(blob.as_bytes());
    assert_eq!(drifted.err(), Some(Error::WrongValueType));
}

#[test]
fn another_value_type_does_not_open() {
    let (map, set) = (Builder::new().map([(1_u8, 1_u16)]).unwrap(), Builder::new().set([1_u8]).unwrap());
    assert_eq!(Map::<u8, u32>::open(map.as_bytes()).err(), Some(Error::WrongValueType));
    assert_eq!(Set::<u8>::open(map.as_bytes()).err(), Some(Error::WrongValueType));
    assert_eq!(Map::<u8, u16>::open(set.as_bytes()).err(), Some(Error::WrongValueType));
}
