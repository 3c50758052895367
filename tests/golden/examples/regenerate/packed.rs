//! The blobs that have packed text. Their answers do not show it, because a packed string reads like a plain one.

use morphishash_builder::{Builder, Layout, Postcard, Prefix};
use morphishash_golden::types::Signal;

use crate::file::golden;
use crate::routes;

const WORDS: [&str; 7] = ["uart", "_Clock", "_größe", "キー", "_divider", "-é", "-è"];

/// A word for each base-7 digit of the number, so 0 is the empty string.
fn phrase(number: usize) -> String {
    if number == 0 { String::new() } else { phrase(number / 7) + WORDS[number % 7] }
}

pub(crate) fn write() {
    // These are too few to pay for a dictionary.
    let rows = [("on", "an"), ("", "aus"), ("reset", "")];
    golden!("packed-plain", "packed(str)", "packed(str)", compress(true).map(rows)).rows(&rows).absent(["o"]).write();

    // Each key has an offset, and the values share theirs.
    let phrases: Vec<String> = (0..300).map(phrase).collect();
    let rows: Vec<(&str, &str)> = (0..300).map(|row| (&*phrases[row], &*phrases[299 - row])).collect();
    golden!("packed-groups", "packed(str)", "packed(str)", compress(true).map(rows.clone()))
        .rows(&rows[..24])
        .absent(["uart", "_Cloc", "_Clock_", "_clock"])
        .write();

    let keys: Vec<(&str, ())> = phrases[40..80].iter().map(|key| (&**key, ())).collect();
    golden!(
        "packed-ignore-case",
        "packed(ignore-case(str))",
        "unit",
        layout(Layout::Fast).ignore_case(true).compress(true).set(&phrases[40..80])
    )
    .rows(&keys[..12])
    .gets([("_cLOCKUARTUart", ())])
    .absent(["_ClockUARTuar", "-É-É"])
    .write();

    // Every byte occurs, so the codes are at least 8 bits wide. The values repeat, and so have ids.
    let bytes: Vec<Vec<u8>> =
        (0..32_u8).map(|row| [vec![0xa5; 90], (0..8).map(|at| 8 * row + at).collect()].concat()).collect();
    let rows: Vec<(u8, &[u8])> = (0..128).zip(bytes.iter().map(Vec::as_slice).cycle()).collect();
    golden!("packed-bytes", "u8", "packed(sequence(u8))", compress(true).map(rows.clone()))
        .rows(&rows[..4])
        .absent([128_u8])
        .write();

    let signal =
        |row: u16| Signal { pin: row * 9, name: phrases[usize::from(row) + 200].as_str().into(), inverted: row > 20 };
    let rows: Vec<_> = (0..40).map(|row| (row, Postcard(signal(row)))).collect();
    golden!(
        "packed-rows",
        "u16",
        "packed(postcard(struct(pin:u16,name:str,inverted:bool)))",
        compress(true).map(rows.clone())
    )
    .rows(&rows[12..24])
    .absent([40_u16])
    .write();

    let prefixes =
        ["10.0.0.0/8", "10.1.0.0/16", "10.1.2.3/32", "2001:db8::/32"].map(|text| text.parse::<Prefix>().unwrap());
    let names = [5, 6, 7, 8].map(|count| "uplink".repeat(count));
    let rows: Vec<_> = prefixes.into_iter().zip(names.iter().map(String::as_str)).collect();
    routes::answer(golden!("packed-routes", "cidr", "packed(str)", compress(true).routes(rows.clone())), &rows);
}
