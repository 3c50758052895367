//! Seeded random tables under random options, held to a `BTreeMap`.

use std::collections::BTreeMap;

use morphishash::raw::EveryLayout;
use morphishash::{Exact, Fingerprint, IgnoreCase, Map, Unchecked};
use morphishash_builder::{Builder, Check, Layout, OnDuplicate};

use crate::Random;

const CASES: u64 = 90;

/// A builder that keeps the last row of a key, as collecting into a map does.
fn builder(random: &mut Random) -> Builder {
    let builder = Builder::new().on_duplicate(OnDuplicate::Last).keep_order(random.below(2) == 0);
    match random.below(3) {
        0 => builder.wide_hash(random.below(3) == 0),
        1 => builder.layout(Layout::Rs).leaf_size(8 + 2 * random.below(29) as u32),
        _ => builder.layout(Layout::Fast).wide_hash(random.below(3) == 0),
    }
}

/// Few letters, so that keys repeat and absent keys lie close to present ones.
fn text(random: &mut Random) -> String {
    (0..random.below(7)).map(|_| ['a', 'A', 'b', '\0', 'é'][random.below(5) as usize]).collect()
}

#[test]
fn string_maps_agree() {
    for seed in 0..CASES {
        let random = &mut Random(seed);
        let rows: Vec<_> = (0..random.below(400)).map(|_| (text(random), text(random))).collect();
        let builder = builder(random);
        let (exact, folded) =
            (builder.map(rows.clone()).unwrap(), builder.ignore_case(true).map(rows.clone()).unwrap());
        let exact = Map::<&str, &str, Exact, EveryLayout>::open(exact.as_bytes()).unwrap();
        let folded = Map::<IgnoreCase<&str>, &str, Exact, EveryLayout>::open(folded.as_bytes()).unwrap();

        let model: BTreeMap<&str, &str> = rows.iter().map(|(key, value)| (&**key, &**value)).collect();
        let lower: BTreeMap<String, &str> =
            rows.iter().map(|(key, value)| (key.to_ascii_lowercase(), &**value)).collect();
        assert_eq!((exact.len(), folded.len()), (model.len(), lower.len()), "seed {seed}");
        assert_eq!(exact.iter().collect::<BTreeMap<_, _>>(), model, "seed {seed}");
        for key in (0..500).map(|_| text(random)) {
            assert_eq!(exact.get(&key), model.get(&*key).copied(), "seed {seed}: {key:?}");
            assert_eq!(folded.get(&key), lower.get(&key.to_ascii_lowercase()).copied(), "seed {seed}: {key:?}");
        }
    }
}

#[test]
fn integer_maps_agree_under_every_check() {
    for seed in 0..CASES {
        let random = &mut Random(seed);
        let (key_shift, value_shift) = (random.below(64), random.below(64));
        let row = |random: &mut Random| (random.next() as i64 >> key_shift, random.next() as i64 >> value_shift);
        let rows: Vec<_> = (0..random.below(400)).map(|_| row(random)).collect();
        let builder = builder(random);
        let blobs = [Check::Exact, Check::Fingerprint(32), Check::None]
            .map(|check| builder.clone().check(check).map(rows.clone()).unwrap());
        let exact = Map::<i64, i64, Exact, EveryLayout>::open(blobs[0].as_bytes()).unwrap();
        let printed = Map::<i64, i64, Fingerprint<32>, EveryLayout>::open(blobs[1].as_bytes()).unwrap();
        let unchecked = Map::<i64, i64, Unchecked, EveryLayout>::open(blobs[2].as_bytes()).unwrap();

        let model: BTreeMap<i64, i64> = rows.iter().copied().collect();
        assert_eq!(exact.iter().collect::<BTreeMap<_, _>>(), model, "seed {seed}");
        assert!(model.iter().all(|(&key, &value)| unchecked.value_of_member(key) == Ok(value)), "seed {seed}");
        for key in model.keys().flat_map(|&key| [key, key ^ 1, !key]) {
            let expected = model.get(&key).copied();
            assert_eq!((exact.get(key), printed.get(key)), (expected, expected), "seed {seed}: {key}");
        }
    }
}
