//! The blobs for rules of the format that ordinary tables do not meet.

use morphishash::raw::{Encoding, Frame, Header, MULTIPLIER, SectionHeader, Signature, Subject, mix};
use morphishash_builder::{Builder, Check, Layout};
use zerocopy::IntoBytes;

use crate::file::golden;

pub(crate) fn write() {
    // Under each seed that the builder tries first, these keys all go to the first of two leaves or buckets.
    let seeds: Vec<u32> = (1..=16_u32).map(|attempt| mix(attempt.wrapping_mul(MULTIPLIER))).collect();
    let goes_first = |&key: &u32| seeds.iter().all(|&seed| Signature::of_integer(key.into(), seed).high >> 31 == 0);
    let keys: Vec<u32> = (100..).filter(goes_first).take(160).collect();
    for file in [
        golden!("flat-lopsided", "u32", "unit", check(Check::Fingerprint(1)).set(&keys)),
        golden!("rs-lopsided", "u32", "unit", check(Check::Fingerprint(1)).layout(Layout::Rs).leaf_size(8).set(&keys)),
    ] {
        file.gets(keys[..10].iter().map(|key| (key, ()))).absent(0..16_u32).write();
    }

    let rows = [("north", 1_u8), ("south", 2)];
    let mut file = golden!("grown", "str", "u8", layout(Layout::Rs).map(rows)).rows(&rows).absent(["east"]);
    file.blob = grown(&file.blob);
    file.write();
}

/// The blob with a longer index, a longer tree and one more section.
fn grown(blob: &[u8]) -> Vec<u8> {
    let mut frame = Frame::open(blob).unwrap();
    let (mut header, mut sections) = (*frame.header, Vec::new());
    let mut push = |tag, parameter, payload: &[u8]| {
        sections.extend(SectionHeader { tag, parameter, length: (payload.len() as u32).into() }.as_bytes());
        sections.extend(payload);
    };
    while let Ok(section) = frame.any_section() {
        let more = if [Subject::INDEX, Subject::TREE].contains(&section.header.subject()) { "more" } else { "" };
        push(section.header.tag, section.header.parameter, &[section.payload, more.as_bytes()].concat());
    }
    push(Subject(63).tag(Encoding::Ramp), 200, b"new");
    header.length = ((size_of::<Header>() + sections.len() + size_of::<u32>()) as u32).into();
    let covered = [header.as_bytes(), &sections].concat();
    [&covered[..], &mix(crc32fast::hash(&covered)).to_le_bytes()].concat()
}
