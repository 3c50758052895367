//! The blobs that keep their rows together.

use morphishash_builder::{Builder, Check, Layout};

use crate::file::golden;

pub(crate) fn write() {
    let rows: Vec<([u8; 7], u16)> =
        (0..90_u8).map(|row| ([4, row, 0x21, row ^ 0x5a, 0, 0, row / 2], u16::from(row) * 9)).collect();
    golden!("blocks-integers", "array(u8,7)", "u16", block_size(32).map(rows.clone()))
        .gets(rows.iter().step_by(3).map(|(key, value)| (key, value)))
        .absent([[0_u8; 7], [4, 1, 0x21, 0x5a, 0, 0, 0]])
        .write();

    let long = "long".repeat(40);
    let rows = [("", "empty"), ("on", ""), ("größe", "size"), (&long[..130], "a"), ("b", long.as_str()), ("off", "0")];
    golden!("blocks-strings", "str", "str", block_size(256).layout(Layout::Rs).keep_order(true).map(rows))
        .gets(rows)
        .absent(["o", "ON", &long[..129]])
        .write();

    let kinds = ["optical-mouse", "wireless-keyboard", "größe", "root-hub"];
    let name = |row: u16| if row == 7 { String::new() } else { format!("{}-{}", kinds[usize::from(row % 4)], row / 8) };
    let rows: Vec<(u16, String)> = (0..40).map(|row| (row * 259, name(row))).collect();
    golden!("blocks-packed", "u16", "packed(str)", block_size(32).compress(true).keep_order(true).map(rows.clone()))
        .gets(rows.iter().map(|(key, value)| (key, value.as_str())))
        .absent([1_u16, 260])
        .write();

    let rows = [("red", [255_u8, 0, 0]), ("teal", [0, 128, 128]), ("navy", [0, 0, 128]), ("grey", [128; 3])];
    golden!("blocks-check-13", "str", "array(u8,3)", block_size(16).check(Check::Fingerprint(13)).map(rows))
        .gets(rows)
        .absent(["", "green"])
        .write();

    let keys = || (0..200_u32).map(|row| row.pow(3) * 17);
    golden!("blocks-quotients", "u32", "unit", block_size(64).layout(Layout::Fast).set(keys()))
        .gets(keys().step_by(9).map(|key| (key, ())))
        .absent([1, 16, 18, 17 + (1 << 27), u32::MAX])
        .write();
}
