//! The builder's options, and the sizes that they give.

use std::sync::{Arc, Mutex};

use morphishash::{Error, Flat, Function, Map, Rs};
use morphishash_builder::{Builder, Effort, ErrorKind, Layout, OnDuplicate};

use crate::assert_bijection;

fn rs() -> Builder {
    Builder::new().layout(Layout::Rs)
}

#[test]
fn every_leaf_size_builds() {
    for size in (8..=64).step_by(2) {
        assert_bijection::<u32>(&rs().leaf_size(size).function(0..901_u32).unwrap(), 0..901);
    }
}

#[test]
fn every_number_of_retrieval_bits_builds() {
    for (size, keys) in [(8, 2000_u32), (30, 300), (34, 300), (64, 130)] {
        for bits in size - 6..=size {
            assert_bijection::<u32>(&rs().leaf_size(size).retrieval_bits(bits).function(0..keys).unwrap(), 0..keys);
        }
    }
}

#[test]
fn knobs_out_of_range_are_refused() {
    let sizes = [0, 6, 9, 66, 128].map(|size| rs().leaf_size(size));
    let bits = [0, 57, 65].map(|bits| rs().retrieval_bits(bits));
    for builder in sizes.into_iter().chain(bits).chain([Builder::new().leaf_size(32)]) {
        assert_eq!(builder.function([1_u8]).unwrap_err().kind(), ErrorKind::Options, "{builder:?}");
    }
}

#[test]
fn more_effort_gives_a_smaller_index() {
    let builders = [Builder::new(), rs().effort(Effort::Fast), rs(), rs().effort(Effort::Max)];
    let sizes = builders.map(|builder| builder.function(0..20_000_u32).unwrap().as_bytes().len());
    assert!(sizes.is_sorted_by(|larger, smaller| larger > smaller), "{sizes:?}");
    assert!(sizes[0] * 8 < 20_000 * 163 / 100, "{sizes:?}");
}

#[test]
fn ten_keys_take_at_most_128_bytes() {
    assert!(Builder::new().function(0..10_u8).unwrap().as_bytes().len() <= 128);
}

#[test]
fn a_blob_opens_only_with_its_own_layout() {
    let [flat, rs] = [Builder::new(), rs()].map(|builder| builder.function([1_u8]).unwrap());
    assert_eq!(Function::<u8, Rs>::open(flat.as_bytes()).err(), Some(Error::WrongLayout));
    assert_eq!(Function::<u8, Flat>::open(rs.as_bytes()).err(), Some(Error::WrongLayout));
    assert!(Function::<u8, Rs>::open(rs.as_bytes()).is_ok());
}

#[test]
fn duplicates_keep_the_first_or_the_last_row() {
    let rows = [("a", 0_u8), ("b", 1), ("a", 2), ("c", 3), ("a", 4)];
    let kept = |rule| {
        let blob = Builder::new().on_duplicate(rule).keep_order(true).map(rows).unwrap();
        Map::<&str, u8>::open(blob.as_bytes()).unwrap().values().collect::<Vec<_>>()
    };
    assert_eq!((kept(OnDuplicate::First), kept(OnDuplicate::Last)), (vec![0, 1, 3], vec![1, 3, 4]));
}

#[test]
fn duplicates_are_dropped_across_batches_of_rows() {
    let rows = (0..60_000_u32).map(|row| (row / 3, row));
    let blob = Builder::new().on_duplicate(OnDuplicate::Last).keep_order(true).map(rows).unwrap();
    assert!(Map::<u32, u32>::open(blob.as_bytes()).unwrap().iter().eq((0..20_000).map(|key| (key, key * 3 + 2))));
}

#[test]
fn progress_reaches_its_total() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&reports);
    let builder = Builder::new().threads(1).progress(move |done, total| heard.lock().unwrap().push((done, total)));
    builder.function(0..17_000_u32).unwrap();
    assert!(matches!(reports.lock().unwrap()[..], [(half, _), (done, total)] if half < done && done == total));
}

#[test]
fn the_crc_of_a_firmware_image_changes_with_its_table() {
    let [before, after] = [1_u8, 2].map(|value| Builder::new().map([("mode", value)]).unwrap());
    assert_eq!(before.as_bytes().len(), after.as_bytes().len());
    assert_ne!(crc32fast::hash(before.as_bytes()), crc32fast::hash(after.as_bytes()));
}
