//! Every subcommand treats a compressed table as it treats the plain one.

use crate::{Folder, refuse};

/// Some text in each of three columns, and a number.
fn devices() -> String {
    let words = ["Serial", "Größe", "\"\"USB\"\"", "キーボード", "Adapter, rev. 2", "Hub"];
    let row = |row: usize| {
        format!("device_{row},\"{} {}\",{},maker {}\n", words[row % 6], words[row / 6 % 6], row * 7, row % 3)
    };
    "id,name,port,maker\n".to_owned() + &(0..120).map(row).collect::<String>()
}

/// Builds `input` both ways, compares the subcommands' answers, and returns the Rust type of the compressed table.
#[track_caller]
fn compare(folder: &Folder, input: &str, flags: &str, key: &str) -> String {
    folder.ok(&format!("build {input} {flags} -o plain.mph"));
    folder.ok(&format!("build {input} {flags} -o packed.mph --compress"));
    for command in [format!("get TABLE {key}"), "dump TABLE".into()] {
        let [plain, packed] = ["plain.mph", "packed.mph"].map(|table| folder.ok(&command.replace("TABLE", table)));
        assert_eq!(plain, packed, "{command}");
    }
    folder.ok("verify packed.mph");
    folder.ok(&format!("verify packed.mph {input} {flags}"));

    let [plain, packed] = ["plain.mph", "packed.mph"].map(|table| folder.inspect(table));
    assert!(packed["bytes"].as_u64() < plain["bytes"].as_u64());
    assert_eq!((&plain["compressed"], &packed["compressed"]), (&false.into(), &true.into()));
    packed["rust_type"].as_str().unwrap().into()
}

#[test]
fn tables_answer_alike() {
    let folder = Folder::with("in.csv", devices());
    for (flags, key, declared) in [
        ("--key id --ignore-case --value port --value-type u16", "DEVICE_7", "Map<Compressed<IgnoreCase<&str>>, u16>"),
        ("--key port --key-type u16 --value name", "49", "Map<u16, Compressed<&str>>"),
        ("--value-type str,u16,str", "device_7", "Map<Compressed<&str>, Compressed<Postcard<Row<'static>>>>"),
    ] {
        assert_eq!(compare(&folder, "in.csv", flags, key), declared);
    }
}

#[test]
fn routes_and_ranges_answer_alike() {
    let routes: String = (0..60).map(|row| format!("10.{row}.0.0/16 gateway-{row}.example.net\n")).collect();
    let folder = Folder::with("in.txt", routes);
    assert_eq!(compare(&folder, "in.txt", "--key-type cidr", "10.7.0.1"), "Routes<Compressed<&str>>");
    let declared = compare(&folder, "in.txt", "--key-type cidr --ranges", "10.7.0.1");
    assert!(declared.starts_with("Ranges<") && declared.ends_with(", Compressed<&str>>"), "{declared}");
}

#[test]
fn verify_shows_a_packed_value_that_differs() {
    let folder = Folder::with("in.csv", devices());
    folder.ok("build in.csv --key id --value maker -o t.mph --compress");
    folder.write("in.csv", devices().replacen("maker 1", "maker 9", 1));
    folder.fails(
        "verify t.mph in.csv --key id --value maker",
        &["device_1", "\"maker 9\" here", "\"maker 1\" in the table"],
    );
}

#[test]
fn a_table_without_text_cannot_be_compressed() {
    refuse("in.txt", "1\n2\n", "--key-type u8 --compress", &["has no text to compress: remove `--compress`"]);
}
