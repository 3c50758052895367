//! The sizes that `inspect` reports. The unit tests of `cli/costs.rs` cover the estimates for large tables.

use morphishash::Record;
use morphishash_builder::{Builder, Check};
use serde_json::{Value, json};

use crate::*;

fn report(table: &[u8]) -> Value {
    Folder::with("t.mph", table).inspect("t.mph")
}

fn rows(row: impl Fn(u32) -> String) -> String {
    (0..200).map(|number| row(number) + "\n").collect()
}

/// Checks each reported size against a build with its flags, and returns those flags.
#[track_caller]
fn exact_alternatives(input: &str, input_flags: &str, table_flags: &str) -> Vec<String> {
    let report = report(&build("in.txt", input, &format!("{input_flags} {table_flags}")));
    let flags = |alternative: &Value| {
        let flags = alternative["flags"].as_str().unwrap();
        let real = build("in.txt", input, &format!("{input_flags} {flags}")).len();
        assert_eq!((&alternative["bytes"], &alternative["estimate"]), (&json!(real), &json!(false)), "{flags}");
        flags.to_owned()
    };
    report["alternatives"].as_array().unwrap().iter().map(flags).collect()
}

#[test]
fn the_sizes_with_other_flags_are_those_of_real_builds() {
    let words = rows(|number| format!("Key{number} {}", number % 7));
    let checks = ["--check 32", "--check 16", "--check 8", "--check none"];
    assert_eq!(
        exact_alternatives(&words, "--value-type u8", ""),
        [&["", "--layout rs", "--layout fast", "--compress"][..], &checks].concat()
    );
    assert_eq!(
        exact_alternatives(&words, "--value-type u8 --ignore-case --keep-order", "--compress"),
        [&["--compress", "--layout rs --compress", "--layout fast --compress", ""][..], &checks].concat()
    );
    let numbers = rows(|number| (number * 37).to_string());
    assert_eq!(
        exact_alternatives(&numbers, "--key-type i32", "--layout fast --wide-hash")[..4],
        ["--layout fast --wide-hash", "--wide-hash", "--layout rs", "--layout fast --wide-hash --check 32"]
    );
    let tuples = "a,b,name,size\n".to_owned() + &rows(|number| format!("k{number},{number},port {number},7"));
    assert_eq!(exact_alternatives(&tuples, "--format csv --key-type str,u8 --value-type str,u8", "").len(), 8);
    assert_eq!(exact_alternatives("", "", "").len(), 8);
}

#[test]
fn each_kind_lists_only_the_flags_that_it_supports() {
    let routes = rows(|number| format!("10.{number}.0.0/16 gateway-{number}.example.net"));
    assert_eq!(exact_alternatives(&routes, "--key-type cidr", ""), ["", "--layout rs", "--compress"]);
    assert_eq!(
        exact_alternatives(&routes, "--key-type cidr --ranges", "--compress"),
        ["--compress", "--layout fast --compress", ""]
    );
    let symbols = rows(|number| format!("{:08x} T driver_probe_{number}", 0xc000 + 24 * (number / 2)));
    assert_eq!(
        exact_alternatives(&symbols, "--format symbols", ""),
        ["", "--layout rs", "--compress", "--check 32", "--check 16", "--check 8"]
    );
    assert_eq!(exact_alternatives(&symbols, "--format symbols", "--check 16"), ["--check 16"]);
}

#[test]
fn the_parts_add_up_and_each_check_is_listed() {
    let input = rows(|number| format!("key{number} {}", number % 7));
    let table = |check: &str| build("t.txt", &input, &format!("--value-type u8 --check {check}"));
    let exact = report(&table("exact"));
    assert_eq!((&exact["keys"], &exact["bytes"]), (&json!(200), &json!(table("exact").len())));
    let sections = exact["sections"].as_array().unwrap();
    assert_eq!(sections.iter().map(|section| section["bytes"].as_u64().unwrap()).sum::<u64>(), exact["bytes"]);
    let function = Builder::new().function((0..200).map(|number| format!("key{number}"))).unwrap();
    assert_eq!(exact["index_bits_per_key"], function.as_bytes().len() as f64 * 8.0 / 200.0);

    let checks = |report: &Value| -> Vec<Value> {
        let members = |cost: &Value| json!([cost["check"], cost["bytes"], cost["false_positive_rate"]]);
        report["checks"].as_array().unwrap().iter().map(members).collect()
    };
    let expected = |check: &str, bits: i32| json!([check, table(check).len(), 0.5_f64.powi(bits)]);
    let mut all = vec![expected("none", 0), expected("8", 8), expected("16", 16), expected("32", 32)];
    all.push(json!(["exact", table("exact").len(), 0.0]));
    assert_eq!(checks(&exact), all);
    all[4][1] = Value::Null;
    all.insert(2, expected("12", 12));
    assert_eq!(checks(&report(&table("12"))), all);
}

#[test]
fn the_text_marks_estimates_and_unknown_sizes() {
    let keys = || (0..200).map(|number| format!("key{number}"));
    let shown = |check| Folder::with("t.mph", Builder::new().check(check).set(keys()).unwrap()).ok("inspect t.mph");
    let words = |shown: &str, start: &str| {
        shown.lines().find(|line| line.starts_with(start)).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let size = |check| Builder::new().check(check).set(keys()).unwrap().as_bytes().len();
    let (own, other) = (size(Check::Exact), size(Check::Fingerprint(8)));

    let exact = shown(Check::Exact);
    assert!(exact.contains("Set<&str>") && exact.contains(&"█".repeat(40)) && !exact.contains('~'), "{exact}");
    assert_eq!(words(&exact, "the defaults"), format!("the defaults {own} never (this table)"));
    let saved = (own - other) as f64 * 100.0 / own as f64;
    assert_eq!(words(&exact, "--check 8"), format!("--check 8 {other} -{saved:.1}% 1 in 256"));

    let hashed = shown(Check::Fingerprint(16));
    assert!(words(&hashed, "--check 8").starts_with(&format!("--check 8 ~{other} ")), "{hashed}");
    assert_eq!(words(&hashed, "the defaults"), "the defaults ? never");
    assert!(hashed.contains("~ marks an estimate") && hashed.contains("? marks"), "{hashed}");
}

#[test]
fn types_defined_in_rust_have_sizes_too() {
    let rows = || (0..200_u8).map(|number| ((1_u8, (number, "a")), Record([number, 8])));
    let real = Builder::new().check(Check::None).map(rows()).unwrap().as_bytes().len();
    let report = report(&map(rows()));
    assert_eq!((&report["checks"][0]["check"], &report["checks"][0]["bytes"]), (&json!("none"), &json!(real)));
    assert!(!report["alternatives"].to_string().contains("--compress"), "{report}");
}

#[test]
fn a_set_of_ranges_has_no_hash_index_and_no_figures_per_key() {
    let table = build("in.txt", "1-5\n9\n", "--ranges --key-type u8");
    let shown = Folder::with("t.mph", &table).ok("inspect t.mph");
    assert!(
        shown.contains("rangeset, 2 ranges,") && !shown.contains("bits/key") && !shown.contains("\nindex"),
        "{shown}"
    );
    let report = report(&table);
    assert!(["layout", "index_bytes", "bits_per_key"].iter().all(|name| report.get(name) == Some(&Value::Null)));
}

#[test]
fn a_function_cannot_be_read_from_a_device() {
    let has_line = |flags: &str| {
        crate::Folder::with("t.mph", crate::build("t.txt", "a\nb\n", flags))
            .ok("inspect t.mph")
            .contains("hold the index")
    };
    assert!(has_line("") && !has_line("--check none"));
}
