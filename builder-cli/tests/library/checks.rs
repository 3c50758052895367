//! What each check does with absent keys.

use morphishash::{AnyLayout, Error, Exact, Fingerprint, Function, Map, Set, Unchecked};
use morphishash_builder::{Builder, Check, ErrorKind};

use crate::layouts;

fn assert_false_positive_rate<const BITS: u8>() {
    const TRIES: u32 = 100_000;
    for builder in layouts() {
        let blob = builder.check(Check::Fingerprint(BITS)).set(0..2000_u32).unwrap();
        let set = Set::<u32, Fingerprint<BITS>, AnyLayout>::open(blob.as_bytes()).unwrap();
        assert!((0..2000).all(|key| set.contains(key)));
        let passed = (2000..2000 + TRIES).filter(|&key| set.contains(key)).count() as f64;
        // Flat turns a few absent keys away before their fingerprint is read.
        let expected = f64::from(TRIES) / f64::from(BITS).exp2();
        let margin = 4.0 * expected.sqrt();
        assert!((0.9 * expected - margin..=expected + margin).contains(&passed), "{BITS} bits: {passed}");
    }
}

#[test]
fn fingerprints_pass_one_absent_key_in_two_to_their_bits() {
    assert_false_positive_rate::<1>();
    assert_false_positive_rate::<4>();
    assert_false_positive_rate::<9>();
    assert_false_positive_rate::<32>();
}

#[test]
fn a_table_without_a_check_gives_every_key_some_value() {
    for builder in layouts() {
        let blob = builder.check(Check::None).map((0..100_u32).map(|key| (key, key + 7))).unwrap();
        let map = Map::<u32, u32, Unchecked, AnyLayout>::open(blob.as_bytes()).unwrap();
        assert!((0..100).all(|key| map.value_of_member(key) == Ok(key + 7)));
        assert!((0..100).all(|key| map.value_at(map.index_of_member(key)) == Some(key + 7)));
        assert!((100..5000).all(|key| (7..107).contains(&map.value_of_member(key).unwrap())));
    }
}

#[test]
fn a_blob_opens_only_with_its_own_check() {
    let blob = Builder::new().check(Check::Fingerprint(8)).set([1_u8]).unwrap();
    assert_eq!(Set::<u8, Exact>::open(blob.as_bytes()).err(), Some(Error::WrongCheck));
    assert_eq!(Set::<u8, Fingerprint<16>>::open(blob.as_bytes()).err(), Some(Error::WrongCheck));
    assert_eq!(Function::<u8>::open(blob.as_bytes()).err(), Some(Error::WrongCheck));
}

#[test]
fn checks_that_cannot_work_are_refused() {
    for check in [Check::None, Check::Fingerprint(0), Check::Fingerprint(33)] {
        assert_eq!(Builder::new().check(check).set([1_u8]).unwrap_err().kind(), ErrorKind::Options);
    }
}
