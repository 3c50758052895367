//! `build` makes the same table from the output of `dump`.

use crate::*;

#[track_caller]
fn assert_round_trip(table: &[u8], formats: &[&str], flags: &str) {
    let folder = Folder::with("t.mph", table);
    for format in formats {
        let dumped = folder.run(&format!("dump t.mph {format}"), b"");
        let rebuilt = folder.run(&format!("build - -o - {format} {flags}"), &dumped.stdout);
        assert!(rebuilt.stdout == table, "{format}: {:?} {}", text(&dumped.stdout), text(&rebuilt.stderr));
    }
}

const FORMATS: [&str; 5] = ["", "--format csv", "--format tsv", "--format json", "--format jsonl"];

#[test]
fn awkward_strings() {
    let strings = [
        "", " ", " a", "a,b", "a;b", "a\tb", "\"", "\"q\"", "a\nb", "a\r\nb", "\r", "\\", "\0", "\u{feff}", "#", "key",
        "\x1a", "=1", "'", "'=1", "-x",
    ];
    assert_round_trip(&set(strings), &FORMATS, "");
    assert_round_trip(&map(strings.map(|string| (string, string))), &FORMATS, "");
    assert_round_trip(&set(strings.map(|string| (string, string))), &FORMATS, "");
    for string in strings {
        assert_round_trip(&set([string]), &[""], "");
    }
}

#[test]
fn every_type_in_keys_records_and_postcard_rows() {
    let fixed = "u8,i8,u16,i32,u64,i128,bool,char,mac,uuid,ipv4,ipv6,hex2,f32,f64";
    let row = "255,-128,300,-70000,18446744073709551615,-5,true,é,0:1:2:3:4:5,123e4567e89b12d3a456426614174000,\
        10.0.0.1,fe80::1,beef,-0.1,NaN";
    for (types, row) in
        [(fixed.to_owned(), row.to_owned()), (format!("{fixed},str,hex,ip,ip"), format!("{row},a b,00ff,::1,1.2.3.4"))]
    {
        let flags = format!("--key-type i16,ip,hex,mac --value-type {types}");
        let names: Vec<_> = (0..types.split(',').count()).map(|number| format!("v{number}")).collect();
        let table = build("t.csv", format!("a,b,c,d,{}\n-1,::2,ab,000102030405,{row}\n", names.join(",")), &flags);
        assert_round_trip(&table, &FORMATS, &flags);
        let answer = Folder::with("t.mph", table).ok("get t.mph -- -1,::2,AB,0:1:2:3:4:5");
        let expected = "\t255\t-128\t300\t-70000\t18446744073709551615\t-5\ttrue\té\t00:01:02:03:04:05\t\
            123e4567-e89b-12d3-a456-426614174000\t10.0.0.1\tfe80::1\tbeef\t-0.1\tNaN";
        assert!(answer.contains(expected), "{answer}");
    }
}

#[test]
fn order_radix_and_a_value_called_key() {
    let flags = "--keep-order --key-type i16 --value-type u8";
    let table = build("t.csv", "id,key,type\n26,1,2\n-3,4,5\n7,6,8\n", flags);
    assert_round_trip(&table, &["", "--radix 16", "--format json --radix 16"], flags);
    assert_eq!(
        Folder::with("t.mph", table).ok("dump t.mph --radix 16"),
        "_key,key,type_\n0x1a,0x1,0x2\n-0x3,0x4,0x5\n0x7,0x6,0x8\n"
    );
}

#[test]
fn formulas_stay_text() {
    let flags = "--keep-order --value-type str,char,i8";
    let rows = "key,plain,letter,number\n=1+1,'a,@,-1\n'b,-2.5,',2\n\" @SUM(1,2)\",c,x,3\n+cmd|x,d,-,4\n";
    let folder = Folder::with("t.mph", build("t.csv", rows, flags));
    let guarded =
        "'key,plain,'letter,number\n'=1+1,'a,'@,-1\n''b,-2.5,'',2\n\"' @SUM(1,2)\",c,x,3\n\"'+cmd|x\",d,-,4\n";
    assert_eq!(folder.ok("dump t.mph"), guarded);
    assert_eq!(folder.ok("dump t.mph --verbatim"), rows.replace("+cmd|x", "\"+cmd|x\""));
    assert_round_trip(&folder.read("t.mph"), &FORMATS, flags);
    assert_round_trip(&set(["=1", "a\nb"]), &FORMATS, "");
    assert_round_trip(&set([("a", "=1"), ("=2", "b")]), &FORMATS, "");
    assert_eq!(build("t.csv", "'key','value'\n'a','b'\n", ""), map([("'a'", "'b'")]));
}

#[test]
fn what_cannot_be_written_is_refused() {
    Folder::with("t.mph", set(["a\nb"])).fails("dump t.mph --format lines", &["\"a\\nb\"", "--format csv"]);
    Folder::with("t.mph", set([&b"\xff"[..]])).fails("dump t.mph --format json", &["--format csv"]);
    Folder::with("t.mph", build("t.txt", "a", "--check 8")).fails("dump t.mph", &["--check exact"]);
}
