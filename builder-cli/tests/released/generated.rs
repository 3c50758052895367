//! Compiles and queries the Rust that the releases generated, since users check such code in.
//!
//! `samples/` holds the unchanged output of `--emit-rust`, `const_map` and `const_set`. Never edit or regenerate those
//! files: if one fails, the change has broken users' code. At each release, add samples of whatever it writes differently.

#![expect(unreachable_pub, reason = "generated items are public")]

use morphishash::storage::Buffer;
use morphishash::{ConstMap, ConstSet, IgnoreCase};

// From the first release. The second writes the same bytes.
include!("samples/statuses.rs");
include!("samples/records.rs");
include!("samples/rows.rs");
include!("samples/words.rs");
include!("samples/members.rs");
include!("samples/function.rs");
include!("samples/routes.rs");
include!("samples/symbols.rs");

// From the second release, as are the `const_` samples below.
include!("samples/wide.rs");
include!("samples/packed.rs");
include!("samples/packed_symbols.rs");
include!("samples/ranges.rs");
include!("samples/range_set.rs");
include!("samples/stored.rs");
// Other systems have other rules for the name of a section.
#[cfg(target_os = "linux")]
include!("samples/placed.rs");

#[test]
fn maps_sets_and_functions() {
    assert_eq!([STATUSES.get(404), STATUSES.get(500)], [Some("Not Found"), None]);
    assert_eq!([WORDS.contains("GET"), WORDS.contains("post")], [true, false]);
    assert_eq!(MEMBERS.value_of_member("https"), Ok(443));
    assert_eq!(FUNCTION.index_of_member(("https", 443)), 1);
}

#[test]
fn structs_of_columns() {
    let record: &RecordsRow = RECORDS.get("ssh").unwrap();
    assert_eq!((record.port.get(), record.secure, record.mac), (22, 1, [0, 1, 2, 3, 4, 5]));
    let row = RowsRow { port: 22, secure: true, title: "Secure Shell" };
    assert_eq!([ROWS.get("ssh"), ROWS.get("ftp")], [Some(Ok(row)), None]);
}

#[test]
fn routes_and_symbols() {
    assert_eq!(ROUTES.get(std::net::Ipv4Addr::new(10, 1, 2, 3)), Some("lab"));
    assert_eq!(SYMBOLS.get("main").unwrap().address(), 0x1020);
}

#[test]
fn new_layouts_and_kinds() {
    assert_eq!([WIDE.get(404), WIDE.get(500)], [Some("Not Found"), None]);
    let row: PackedRow<'_> = PACKED.get("SSH").unwrap().unwrap();
    assert!(row.port == 22 && row.title == "Secure Shell");
    assert_eq!(PACKED_SYMBOLS.get("main").unwrap().address(), 0x1020);
    assert_eq!([RANGES.get(250), RANGES.get(300)], [Some("success"), None]);
    assert_eq!([RANGE_SET.contains(250), RANGE_SET.contains(300)], [true, false]);
    #[cfg(target_os = "linux")]
    assert_eq!(PLACED.get(200), Some("OK"));
}

#[test]
fn a_table_on_a_device() {
    let (mut device, buffer) = (&include_bytes!("samples/stored.mph")[..], &mut Buffer::<1024>::new());
    let (mut index, mut table) = ([0; STORED_INDEX_SIZE], StoredTable::open(&mut device, 0, buffer).unwrap());
    table.load_index(&mut device, &mut index, buffer).unwrap();
    let row = StoredRow { port: 22, secure: true, title: "Secure Shell" };
    assert_eq!(table.get(&mut device, "ssh", buffer), Ok(Some(Ok(row))));
}

#[test]
fn const_maps_and_sets() {
    #[derive(Debug, PartialEq)]
    enum Keyword {
        Loop,
        Fn,
        Other,
    }
    static KEYWORDS: ConstMap<&str, Keyword> = include!("samples/const_keywords.rs");
    static PORTS: ConstMap<IgnoreCase<&str>, u16> = include!("samples/const_ports.rs");
    static EMPTY: ConstMap<u8, String> = include!("samples/const_empty.rs");
    static SQUARES: ConstSet<i16> = include!("samples/const_squares.rs");
    const PAIRS: ConstSet<(&str, u8)> = include!("samples/const_pairs.rs");

    let found = ["loop", "fn", "\"\\\n", "if"].map(|key| KEYWORDS.get(key));
    assert_eq!(found, [Some(&Keyword::Loop), Some(&Keyword::Fn), Some(&Keyword::Other), None]);
    assert!(PORTS.entries().eq([("SSH", &22), ("HTTPS", &443), ("DNS", &53)]) && PORTS.get("dns") == Some(&53));
    assert_eq!(EMPTY.get(&0), None);
    assert!((-200..2000).filter(|key| SQUARES.contains(key)).eq((0..40).map(|root| root * root - 100)));
    assert!(PAIRS.contains(&("PUT", 2)) && !PAIRS.contains(&("PUT", 1)));
}
