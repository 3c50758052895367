//! The reader gives the recorded answers.

use std::collections::BTreeSet;

use morphishash::Error;
use morphishash::raw::{Frame, feature};
use morphishash_golden::{Failure, GOLDEN, Golden, Room};

fn check<'a>(golden: &Golden<'a>, alignment: usize) -> Result<usize, Failure<'a>> {
    golden.check(&mut { <Room>::EMPTY }, alignment)
}

#[test]
fn every_blob_gives_its_answers_at_each_alignment() {
    for (golden, alignment) in GOLDEN.iter().flat_map(|golden| (0..4).map(move |alignment| (golden, alignment))) {
        let questions = golden.answers.matches("->").count();
        assert!(questions >= 3, "{}", golden.name);
        assert_eq!(check(golden, alignment), Ok(questions), "{} at {alignment}", golden.name);
    }
}

#[test]
fn every_blob_with_paged_starts_gives_its_answers_on_a_device() {
    for golden in GOLDEN {
        let is_paged = Frame::open(golden.blob).unwrap().header.has(feature::PAGED_STARTS);
        assert_eq!(golden.check_on_device(), Ok(is_paged), "{}", golden.name);
    }
    let mut golden = *GOLDEN.iter().find(|golden| golden.name == "ranges-fast-example").unwrap();
    for line in ["range 48 -> 48 57 2", "range 48 -> absent", "range 58 -> 58 64 3"] {
        golden.answers = line;
        assert_eq!(golden.check_on_device(), Err(Failure::Line(line)));
    }
}

#[test]
fn every_file_is_in_the_catalogue() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/blobs")).unwrap();
    let files: BTreeSet<String> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    let listed = GOLDEN.iter().flat_map(|golden| ["mph", "txt"].map(|ending| format!("{}.{ending}", golden.name)));
    assert_eq!(files, listed.collect());
}

#[test]
fn a_wrong_answer_or_a_wrong_blob_fails() {
    let mut golden = GOLDEN[0];
    for line in ["len -> 4", "len -> 3 3", "len ->", "len 1 -> 3", "get \"on\" -> absent", "size -> 3"] {
        golden.answers = line;
        assert_eq!(check(&golden, 0), Err(Failure::Line(line)));
    }
    golden.blob = GOLDEN.last().unwrap().blob;
    assert!(matches!(check(&golden, 0), Err(Failure::Refused(Error::WrongKeyType | Error::WrongKind))));
}
