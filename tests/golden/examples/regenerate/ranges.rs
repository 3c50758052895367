//! The range tables. Their ranges are listed as they should be stored, and their answers come from a scan of that list.

use std::net::{IpAddr, Ipv6Addr};
use std::ops::RangeInclusive;

use morphishash::raw::Subject;
use morphishash_builder::{Builder, Layout::Fast};
use morphishash_golden::{Each, Literal};

use crate::file::{File, golden};

pub(crate) fn write() {
    let rows = [(0..=79_u16, "system"), (80..=80, "http"), (81..=1023, "system"), (49152..=65535, "dynamic")];
    let keys = [0, 79, 80, 81, 1023, 1024, 49151, 49152, 65535];
    answer(golden!("ranges", "u16", "str", ranges(rows.clone())), &rows, keys);

    let rows = [(i8::MIN..=-100, 1_u8), (-1..=1, 2), (127..=127, 3)];
    answer(golden!("ranges-i8", "i8", "u8", ranges(rows.clone())), &rows, [-128, -100, -99, -2, -1, 1, 2, 126, 127]);

    // The distances are wider than 32 bits, and the last range has no gap after it.
    let rows = [(-(1 << 40)..=-5, 1_u8), (-4..=7, 2), (1 << 50..=i64::MAX, 1)];
    let keys = [i64::MIN, -(1 << 40), -5, -4, 7, 8, (1 << 50) - 1, 1 << 50, i64::MAX];
    answer(golden!("ranges-i64", "i64", "u8", ranges(rows.clone())), &rows, keys);

    let address = |text: &str| text.parse::<IpAddr>().unwrap();
    let ends = [
        ["1.0.0.0", "1.0.0.255"],
        ["10.0.0.0", "10.1.2.2"],
        ["10.1.2.3", "10.1.2.3"],
        ["224.0.0.0", "255.255.255.255"],
        ["::1", "::1"],
        ["2001:db8::", "2001:db8:0:ffff:ffff:ffff:ffff:ffff"],
        ["ff00::", "ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff"],
    ];
    let rows: Vec<_> = ends.iter().map(|[first, last]| address(first)..=address(last)).zip(1_u8..).collect();
    let others = ["0.255.255.255", "1.0.1.0", "10.1.2.4", "::", "::2", "2001:db8:1::"];
    let keys = ends.as_flattened().iter().chain(&others).map(|text| address(text));
    answer(golden!("ranges-ip", "ip", "u8", ranges(rows.clone())), &rows, keys);
    let rows: [(RangeInclusive<IpAddr>, u8); 0] = [];
    answer(golden!("ranges-empty", "ip", "u8", ranges(rows.clone())), &rows, ["10.0.0.1", "::1"].map(address));

    // There are enough blocks for a directory, with growing widths and with shifts of 4 and 8.
    let start = |at: u32| (1000 + at * at + at) << if at < 300 { 4 } else { 8 };
    let rows: Vec<_> =
        (0..1500).filter(|at| at % 7 != 3).map(|at| (start(at)..=start(at + 1) - 1, (at % 5) as u8)).collect();
    let keys = (0..=1500).step_by(50).flat_map(|at| [start(at) - 1, start(at)]).chain([u32::MAX]);
    answer(golden!("ranges-directory", "u32", "u8", ranges(rows.clone())), &rows, keys);

    let ranges = ['0'..='9', 'a'..='f', '\u{d000}'..='\u{d7ff}', '\u{e000}'..='\u{10ffff}'];
    let keys = ['/', '0', '9', ':', 'a', 'g', '\u{d7ff}', '\u{e000}', char::MAX];
    answer(golden!("ranges-set-char", "char", "unit", range_set(&ranges)), &ranges.map(|range| (range, ())), keys);

    // The distances of these /48s are narrow once they are shifted.
    let network = |at: u128| Ipv6Addr::from((0x2001_0db8_0000 + at * at) << 80);
    let last = |at: u128| Ipv6Addr::from(network(at).to_bits() | u128::MAX >> 48);
    let rows: Vec<_> = (2..22).map(|at| (network(at)..=last(at), ())).collect();
    let ranges = rows.iter().map(|(range, ())| range);
    let keys = [1, 2, 17, 18, 21, 22].into_iter().flat_map(|at| [network(at), last(at)]);
    answer(golden!("ranges-set-ipv6", "ipv6", "unit", range_set(ranges)), &rows, keys);
}

pub(crate) fn write_fast() {
    let rows = [(0x30..=0x39_u32, 1_u8), (0x41..=0x5a, 2), (0x5b..=0x60, 4)];
    let keys = [0, 0x2f, 0x30, 0x39, 0x3a, 0x41, 0x5a, 0x5b, 0x60, 0x61, 0x130, u32::MAX];
    answer(golden!("ranges-fast-example", "u32", "u8", layout(Fast).ranges(rows.clone())), &rows, keys);

    // All starts but the strays are multiples of 256.
    let start = |at: u32| 0x0a00_0000 + (at << 9);
    let mut rows: Vec<_> = (0..120).map(|at| (start(at)..=start(at) + 255, (at % 5) as u8)).collect();
    rows.insert(8, (start(7) + 300..=start(7) + 300, 9));
    rows.push((u32::MAX - 2..=u32::MAX, 0));
    let keys = (0..=120).step_by(20).flat_map(|at| [start(at) - 1, start(at)]);
    let keys = keys.chain((299..302).map(|offset| start(7) + offset)).chain([0, u32::MAX - 3, u32::MAX]);
    let file = golden!("ranges-fast-strays", "u32", "u8", layout(Fast).ranges(rows.clone()));
    answer(file.with_sections(&[Subject::STRAYS]), &rows, keys);

    // Strings have ids, which mark the gaps.
    let rows = [(-(1 << 40)..=-5, "low"), (-4..=7, ""), (1 << 50..=i64::MAX, "low")];
    let keys = [i64::MIN, -(1 << 40), -5, -4, 7, 8, (1 << 50) - 1, 1 << 50, i64::MAX];
    answer(golden!("ranges-fast-i64", "i64", "str", layout(Fast).ranges(rows.clone())), &rows, keys);

    let address = |text: &str| text.parse::<IpAddr>().unwrap();
    let ends = [
        ["10.0.0.0", "10.1.2.2"],
        ["224.0.0.0", "255.255.255.255"],
        ["::1", "::1"],
        ["2001:db8::", "2001:db8:0:ffff:ffff:ffff:ffff:ffff"],
    ];
    let ranges = ends.map(|[first, last]| address(first)..=address(last));
    let others = ["9.255.255.255", "10.1.2.3", "::", "::2", "2001:db8:1::"];
    let keys = || ends.as_flattened().iter().chain(&others).map(|text| address(text));
    let rows: Vec<_> = ranges.iter().cloned().zip(1_u8..).collect();
    answer(golden!("ranges-fast-ip", "ip", "u8", layout(Fast).ranges(rows.clone())), &rows, keys());
    answer(
        golden!("ranges-fast-empty", "ip", "u8", layout(Fast).ranges(rows[..0].to_vec())),
        &rows[..0],
        keys().step_by(4),
    );
    let file = golden!("ranges-fast-set-ip", "ip", "unit", layout(Fast).range_set(&ranges));
    answer(file, &ranges.map(|range| (range, ())), keys());

    let ranges = [0..=0, 1 << 33..=1 << 34, u64::MAX - 1..=u64::MAX - 1];
    let keys = [0, 1, (1 << 33) - 1, 1 << 33, 1 << 34, (1 << 34) + 1, u64::MAX - 1, u64::MAX];
    let file = golden!("ranges-fast-set-u64", "u64", "unit", layout(Fast).range_set(&ranges));
    answer(file, &ranges.map(|range| (range, ())), keys);
}

fn answer<K: Literal + Ord + Copy, V: Literal>(
    mut file: File,
    rows: &[(RangeInclusive<K>, V)],
    keys: impl IntoIterator<Item = K>,
) {
    for key in keys {
        file.line("range", key, rows.iter().find(|(range, _)| range.contains(&key)));
    }
    // A long list would not fit the smallest target's flash.
    if rows.len() < 30 {
        file.line("ranges", (), Each(rows.iter()));
    }
    file.write();
}
