//! What `build` says besides its summary: the preview, notes about types, and flags that have no effect.

use super::{quiet, warned};
use crate::{Folder, build, map, refuse, text};

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_shows_the_first_and_last_rows_with_their_types() {
    let folder = Folder::with("t.csv", "port,name\n0x16,ssh\n80,http\n443,https\n");
    let on_terminal = |flags: &str| {
        let command = format!("'{}' build t.csv -o t.mph --key-type u16 {flags}", crate::MORPHIS);
        // util-linux's `script` gives the command a terminal.
        text(&folder.command("script", "-q /dev/null -c").arg(command).output().unwrap().stdout)
    };
    let said = on_terminal("");
    assert!(said.contains("first row, line 2: key 22 as u16, value \"ssh\" as str"), "{said}");
    assert!(said.contains("last row, line 4: key 443 as u16, value \"https\" as str"), "{said}");
    assert_eq!(on_terminal("--quiet"), "");
}

#[test]
fn columns_of_numbers_get_a_note_with_their_type_and_the_saving() {
    let file = |row: fn(i32) -> String| (0..500).map(row).fold("k,v\n".to_owned(), |file, row| file + &row + "\n");
    let numbers = file(|row| format!("{},{}", row * 101, row * 7 - 900));
    let (plain, notes) = crate::build_with_warnings("t.csv", &numbers, "");
    for flag in ["--key-type u16", "--value-type i16"] {
        let claim = notes.split_once(&format!("`{flag}` saves about ")).expect(&notes).1;
        let claimed: usize = claim.split(' ').next().unwrap().parse().unwrap();
        let saved = plain.len() - build("t.csv", &numbers, flag).len();
        assert!(claimed.abs_diff(saved) * 10 < saved, "{flag}: {claimed} and {saved}");
    }
    quiet("t.csv", &numbers, "--key-type str --value-type str");
    quiet("t.csv", &numbers, "--quiet");
    quiet("t.csv", file(|row| format!("{row:03},+{row}")), "");
    quiet("t.csv", file(|row| format!("{row}.0,{}", if row == 499 { "-0".into() } else { row.to_string() })), "");
    warned(
        "t.csv",
        file(|row| format!("{0}-{0}5,{row}", row + 1000).replacen('-', "0..", 1)),
        "--ranges --key-type u32",
        &["`--value-type u16`"],
    );
}

#[test]
fn quiet_leaves_only_warnings_and_errors() {
    let folder = Folder::with("t.txt", "a\nb \n");
    for (output, bytes) in [("t.mph", 0), ("-", build("t.txt", "a\nb \n", "").len())] {
        let said = folder.run(&format!("build t.txt --quiet -o {output}"), b"");
        assert_eq!(said.stdout.len(), bytes);
        assert!(text(&said.stderr).lines().map(|line| line.starts_with("warning: ")).eq([true]), "{said:?}");
    }
    folder.fails("build t.txt -q -o t.mph --key-type u8", &["t.txt:1:"]);
}

#[test]
fn a_flag_that_has_no_effect_gets_a_warning() {
    for (name, file, base, flags) in [
        ("t.txt", "a\n", "--format lines", &["--no-header", "--header", "--no-quotes", "--delimiter ,"][..]),
        ("t.json", r#"["a"]"#, "", &["--comment #", "--radix 16", "--value-radix 16", "--decimal-mark point"]),
        ("t.txt", "1000 T a\n", "--format symbols", &["--trim", "--where 1=a"]),
        ("t.txt", "a\n", "--block-size 64 --emit-rust t.rs", &["--section .tables"]),
    ] {
        let table = quiet(name, file, base);
        for flag in flags {
            let warning = format!("`{}` is ignored", flag.split(' ').next().unwrap());
            assert_eq!(warned(name, file, &format!("{base} {flag}"), &[&warning]), table);
        }
    }
}

#[test]
fn a_row_of_empty_fields_is_not_skipped_silently() {
    assert_eq!(warned("t.csv", "k,v\n\"\",\"\"\na,b\n", "", &["t.csv:2:", "unquoted"]), map([("a", "b")]));
    assert_eq!(build("t.csv", "k,v\n\"\",\na,b\n", ""), map([("", ""), ("a", "b")]));
    warned("t.txt", "title=Setup\nok=Done\n", "--delimiter =", &["t.txt:1:", "--no-header"]);
    refuse("t.txt", "a=\"b\"=c\n", "--delimiter = --no-header", &["--no-quotes"]);
}

#[test]
fn bytes_in_hexadecimal_have_no_letter_case() {
    for types in ["hex", "hex,str"] {
        refuse("t.csv", "card,door\n04415a10,a\n", &format!("--key-type {types} --ignore-case"), &["`--ignore-case`"]);
    }
}
