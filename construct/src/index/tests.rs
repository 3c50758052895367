//! Tests that need the internals of a build, such as its count of searches and its choice of instruction set.

use morphishash::raw::{Frame, Hash, Index, KeyFormat, LayoutKind, RawTable, mix};
use morphishash::{Flat, Key, KeyParts, KeyWriter};

use super::signatures::seed_of;
use super::*;
use crate::cells::Cells;
use crate::duplicates::OnDuplicate;
use crate::keys::AnyKeyRows;
use crate::{Check, Effort};

fn build<K: Key + Sync>(options: &Options, keys: Vec<K>, cpu: Cpu) -> (Vec<u8>, usize) {
    let work = Work { cpu, ..Work::new(options) };
    let index = BuiltIndex::with(options, Keys { rows: &keys, format: KeyFormat::of::<K>() }, None, &work).unwrap();
    (index.bare_blob().unwrap(), work.searches.into_inner())
}

fn layouts() -> [Options; 2] {
    [Options::default(), Options { effort: Effort::Fast, ..rs() }]
}

fn rs() -> Options {
    Options { layout: Layout::Rs, ..Options::default() }
}

#[test]
fn every_cpu_gives_the_same_bytes() {
    let leaves = |size, retrieval_bits| Options { leaf_size: Some(size), retrieval_bits, ..rs() };
    for options in [Options::default(), rs(), leaves(22, None), leaves(62, Some(59))] {
        let keys: Vec<u32> = (0..1500).collect();
        let expected = build(&options, keys.clone(), Cpu::detect());
        for cpu in Cpu::lesser() {
            assert_eq!(build(&options, keys.clone(), cpu), expected, "{cpu:?}: {options:?}");
        }
    }
}

#[test]
fn regular_keys_take_no_more_work_than_random_ones() {
    const COUNT: u64 = 8192;
    let random = |i: u64| u64::from(mix(mix(i as u32))) << 32 | u64::from(mix(mix(!i as u32)));
    type KeyOf = fn(u64) -> u64;
    let kinds: [(&str, KeyOf); 4] = [
        ("multiples of 100", |i| i * 100),
        ("aligned addresses", |i| 0x2000_0000 + (i << 12)),
        ("high bits alone", |i| i << 51),
        ("equal halves", |i| i << 32 | i),
    ];
    for options in layouts() {
        let searches = |key: KeyOf| build(&options, (0..COUNT).map(key).collect(), Cpu::detect()).1;
        let usual = searches(random);
        for (kind, key) in kinds {
            assert!(searches(key) * 2 <= usual * 3, "{kind}: {} searches against {usual}", searches(key));
        }
        let one_bit = |i: usize| (0..256).map(|at| u8::from(at == i / 8) << (i % 8)).collect::<Vec<u8>>();
        let single_bits = build(&options, (0..2048).map(one_bit).collect(), Cpu::detect()).1;
        assert!(single_bits * 4 * 2 <= usual * 3, "a single set bit: {single_bits} searches for a quarter of {usual}");
    }
}

/// Distinct keys, of which the first two share a signature under the first seed.
struct Colliding(Vec<u32>);

impl AnyKeyRows for Colliding {
    fn rows(&self) -> usize {
        self.0.rows()
    }

    fn signature(&self, row: usize, format: KeyFormat, hash: Hash<'_>) -> Signature {
        self.0.signature(if hash.seed() == seed_of(1) && row == 1 { 0 } else { row }, format, hash)
    }

    fn describe(&self, row: usize) -> String {
        self.0.describe(row)
    }

    fn find_in(&self, rows: &[u32], table: &RawTable<'_>, found: &mut Vec<u32>) {
        self.0.find_in(rows, table, found);
    }

    fn copy_to(&self, row: usize, format: KeyFormat, lower_case: bool, cells: &mut Cells) {
        self.0.copy_to(row, format, lower_case, cells);
    }
}

#[test]
fn a_shared_signature_takes_the_next_seed_and_drops_no_key() {
    for options in layouts() {
        let keys = Keys { rows: &Colliding((0..40).collect()), format: KeyFormat::of::<u32>() };
        let index =
            BuiltIndex::new(&Options { on_duplicate: Some(OnDuplicate::First), ..options }, keys, None).unwrap();
        assert_eq!((index.keys, index.hash.seed()), (40, seed_of(2)));
    }
}

#[test]
fn a_crowded_bucket_bumps_all_of_its_keys() {
    let crowd = (0..400).map(|i| Signature { high: i, low: mix(mix(i + 1)) });
    let layers = flat::Layers::new(crowd.clone().collect(), 1).unwrap();
    let options = Options::default();
    let solved = layers.solve(&Work::new(&options)).unwrap();
    let sections = solved.with_remap(400);
    let blob =
        BuiltIndex::of_layout(LayoutKind::Flat, &sections, Hash::Marvin(0), 400, Vec::new()).bare_blob().unwrap();
    let index = Index::open::<Flat>(&mut Frame::open(&blob).unwrap()).unwrap();
    let mut slots: Vec<u32> = crowd.map(|key| index.slot::<Flat>(key).unwrap()).collect();
    slots.sort_unstable();
    assert_eq!(slots, (0..400).collect::<Vec<_>>());
}

#[test]
fn too_many_keys_and_slow_settings_are_refused_at_once() {
    struct Many(usize);
    struct Unreachable;
    impl KeyParts for Unreachable {
        fn write(&self, _: &mut impl KeyWriter) {
            panic!("a key was hashed");
        }
    }
    impl crate::keys::KeyRows for Many {
        fn len(&self) -> usize {
            self.0
        }

        fn key(&self, _: usize) -> impl KeyParts {
            Unreachable
        }
    }
    let refusal = |options: Options, count| {
        BuiltIndex::new(&options, Keys { rows: &Many(count), format: KeyFormat::of::<u32>() }, None).err().unwrap()
    };
    assert_eq!(refusal(Options::default(), MAX_KEYS as usize + 1), Error::TooManyKeys(MAX_KEYS as usize + 1));
    let slow = Options { effort: Effort::Max, retrieval_bits: Some(58), ..rs() };
    assert!(refusal(slow, MAX_KEYS as usize).to_string().contains("hours"));
}

#[test]
fn a_key_that_changes_during_the_build_fails_the_last_check() {
    /// A key that is unique the first time that it is hashed, and 0 after that.
    struct Fickle(AtomicUsize);
    impl KeyParts for Fickle {
        fn write(&self, out: &mut impl KeyWriter) {
            (self.0.swap(0, Ordering::Relaxed) as u64).write(out);
        }
    }
    let keys: Vec<Fickle> = (0..100).map(|number| Fickle(number.into())).collect();
    let rows = crate::table::Rows { keys: &keys, key_type: u64::TYPE, key_size: u64::SIZE, values: None, schema: &[] };
    let error = crate::table::build(&Options { check: Check::None, ..rs() }, &rows).unwrap_err();
    assert!(error.to_string().contains("a wrong answer for 99 of its keys"), "{error}");
}
