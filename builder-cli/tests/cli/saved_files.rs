//! A file gives the same table in any encoding, line ending or dialect.

use crate::*;

const CLEAN: &str = "id,full name\n1,Café\n26,\"two\nlines\"\n300,\"say \"\"hi\"\"\"\n";

fn expected() -> Vec<u8> {
    map([(1_u16, "Café"), (26, "two\nlines"), (300, "say \"hi\"")])
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |bytes: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(bytes).collect();
    vec![
        marked.clone().into(),
        format!("\u{feff}{marked}").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        text.trim_end().into(),
        format!("\n{text}\n\n").into(),
    ]
}

#[test]
fn any_encoding_and_line_ending_in_any_format() {
    let json_rows = [r#"{"id":1,"n":"Café"}"#, r#"{"id":26,"n":"two\nlines"}"#, r#"{"id":300,"n":"say \"hi\""}"#];
    let files = [
        ("t.csv", CLEAN.to_owned()),
        ("t.tsv", CLEAN.replace(',', "\t")),
        ("t.json", format!("[\n{}\n]\n", json_rows.join(",\n"))),
        ("t.jsonl", json_rows.join("\n") + "\n"),
    ];
    for (name, clean) in files {
        for saved in encodings(&clean) {
            assert_eq!(build(name, &saved, "--key-type u16"), expected(), "{name}: {:?}", text(&saved));
        }
    }
    for saved in encodings("007\nCafé\na b\n") {
        assert_eq!(build("t.txt", &saved, ""), set(["007", "Café", "a b"]), "{:?}", text(&saved));
    }
}

#[test]
fn characters_and_line_ends_that_straddle_reads() {
    let keys: Vec<_> = (0..20_000).map(|number| format!("𝄞é{number}")).collect();
    for saved in encodings(&(keys.join("\n") + "\n")).iter().step_by(2) {
        let folder = Folder::with("t.txt", saved);
        folder.ok("build t.txt -o t.mph --keep-order");
        assert!(folder.ok("dump t.mph").lines().eq(&keys));
    }
}

#[test]
fn lines_of_every_length_with_mixed_ends_keep_their_text_and_numbers() {
    let keys: Vec<_> = (0..2000).map(|row| format!("{row}{}", "\t\x0cb".repeat(row % 50))).collect();
    let ends = ["\n", "\n", "\r\n", "\r\n", "\n", "\r", "\r\r\n"].iter().cycle();
    let saved: String = keys.iter().zip(ends).flat_map(|(key, end)| [key, *end]).collect();
    assert_eq!(build("t.txt", &saved, ""), set(keys.iter().map(String::as_str)));
    refuse("t.txt", format!("{saved}{}\n", keys[1002]), "", &["on line 1003 and on line 2001"]);
}

#[test]
fn any_dialect_of_csv() {
    let saved = [
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "|"),
        CLEAN.replace(',', ", "),
        format!("sep=:\n{}", CLEAN.replace(',', ":")),
        format!("Devices\n{CLEAN}"),
        format!("Devices,\n,\n{CLEAN}"),
        format!("id\n\n{CLEAN}"),
        format!("# made by hand\n# do not edit\n{CLEAN}"),
        format!("Devices, 2024\n\n{}", CLEAN.replace(',', ";")),
        format!("{CLEAN},\n\"\",\"\"\n  \n\x1a"),
        CLEAN.replace("id,full name", " ID ,Full_Name"),
        CLEAN.replace("id,full name", "\"Id\",\"FULLNAME\",,"),
        CLEAN.replace("26,", "0x1A,").replace("300,", " +300.0 ,"),
    ];
    for file in saved {
        for columns in ["", "--key id --value full-name", "--key 1 --value 2"] {
            assert_eq!(build("t.csv", &file, &format!("--key-type u16 {columns}")), expected(), "{file:?} {columns}");
        }
    }
    assert_eq!(build("t.tsv", CLEAN.replace(',', ";"), "--key-type u16"), expected());
    assert_eq!(build("t.txt", CLEAN, "--key id --value fullname --key-type u16"), expected());
    assert_eq!(build("t.csv", CLEAN.split_once('\n').unwrap().1, "--key-type u16 --no-header"), expected());
    assert_eq!(build("t.csv", format!("a,b,c\n{CLEAN}"), "--key-type u16 --skip-lines 1"), expected());
}

#[test]
fn the_names_of_fields_do_not_depend_on_the_headers_spelling() {
    let clean = build("t.csv", "k,part no,type\na,1,2\n", "");
    assert_eq!(build("t.csv", "K; Part  No ;TYPE\na;1;2\n", ""), clean);
    assert_eq!(build("t.csv", "Type,PartNo,k,x\n2,1,a,0\n", "--key k --value part_no,type"), clean);
}

#[test]
fn ambiguous_files_build_with_the_flag_that_their_error_names() {
    let cases: [(&[u8], _, _, _); 7] = [
        (b"k,v\nCaf\xe9,1\n", "--value-type u8", "--encoding windows-1252", map([("Café", 1_u8)])),
        (b"k,v\na,\"1,000\"\n", "--value-type u16", "--decimal-mark point", map([("a", 1000_u16)])),
        (b"k,v\na,1.000\n", "--value-type u16", "--decimal-mark comma", map([("a", 1000_u16)])),
        (b"k;v\na;1,5\n", "--value-type f32", "--decimal-mark comma", map([("a", 1.5_f32)])),
        (b"k;v\na;1.500\n", "--value-type f32", "--decimal-mark comma", map([("a", 1500_f32)])),
        (b"k,v\n1d6b,10\n", "--key-type u16 --value-type u8", "--radix 16", map([(0x1d6b_u16, 16_u8)])),
        (b"k\tv\nquot\t\"\nQUOT\t\"\n", "", "--no-quotes", map([("quot", "\""), ("QUOT", "\"")])),
    ];
    for (file, flags, remedy, table) in cases {
        refuse("t.csv", file, flags, &["t.csv:2:", remedy]);
        assert_eq!(build("t.csv", file, &format!("{flags} {remedy}")), table);
    }
    refuse("t.csv", "a,1\nb,2\n", "", &["t.csv:1:", "--no-header"]);
    refuse("t.csv", "face,a\n1d6b,b\n", "--key-type u16 --radix 16", &["t.csv:1:", "--no-header"]);
}

#[test]
fn a_key_is_never_changed_or_dropped_silently() {
    assert_eq!(
        build("t.txt", "007\n7\n#a\n\"q\"\na,b\nx\nx\0\nx\0\0\n", ""),
        set(["007", "7", "#a", "\"q\"", "a,b", "x", "x\0", "x\0\0"])
    );
    assert_eq!(build("t.csv", "word\n\"\"\n\" \"\na;b\nc\n", ""), set(["", " ", "a;b", "c"]));
    assert_eq!(build("t.json", "[1.10, 1e3, \"007\"]", ""), set(["1.10", "1e3", "007"]));
    for (name, file, table, warning) in [
        ("t.txt", "a\nb \n", set(["a", "b "]), "t.txt:2: \"b \" keeps its white space"),
        ("t.csv", "k,v\na,1\n,Total\n", map([("a", "1"), ("", "Total")]), "t.csv:3: the key is empty"),
        ("t.txt", "a\n \n", set(["a"]), "t.txt:2: lines of white space"),
        ("t.csv", "Title\nk,v\na,b\n", map([("a", "b")]), "t.csv:1: this line is skipped as a title"),
        (
            "t.jsonl",
            "{\"k\":\"a\"}\n{\"k\":\"b\",\"v\":1}",
            set(["a", "b"]),
            "t.jsonl:2: fields that the first row lacks",
        ),
    ] {
        let (built, warnings) = build_with_warnings(name, file, "");
        assert!(built == table && warnings.contains(warning), "{file:?}: {warnings}");
    }
    assert_eq!(build_with_warnings("t.txt", " a\u{a0}\n", "--trim"), (set(["a"]), String::new()));
}

#[test]
fn values_that_look_decimal_are_not_read_as_hexadecimal_in_silence() {
    let built = |file, radix: &str| {
        crate::build_with_warnings("t.csv", file, &format!("--key-type u16 --value-type u16 {radix}"))
    };
    let file = "id,speed\n10,5\n20,480\n";
    let (table, warning) = built(file, "--radix 16");
    assert_eq!(table, map([(0x10_u16, 5_u16), (0x20, 0x480)]));
    assert!(warning.contains("t.csv:3: the value \"480\"") && warning.contains("--value-radix 10"), "{warning}");

    assert_eq!(built(file, "--radix 16 --value-radix 10"), (map([(0x10_u16, 5_u16), (0x20, 480)]), String::new()));
    assert_eq!(built(file, "--value-radix 16"), (map([(10_u16, 5_u16), (20, 0x480)]), String::new()));
    assert_eq!(built("id,mask\n10,80\n20,ff\n", "--radix 16").1, "");
}
