//! Rows that lack a field, have one too many, hold several keys, or repeat.

use morphishash_builder::{Builder, ColumnType, Input};

use super::{quiet, warned};
use crate::{Folder, map, refuse, set};

#[test]
fn incomplete_rows_are_refused_skipped_or_filled_in() {
    for (name, file, chosen) in [
        ("t.csv", "k,v\na,1\nb,\nc\n", ""),
        ("t.tsv", "b\nc\t \na\t1\n", "--no-header"),
        ("t.txt", "a 1\nb\nc\n", ""),
        ("t.json", r#"[{"k":"b"},{"k":"a","v":1},{"k":"c","v":null}]"#, "--key k --value v"),
        ("t.json", r#"{"a":1,"b":"","c":null}"#, ""),
    ] {
        let flags = format!("{chosen} --value-type u8");
        refuse(name, file, &flags, if name == "t.tsv" { &[] } else { &["--skip-incomplete", "--default"] });
        assert_eq!(warned(name, file, &format!("{flags} --skip-incomplete"), &["skipped 2 "]), map([("a", 1_u8)]));
        assert_eq!(quiet(name, file, &format!("{flags} --default 7")), map([("a", 1_u8), ("b", 7), ("c", 7)]));
    }
    let footer = "{\"n\":64500}\n{\"kind\":\"footer\"}\n";
    assert_eq!(
        warned("t.jsonl", footer, "--key n --key-type u32 --skip-incomplete", &["t.jsonl:2:"]),
        set([64500_u32])
    );
}

#[test]
fn defaults_fill_in_values_but_not_keys() {
    let file = "k,a,b\nx,,\n,1,y\n";
    refuse("t.csv", file, "--default 0", &["t.csv:3:", "--skip-incomplete"]);
    let filled =
        warned("t.csv", file, "--value-type i8,str --default -1 --default z --skip-incomplete", &["skipped 1 "]);
    assert_eq!(filled, quiet("t.csv", "k,a,b\nx,-1,z\n", "--value-type i8,str"));
    refuse("t.csv", file, "--value-type u8,str --default z", &["--default", "\"z\""]);
    refuse("t.csv", file, "--default 1 --default 2 --default 3", &["3 defaults", "2 columns"]);
    refuse("t.csv", file, "--key k --default 1", &["--value"]);

    let folder = Folder::with("t.csv", "k,v\na,\n,1\n");
    let input = Input::new(folder.path("t.csv")).value_type(ColumnType::U8).default_value("9").skip_incomplete(true);
    assert_eq!(Builder::new().file(input).unwrap().as_bytes(), map([("a", 9_u8)]));
}

#[test]
fn fields_that_are_not_chosen_may_be_ragged() {
    let zones = map([("Zone/One", "AA"), ("Zone/Two", "BB")]);
    let file = "AA\tZone/One\nBB\tZone/Two\ta remark\n";
    assert_eq!(quiet("t.tab", file, "--no-header --key 2 --value 1"), zones);
    assert_eq!(quiet("t.csv", file.replace('\t', ","), "--no-header --key 2 --value 1"), zones);
    assert_eq!(quiet("t.csv", "cc,zone,remark\nAA,Zone/One\nBB,Zone/Two,x\n", "--key zone --value cc"), zones);
    assert_eq!(warned("t.csv", "cc,zone\nAA,Zone/One\nBB,Zone/Two,x\n", "--key zone --value cc", &["t.csv:3:"]), zones);
    refuse("t.tab", file, "--no-header", &["t.tab:2:", "--value"]);
    refuse("t.csv", "k,v\na,1,000\n", "--key k --value v", &["t.csv:2:", "quote"]);
    let protocols = "ip\t0\tIP\t\t# internet\ntcp\t6\tTCP\n";
    assert_eq!(quiet("t.txt", protocols, "--key 1 --value 2 --value-type u8"), map([("ip", 0_u8), ("tcp", 6)]));
}

#[test]
fn a_registry_with_ranges_and_blanks() {
    let file = "Decimal,Keyword,Protocol\n1,ONE,First\n2,,any host\n3-9,,Unassigned\n10,TEN,\"Tenth,\nlast\"\n";
    let flags = "--key Decimal --value Keyword";
    refuse("t.csv", file, &format!("{flags} --key-type u8"), &["t.csv:4:", "is a range", "--ranges"]);
    warned("t.csv", file, flags, &["t.csv:4:", "--ranges"]);
    quiet("t.csv", file, &format!("{flags} --key-type str"));
    let named = warned("t.csv", file, &format!("{flags} --key-type u8 --skip-incomplete"), &["skipped 2 "]);
    assert_eq!(named, map([(1_u8, "ONE"), (10, "TEN")]));
    refuse("t.txt", "0041..005A\n", "--key-type u32 --radix 16", &["--ranges"]);
    refuse("t.txt", "10.0.0.1-10.0.0.9\n", "--key-type ipv4", &["--ranges"]);
    refuse("t.txt", "10.0.0.0/8\n", "--key-type ip", &["--key-type cidr"]);
}

#[test]
fn a_field_may_hold_several_keys() {
    let file = "# media types\ntext/css\t\t\tcss\ntext/enriched\ntext/html\t\thtml htm\n";
    let flags = "--key 2 --value 1 --comment # --skip-incomplete";
    warned("mime.types", file, flags, &["mime.types:4:", "--split-keys"]);
    let types = warned("mime.types", file, &format!("{flags} --split-keys"), &["skipped 1 "]);
    assert_eq!(types, map([("css", "text/css"), ("html", "text/html"), ("htm", "text/html")]));
    assert_eq!(
        quiet("t.csv", "k,v\n\"1, 2;3\",a\n", "--key-type u8 --split-keys"),
        map([1_u8, 2, 3].map(|key| (key, "a")))
    );
    let no_keys = warned("t.csv", "k,v\n\", \",a\nb,c\n", "--split-keys --skip-incomplete", &["t.csv:2: skipped 1 "]);
    assert_eq!(no_keys, map([("b", "c")]));
}

#[test]
fn duplicates_that_agree_can_be_merged() {
    for (key, flags) in [("a", ""), ("192.0.2.0/24", "--key-type cidr")] {
        let flags = format!("{flags} --key k --value site");
        let file = format!("k,site,use\n{key},north,web\n{key},north,mail\n");
        refuse("t.csv", &file, &flags, &["t.csv:3:", "agree", "--on-duplicate merge"]);
        let merging = format!("{flags} --on-duplicate merge");
        assert_eq!(quiet("t.csv", &file, &merging), quiet("t.csv", format!("k,site\n{key},north\n"), &flags));
        refuse("t.csv", format!("{file}{key},south,web\n"), &merging, &["line 2", "line 4", "differ"]);

        let folder = Folder::with("t.csv", &file);
        folder.ok(&format!("build t.csv -o t.mph {merging}"));
        folder.ok(&format!("verify t.mph t.csv {merging}"));
    }
}
