use morphishash::serde::{Deserialize, Serialize};
use morphishash::{IgnoreCase, Key, Map, Postcard, Shape};
use morphishash_builder::Builder;

#[derive(Debug, Key, PartialEq)]
struct Setting<'a> {
    section: &'a str,
    number: u8,
}

#[derive(Serialize, Shape)]
#[serde(crate = "morphishash::serde")]
struct OnHost {
    unit: String,
    least: u8,
    most: u8,
}

#[derive(Debug, Deserialize, PartialEq, Shape)]
#[serde(crate = "morphishash::serde")]
struct InFirmware<'a> {
    unit: &'a str,
    least: u8,
    most: u8,
}

#[derive(Deserialize, Shape)]
#[serde(crate = "morphishash::serde")]
#[expect(dead_code, reason = "no blob opens with it")]
struct Drifted<'a> {
    unit: &'a str,
    most: u8,
    least: u8,
}

#[test]
fn derived_types_go_through_a_table_and_drifted_ones_are_refused() {
    let row = (Setting { section: "Fan", number: 1 }, Postcard(OnHost { unit: "rpm".into(), least: 2, most: 9 }));
    let blob = Builder::new().ignore_case(true).map([row]).unwrap();

    let map = Map::<IgnoreCase<Setting>, Postcard<InFirmware>>::open(blob.as_bytes()).unwrap();
    assert_eq!(map.get(Setting { section: "FAN", number: 1 }), Some(Ok(InFirmware { unit: "rpm", least: 2, most: 9 })));
    assert_eq!(map.get(Setting { section: "Fan", number: 2 }), None);
    assert_eq!(map.key_at(0), Some(Setting { section: "Fan", number: 1 }));

    assert!(Map::<IgnoreCase<Setting>, Postcard<Drifted>>::open(blob.as_bytes()).is_err());
    assert!(Map::<IgnoreCase<(&str, u8)>, Postcard<InFirmware>>::open(blob.as_bytes()).is_err());
}
