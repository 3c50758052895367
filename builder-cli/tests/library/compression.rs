//! Compressed tables answer as plain ones do, for every kind, layout and type of text.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;
use std::net::IpAddr;

use morphishash::raw::EveryLayout;
use morphishash::{
    AnyLayout, Compressed, CopyError, Error, Exact, Fingerprint, IgnoreCase, Map, Postcard, Prefix, Ranges, Record,
    Routes, Set, Shape, Text,
};
use morphishash_builder::{Blob, Builder, Check, ErrorKind, OnDuplicate};
use serde::{Deserialize, Serialize};

use crate::{Random, layouts, leaf_layouts};

type Words<'a, K = &'static str> = Map<'a, Compressed<K>, Compressed<&'static str>, Exact, EveryLayout>;

const WORDS: [&str; 12] =
    ["usb ", "USB ", "Serial", "serial", "_", "größe", "キーボード", "🦀", "é", "è", "\0", "\"'\n"];

/// A few words, so that strings repeat, share tokens and lie close to each other. Some are empty.
fn phrase(random: &mut Random, most_words: u64) -> String {
    (0..random.below(most_words + 1)).map(|_| WORDS[random.below(12) as usize]).collect()
}

fn phrases(count: usize, most_words: u64) -> Vec<String> {
    let random = &mut Random(count as u64);
    (0..count).map(|_| phrase(random, most_words)).collect()
}

fn compressing() -> Builder {
    Builder::new().compress(true)
}

#[test]
fn string_maps_agree_with_a_model() {
    for (seed, builder) in (0..20).zip(layouts().into_iter().cycle()) {
        let random = &mut Random(seed);
        let builder = builder.compress(true).on_duplicate(OnDuplicate::Last).keep_order(random.below(2) == 0);
        let (count, value_words) = ([0, 3, 60, 600][seed as usize % 4], [1, 3, 6][seed as usize % 3]);
        let rows: Vec<_> = (0..count).map(|_| (phrase(random, 5), phrase(random, value_words))).collect();
        let blobs = [false, true].map(|ignore| builder.clone().ignore_case(ignore).map(rows.clone()).unwrap());
        let exact = Words::<&str>::open(blobs[0].as_bytes()).unwrap();
        let folded = Words::<IgnoreCase<&str>>::open(blobs[1].as_bytes()).unwrap();

        let model: BTreeMap<Text<'_>, Text<'_>> = rows.iter().map(|(k, v)| ((&**k).into(), (&**v).into())).collect();
        let lower: BTreeMap<String, Text<'_>> =
            rows.iter().map(|(k, v)| (k.to_ascii_lowercase(), (&**v).into())).collect();
        assert_eq!(exact.iter().collect::<BTreeMap<_, _>>(), model, "seed {seed}");
        assert_eq!(exact.longest_key(), model.keys().map(Text::len).max().unwrap_or(0));
        assert_eq!(exact.longest_value(), model.values().map(Text::len).max().unwrap_or(0));
        for _ in 0..300 {
            let key = phrase(random, 4);
            let expected = (model.get(&Text::from(&*key)).copied(), lower.get(&key.to_ascii_lowercase()).copied());
            let (front, back) = key.as_bytes().split_at(random.below(key.len() as u64 + 1) as usize);
            assert_eq!((exact.get(&key), folded.get(&key)), expected, "seed {seed}: {key:?}");
            assert_eq!((exact.get_in_parts(&[front, back]), folded.get_in_parts(&[front, &[], back])), expected);
        }
    }
}

#[test]
fn a_text_behaves_like_its_string() {
    // A letter that occurs once gets no token of its own.
    let strings: Vec<String> =
        phrases(80, 14).iter().zip('一'..).map(|(text, rare)| text.replace('_', &rare.to_string())).collect();
    let blob = compressing().map((0_u8..).zip(&strings)).unwrap();
    // The texts outlive the table.
    let texts: Vec<Text<'_>> = {
        let map = Map::<u8, Compressed<&str>>::open(blob.as_bytes()).unwrap();
        (0..80).map(|key| map.get(key).unwrap()).collect()
    };
    assert!(
        texts.iter().flat_map(Text::pieces).any(|piece| str::from_utf8(piece).is_err()),
        "no token splits a letter"
    );
    let hasher = RandomState::new();
    for (text, string) in texts.iter().zip(strings.iter().map(String::as_str)) {
        macro_rules! formats {
            ($($format:literal)*) => { $(assert_eq!(format!($format, text), format!($format, string));)* };
        }
        formats!("{}" "{:?}" "{:20}" "{:>20}" "{:·^21}" "{:.0}" "{:.7}" "{:*>9.4}");
        assert_eq!(text.pieces().collect::<Vec<_>>().concat(), string.as_bytes());
        assert_eq!(hasher.hash_one(text), hasher.hash_one(Text::from(string)));
        assert_eq!(postcard::to_allocvec(text), postcard::to_allocvec(string));
        assert_eq!(postcard::to_allocvec(&text.as_binary()), postcard::to_allocvec(string));
        for (other, other_string) in texts.iter().zip(strings.iter().map(String::as_str)).take(12) {
            assert_eq!((text.cmp(other), *text == other_string), (string.cmp(other_string), string == other_string));
            assert_eq!(text.starts_with(other_string), string.starts_with(other_string));
        }
        assert!(text.eq_ignore_ascii_case(&string.to_ascii_uppercase()) && !text.eq_ignore_ascii_case("x"));

        let (mut buffer, needed) = (vec![b'#'; string.len()], string.len());
        if let Some((_, short)) = buffer.split_last_mut() {
            assert_eq!(text.copy_to(short), Err(CopyError::TooSmall { needed }));
            assert!(short.iter().all(|&byte| byte == b'#'));
        }
        assert_eq!(text.copy_to(&mut buffer), Ok(string));
        let expected = string.try_into().map_err(|_| CopyError::TooSmall { needed });
        assert_eq!(heapless::String::<24>::try_from(*text), expected);
    }
}

#[test]
fn byte_strings_need_not_be_utf8() {
    let rows: Vec<(Vec<u8>, Vec<u8>)> = (0..=255).map(|byte| (vec![0xff, byte], [0xfe, byte % 4].repeat(9))).collect();
    let blob = compressing().map(rows.clone()).unwrap();
    let map = Map::<Compressed<&[u8]>, Compressed<&[u8]>>::open(blob.as_bytes()).unwrap();
    for (key, value) in &rows {
        assert_eq!(map.get(key).unwrap(), &value[..]);
        assert_eq!(map.key_at(map.index_of(key).unwrap()).unwrap().copy_to(&mut [0; 2]), Ok(&key[..]));
    }
}

/// Each kind of type that postcard has. `S` and `B` are the types of its strings.
#[derive(Debug, Deserialize, Serialize, Shape)]
struct Device<S, B> {
    name: S,
    numbers: (u8, i16, u32, i64, u128, f32, f64, bool),
    letter: char,
    aliases: heapless::Vec<Option<S>, 3>,
    state: State<S>,
    address: IpAddr,
    copied: heapless::String<40>,
    limits: heapless::LinearMap<u8, (), 2>,
    serial: B,
}

#[derive(Debug, Deserialize, Serialize, Shape)]
enum State<S> {
    Off,
    Named(S),
    Pair(u16, S),
    Failed { code: i128 },
}

fn device(random: &mut Random) -> Device<String, Vec<u8>> {
    let (bits, mut text) = (random.next() >> random.below(64), || phrase(random, 2));
    Device {
        name: text(),
        numbers: (
            bits as u8,
            bits as i16,
            bits as u32,
            !bits as i64,
            u128::MAX - u128::from(bits),
            0.5,
            -1e300,
            bits > 99,
        ),
        letter: ['a', '🦀'][bits as usize % 2],
        aliases: [Some(text()), None, Some(text())].into_iter().take(bits as usize % 4).collect(),
        state: match bits % 4 {
            0 => State::Off,
            1 => State::Named(text()),
            2 => State::Pair(300, text()),
            _ => State::Failed { code: i128::MIN },
        },
        address: [IpAddr::from([10, 0, 0, 1]), IpAddr::from([7; 16])][bits as usize % 2],
        copied: text().as_str().try_into().unwrap(),
        limits: [(1, ())].into_iter().collect(),
        serial: text().into(),
    }
}

#[test]
fn strings_inside_postcard_rows_come_back_as_texts() {
    type Row<'a> = Postcard<Device<Text<'a>, Text<'a, [u8]>>>;
    // One row is stored without a dictionary.
    for count in [1, 60] {
        let random = &mut Random(1);
        let rows: Vec<_> = (0..count).map(|_| Postcard(device(random))).collect();
        let [plain, packed] = [Builder::new(), compressing()].map(|with| with.map((0_u8..).zip(&rows)).unwrap());
        assert!(count == 1 || packed.as_bytes().len() < plain.as_bytes().len());
        let plain = Map::<u8, Row<'_>>::open(plain.as_bytes()).unwrap();
        let packed = Map::<u8, Compressed<Row<'_>>>::open(packed.as_bytes()).unwrap();
        for (key, Postcard(row)) in (0..).zip(&rows) {
            for found in [plain.get(key), packed.get(key)] {
                assert_eq!(format!("{:?}", found.unwrap().unwrap()), format!("{row:?}"));
            }
        }
    }
}

#[test]
fn a_row_that_borrows_a_str_or_overflows_a_string_is_an_error() {
    let blob = compressing().map([(1_u8, Postcard((7_u8, "too long")))]).unwrap();
    let borrowed = Map::<u8, Compressed<Postcard<(u8, &str)>>>::open(blob.as_bytes()).unwrap();
    let bounded = Map::<u8, Compressed<Postcard<(u8, heapless::String<7>)>>>::open(blob.as_bytes()).unwrap();
    assert_eq!((borrowed.get(1), bounded.get(1)), (Some(Err(Error::Decode)), Some(Err(Error::Decode))));
}

#[derive(Clone, Copy, Debug, PartialEq, morphishash::Value)]
enum Speed {
    Low,
    High,
}

#[test]
fn strings_inside_tuples_come_back_as_texts() {
    let (names, address) = (phrases(40, 50), IpAddr::from([7; 16]));
    let row = |key: u8| (-i32::from(key), &*names[usize::from(key)], (Speed::High, address), &b"\xff"[..], [key; 3]);
    let blob = compressing().map((0..40).map(|key| (key, row(key)))).unwrap();
    let map = Map::<u8, Compressed<(i32, &str, (Speed, IpAddr), &[u8], [u8; 3])>>::open(blob.as_bytes()).unwrap();
    assert!(names.iter().any(|name| name.len() > 127), "no length takes two bytes");
    for key in 0..40 {
        let (number, name, pair, bytes, array) = row(key);
        assert_eq!(map.get(key), Some((number, name.into(), pair, bytes.into(), array)));
    }
}

fn prefix(row: u8) -> Prefix {
    Prefix::new(IpAddr::from([10, row, 0, 0]), 16 + row % 5).unwrap()
}

#[test]
fn routes_and_ranges_pack_their_values() {
    let names = phrases(100, 6);
    let longest = names.iter().map(String::len).max().unwrap();
    for builder in leaf_layouts() {
        let blob = builder.compress(true).routes((0..).map(prefix).zip(&names)).unwrap();
        let routes = Routes::<Compressed<&str>, AnyLayout>::open(blob.as_bytes()).unwrap();
        assert!((0..).zip(&names).all(|(row, name)| routes.get([10, row, 0, 1]).unwrap() == name.as_str()));
        assert_eq!((routes.get([11, 0, 0, 0]), routes.longest_value()), (None, longest));
    }
    let blob = compressing().ranges((0_u16..).map(|row| 10 * row..=10 * row + 5).zip(&names)).unwrap();
    let ranges = Ranges::<u16, Compressed<&str>>::open(blob.as_bytes()).unwrap();
    assert!((0..).zip(&names).all(|(row, name)| ranges.get(10 * row + 3).unwrap() == name.as_str()));
    assert_eq!((ranges.get(6), ranges.longest_value()), (None, longest));
}

#[test]
fn only_text_is_packed_and_the_declaration_must_say_which() {
    let blob = compressing().map([("on", Record([1_u8, 2]))]).unwrap();
    assert_eq!(Map::<Compressed<&str>, Record<[u8; 2]>>::open(blob.as_bytes()).unwrap().get("on"), Some(&[1, 2]));
    let blob = compressing().check(Check::Fingerprint(8)).map([("on", "an")]).unwrap();
    assert_eq!(Map::<&str, Compressed<&str>, Fingerprint<8>>::open(blob.as_bytes()).unwrap().get("on").unwrap(), "an");

    let [plain, packed] = [Builder::new(), compressing()].map(|with| with.map([("on", "an")]).unwrap().into_bytes());
    assert_eq!(Map::<&str, Compressed<&str>>::open(&packed).err(), Some(Error::WrongKeyType));
    assert_eq!(Map::<Compressed<&str>, &str>::open(&packed).err(), Some(Error::WrongValueType));
    assert_eq!(Map::<Compressed<&str>, &str>::open(&plain).err(), Some(Error::WrongKeyType));
    assert_eq!(Map::<&str, Compressed<&str>>::open(&plain).err(), Some(Error::WrongValueType));
}

#[test]
fn a_table_with_no_text_is_refused() {
    for built in [
        compressing().map([(1_u8, 2_u8)]),
        compressing().map([(("a", 1_u8), [0_u8; 16])]),
        compressing().function(["a"]),
        compressing().check(Check::Fingerprint(8)).set(["a"]),
        compressing().routes([(prefix(0), 1_u8)]),
        compressing().range_set([1_u8..=2]),
    ] {
        let error = built.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Options);
        assert!(error.to_string().ends_with("has no text to compress: remove `Builder::compress`"), "{error}");
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    // This is more than one batch of strings, and more than a sample for the narrow widths.
    let keys = || (0..17_000).map(|row| format!("k{row:x}"));
    let [one, three] = [1, 3].map(|threads| compressing().threads(threads).set(keys()).unwrap());
    assert_eq!(one, three);
    assert!(Set::<Compressed<&str>>::open(one.as_bytes()).unwrap().contains("k4267"));
}

/// Opens a blob as the type it was built for, and makes every kind of call on it.
type Exercise = fn(&[u8]) -> Result<(), Error>;

fn use_text(text: Text<'_>, longest: usize) {
    assert!(text.len() <= longest && text.bytes().count() == text.len());
    black_box((format!("{text:>9.5}"), text.copy_to(&mut [0; 16]).is_ok(), text == "usb "));
}

/// Small blobs for the damage tests: with and without a dictionary, with groups, with ids, and with rows.
pub(crate) fn damage_subjects() -> Vec<(Blob, Exercise)> {
    let words: Exercise = |bytes| {
        let map = Words::<&str>::open(bytes)?;
        black_box((map.get("usb usb "), map.get(""), map.get_in_parts(&[b"usb", b" "])));
        map.keys().take(3).for_each(|key| use_text(key, map.longest_key()));
        map.values().take(3).for_each(|value| use_text(value, map.longest_value()));
        Ok(())
    };
    let grouped: Exercise = |bytes| {
        let map = Map::<u8, Compressed<&str>, morphishash::Unchecked>::open(bytes)?;
        [0, 7, 129, 255]
            .iter()
            .filter_map(|&index| map.value_at(index))
            .for_each(|text| use_text(text, map.longest_value()));
        Ok(())
    };
    let rows: Exercise = |bytes| {
        let map = Map::<u8, Compressed<Postcard<(u32, Text<'_>, Option<Text<'_>>)>>>::open(bytes)?;
        map.values().take(3).flatten().for_each(|(_, text, _)| use_text(text, map.longest_value()));
        Ok(())
    };
    let repeated = |count: u8| "usb ".repeat(count.into());
    let binary = |key: u8| (key, format!("{key:b}"));
    [
        (compressing().map([("", "größe"), ("usb ", "")]), words),
        (compressing().map((0..12).map(|count| (repeated(count), repeated(9 * (count % 2))))), words),
        (compressing().check(Check::None).map((0..=255).map(binary)), grouped),
        (compressing().map((0..8).map(|key| (key, Postcard((300_u32, repeated(key), Some("é")))))), rows),
    ]
    .map(|(blob, exercise)| (blob.unwrap(), exercise))
    .into()
}
