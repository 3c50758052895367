//! Files whose format or encoding is not what their name says.

use morphishash_builder::{Builder, ColumnType, Input};

use super::{quiet, warned};
use crate::{Folder, build, map, refuse, set, text};

const GPERF: &str = "%struct-type\nstruct pin { const char *name; int id; };\n%%\nled, 1\nbuzzer, 2\n";
const ACCOUNTS: &str = "ann:x:1000:100:Ann Lee:/home/ann:/bin/sh\nbo:x:1001:100::/home/bo:/bin/sh\n";

#[test]
fn structured_text_is_not_silently_a_set_of_lines() {
    for (file, flags, advice) in [
        ("name,code\nreboot,1\nstatus,2\n", "", "--format csv"),
        ("name;code\n\"a;b\";1\n", "", "--format csv"),
        ("reboot, 1\nstatus, 2\n", "--value-type u8", "--format csv"),
        ("reboot\t1\nstatus\t2\n", "", "--format tsv"),
        ("New York\tNY\nOhio\tOH\n", "--value-type str", "--format tsv"),
        ("reboot 1\nstatus 2\n", "", "--value-type"),
        ("10.0.0.1 gate\n10.0.0.1 router\n", "", "--value-type"),
        ("name\taction\nreboot\trestart\n", "--value-type str", "--skip-lines 1"),
        ("text/css\t\t\tcss\ntext/enriched\ntext/html\t\thtml htm\n", "", "--value-type"),
        ("c0008000 T start\nc0008040 t next\n", "", "--format symbols"),
        (GPERF, "", "--format gperf"),
        ("%%\nif\nelse\n", "", "--format gperf"),
        ("---\ncommands:\n- reboot\n- status\n", "", "YAML"),
        ("reboot: 1\nstatus: 2\n", "--value-type u8", "YAML"),
        ("[commands]\nreboot = 1\nstatus = 2\n", "", "TOML"),
        ("{\n\"a\": 1, // one\n\"b\": 2\n}\n", "", "--format json"),
        ("# the commands\nreboot\n", "", "--comment"),
        (ACCOUNTS, "", "--delimiter ':'"),
        ("wheel:x:10:ann,bo\nstaff:x:50:\nusers:x:100:\n", "", "--delimiter ':'"),
    ] {
        let table = warned("t.txt", file, flags, &["t.txt:1:", advice]);
        assert_eq!(quiet("t.txt", file, &format!("{flags} --format lines")), table);
    }
    warned("t.csv", "reboot: 1\nstatus: 2\n", "", &["YAML"]);
    refuse("t.txt", "name,code\nreboot,1\n", "--value-type u8", &["looks like CSV"]);
    for name in ["t.yaml", "t.yml", "t.toml", "t.xml"] {
        refuse(name, "reboot: 1\n", "", &["not a supported format", "JSON"]);
    }
}

#[test]
fn fields_separated_by_colons_get_advice_that_works() {
    let (advice, chosen) = ("--delimiter ':'", "--key 1 --value 3 --value-type u16");
    refuse("passwd", ACCOUNTS, chosen, &["passwd:1:", advice]);
    warned("passwd", ACCOUNTS, "--key 1", &[advice]);
    warned("t.csv", ACCOUNTS, "--no-header", &[advice]);
    let ids = quiet("passwd", ACCOUNTS, &format!("{chosen} --delimiter : --no-header"));
    assert_eq!(ids, map([("ann", 1000_u16), ("bo", 1001)]));
    assert_eq!(quiet("t.txt", "pci:x:1 a\nusb:x:2 b\n", "--value-type str"), map([("pci:x:1", "a"), ("usb:x:2", "b")]));
}

#[test]
fn a_flag_for_json_is_not_ignored_silently() {
    assert_eq!(warned("t.csv", "k,v\na,b\n", "--rows 10", &["`--rows` is ignored"]), map([("a", "b")]));
}

#[test]
fn plain_lists_get_no_warning() {
    for file in [
        "New York\nSan Jose, CA\nRome\nOslo\n",
        "hello, world\n",
        "&amp;\n&lt;\n&gt;\n",
        "%%\n%d\n%s\n",
        "[]\n{}\n",
        "{\n}\n+=\n==\n#\n//\n",
        "#define\n#include\n",
        "http:\nhttps:\n",
        "https://example.com/?a=1\nhttps://example.com/?a=2\n",
        "YQ==\nYWI=\n",
        "Windows 10\nWindows 11\n",
        "---\n...\n-.-\n",
        "aa:1b:63:84:45:e6\nbc:1b:63:84:45:e7\n",
        "fe80::1:2\nfd00::1:3\n",
        "09:30:00\n10:45:00\n",
        "core::mem::swap\nstd::io::stdin\n",
        "urn:ietf:rfc:791\nurn:ietf:rfc:793\n",
        "http://example.com:80\nhttps://example.com:443\n",
    ] {
        assert_eq!(quiet("t.txt", file, ""), set(file.lines()));
    }
    quiet("t.txt", "1,000\n2,000\n", "--key-type u16 --decimal-mark point");
    quiet("t.txt", "a\tone, two\nb\tthree, four\n", "--value-type str");
}

#[test]
fn json_is_read_as_json_under_any_name() {
    for file in
        ["{\n  \"a\": 1,\n  \"b\": 2\n}\n", "{\"k\":\"a\",\"v\":1}\n{\"k\":\"b\",\"v\":2}\n", "[[\"a\",1],[\"b\",2]]"]
    {
        for name in ["t.txt", "t.csv"] {
            assert_eq!(quiet(name, file, "--value-type u8"), map([("a", 1_u8), ("b", 2)]));
        }
    }
    let keys: Vec<_> = (0..3000).map(|number| format!("{number:032}")).collect();
    assert_eq!(quiet("t.txt", format!("{keys:?}"), ""), set(&keys));
}

#[test]
fn indented_rows_are_not_flattened_silently() {
    let (tree, flags) = ("1111  First\n\t2222  Widget\n2222  Second\n", "--key-type u16 --radix 16 --value-type str");
    refuse("t.ids", tree, flags, &["t.ids:2:", "indented", "duplicate key"]);
    warned("t.txt", "1\n  20\n", "--key-type u8", &["t.txt:2:", "indented"]);
    quiet("t.txt", "  9 a\n 10 b\n100 c\n", "--key-type u8 --value-type str");
    quiet("t.txt", "\ta 1\n\tbc 2\n", "--value-type u8");
}

#[test]
fn utf16_and_utf32_need_no_mark_in_any_script() {
    for words in [["привет", "мир"], ["上海", "一二三"], ["ગુજરાત", "ભારત"], ["سلام", "𝄞"]]
    {
        let file = words.join("\r\n") + "\r\n";
        let utf16 = |bytes: fn(u16) -> [u8; 2]| file.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let utf32 = |bytes: fn(u32) -> [u8; 4]| file.chars().map(u32::from).flat_map(bytes).collect();
        for saved in
            [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), utf32(u32::to_le_bytes), utf32(u32::to_be_bytes)]
        {
            assert_eq!(quiet("t.txt", saved, ""), set(words));
        }
    }
    warned("t.txt", "мир".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "", &["--encoding"]);
    warned("t.txt", "\u{feff}reboot\n\u{feff}status\n", "", &["t.txt:2:", "U+FEFF"]);
}

#[test]
fn encodings_have_their_windows_and_python_names() {
    for (label, bytes, key) in [
        ("cp932", &b"\x82\xa0"[..], "あ"),
        ("cp936", b"\xd6\xd0", "中"),
        ("cp949", b"\xb0\xa1", "가"),
        ("utf-8-sig", b"a", "a"),
    ] {
        assert_eq!(quiet("t.txt", bytes, &format!("--encoding {label}")), set([key]));
    }
}

#[test]
fn compressed_files_are_refused_with_advice_that_keeps_their_format() {
    refuse("t.csv.gz", b"\x1f\x8b\x08\0abcd", "--encoding windows-1252", &["zcat", "--format csv"]);
    refuse("t.json.bz2", b"BZh91AY&SY\xff", "", &["bzip2", "bzcat", "--format json"]);
}

#[test]
fn a_grouped_number_does_not_start_with_zero() {
    refuse("t.csv", "k,v\na,0.125\n", "--value-type f64 --decimal-mark comma", &["t.csv:2:", "--decimal-mark"]);
    assert_eq!(build("t.csv", "k;v\na;0,125\n", "--value-type f64 --decimal-mark comma"), map([("a", 0.125_f64)]));
}

#[test]
fn a_quoted_field_is_limited_on_its_last_line_too() {
    let half = "x".repeat(9 << 20);
    refuse("t.csv", format!("k,v\na,\"{half}\n{half}\"\n"), "", &["t.csv:2:", "limit of 16 MiB"]);
}

#[test]
#[cfg(unix)]
fn control_characters_in_a_file_name_are_escaped() {
    let name = "x\x1b[31m\nerror:y.txt";
    for (file, command) in [
        ("a \n", "build -o t.mph"),
        ("a.o:\n10 T a\n", "build -o t.mph --format symbols"),
        ("%% a\nb\n", "gperf"),
        ("a\n", "gperf -L Ada"),
    ] {
        let output = Folder::with(name, file).run(&format!("{command} {name}"), b"");
        assert!(text(&output.stderr).starts_with("warning: x\\u{1b}[31m\\nerror:y.txt:"), "{output:?}");
    }
}

#[test]
fn the_library_names_methods_and_not_flags() {
    let error = |name: &str, file: &str, set_up: fn(Input) -> Input| {
        let folder = Folder::with(name, file);
        Builder::new().file(set_up(Input::new(folder.path(name)))).unwrap_err().to_string()
    };
    for (message, method) in [
        (error("t.csv", "a,1\nb,2\n", |input| input), "`Input::no_header(true)`"),
        (error("t.csv", "k,v\na,\n", |input| input.value_type(ColumnType::U8)), "`Input::default_value`"),
        (error("t.txt", "1d\n", |input| input.key_type(ColumnType::U8)), "`Input::radix(16)`"),
        (error("t.txt", "a\na\n", |input| input), "`Builder::on_duplicate(OnDuplicate::Merge)`"),
        (error("t.json", r#"{"a":1,"b":{"c":2}}"#, |input| input), "`Input::flatten(true)`"),
    ] {
        assert!(message.contains(method) && !message.contains("`--"), "{message}");
    }
}
