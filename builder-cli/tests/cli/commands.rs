//! What each subcommand prints, and how it exits.

use std::io::{BufRead, BufReader, Write};

use morphishash::{Postcard, Record};
use morphishash_builder::{Builder, Check, Effort, Layout};
use serde_json::Value;

use crate::*;

const PORTS: &str = "port,service\n22,ssh\n80,http\n443,https\n";

fn ports(flags: &str) -> Folder {
    let folder = Folder::with("ports.csv", PORTS);
    folder.ok(&format!("build ports.csv -o t.mph --key-type u16 {flags}"));
    folder
}

fn words(count: usize) -> Vec<String> {
    (0..count).map(|number| format!("word{number}")).collect()
}

#[test]
fn keys_from_a_pipe_map_onto_their_indices() {
    let (folder, keys) = (Folder::new(), words(20_000).join("\n"));
    let summary = text(&folder.run("build - -o t.mph --check none", keys.as_bytes()).stdout);
    assert!(summary.starts_with(&format!("t.mph: 20000 keys, {} bytes, 1.", folder.read("t.mph").len())), "{summary}");
    let answers = text(&folder.run("get t.mph", keys.as_bytes()).stdout);
    let (echoed, mut indices): (Vec<_>, Vec<usize>) = answers
        .lines()
        .map(|line| line.split_once('\t').unwrap())
        .map(|(key, at)| (key, at.parse::<usize>().unwrap()))
        .unzip();
    indices.sort_unstable();
    assert_eq!(echoed, words(20_000));
    assert!(indices.into_iter().eq(0..20_000));
}

#[test]
fn flags_reach_the_builder() {
    let rs = || Builder::new().layout(Layout::Rs);
    for (flags, builder) in [
        ("--check 12 --threads 1", Builder::new().check(Check::Fingerprint(12))),
        ("--keep-order --ignore-case", Builder::new().keep_order(true).ignore_case(true)),
        ("--layout rs --effort fast", rs().effort(Effort::Fast)),
        ("--layout rs --leaf-size 16 --retrieval-bits 12", rs().leaf_size(16).retrieval_bits(12)),
    ] {
        assert_eq!(
            build("w.txt", words(300).join("\n"), flags),
            builder.set(words(300)).unwrap().as_bytes(),
            "{flags}"
        );
    }
    assert_eq!(build("d.csv", "k,v\na,1\na,2\n", "--on-duplicate first"), map([("a", "1")]));
    assert_eq!(build("d.csv", "k,v\na,1\na,2\n", "--on-duplicate last"), map([("a", "2")]));
}

#[test]
fn effort_warns_where_it_has_no_effect() {
    for layout in ["", "--layout fast"] {
        let (table, warning) = build_with_warnings("w.txt", "a\nb\n", &format!("--effort max {layout}"));
        assert!(warning.starts_with("warning: `--effort` has no effect without `--layout rs`"), "{warning}");
        assert_eq!((table, String::new()), build_with_warnings("w.txt", "a\nb\n", layout));
    }
    assert_eq!(build_with_warnings("w.txt", "a\nb\n", "--effort max --layout rs").1, "");
}

#[test]
fn get_distinguishes_missing_keys_from_errors() {
    let folder = ports("");
    assert_eq!(folder.ok("get t.mph 443 0x16"), "443\thttps\n0x16\tssh\n");
    assert_eq!(folder.ok("get t.mph --radix 16 1bb"), "1bb\thttps\n");
    let output = folder.run("get t.mph", b"\xef\xbb\xbf22\r\n\r\n23\r\n80");
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(1), "22\tssh\n80\thttp\n".into()));
    assert_refusal(&folder.run("get t.mph", b"22\nssh\n"), &["<stdin>:2:", "\"ssh\"", "u16"]);
    folder.fails("get missing.mph 22", &["missing.mph", "cannot read"]);
    folder.fails("get ports.csv 22", &["ports.csv", "not a morphishash table"]);
}

#[test]
fn get_takes_tuples_and_negative_numbers() {
    let folder = Folder::with("t.csv", "a,b,x,y\n-1,\"p,q\",1.5,yes\n");
    folder.ok("build t.csv -o t.mph --key-type i8,str --value-type f32,bool");
    assert_eq!(folder.ok("get t.mph -- -1,p,q -1\tp,q"), "-1,p,q\t1.5\ttrue\n-1\tp,q\t1.5\ttrue\n");
    folder.fails("get t.mph -1", &["2 columns"]);
}

#[test]
fn get_answers_each_line_before_the_next_arrives() {
    let folder = ports("");
    let mut child = folder.command(MORPHIS, "get t.mph").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (key, answer) in [("22\n", "22\tssh"), ("80\n", "80\thttp")] {
        child.stdin.as_mut().unwrap().write_all(key.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = ports("");
    for arguments in ["dump t.mph", "get t.mph 22", "inspect t.mph", "verify t.mph", "completions zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(MORPHIS, arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), String::new()), "{arguments}");
    }
}

#[test]
fn an_empty_table_works_everywhere() {
    let (blob, warnings) = build_with_warnings("e.txt", "", "");
    assert!(warnings.contains("no rows"));
    let folder = Folder::with("t.mph", blob);
    assert_eq!(folder.inspect("t.mph")["index_bits_per_key"], Value::Null);
    assert_eq!(folder.run("get t.mph a", b"").status.code(), Some(1));
    assert_eq!(folder.ok("dump t.mph"), "");
    assert!(folder.ok("verify t.mph").contains("0 keys"));
}

#[test]
fn verify_finds_each_way_that_a_table_differs_from_its_input() {
    for check in ["exact", "16", "none"] {
        let folder = ports(&format!("--check {check} --keep-order"));
        assert!(folder.ok("verify t.mph ports.csv").contains("every row"));
        for (rows, words) in [
            (PORTS.replace("http\n", "web\n"), &["other.csv:3:", "80", "\"web\"", "\"http\""][..]),
            (PORTS.replace("80,http\n", ""), &["1 key that other.csv lacks"]),
            (format!("{PORTS}25,smtp\n"), &["other.csv:5:", "25", "not in the table"]),
            (format!("{PORTS}22,ssh\n"), &["line 2", "line 5"]),
            ("port,service\n80,http\n22,ssh\n443,https\n".into(), &["order"]),
        ] {
            folder.write("other.csv", rows);
            folder.fails("verify t.mph other.csv", words);
        }
        folder.write("other.csv", PORTS.replace("22,", "22,telnet\n22,"));
        folder.ok("verify t.mph other.csv --on-duplicate last");
        folder.fails("verify t.mph other.csv --on-duplicate first", &["\"telnet\""]);
        folder.fails("verify t.mph ports.csv --key-type u32", &["u16, not u32"]);
    }
}

#[test]
fn damage_is_refused_and_padding_is_not() {
    let folder = ports("");
    let blob = folder.read("t.mph");
    folder.write("padded.mph", [&blob[..], &[0xff; 100]].concat());
    assert_eq!(folder.ok("get padded.mph 22"), "22\tssh\n");
    folder.write("cut.mph", &blob[..blob.len() - 1]);
    folder
        .write("flipped.mph", [&blob[..blob.len() - 6], &[blob[blob.len() - 6] ^ 1], &blob[blob.len() - 5..]].concat());
    for command in ["verify", "get", "dump", "inspect"] {
        folder.fails(&format!("{command} cut.mph"), &["cut.mph", "cut short"]);
        folder.fails(&format!("{command} flipped.mph"), &["flipped.mph", "checksum"]);
    }
}

#[test]
fn types_defined_in_rust_still_inspect_and_verify() {
    let folder = Folder::with("t.mph", map([((1_u8, (2_u8, "a")), Record([7_u8, 8]))]));
    assert_eq!(folder.inspect("t.mph")["rust_type"], "Map<_, _>");
    assert!(folder.ok("verify t.mph").contains("1 key,"));
    folder.fails("get t.mph 1", &["defined in Rust"]);
    folder.write("t.mph", map([((1_u16, "a"), Postcard(Some(300_u16)))]));
    assert_eq!(folder.ok("get t.mph 1,a"), "1,a\t01ac02\n");
}

#[test]
fn key_type_names_a_tuple_that_cannot_be_inferred() {
    let folder = Folder::with("t.mph", map([((1_u8, 2_u8, 300_u16, "a"), 7_u8)]));
    folder.fails("get t.mph 1,2,300,a", &["--key-type"]);
    assert_eq!(folder.ok("get t.mph --key-type u8,u8,u16,str 1,2,300,a"), "1,2,300,a\t7\n");
    folder.write("rows.csv", folder.ok("dump t.mph --key-type u8,u8,u16,str"));
    assert_eq!(text(&folder.read("rows.csv")), "key_1,key_2,key_3,key_4,value\n1,2,300,a,7\n");
    folder.ok("verify t.mph rows.csv --key-type u8,u8,u16,str");
    folder.fails("dump t.mph --key-type u8,u8,u32,str", &["not u8,u8,u32,str"]);
    folder.write("t.mph", set([5_u16]));
    folder.fails("get t.mph --key-type u32 5", &["the keys are u16, not u32"]);
}

#[test]
fn completions_name_the_flags_and_their_choices() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().ok(&format!("completions {shell}"));
        assert!(script.contains("retrieval-bits") && script.contains("jsonl"), "{shell}");
    }
}

#[test]
fn dropping_duplicates_does_not_renumber_rows_silently() {
    for rule in ["first", "last"] {
        let flags = format!("--keep-order --on-duplicate {rule}");
        refuse("t.txt", "add\nadd\nsub\n", &flags, &["t.txt:3:", "\"sub\" is in row 2", "index 1", "--keep-order"]);
        let (_, warning) = build_with_warnings("t.csv", "name,id\nadd,1\nadd,2\nsub,3\n", &flags);
        assert!(warning.contains("warning: t.csv:4: the key \"sub\" is in row 2"), "{warning}");
    }
    let (table, warning) = build_with_warnings("t.txt", "add\nsub\nadd\n", "--keep-order --on-duplicate first");
    assert_eq!((Folder::with("t.mph", table).ok("get t.mph sub").as_str(), warning.as_str()), ("sub\t1\n", ""));
}

#[test]
fn get_finds_a_route_by_its_prefix() {
    let routes = "0.0.0.0/0 out\n10.0.0.0/8 wide\n10.0.0.0/24 narrow\n2001:db8::/32 six\n";
    let folder = Folder::with("t.mph", build("t.txt", routes, "--key-type cidr"));
    assert_eq!(folder.ok("get t.mph 10.0.0.0/8 2001:db8::/32"), "10.0.0.0/8\twide\n2001:db8::/32\tsix\n");
    assert_eq!(folder.run("get t.mph 10.0.0.0/16", b"").status.code(), Some(1));
    assert_eq!(
        folder.ok("get t.mph --all 10.0.0.0/16"),
        "10.0.0.0/16\twide\t10.0.0.0/8\n10.0.0.0/16\tout\t0.0.0.0/0\n"
    );
    folder.fails("get t.mph 10.0.0.1/8", &["host bits", "10.0.0.0/8"]);
}
