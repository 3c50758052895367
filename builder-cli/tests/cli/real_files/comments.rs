//! Comments and separators are read alike in every kind of table.

use super::{quiet, rows, warned};
use crate::{map, set};

#[test]
fn maps_and_ranges_read_the_same_lines_alike() {
    for (file, flags, expected) in [
        ("# numbers\n1 one # first\n; more\n3 C#\n5 #ff0000\n", "", "1,one 3,C# 5,#ff0000"),
        ("1 one # first\n3 three\n", "--comment #", "1,one 3,three"),
        ("1 one // first\n// more\n3 a//b\n", "--comment //", "1,one 3,a//b"),
        ("1 ; C#\n3; C\n5 ; #ff0000\n", "", "1,C# 3,C 5,#ff0000"),
        ("1: one\n3 : three\n", "", "1,one 3,three"),
        ("1,one # first\n3,\"a # b\" # quoted\n", "--format csv --no-header --comment #", "1,one 3,a # b"),
    ] {
        for kind in ["", "--ranges"] {
            assert_eq!(
                rows(quiet("t.txt", file, &format!("--key-type u8 --value-type str {flags} {kind}"))),
                expected,
                "{kind}"
            );
        }
    }
    assert_eq!(quiet("t.txt", "1 # one\n// two\n3\n", "--key-type u8"), set([1_u8, 3]));
    assert_eq!(quiet("t.txt", "a # one\nb\n", "--comment #"), set(["a", "b"]));
}

#[test]
fn text_that_may_be_data_is_kept_with_a_warning() {
    let (file, typed) = ("1 Room # 4\n", "--key-type u8 --value-type str");
    assert_eq!(
        warned("t.txt", file, typed, &["t.txt:1:", "--comment '#'", "--format lines"]),
        map([(1_u8, "Room # 4")])
    );
    assert_eq!(quiet("t.txt", file, &format!("{typed} --format lines")), map([(1_u8, "Room # 4")]));
    let rooms = map([("a", "Room # 4"), ("b", "Hall")]);
    assert_eq!(warned("t.csv", "k,v\na,Room # 4\nb,Hall\n", "--comment #", &["t.csv:2:", "quotation marks"]), rooms);
    assert_eq!(quiet("t.csv", "k,v\na,\"Room # 4\"\nb,Hall\n", "--comment #"), rooms);
    assert_eq!(
        quiet("t.csv", "#,hash\n;,semicolon\n", "--no-header --key-type char"),
        map([('#', "hash"), (';', "semicolon")])
    );
}

#[test]
fn a_numbered_key_ends_at_the_next_tab_of_an_aligned_file() {
    let file = "# Services, made up\nbeep\t\t7/tcp\t\t\t# a comment\nhum\t\t9/tcp\t\tdrone buzz\nhum\t\t9/udp\n";
    assert_eq!(rows(quiet("services", file, "--comment # --key 2 --value 1")), "7/tcp,beep 9/tcp,hum 9/udp,hum");
    assert_eq!(
        rows(quiet("services", file, "--comment # --key 1 --value 2 --where 2=9/tcp")),
        "hum,\"9/tcp\t\tdrone buzz\""
    );
}

#[test]
fn white_space_in_quotes_is_meant() {
    assert_eq!(quiet("t.json", r#"{"done":"Saved.\n"," a":" b"}"#, ""), map([("done", "Saved.\n"), (" a", " b")]));
    assert_eq!(quiet("t.csv", "k,v\na,Size: \nb,\"Done\n\"\n", ""), map([("a", "Size: "), ("b", "Done\n")]));
    warned("t.csv", "k,v\n\"a \",b\n", "", &["--trim"]);
}
