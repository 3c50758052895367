//! The shapes of JSON, lines with columns, and gperf files.

use morphishash_builder::Builder;

use crate::*;

#[test]
fn every_shape_of_json() {
    let shapes = [
        (r#"{"a": 1, "\u00e9": 2}"#, ""),
        (r#"[["a", 1], ["é", "2"],]"#, ""),
        (r#"[{"k": "a", "v": 1}, {"V": 2, "k": "é"}]"#, ""),
        (r#"[{"x": null, "v": 1, "k": "a"}, {"k": "é", "x": ["]"], "v": 2}]"#, "--key k --value v"),
        (r#"{"a": {"points": [1, 9]}, "é": {"points": [2]}}"#, "--value points.1"),
        (r#"{"version": [1], "rows": [["a", 1], ["é", 2]], "end": {}}"#, "--rows rows"),
        ("[\"a\", 1]\n[\"é\", 2]\n", ""),
    ];
    for (json, flags) in shapes {
        assert_eq!(build("t.json", json, &format!("--value-type u8 {flags}")), map([("a", 1_u8), ("é", 2)]), "{json}");
    }
    assert_eq!(build("t.jsonl", r#"[{"k": "a"}, {"k": "b"}]"#, ""), set(["a", "b"]));
    assert_eq!(build("t.json", format!("[{}]", u128::MAX), "--key-type u128"), set([u128::MAX]));
    assert_eq!(build("t.json", r#"{"10": 10}"#, "--key-type u8 --value-type u8 --radix 16"), map([(16_u8, 10_u8)]));
    assert_eq!(build("t.json", "[]", "--key id --value name"), map::<&str, &str>([]));
}

#[test]
fn faults_in_json_name_their_line() {
    for (json, words) in [
        ("[\n[\"a\"]\n[\"b\"]]", &["t.json:3:", "expected `,` or `]`"][..]),
        ("[\n{\"k\":\n tru}]", &["t.json:3:", "malformed"]),
        ("[\"a\",\n\"b\"", &["t.json:2:", "the end of the file"]),
        ("[\n\"a\"\n] x", &["t.json:3:", "\"x\""]),
        ("[{\"k\":\"a\"},\n{\"k\":null}]", &["t.json:2:", "\"k\" is null"]),
        ("[{\"k\":\"a\"},\n{\"j\":\"b\"}]", &["t.json:2:", "\"k\" is missing"]),
        ("[{\"k\":\"a\",\"k\":\"b\"}]", &["t.json:1:", "twice"]),
        ("[\"\\ud800\"]", &["t.json:1:", "malformed"]),
        ("{\"a\":1,\r\n\"a\":2}", &["\"a\"", "line 1", "line 2"]),
        ("{\"version\":1,\n\"data\":[{\"k\":1}]}", &["t.json:2:", "--rows"]),
    ] {
        refuse("t.json", json, "", words);
    }
    refuse("t.json", b"[{\n\"k\":\n\"\xe9\"}]", "", &["t.json:3:", "--encoding"]);
}

#[test]
fn lines_have_columns_when_types_ask_for_them() {
    let file = "1d6b  Linux Foundation\n\t8086\tIntel Corp. \n";
    let expected = map([(0x1d6b_u16, "Linux Foundation"), (0x8086, "Intel Corp.")]);
    assert_eq!(build("t.txt", file, "--key-type u16 --value-type str --radix 16"), expected);
    assert_eq!(build("t.txt", "1 a\n", "--format lines --key 2 --value 1"), map([("a", "1")]));
    refuse("t.txt", "a 1\nb\n", "--value-type u8", &["t.txt:2:", "1 of 2 columns"]);
}

#[test]
fn a_gperf_file_gives_its_keywords() {
    let file = "%{\n%not a declaration\n%}\n%ignore-case\n%delimiters=;:\n%struct-type\n%readonly-tables\n\
        struct month { char *name; int days; };\n%%\n# a comment\njanuary; 1, 31\n\n\"a;\\\"b\\x21\\101\\n\": X\nbare\n\
        %%\nint main(void) { return 0; }\n";
    let (table, warnings) = build_with_warnings("t.gperf", file, "");
    let expected = Builder::new().ignore_case(true).map([("january", "1, 31"), ("a;\"b!A\n", "X"), ("bare", "")]);
    assert_eq!(table, expected.unwrap().as_bytes());
    assert!(
        warnings.contains("t.gperf:6: \"%struct-type\" is ignored") && !warnings.contains("readonly"),
        "{warnings}"
    );

    for file in ["if\nelse\n", "%%\nif\nelse\n", "if\nelse\n%%\ncode\n", "%7bit\n%%\nif\nelse"] {
        assert_eq!(build("t.txt", file, "--format gperf"), set(["if", "else"]), "{file:?}");
    }
    assert_eq!(build("t.gperf", "if, 0x10\n", "--value-type u8"), map([("if", 16_u8)]));
    for (line, word) in [
        ("\"open", "never closed"),
        ("\"\\q\"", "escape"),
        ("\"\\x100\"", "escape"),
        ("\"a\"b", "delimiter"),
        ("%x", "declaration"),
    ] {
        refuse("t.gperf", format!("%%\n{line}\n"), "", &["t.gperf:2:", word]);
    }
}

#[test]
fn comments_are_skipped_on_request_but_not_inside_quotes() {
    assert_eq!(build("t.txt", "a\n// one\nb//c\n  // two\n", "--comment //"), set(["a", "b//c"]));
    assert_eq!(build("t.csv", "# a, \"b\nk,v\n# c\na,\"1\n# 2\"\n", "--comment #"), map([("a", "1\n# 2")]));
}
