//! The conventions of Unicode's files apply to every kind of table, and to no other file.

use super::{quiet, rows, warned};
use crate::{map, refuse};

#[test]
fn code_points_are_characters_in_every_column() {
    let letters = map([('A', 'a'), ('B', 'b')]);
    for (file, flags) in [
        ("0041;0061\n0042;0062\n", ""),
        ("0041;0061\n0042;0062\n", "--format csv --no-header --radix 16"),
        ("0x0041\t0x0061\t# A\nU+0042\tb\n", "--comment #"),
        ("0041; 0061; # A\n0042; 0062; # B\n", ""),
    ] {
        assert_eq!(quiet("t.txt", file, &format!("--key-type char --value-type char {flags}")), letters, "{file:?}");
    }
    assert_eq!(rows(quiet("t.txt", "0041;0061\n", "--ranges --key-type char --value-type char")), "U+0041,a");
    let mirrors =
        quiet("t.txt", "0028; 0029 # opens\n0029; 0028 # closes\n", "--key-type u16 --value-type u16 --radix 16");
    assert_eq!(mirrors, map([(0x28_u16, 0x29_u16), (0x29, 0x28)]));
    warned("t.csv", "k,v\neuro,8364\n", "--value-type char", &["read as hexadecimal", "u32"]);
    refuse("t.txt", "D800\n", "--key-type char", &["surrogate"]);
    refuse("t.txt", "0023 FE0F ; keycap\n", "--ranges --key-type char", &["\"0023 FE0F\""]);
}

#[test]
fn semicolons_separate_the_columns() {
    let file =
        "# Folding\n0041; C; 0061; # a\n00DF; F; 0073 0073; # two\n1E9E; F; 0073 0073; # two\n1E9E; S; 00DF; # one\n";
    let flags = "--key-type char --value-type char --key 1 --value 3";
    refuse("t.txt", file, flags, &["t.txt:3:", "`--where`"]);
    assert_eq!(quiet("t.txt", file, &format!("{flags} --where 2=C --where 2=S")), map([('A', 'a'), ('ẞ', 'ß')]));
    let properties = "# Properties\n0041..005A ; Big Letter# Lu\n0041 ; Big ; Yes\n0061 ; Small\n";
    assert_eq!(rows(quiet("t.txt", properties, "--ranges --key-type char --key 1 --where 2=Big")), "U+0041");
}

#[test]
fn only_code_points_have_comments_without_spaces() {
    let file = "0041 ; Big#E0.6 one\n0043 ; C#\n0045 ; #ff0000 # red\n";
    assert_eq!(rows(quiet("t.txt", file, "--ranges --key-type char")), "U+0041,Big U+0043,C# U+0045,#ff0000");
    assert_eq!(rows(quiet("t.txt", "1000 ; C# code\n", "--ranges --key-type u16 --radix 16")), "4096,C# code");
}

#[test]
fn only_defaults_for_part_of_the_code_points_get_a_warning() {
    let (all, part, row) = ("# @missing: 0000..10FFFF; L\n", "# @missing: 0590..05FF; R\n", "05D0 ; R\n");
    for kind in ["--ranges", "--value-type str"] {
        let flags = format!("--key-type char {kind}");
        let table = quiet("t.txt", [all, row].concat(), &flags);
        assert_eq!(warned("t.txt", [all, part, row].concat(), &flags, &["t.txt:2:", "0590..05FF; R"]), table);
    }
}

#[test]
fn first_and_last_make_a_range_only_of_code_points() {
    let file = "k,v\n1000,\"<A, First>\"\n1009,\"<A, Last>\"\n";
    assert_eq!(rows(quiet("t.csv", file, "--ranges --key-type u16")), "1000,\"<A, First>\" 1009,\"<A, Last>\"");
    let file = "4E00;<A, First>;Lo\n4E09;<A, Last>;Lo\n";
    assert_eq!(rows(quiet("t.txt", file, "--ranges --key-type char --key 1 --value 3")), "U+4E00..U+4E09,Lo");
}
