use morphishash::raw::text::{PackedStrings, TextHeader};
use morphishash::raw::{CHECKSUM_BYTES, Frame, Header, Subject, mix};
use zerocopy::FromBytes;

use super::packed_column;
use crate::encode::Sections;

/// Packs the strings, checks that each reads back, and returns the column's size and header.
fn round_trip(strings: &[impl AsRef<[u8]>]) -> (usize, TextHeader) {
    let strings: Vec<&[u8]> = strings.iter().map(AsRef::as_ref).collect();
    let blob = packed_column(&strings, 1).unwrap();
    let size = blob.len() - size_of::<Header>() - CHECKSUM_BYTES;
    let frame = Frame::open(&blob).unwrap();
    let column = PackedStrings::open(&mut frame.clone(), Subject::KEYS).unwrap();
    assert_eq!(column.longest(), strings.iter().map(|string| string.len()).max().unwrap_or(0));
    for (row, &string) in (0..).zip(&strings) {
        assert_eq!(column.get(row).unwrap().as_binary(), string);
        assert!(column.equals(row, string, false) && column.equals(row, &string.to_ascii_uppercase(), true));
        assert!(!column.equals(row, &[string, b"e"].concat(), false));
        assert!(string.split_last().is_none_or(|(_, shorter)| !column.equals(row, shorter, false)));
    }
    (size, TextHeader::read_from_prefix(frame.clone().any_section().unwrap().payload).unwrap().0)
}

fn random(seed: u32) -> u32 {
    mix(mix(mix(seed + 1))) >> 8
}

/// Up to five words each, so some are empty.
fn phrases(count: u32) -> Vec<String> {
    let words = ["usb ", "serial ", "Adapter", "größe", "_init", "キーボード", "hub", "2.0 ", "x"];
    let phrase = |row: u32| (0..random(row) % 6).map(|at| words[random(row * 8 + at + count) as usize % 9]).collect();
    (0..count).map(phrase).collect()
}

#[test]
fn short_strings_share_offsets() {
    let strings = phrases(1001);
    let (size, header) = round_trip(&strings);
    assert!(header.group_shift > 0 && header.closers > 0, "{header:?}");
    assert!(size * 4 < strings.concat().len(), "{size}");
}

#[test]
fn long_strings_have_their_own_offsets() {
    let mut strings = phrases(50);
    strings.extend([phrases(400).concat(), "a".repeat(3000)]);
    let (size, header) = round_trip(&strings);
    assert_eq!((header.group_shift, header.closers.get()), (0, 0));
    assert!(size * 4 < strings.concat().len(), "{size}");
}

#[test]
fn a_small_alphabet_gets_narrow_codes() {
    let strings: Vec<String> = (0..500).map(|row| format!("{:06x}{:06x}", random(row), random(row + 500))).collect();
    let (size, header) = round_trip(&strings);
    assert_eq!(header.width, 4);
    assert!(size < 500 * 6 + 128, "{size}");
}

#[test]
fn random_bytes_cost_only_the_header() {
    let strings: Vec<Vec<u8>> = (0..300).map(|row| (0..16).map(|at| random(row * 16 + at) as u8).collect()).collect();
    let mut plain = Sections::default();
    plain.strings(Subject::KEYS, strings.iter().map(Vec::as_slice));
    assert_eq!(round_trip(&strings).0, plain.len() + size_of::<TextHeader>());
}

#[test]
fn columns_with_almost_nothing_in_them() {
    for strings in [&[][..], &[""], &["", ""], &["a"], &["a"; 200], &[""; 200]] {
        round_trip(strings);
    }
}
