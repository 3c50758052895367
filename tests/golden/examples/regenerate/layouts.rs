//! The blobs for each layout, check and option.

use morphishash_builder::{Builder, Check, Effort, Layout};

use crate::file::golden;

pub(crate) fn write() {
    let rows = [("on", 7_u8), ("off", 4), ("reset", 9)];
    golden!("example", "str", "u8", map(rows)).rows(&rows).absent(["", "of", "On", "resets"]).write();
    let rows: [(&str, u8); 0] = [];
    golden!("empty-flat", "str", "u8", map(rows)).rows(&rows).absent(["", "on"]).write();
    golden!("empty-rs", "str", "u8", layout(Layout::Rs).map(rows)).rows(&rows).absent(["", "on"]).write();
    indexes();
    checks();
    options();
}

fn indexes() {
    [
        golden!("flat-layers", "u32", "unit", function(0..1_000_u32)),
        golden!("flat-segments", "u32", "unit", function(0..34_000_u32)),
        golden!("rs-segments", "u32", "unit", layout(Layout::Rs).function(0..66_001_u32)),
        golden!("rs-effort-max", "u32", "unit", layout(Layout::Rs).effort(Effort::Max).function(0..4_500_u32)),
        golden!("rs-leaf-8", "u32", "unit", layout(Layout::Rs).leaf_size(8).function(0..17_003_u32)),
        golden!("rs-leaf-22", "u32", "unit", layout(Layout::Rs).leaf_size(22).retrieval_bits(22).function(0..700_u32)),
        golden!("rs-leaf-50", "u32", "unit", layout(Layout::Rs).leaf_size(50).retrieval_bits(44).function(0..420_u32)),
    ]
    .into_iter()
    .for_each(|file| file.numbers().write());
}

fn checks() {
    let names: Vec<String> = (0..100).map(|number| format!("pin{}", number * number)).collect();
    let all: Vec<(&str, u8)> = names.iter().map(String::as_str).zip((0..200).rev()).collect();
    let (rows, some, absent) = (|| all.iter().copied(), &all[..10], ["", "pin", "pin2", "PIN1", "pin00"]);

    golden!("rs-strings", "str", "u8", layout(Layout::Rs).map(rows())).rows(some).absent(absent).write();
    golden!("keep-order", "str", "u8", keep_order(true).map(rows())).rows(some).absent(absent).write();
    golden!("check-none", "str", "u8", check(Check::None).map(rows())).rows(some).write();
    golden!("check-13", "str", "u8", check(Check::Fingerprint(13)).layout(Layout::Rs).map(rows()))
        .rows(some)
        .absent(absent)
        .write();
    golden!("check-32", "str", "unit", check(Check::Fingerprint(32)).set(&names))
        .gets(some.iter().map(|(key, _)| (key, ())))
        .absent(absent)
        .write();
    golden!("check-1", "u32", "unit", check(Check::Fingerprint(1)).set(0..64_u32))
        .gets((0..10_u32).map(|key| (key, ())))
        .absent(64..84_u32)
        .write();
}

fn options() {
    // `@`, `[`, `` ` `` and `{` lie next to the letters, and differ by the same bit.
    let keys = ["Content-Type", "HOST", "az", "@[", "Été"];
    golden!("ignore-case", "ignore-case(str)", "unit", ignore_case(true).set(keys))
        .rows(&keys.map(|key| (key, ())))
        .gets(["CONTENT-type", "host", "AZ", "ÉTé"].map(|key| (key, ())))
        .absent(["`[", "@{", "été", "Content_Type"])
        .write();

    // 65 is `A`, as a number and as a length, and is folded as neither.
    let long = "Ab".repeat(32) + "C";
    let keys = [(65_u8, "Led"), (97, "Led"), (66, &long)];
    golden!("ignore-case-tuple", "ignore-case(tuple(u8,str))", "unit", ignore_case(true).set(keys))
        .rows(&keys.map(|key| (key, ())))
        .gets([(65_u8, "LED"), (97, "led")].map(|key| (key, ())))
        .absent([(98_u8, long.as_str()), (65, "Le")])
        .write();

    let rows: Vec<(u8, u64)> = (0..12).map(|key| (key * 23, [5, u64::MAX, 1 << 40][usize::from(key % 3)])).collect();
    golden!("shared-integers", "u8", "u64", map(rows.clone())).rows(&rows).absent([1_u8, 255]).write();
    let rows: Vec<(u16, &str)> =
        (0..12).map(|key| (500 + key, ["input", "output", "analogue"][usize::from(key % 3)])).collect();
    golden!("shared-strings", "u16", "str", map(rows.clone())).rows(&rows).absent([0_u16, 499, 512]).write();
}
