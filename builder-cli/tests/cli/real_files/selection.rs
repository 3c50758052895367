//! `--where`, `--null`, and the forms of ranges that real files needed.

use morphishash_builder::{Builder, ColumnType, Input};

use super::{quiet, rows, warned};
use crate::{Folder, map, refuse};

#[test]
fn conditions_accept_any_text_of_one_column_and_need_every_column() {
    let csv = "name,port,protocol,state\na,1,tcp,on\nb,x,udp,off\nc,3,sctp,on\nd,4,udp,on\ne,5\n";
    let json = r#"[{"name":"a","port":1,"protocol":"tcp","state":"on"},{"name":"b","protocol":"udp","state":"off"},
        {"name":"d","port":4,"protocol":"udp","state":"on"},{"name":"e"}]"#;
    let gperf = "struct s { char *name; int port; char *protocol, *state; };\n%%\na, 1, \"tcp\", \"on\"\nd, 4, \"udp\", \"on\"\ne, 5, \"udp\", \"off\"\n";
    let (flags, expected) = (
        "--value port --value-type u8 --where protocol=tcp --where protocol=udp --where state=on",
        map([("a", 1_u8), ("d", 4)]),
    );
    for (name, file) in [("t.csv", csv), ("t.json", json), ("t.gperf", gperf)] {
        assert_eq!(quiet(name, file, flags), expected, "{name}");
    }
    let folder = Folder::with("t.csv", csv);
    let input = Input::new(folder.path("t.csv")).value("port").value_type(ColumnType::U8).keep_where("state", "on");
    assert_eq!(
        Builder::new().file(input.keep_where("3", "tcp").keep_where("protocol", "udp")).unwrap().as_bytes(),
        expected
    );
    folder.ok(&format!("build t.csv -o t.mph {flags}"));
    folder.ok(&format!("verify t.mph t.csv {flags}"));

    warned(
        "t.csv",
        csv,
        "--key name --where protocol=TCP",
        &["`--where protocol=TCP` matches no row", "\"tcp\", \"udp\""],
    );
    refuse("t.csv", csv, "--where kind=tcp", &["no column \"kind\""]);
    refuse("t.csv", csv, "--where tcp", &["`=`"]);
    assert_eq!(rows(quiet("t.csv", csv, "--key name --where state=")), "e");
}

#[test]
fn a_null_is_refused_skipped_or_filled_in() {
    let (file, flags) = ("name,number\nopen,2\nolder,NONE\ngone,-\n", "--null NONE --null -");
    refuse("t.csv", file, flags, &["t.csv:3:", "missing value", "--skip-incomplete"]);
    assert_eq!(warned("t.csv", file, &format!("{flags} --skip-incomplete"), &["skipped 2 "]), map([("open", "2")]));
    let folder = Folder::with("t.csv", file);
    let input = Input::new(folder.path("t.csv")).value_type(ColumnType::U8).null("NONE").null("-").default_value("9");
    assert_eq!(Builder::new().file(input).unwrap().as_bytes(), map([("open", 2_u8), ("older", 9), ("gone", 9)]));
    refuse("t.txt", "a\nNONE\n", "--null NONE", &["t.txt:2:"]);
}

#[test]
fn a_blank_end_makes_a_range_of_one_key() {
    let flags = "--ranges --key-type u8 --key first,last --value v";
    for (name, file, more) in [
        ("t.csv", "first,last,v\n1,,a\n5,9,b\n", ""),
        ("t.csv", "first,last,v\n1,,a\n5,9,b\n", "--skip-incomplete"),
        ("t.csv", "first,last,v\n1,-,a\n5,10,b\n", "--null - --range-end exclusive"),
        ("t.json", r#"[{"first":1,"v":"a"},{"first":5,"last":9,"v":"b"}]"#, ""),
    ] {
        assert_eq!(rows(quiet(name, file, &format!("{flags} {more}"))), "1,a 5..9,b");
    }
    refuse("t.csv", "first,last,v\n1,,a\n", &format!("{flags} --range-end count"), &["empty"]);
}

#[test]
fn a_list_of_keys_may_hold_ranges_with_spaces() {
    let file = "ports,name\n\"8000 - 8100, 80 90-91\",web\n";
    assert_eq!(rows(quiet("t.csv", file, "--ranges --key-type u16 --split-keys")), "80,web 8000..8100,web 90..91,web");
}

#[test]
fn a_prefix_must_agree_with_its_column_of_lengths() {
    for kind in ["--ranges --key-type ipv4", "--key-type cidr"] {
        let flags = format!("{kind} --prefix-length len");
        refuse("t.csv", "net,len,hop\n10.1.0.0/16,24,a\n", &flags, &["t.csv:2:", "differs from \"24\""]);
        assert_eq!(
            quiet("t.csv", "net,len,hop\n10.1.0.0/16,255.255.0.0,a\n", &flags),
            quiet("t.txt", "10.1.0.0/16 a\n", kind)
        );
    }
}

#[test]
fn ranges_take_prefixes_of_mac_addresses() {
    let file = "02:00:5E\tBig\n02:00:5E:10:00:00/28\tSmall\n02-00-5F Next\n0200601 Nibble\n02-00-61-00-00-01 One\n";
    let folder = Folder::with("t.txt", file);
    folder.ok("build t.txt --ranges --key-type mac -o t.mph --emit-rust t.rs");
    let answers =
        folder.ok("get t.mph 02:00:5E:10:00:01 02005e200000 02:00:5f:ff:ff:ff 02:00:60:1f:00:00 2:0:61:0:0:1");
    assert!(
        answers.lines().filter_map(|line| line.split('\t').nth(1)).eq(["Small", "Big", "Next", "Nibble", "One"]),
        "{answers}"
    );
    folder.ok("verify t.mph t.txt");
    assert_eq!(quiet("t.csv", folder.ok("dump t.mph"), "--ranges --key-type mac"), folder.read("t.mph"));

    let table = folder.read("t.mph");
    assert_eq!(morphishash::Ranges::<u64, &str>::open(&table).unwrap().get(0x0200_5e10_0001), Some("Small"));
    assert!(crate::text(&folder.read("t.rs")).contains("Ranges<u64, &str>"));
    refuse("t.txt", "02:00:5E:18:00:00/28 a\n", "--ranges --key-type mac", &["not a prefix"]);
}

#[test]
fn single_keys_with_numbers_for_values_get_no_warning() {
    quiet("t.csv", "code,glyph\n1,40\n2,41\n3,42\n", "--ranges --key-type u8");
    quiet("t.csv", "start,end\n1,4\n6,9\n", "--ranges --key-type u8 --value end");
}
