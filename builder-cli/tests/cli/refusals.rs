//! Bad files and bad flags get an error that gives the location, the cause and the remedy.

use crate::*;

#[test]
fn a_duplicate_key_is_given_with_both_its_lines() {
    refuse("t.txt", "a\n\nb\r\nc\n\n\nb\n", "", &["t.txt:7:", "\"b\"", "line 3", "line 7", "--on-duplicate"]);
    refuse("t.txt", "Go\nGO\n", "--ignore-case", &["\"GO\"", "line 1 as \"Go\"", "line 2"]);
    refuse("t.csv", "a,b,v\n-1,7,\"x\ny\"\n-01,0x7,z\n", "--key-type i8,u8", &["(-1, 7)", "line 2", "line 4"]);
}

#[test]
fn broken_csv() {
    for (file, flags, words) in [
        ("k,v\na,\"open\nb,c\n", "", &["t.csv:2:", "never closed"][..]),
        ("k,v\na,\"5\" disk\n", "", &["t.csv:2:", "closing quotation mark"]),
        ("k,v\na,b\nc\n", "", &["t.csv:3:", "1 field where the first has 2"]),
        ("k,v\na,1\nb,1,000\n", "--value-type u16", &["t.csv:3:", "3 fields", "quote"]),
        ("k,v\na,b,c\nd,e,f\ng,h,i\n", "", &["t.csv:2:", "3 fields"]),
        ("id,name\n1,a\n", "--key code", &["t.csv:1:", "no column \"code\"", "\"id\", \"name\""]),
        ("id,name\n1,a\n", "--key 0", &["from 1 to 2"]),
        ("id,id\n1,a\n", "--key id", &["columns 1 and 2"]),
        ("a,b,c\n1,2,3\n", "--key a,b,c --key-type u8,u8", &["2 types", "the key has 3 columns"]),
        ("a\nx\n", "--value-type u8", &["t.csv", "no column is left"]),
    ] {
        refuse("t.csv", file, flags, words);
    }
}

#[test]
fn files_that_are_not_text() {
    refuse("t.txt", b"\x1f\x8b\x08\0", "", &["t.txt", "zcat"]);
    refuse("t.csv", b"PK\x03\x04", "", &["save it as CSV"]);
    refuse("t.txt", set(["a"]), "", &["morphis dump"]);
    refuse("t.txt", b"\xff\xfea\0\n\0\0\xd8b\0", "", &["t.txt:2:", "UTF-16LE"]);
    refuse("t.txt", b"\xff\xfea\0\n\0b", "", &["t.txt:2:", "UTF-16LE"]);
    Folder::new().fails("build absent.txt -o t.mph", &["absent.txt", "cannot read"]);
}

#[test]
fn bad_flags() {
    for (flags, words) in [
        ("--key-type usize", &["\"usize\" is not a type", "u32"][..]),
        ("--key-type f32", &["float"]),
        ("--key-type u8 --ignore-case", &["letter case"]),
        ("--check 33", &["1 to 32"]),
        ("--encoding klingon", &["\"klingon\"", "windows-1252"]),
        ("--delimiter é", &["ASCII"]),
        ("--leaf-size 32", &["--layout rs"]),
        ("--layout rs --leaf-size 9", &["even"]),
        ("--max-bytes 10", &["more than the limit of 10"]),
        ("--emit-c t --section a\");x", &["cannot name a section"]),
    ] {
        refuse("t.txt", "1\n", flags, words);
    }
}

#[test]
fn an_output_that_is_the_input_or_another_output() {
    let folder = Folder::with("keys.c", "a\n");
    fs::hard_link(folder.path("keys.c"), folder.path("link")).unwrap();
    for outputs in ["-o keys.c", "-o ./keys.c", "-o link", "-o t.mph --emit-rust keys.c", "--emit-c keys"] {
        folder.fails(&format!("build keys.c {outputs}"), &["also the input"]);
    }
    let redirected =
        folder.command(MORPHIS, "build - -o keys.c").stdin(fs::File::open(folder.path("keys.c")).unwrap()).output();
    assert_refusal(&redirected.unwrap(), &["also the input"]);
    folder.fails("build keys.c -o t --emit-rust ./t", &["two outputs"]);
    folder.fails("build keys.c -o t.mph --emit-rust absent/t.rs", &["absent/t.rs", "folder does not exist"]);
    assert_eq!(folder.read("keys.c"), b"a\n");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}
