//! `morphis build` on gperf's input files.

use morphishash_builder::{Builder, ColumnType, Input};

use crate::real_files::{quiet, warned};
use crate::*;

const PINS: &str = "%%\nled, 1\nbuzzer, 2\n";
const OPERATIONS: &str = "struct op { const char *name; int code, args; };\n%%\nadd, 1, 2\nneg, 2, 1\n";

#[test]
fn a_struct_before_a_lone_separator_is_a_declaration() {
    let pins = map([("led", 1_u8), ("buzzer", 2)]);
    for declaration in [
        "struct\tpin { const char *name; int id; };\n",
        "/* board pins */ struct pin { const char *name; int id; };\n",
        "// pins\n#include \"pin.h\"\n  struct\npin\n{\n  char *name; /* ; */\n  int id;\n} /* end */\n",
        "typedef struct pin { const char *name; int id; } pin_t;\n",
        "struct pin;\n",
        "\n",
    ] {
        assert_eq!(quiet("t.gperf", format!("{declaration}{PINS}"), "--value-type u8"), pins, "{declaration}");
    }
    for declaration in ["pin_t;\n", "/* pins */\n", "enum { A };\nstruct pin { char *name; int id; };\n"] {
        let table =
            warned("t.gperf", format!("{declaration}{PINS}"), "--value-type u8", &["t.gperf:", "read as declarations"]);
        assert_eq!(table, pins, "{declaration}");
    }
}

#[test]
fn keywords_before_a_lone_separator_are_keywords() {
    let (file, keywords) = ("struct tm\nunion val\n%%\nint spare;\n", set(["struct tm", "union val"]));
    assert_eq!(warned("t.gperf", file, "", &["t.gperf:", "read as keywords"]), keywords);
    assert_eq!(quiet("t.gperf", format!("%%\n{file}"), ""), keywords);
    assert_eq!(quiet("t.gperf", "if\n{\n}\n%%\nint spare;\n", ""), set(["if", "{", "}"]));

    assert_eq!(warned("t.gperf", "Colours\n%%\nred\n", "", &["t.gperf:", "read as keywords"]), set(["Colours"]));
    assert_eq!(quiet("t.gperf", "Colours\n%%\nred\n%%\n", ""), set(["red"]));
}

#[test]
fn typed_fields_are_c_literals() {
    let file = "%struct-type\nstruct mode;\n%%\na, 0600\nb, -010\nc, 0x10UL\nd, '\\n' /* 1, 2 */\ne, 0,\nf, ',' // x\n";
    let expected = map([("a", 384_i16), ("b", -8), ("c", 16), ("d", 10), ("e", 0), ("f", 44)]);
    assert_eq!(quiet("t.gperf", file, "--value-type i16"), expected);
    assert_eq!(
        quiet("t.gperf", "a, 1.5f\nb, 010\nc, 01.5\n", "--value-type f32"),
        map([("a", 1.5_f32), ("b", 8.), ("c", 1.5)])
    );
    assert_eq!(quiet("t.gperf", "a, '\\x41'\nb, z\n", "--value-type char"), map([("a", 'A'), ("b", 'z')]));
    assert_eq!(quiet("t.gperf", "a, 010\n", "--key 2 --key-type u8"), set([8_u8]));
    refuse("t.gperf", "a, 1\nb, 089\n", "--value-type u8", &["t.gperf:2:", "octal"]);
    refuse("t.gperf", "a, 1 << 2\n", "--value-type u8", &["t.gperf:1:", "1 << 2"]);
}

#[test]
fn a_keyword_is_not_a_c_literal_and_a_chosen_notation_wins() {
    assert_eq!(quiet("t.gperf", "010, 010\n", "--key-type u8 --value-type u8"), map([(10_u8, 8_u8)]));
    assert_eq!(quiet("t.gperf", "a, 010\n", "--value-type u8 --value-radix 10"), map([("a", 10_u8)]));
    assert_eq!(quiet("t.gperf", "a, 010\n", "--value-type u8 --value-radix 16"), map([("a", 16_u8)]));
    assert_eq!(quiet("t.gperf", "a, 1,5\n", "--value-type f32 --decimal-mark comma"), map([("a", 1.5_f32)]));
}

#[test]
fn the_fields_of_the_struct_are_columns() {
    let both = build("t.csv", "keyword,code,args\nadd,1,2\nneg,2,1\n", "--value-type u8");
    for flags in ["--value-type u8,u8", "--value-type u8", "--value code,args --value-type u8"] {
        assert_eq!(quiet("t.gperf", OPERATIONS, flags), both, "{flags}");
    }
    for column in ["args", "3"] {
        let table = quiet("t.gperf", OPERATIONS, &format!("--value {column} --value-type u8"));
        assert_eq!(table, map([("add", 2_u8), ("neg", 1)]));
    }
    assert_eq!(quiet("t.gperf", OPERATIONS, ""), map([("add", "1, 2"), ("neg", "2, 1")]));
    refuse("t.gperf", OPERATIONS, "--value size", &["\"code\"", "\"args\""]);

    let file = "struct c { char *name; int (*run)(int, int); char pad[2]; unsigned on : 1; const char *help; };\n%%\n\
        ls, PICK(a, b), {1, 2}, 1, \"list, \" \"\\\"all\\\" /* files */\"\n";
    assert_eq!(quiet("t.gperf", file, "--value help"), map([("ls", "list, \"all\" /* files */")]));
    assert_eq!(quiet("t.gperf", file, "--value run"), map([("ls", "PICK(a, b)")]));
    assert_eq!(quiet("t.gperf", file, "--value on --value-type bool"), map([("ls", true)]));
}

#[test]
fn delimiters_are_chosen_as_in_gperf() {
    let expected = map([("power on", "1")]);
    assert_eq!(quiet("t.gperf", "power on;1\n", "--delimiter ;"), expected);
    assert_eq!(quiet("t.gperf", "%delimiters=; \n%%\npower on;1\n", ""), expected);
    assert_eq!(quiet("t.gperf", "%delimiters=w\n%%\npower on;1\n", "--delimiter ;"), expected);
    assert_eq!(warned("t.gperf", "%delimiters=\t\n%%\npower on\t1\n", "", &["t.gperf:", "gperf ignores it"]), expected);
    refuse("t.gperf", "%delimiters=; :\n%%\na\n", "", &["t.gperf:1:", "extra text"]);
}

#[test]
fn faulty_declarations_are_refused() {
    for (declaration, words) in [
        ("%ignorecase", "unknown declaration: write `%ignore-case`"),
        ("%slot-name", "write `%define slot-name VALUE`"),
        ("%delimiters ;", "write `%delimiters=VALUE`"),
        ("%define colour red", "unknown declaration"),
        ("%define slot-name", "has no value"),
        ("%ignore-case no", "extra text"),
        ("%{", "not closed"),
        ("%}", "no `%{`"),
    ] {
        refuse("t.gperf", format!("{declaration}\n%%\nled\n"), "", &["t.gperf:1:", words]);
    }
    warned("t.gperf", "%define lookup_function_name find\n%%\nled\n", "", &["t.gperf:", "`morphis gperf`"]);
    warned("t.gperf", "%% led\nbuzzer\n", "", &["t.gperf:", "\"led\" after `%%` is ignored"]);
}

#[test]
fn binary_keywords_get_advice_that_works() {
    let folder = Folder::with("t.gperf", "%compare-lengths\n%%\n\"\\xf0\\x01\"\n");
    let message = text(&folder.run("build t.gperf -o t.mph --encoding windows-1252", b"").stderr);
    assert!(message.contains("`--key-type bytes`") && !message.contains("--encoding"), "{message}");
    let error = Builder::new().file(Input::new(folder.path("t.gperf"))).err().unwrap().to_string();
    assert!(error.contains("`Input::key_type(ColumnType::Bytes)`"), "{error}");
    let table = Builder::new().file(Input::new(folder.path("t.gperf")).key_type(ColumnType::Bytes)).unwrap();
    assert_eq!(table.as_bytes(), set([&b"\xf0\x01"[..]]));
    refuse("t.gperf", b"caf\xe9\n", "", &["--encoding"]);
}

#[test]
fn the_size_limit_counts_only_the_file() {
    assert_eq!(quiet("t.gperf", "#\n".repeat(1_200_000) + "led\n", ""), set(["led"]));
}
