//! Every subcommand treats a table that keeps its rows together as it treats any other.

use crate::{Folder, refuse, text};

fn cards() -> String {
    let row = |row: usize| format!("{:014x},{},holder {}\n", row * 0x0101_0f07_0b11, row % 300, "x".repeat(row % 9));
    "card,doors,name\n".to_owned() + &(1..400).map(row).collect::<String>()
}

#[test]
fn tables_answer_alike() {
    let folder = Folder::with("in.csv", cards());
    for (input, table, declared) in [
        ("--key card --key-type hex7 --value doors --value-type u16", "", "storage::Map<[u8; 7], u16>"),
        ("--value-type u16,str", "--keep-order --layout rs", "storage::Map<&str, Postcard<Row<'static>>, Exact, Rs>"),
        (
            "--value-type u16,str",
            "--compress --plain-keys --keep-order",
            "storage::Map<&str, Compressed<Postcard<Row<'static>>>>",
        ),
        (
            "--key card --key-type hex7 --value name",
            "--compress --layout fast",
            "storage::Map<[u8; 7], Compressed<&str>, Exact, Fast>",
        ),
        ("--key card --key-type u64 --radix 16", "--layout fast", "storage::Set<u64, Exact, Fast>"),
    ] {
        folder.ok(&format!("build in.csv {input} {table} -o plain.mph"));
        folder.ok(&format!("build in.csv {input} {table} -o blocks.mph --block-size 64"));
        let radix = if input.contains("radix") { "--radix 16" } else { "" };
        for command in [format!("get TABLE 0001010f070b11 {radix}"), "dump TABLE".into()] {
            let [plain, blocks] = ["plain.mph", "blocks.mph"].map(|table| folder.ok(&command.replace("TABLE", table)));
            assert_eq!(plain, blocks, "{command}");
        }
        folder.ok(&format!("verify blocks.mph in.csv {input}"));

        let report = folder.inspect("blocks.mph");
        assert_eq!((&report["block_size"], &report["rust_type"]), (&64.into(), &declared.into()));
        assert_eq!(
            report["storage_index_bytes"],
            morphishash::storage::index_size(&folder.read("blocks.mph")).unwrap()
        );
        let other = report["alternatives"].as_array().unwrap().last().unwrap();
        let order = if table.contains("order") { "--keep-order" } else { "" };
        folder.ok(&format!("build in.csv {input} {order} {} -o other.mph", other["flags"].as_str().unwrap()));
        assert_eq!(other["bytes"], folder.read("other.mph").len());
    }
}

#[test]
fn a_row_that_is_larger_than_a_block_is_refused() {
    let input = format!("key,name\na,short\nb,{}\nc,{}\n", "x".repeat(70), "x".repeat(130));
    refuse("in.csv", &input, "--block-size 64", &["in.csv:4:", "\"c\" takes 133 bytes", "`--block-size` to 256"]);
}

#[test]
fn other_options_and_kinds_are_refused() {
    for (input, flags, words) in [
        ("a\n", "--block-size 500", "power of two from 16 to 32768"),
        ("a\n", "--block-size 8", "power of two"),
        ("a\n", "--block-size 65536", "power of two"),
        ("a\n", "--block-size 512 --compress", "only values are compressed"),
        ("a\n", "--block-size 512 --check none", "without keys, fingerprints or values"),
        ("a\n", "--block-size 512 --emit-c out --standalone", "no standalone form"),
        ("1-2\n", "--block-size 512 --ranges --key-type u8", "a range table cannot"),
        ("10.0.0.0/8 a\n", "--block-size 512 --key-type cidr", "a routing table cannot"),
        ("00001000 T main\n", "--block-size 512 --format symbols", "a symbol table cannot"),
    ] {
        refuse("in.txt", input, flags, &[words]);
    }
}

#[test]
fn the_header_names_the_opener_and_the_size_of_the_index() {
    let folder = Folder::with("in.csv", cards());
    for (flags, opener) in [
        ("", "mph_storage_open\n"),
        ("--layout rs", "mph_storage_open_all\n"),
        ("--compress", "mph_storage_open_all\n"),
    ] {
        folder.ok(&format!("build in.csv -o cards.mph --emit-c cards --block-size 512 {flags}"));
        let (header, size) = (text(&folder.read("cards.h")), &folder.inspect("cards.mph")["storage_index_bytes"]);
        assert!(
            header.contains(&format!("CARDS_OPEN {opener}")) && header.contains(&format!("CARDS_INDEX_SIZE {size}\n"))
        );
    }
}
