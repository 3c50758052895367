//! `--emit-c NAME --standalone`. `tests/run standalone` compiles and runs what it writes.

use crate::{Folder, MORPHIS, text};

#[test]
fn tables_without_a_standalone_form_are_refused_by_name() {
    let folder = Folder::with("keys.txt", "10.0.0.0/8\n");
    folder.write("symbols.txt", "00001000 T main\n");
    folder.fails("build keys.txt --emit-c t --standalone --layout rs", &["rs layout", "--layout"]);
    folder.fails("build keys.txt --emit-c t --standalone --key-type cidr", &["routes", "--ranges"]);
    folder.fails("build symbols.txt --emit-c t --standalone --format symbols", &["symbols", "C library"]);
    folder.fails("build keys.txt --emit-c t --standalone --section a\"b", &["cannot name a section"]);
    folder.fails("build keys.txt -o t.mph --standalone", &["--emit-c"]);
    assert!(!folder.path("t.c").exists() && !folder.path("t.h").exists());
}

#[test]
fn names_become_identifiers_and_text_stays_text() {
    let folder = Folder::with("in.csv", "key,default,*/ $x@\n\"a*/ \"\"$@??/\\é1\",one,1\nb,two,2\n");
    folder.ok("build in.csv --value 2 --value 3 --value-type str,u8 --emit-c 9-lives --standalone --section .a$b");
    let (source, header) = (text(&folder.read("9-lives.c")), text(&folder.read("9-lives.h")));
    assert!(header.contains("    struct table_9_lives_text default_;\n    uint8_t x;\n"), "{header}");
    for expected in [
        "#define TABLE_9_LIVES_DATA __attribute__((section(\".a$b\")))\n",
        r#"    "a*\057 \"$@?\077/\\\303\2511""#,
        "\n    \"one",
        "table_9_lives_column_default(index)",
        "table_9_lives_column_x(index)",
    ] {
        assert!(source.contains(expected), "{expected} is not in {source}");
    }
}

#[test]
fn the_files_name_their_input_and_flags_but_no_folder() {
    let folder = Folder::with("in.csv", "key,*/x\na,1\n");
    folder.ok("build in.csv --value */x --layout=sorted --value-type u8 --emit-c t --standalone");
    let (source, header) = (text(&folder.read("t.c")), text(&folder.read("t.h")));
    let comment = "\n/* Input: in.csv\n * Flags: --value \"*\\057x\" --value-type u8 --layout sorted */\n";
    assert!(header.contains(comment) && source.starts_with(&header), "{header}");

    let flags = "--value-type u8 -q --threads 1 --layout sorted --value */x -o t.mph --standalone --emit-c";
    let output =
        folder.command(MORPHIS, &format!("build {flags}")).args([folder.path("t"), folder.path("in.csv")]).output();
    assert!(output.unwrap().status.success());
    assert_eq!(text(&folder.read("t.c")), source);
}

#[test]
fn the_command_says_what_does_not_suit_a_small_chip() {
    let messages = |keys: usize, flags: &str| {
        let folder = Folder::with("in.txt", (0..keys).map(|key| format!("a_long_key_{key:09}\n")).collect::<String>());
        let output = folder.run(&format!("build in.txt --emit-c t --standalone {flags}"), b"");
        assert!(output.status.success());
        (text(&output.stderr), text(&folder.read("t.c")).contains("#error"))
    };
    assert!(messages(8, "").0.contains("note: with so few keys, `--layout fast`"));
    assert_eq!(messages(8, "--layout flat"), (String::new(), false));
    assert_eq!(messages(8, "--quiet"), (String::new(), false));
    assert_eq!(messages(1638, "--layout sorted"), (String::new(), false));
    let (warning, is_refused) = messages(1639, "--layout sorted --quiet");
    assert!(
        warning.contains("warning: the array `t_stored_key_bytes` takes 32781 bytes, and an AVR") && is_refused,
        "{warning}"
    );
    let (note, is_refused) = messages(3300, "--layout sorted");
    assert!(note.contains("note: the arrays take 66001 bytes") && is_refused, "{note}");
}

#[test]
fn a_layout_only_adds_functions() {
    let declarations = |rows: &str, flags: &str| {
        let folder = Folder::with("in.csv", rows);
        folder.ok(&format!("build in.csv --emit-c t --standalone {flags}"));
        text(&folder.read("t.h")).lines().filter(|line| line.ends_with(';')).map(String::from).collect::<Vec<_>>()
    };
    // `--compress` packs these keys, but has no effect on an address.
    let names = "name,address\nhost,192.0.2.1\n";
    let plain = declarations(names, "--value-type ip");
    assert!(plain.iter().any(|line| line.starts_with("bool t_key_at(")), "{plain:?}");
    for flags in ["--layout fast", "--compress", "--layout sorted", "--layout sorted --compress"] {
        assert!(declarations(names, &format!("--value-type ip {flags}")).starts_with(&plain), "{flags}");
    }
    let (ranges, flags) = ("first,last,name\n1,5,low\n", "--ranges --key first --key last --key-type u8");
    assert_eq!(declarations(ranges, flags), declarations(ranges, &format!("{flags} --layout fast")));
}
