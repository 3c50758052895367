//! The blobs for the fast layout and the wide hash.

use morphishash_builder::{Builder, Check, Layout};

use crate::file::golden;

pub(crate) fn write() {
    strings();
    integers();
    wide();
}

fn strings() {
    let rows: [(&str, u8); 0] = [];
    golden!("fast-empty", "str", "u8", layout(Layout::Fast).map(rows)).rows(&rows).absent(["", "on"]).write();

    let names: Vec<String> = (0..100).map(|number| format!("pin{}", number * number)).collect();
    let all: Vec<(&str, u8)> =
        ["", "p"].into_iter().chain(names.iter().map(String::as_str)).zip((0..200).rev()).collect();
    let (rows, some, absent) = (|| all.iter().copied(), &all[..20], ["pi", "pin2", "PIN1", "tin1", "pin00"]);
    golden!("fast-strings", "str", "u8", layout(Layout::Fast).map(rows())).rows(some).absent(absent).write();
    golden!(
        "fast-check-13",
        "str",
        "u8",
        check(Check::Fingerprint(13)).layout(Layout::Fast).keep_order(true).map(rows())
    )
    .rows(some)
    .absent(absent)
    .write();

    let keys = ["Content-Type", "HOST", "POST", "az", "@[", "_x", "Été"];
    golden!("fast-ignore-case", "ignore-case(str)", "unit", layout(Layout::Fast).ignore_case(true).set(keys))
        .rows(&keys.map(|key| (key, ())))
        .gets(["CONTENT-type", "host", "AZ", "_X", "ÉTé"].map(|key| (key, ())))
        .absent(["`[", "@{", "été", "Content_Type"])
        .write();
}

fn integers() {
    golden!("fast-small", "u32", "unit", layout(Layout::Fast).function(0..1_000_u32)).numbers().write();
    golden!("fast-partitions", "u32", "unit", layout(Layout::Fast).function(0..33_000_u32)).numbers().write();

    let rows: Vec<(u32, u8)> = (0..200_u8).map(|row| (u32::from(row).pow(3) * 17, row)).collect();
    golden!("fast-quotients", "u32", "u8", layout(Layout::Fast).map(rows.clone()))
        .rows(&rows[..30])
        .absent([1, 16, 18, 17 + (1 << 27), 17 + (1 << 31), u32::MAX])
        .write();

    let rows: Vec<(u64, ())> = (0..200_u64).map(|row| (row.wrapping_mul(0x0123_4567_89ab_cdef), ())).collect();
    golden!("fast-quotients-u64", "u64", "unit", layout(Layout::Fast).set(rows.iter().map(|row| row.0)))
        .rows(&rows[..30])
        .absent([1, 1 << 32, 1 << 63, u64::MAX])
        .write();
}

fn wide() {
    // The hash changes its method at each of these lengths.
    let text: String = ('A'..='Z').chain('a'..='z').cycle().take(150).collect();
    let lengths = [0, 1, 2, 3, 4, 7, 8, 15, 16, 17, 32, 33, 48, 49, 64, 65, 80, 81, 96, 97, 150];
    let rows = lengths.map(|length| (&text[..length], length as u8));
    golden!("wide-strings", "str", "u8", wide_hash(true).map(rows)).rows(&rows).absent(["a", &text[..50]]).write();

    let keys = [(65_u8, "Led"), (97, "Led"), (66, &text)];
    golden!(
        "wide-fast-tuple",
        "ignore-case(tuple(u8,str))",
        "unit",
        layout(Layout::Fast).wide_hash(true).ignore_case(true).set(keys)
    )
    .rows(&keys.map(|key| (key, ())))
    .gets([(65_u8, "LED"), (66, &text.to_lowercase())].map(|key| (key, ())))
    .absent([(98_u8, text.as_str()), (65, "Le")])
    .write();

    let keys = || (0..200_u32).map(|row| row.pow(4));
    golden!("wide-fast-quotients", "u32", "unit", layout(Layout::Fast).wide_hash(true).set(keys()))
        .rows(&keys().take(20).map(|key| (key, ())).collect::<Vec<_>>())
        .absent([2, 15, u32::MAX])
        .write();
}
