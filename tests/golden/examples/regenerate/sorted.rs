//! The tables in the sorted layout. Each list of rows is in ascending order, so a row's index is its position there.

use std::net::IpAddr;

use morphishash::KeyParts;
use morphishash::raw::Subject;
use morphishash_builder::{Builder, Layout::Sorted};
use morphishash_golden::Literal;

use crate::file::{File, golden};

pub(crate) fn write() {
    integers();
    strings();
    front_coded();
}

/// Asks for about `samples` of the rows, spread evenly, and for the last.
fn sample<K: KeyParts + Literal, V: Literal>(mut file: File, rows: &[(K, V)], samples: usize) -> File {
    let step = rows.len().div_ceil(samples).max(1);
    for (index, (key, value)) in rows.iter().enumerate().filter(|(at, _)| at % step == 0 || at + 1 == rows.len()) {
        file.line("get", key, (index, value));
        file.line("row", index, (key, value));
    }
    file.line("row", rows.len(), None::<()>);
    file
}

fn with_values<K>(keys: impl IntoIterator<Item = K>) -> Vec<(K, u8)> {
    keys.into_iter().zip((0..13).map(|row| row * 7 % 13).cycle()).collect()
}

fn integers() {
    let rows: [(u32, u8); 0] = [];
    sample(golden!("sorted-empty", "u32", "u8", layout(Sorted).map(rows)), &rows, 1).absent([0, u32::MAX]).write();

    let rows: Vec<(u32, u8)> = (0x20..=0x7e).chain(0xa0..=0xff).chain(0x391..=0x3a9).zip(1..).collect();
    let file = golden!("sorted-example", "u32", "u8", layout(Sorted).map(rows.clone()));
    let file = file.with_sections(&[Subject::RUNS, Subject::FIRST_VALUE]);
    sample(file, &rows, 8).absent([0_u32, 0x1f, 0x7f, 0x9f, 0x100, 0x390, 0x3aa, 0x420]).write();

    // All keys have four trailing zeros, and some pages are empty.
    let rows = with_values((0..300_u32).map(|at| (70_000 + at * 11 + at / 100 * 700) << 4));
    let others = [0, 69_999 << 4, (70_000 << 4) + 1, 70_001 << 4, 71_500 << 4, 80_000 << 4, u32::MAX];
    sample(golden!("sorted-pages", "u32", "u8", layout(Sorted).map(rows.clone())), &rows, 12).absent(others).write();

    // The strays lie below, among and above the other keys.
    let mut keys: Vec<u32> = (0..240).map(|at| (0x1_0000 + at * 3) << 8).collect();
    keys.extend([5, 0x100_0301, 0x100_0302, u32::MAX]);
    keys.sort_unstable();
    let rows = with_values(keys);
    let file =
        golden!("sorted-strays", "u32", "u8", layout(Sorted).map(rows.clone())).with_sections(&[Subject::STRAYS]);
    let others = [4, 6, 0x100_0100, 0x100_0303, u32::MAX - 1];
    sample(file, &rows, 12).gets(rows[1..6].iter().copied()).absent(others).write();

    // One run crosses the end of a page, and the last is a stray that ends at the highest key.
    let runs = (0..100_u32).flat_map(|at| at * 50..at * 50 + 4 + at % 9);
    let rows: Vec<(u32, ())> = runs.chain(u32::MAX - 9..=u32::MAX).map(|key| (key, ())).collect();
    let file = golden!("sorted-runs", "u32", "unit", layout(Sorted).set(rows.iter().map(|row| row.0)));
    let file = file.with_sections(&[Subject::STRAYS, Subject::RUNS]);
    sample(file, &rows, 12).gets([(255_u32, ()), (256, ())]).absent([4, 49, 259, 5000, u32::MAX - 10]).write();

    // The low parts are wider than 32 bits.
    let keys = (-20..20_i64).map(|at| at * at * at * 0x1_0000_0001);
    let rows = with_values([i64::MIN].into_iter().chain(keys).chain([i64::MAX]));
    let file = golden!("sorted-i64", "i64", "u8", layout(Sorted).map(rows.clone()));
    sample(file, &rows, 12).absent([i64::MIN + 1, -1, 1, 1 << 32, i64::MAX - 1]).write();

    let rows: Vec<(i64, u8)> = (-100..100).zip(50..).collect();
    let file = golden!("sorted-i64-runs", "i64", "u8", layout(Sorted).map(rows.clone()));
    let file = file.with_sections(&[Subject::RUNS, Subject::FIRST_VALUE]);
    sample(file, &rows, 4).absent([i64::MIN, -101, 100, 1 << 32]).write();
}

fn strings() {
    let rows = with_values(["", "Z", "a", "ab", "abc", "b", "é"]);
    let file = golden!("sorted-strings", "str", "u8", layout(Sorted).map(rows.clone()));
    sample(file, &rows, 7).absent(["A", "aa", "abcd", "ê"]).write();

    // `_` lies between the capitals and the small letters.
    let keys = ["_x", "Apple", "apply", "b", "Zebra"];
    let file = golden!("sorted-ignore-case", "ignore-case(str)", "unit", layout(Sorted).ignore_case(true).set(keys));
    sample(file, &keys.map(|key| (key, ())), 5).gets([("aPPLE", ()), ("B", ())]).absent(["?x", "appl"]).write();

    let address = |text: &str| text.parse::<IpAddr>().unwrap();
    let keys = ["9.0.0.1", "10.0.0.1", "::1", "2001:db8::1"].map(address);
    let file = golden!("sorted-ip", "ip", "unit", layout(Sorted).set(keys));
    sample(file, &keys.map(|key| (key, ())), 4).absent(["10.0.0.0", "::", "ff00::"].map(address)).write();
}

fn front_coded() {
    let keys = ["car", "card", "care", "cat"];
    let file = golden!("packed-sorted-example", "packed(str)", "unit", layout(Sorted).compress(true).set(keys));
    sample(file, &keys.map(|key| (key, ())), 4).absent(["", "ca", "carf", "cats"]).write();

    // These pay for a dictionary and for initials, and the last bucket is not full.
    let ends = ["", "_clock", "_clock_divider", "_größe", "_interrupt"];
    let units =
        ["pwm", "spi", "timer"].into_iter().flat_map(|unit| (0..7).map(move |number| format!("{unit}{number}")));
    let names: Vec<String> = units.flat_map(|unit| ends.map(|end| unit.clone() + end)).collect();
    let rows: Vec<(&str, &str)> = names.iter().map(String::as_str).zip(ends.into_iter().rev().cycle()).collect();
    let file = golden!("packed-sorted", "packed(str)", "packed(str)", layout(Sorted).compress(true).map(rows.clone()));
    let file = sample(file, &rows, 16).gets([rows[34], rows[35], rows[70]]);
    file.absent(["", "o", "pwm", "q", "spi3_clock_", "t", "timer6_interrupts", "u"]).write();

    // The keys share 29, 30, 31 and 60 bytes, and have each byte that needs an escape or is next to one that does.
    let long = |length: usize, end: &[u8]| [&[b'a'; 61][..length], end].concat();
    let mut keys = vec![vec![], vec![0], vec![0, 29, 30, 31, 32], vec![30], vec![31, 31], vec![255]];
    keys.extend([long(61, b""), long(60, b"b"), long(31, b"b"), long(30, b"b\x1e"), long(29, b"b")]);
    keys.push(long(60, b"\0"));
    keys.sort();
    let rows: Vec<(&[u8], ())> = keys.iter().map(|key| (&key[..], ())).collect();
    let file = golden!("packed-sorted-bytes", "packed(sequence(u8))", "unit", layout(Sorted).compress(true).set(&keys));
    sample(file, &rows, 12).absent([&[1][..], &[31], &long(30, b""), &long(60, b"")]).write();

    let keys = ["_x", "Apple", "APPLES", "applet", "b", "Ba", "bB", "BC", "bd", "Zebra"];
    let file = golden!(
        "packed-sorted-ignore-case",
        "packed(ignore-case(str))",
        "unit",
        layout(Sorted).ignore_case(true).compress(true).set(keys)
    );
    sample(file, &keys.map(|key| (key, ())), 10).gets([("apples", ()), ("BD", ())]).absent(["?x", "APPL"]).write();
}
