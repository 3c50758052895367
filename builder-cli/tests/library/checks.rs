//! What each check does with absent keys.

use morphishash::raw::EveryLayout;
use morphishash::{Error, Exact, Fingerprint, Function, Map, Set, Unchecked};
use morphishash_builder::{Builder, Check, ErrorKind};

use crate::layouts;

fn assert_false_positive_rate<const BITS: u8>() {
    const TRIES: u32 = 100_000;
    for builder in layouts() {
        let blob = builder.check(Check::Fingerprint(BITS)).set(0..2000_u32).unwrap();
        let set = Set::<u32, Fingerprint<BITS>, EveryLayout>::open(blob.as_bytes()).unwrap();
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
        let map = Map::<u32, u32, Unchecked, EveryLayout>::open(blob.as_bytes()).unwrap();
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

#[test]
fn a_batch_gives_what_single_lookups_give() {
    for builder in layouts() {
        let blobs =
            [builder.map((0..70_u32).map(|key| (key, key))), builder.set(0..70_u32), builder.function(0..70_u32)]
                .map(Result::unwrap);
        let map = Map::<u32, u32, Exact, EveryLayout>::open(blobs[0].as_bytes()).unwrap();
        let set = Set::<u32, Exact, EveryLayout>::open(blobs[1].as_bytes()).unwrap();
        let function = Function::<u32, EveryLayout>::open(blobs[2].as_bytes()).unwrap();
        for count in [0, 1, 32, 33, 100] {
            let keys: Vec<u32> = (0..count).collect();
            let (mut values, mut indices, mut members) = (Vec::new(), Vec::new(), Vec::new());
            map.get_each(&keys, |value| values.push(value));
            set.index_of_each(&keys, |index| indices.push(index));
            function.index_of_each_member(&keys, |index| members.push(index));
            assert!(values.into_iter().eq((0..count).map(|key| map.get(key))));
            assert!(indices.into_iter().eq((0..count).map(|key| set.index_of(key))));
            assert!(members.into_iter().eq((0..count).map(|key| function.index_of_member(key))));
        }
    }
}
