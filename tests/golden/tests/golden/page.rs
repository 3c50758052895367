//! The test vectors and the example in docs/format.md are what the reader computes.

use morphishash::raw::flat::{LEAF_SIZE, Probe, RECORD_BYTES, SALT_BYTES, SEED_BITS};
use morphishash::raw::{Edge, Frame, Hash, KeyFormat, Query, RawTable, Signature, Subject};
use morphishash::raw::{integer_of, parts_of, seed_field, string_of};
use morphishash::{Key, Shape, Value};
use morphishash_builder::{Builder, ColumnType, Input};
use morphishash_golden::Literal;
use morphishash_golden::types::*;

const PAGE: &str = include_str!("../../../../docs/format.md");
const EXAMPLE: &[u8] = include_bytes!("../../blobs/example.mph");

/// Asserts that the page has a table with these rows and no others.
fn assert_table(rows: &[String]) {
    let rows: String = rows.iter().map(|row| format!("| {row} |\n")).collect();
    assert!(PAGE.contains(&format!("---|\n{rows}\n")), "docs/format.md should have these rows:\n{rows}");
}

fn payload(blob: &[u8], subject: Subject) -> &[u8] {
    let mut frame = Frame::open(blob).unwrap();
    std::iter::from_fn(|| frame.any_section().ok()).find(|at| at.header.subject() == subject).unwrap().payload
}

fn signature<K: Key>(name: &str, key: K::Ref<'static>) -> String
where
    K::Ref<'static>: Literal,
{
    let (format, mut words, mut bytes) = (KeyFormat::of::<K>(), String::new(), Vec::new());
    Literal::write(&key, &mut words).unwrap();
    if format.is_integer() {
        bytes.extend(&integer_of(&key).to_be_bytes()[8 - usize::from(format.code())..]);
    } else if format.is_string() {
        string_of(&key, |string| bytes.extend(string));
    } else {
        parts_of(&key, |byte, _| bytes.push(byte));
    }
    let joined: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let signature @ Signature { high, low } = key.signature(format, Hash::Marvin(0x1234_5678));
    let (form, fingerprint) = (format.code(), signature.fingerprint(32));
    format!("`{name}` | `{}` | {form:02x} | {joined} | {high:08x} | {low:08x} | {fingerprint:08x}", words.trim())
}

#[test]
fn signatures() {
    assert_table(&[
        signature::<u8>("u8", 0),
        signature::<i16>("i16", -2),
        signature::<(u32, u16)>("tuple(u32,u16)", (1, 2)),
        signature::<&str>("str", ""),
        signature::<&str>("str", "abc"),
        signature::<&str>("str", "abcd"),
        signature::<&str>("str", "morphishash"),
        signature::<IgnoreCase<&str>>("ignore-case(str)", "ABC"),
        signature::<(u16, &str)>("tuple(u16,str)", (1, "ab")),
        signature::<IpAddr>("ip", IpAddr::from([192, 0, 2, 1])),
    ]);
}

#[test]
fn type_tags() {
    let tags = [
        ("unit", <()>::TAG),
        ("str", str::TAG),
        ("u8", u8::TAG),
        ("array(u8,6)", <[u8; 6]>::TAG),
        ("ignore-case(tuple(u8,str))", IgnoreCase::<(u8, &str)>::TYPE),
        ("enum(Never:struct(),After:struct(0:i32))", Retry::TAG),
        ("record(struct(address:le(u32),reset:be(u16),name:array(u8,2)))", Record::<Register>::TYPE),
    ];
    assert_table(&tags.map(|(name, tag)| format!("`{name}` | {:#010x}", tag.to_bits())));
}

#[test]
fn the_annotated_bytes_are_the_golden_example() {
    let section = PAGE.split_once("## An example").unwrap().1;
    let listing = section.split("```").nth(1).unwrap().lines().filter_map(|line| line.split_once('#'));
    let bytes =
        listing.flat_map(|(bytes, _)| bytes.split_whitespace()).map(|byte| u8::from_str_radix(byte, 16).unwrap());
    assert_eq!(bytes.collect::<Vec<_>>(), EXAMPLE);
}

#[test]
fn lookups_in_the_example() {
    let table = RawTable::open(EXAMPLE).unwrap();
    let record: &[u8; SALT_BYTES + RECORD_BYTES] = payload(EXAMPLE, Subject::LEAVES).try_into().unwrap();
    let word = |at: usize| u32::from_le_bytes(*record[SALT_BYTES + 4 * at..].first_chunk().unwrap());
    assert_table(&["on", "off", "reset"].map(|key| {
        let signature @ Signature { high, low } = key.signature(table.key_format(), Hash::Marvin(table.index().seed()));
        let rank = Probe::new(signature).rank((record[4] >> 2).into());
        let edge @ Edge { start, step } = Edge::new(signature, record[0].into());
        let side = edge.side(word(0), word(1));
        let (at, width) = seed_field(SEED_BITS, side, edge.class());
        let field = word(2) >> at & ((1 << width) - 1);
        let (slot, row) = (edge.slot(side, field, LEAF_SIZE / 2), table.find(key).unwrap());
        format!("`{key}` | {high:#010x} | {low:#010x} | {rank} | {start:#010x} | {step:#010x} | {side} | {field} | {slot} | {row}")
    }));
}

#[test]
fn subjects() {
    let named = (0..64).map(|code| (code, Subject(code).name())).filter(|(_, name)| *name != "unknown");
    let listed = rows_under("| for | subjects |").flat_map(|(_, subjects)| subjects.split(", "));
    assert_eq!(listed.collect::<Vec<_>>(), named.map(|(code, name)| format!("{code} {name}")).collect::<Vec<_>>());
}

#[test]
fn schema_codes() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/no-rows.csv");
    std::fs::write(path, "k,a,b\n").unwrap();
    let mut checked = 0;
    for (codes, names) in rows_under("| codes | column types |") {
        let (first, last) = codes.split_once(" to ").unwrap();
        let names: Vec<String> = match names {
            "`hex1` to `hex32`" => (1..=32).map(|size| format!("hex{size}")).collect(),
            _ => names.split(", ").map(|name| name.replace('`', "")).collect(),
        };
        for (code, name) in (first.parse().unwrap()..=last.parse().unwrap()).zip(names) {
            let input = Input::new(path).key("k").value("a").value("b").value_type(name.parse().unwrap());
            let blob = Builder::new().file(input.value_type(ColumnType::U8)).unwrap();
            assert_eq!(payload(blob.as_bytes(), Subject::SCHEMA), [1, 0, code, b'a', 0, 3, b'b', 0], "{name}");
            checked += 1;
        }
    }
    assert_eq!(checked, 22 + 32);
}

/// The rows of the table of two columns that has this heading.
fn rows_under(heading: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = PAGE.split_once(heading).unwrap().1.lines().skip(2);
    lines.map_while(|line| line.trim_matches(['|', ' ']).split_once(" | "))
}
