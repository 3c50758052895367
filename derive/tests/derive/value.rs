use morphishash::{Error, Key, Map, Shape, Value};
use morphishash_builder::Builder;

#[derive(Clone, Copy, Debug, Key, PartialEq, Shape, Value)]
enum Level {
    Off = 100,
    Low = -7,
    High = 3,
}

#[derive(Debug, PartialEq, Value)]
enum Reordered {
    Low,
    Off,
    High,
}

#[test]
fn an_enum_is_stored_in_the_bits_that_its_variants_need() {
    let rows = (0..200_u8).zip([Level::Off, Level::Low, Level::High].into_iter().cycle());
    let blob = Builder::new().map(rows.clone()).unwrap();
    let map = Map::<u8, Level>::open(blob.as_bytes()).unwrap();
    assert!(rows.into_iter().all(|(key, level)| map.get(key) == Some(level)));
    // Two bits for each row, after the section's header and base.
    assert_eq!(blob.as_bytes().len() - Builder::new().set(0..200_u8).unwrap().as_bytes().len(), 14 + 200 / 4);
    assert_eq!(Map::<u8, Reordered>::open(blob.as_bytes()).err(), Some(Error::WrongValueType));
}

#[test]
fn an_enum_can_be_a_field_of_a_tuple() {
    let blob = Builder::new().map([(Level::Low, (Level::High, "fan", &Level::Off))]).unwrap();
    let map = Map::<Level, (Level, &str, Level)>::open(blob.as_bytes()).unwrap();
    assert_eq!(map.get(Level::Low), Some((Level::High, "fan", Level::Off)));
}

#[test]
fn a_duplicate_of_a_derived_key_shows_its_fields() {
    #[derive(Clone, Copy, Key)]
    struct Setting {
        level: Level,
        offset: i16,
    }
    let error = Builder::new().set([Setting { level: Level::Low, offset: -5 }; 2]).unwrap_err();
    assert!(error.to_string().contains("the same key, (Low, -5)"), "{error}");
}
