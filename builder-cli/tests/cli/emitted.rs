//! Generated code compiles and answers, as does a table from a build script.

use crate::*;

const FIXED_TYPES: &str = "u8,i8,u16,i32,u64,i128,bool,char,mac,ipv4,ipv6,f32";
const FIXED_NAMES: &str = "type,Self,Max Speed,max speed,2nd,*/ \\ ?,int,é,mac,v4,v6,ratio";
const FIXED_ROW: &str = "255,-2,300,-70000,5,-6,yes,é,0:1:2:3:4:5,10.0.0.1,::1,0.5";

fn with_tables() -> Folder {
    let folder = Folder::with("fixed.csv", format!("id,{FIXED_NAMES}\n7,{FIXED_ROW}\n"));
    folder.write("mixed.csv", format!("id,{FIXED_NAMES},name,raw,ip\nKey,{FIXED_ROW},hello,00ff,::1\n"));
    folder.write("pairs.txt", "1 a\n2 b\n");
    folder
}

#[track_caller]
fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
    output
}

const BUILD_SCRIPT: &str = r#"
use morphishash_builder::{Builder, ColumnType, Error, Input};

fn main() -> Result<(), Error> {
    let input = Input::new("ports.csv").key("port").key_type(ColumnType::U16).value("service");
    Builder::new().file(input)?.write_to_out_dir("ports.mph")
}
"#;

const PROGRAM: &str = r#"
#![deny(warnings)]
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

mod fixed;
mod mixed;
mod packed;
mod stored;
include!("function.rs");
include!("set.rs");
include!("unchecked.rs");

static PORTS: morphishash::Map<u16, &str> = morphishash::include_table!(morphishash::Map, concat!(env!("OUT_DIR"), "/ports.mph"));

fn main() {
    let row: &fixed::FixedRow = fixed::FIXED.get(7).unwrap();
    assert_eq!((row.type_, row.self_, row.max_speed.get(), row.max_speed_4.get()), (255, -2, 300, -70000));
    assert_eq!((row.column_2nd.get(), row.column_6.get(), row.int, row.column_8.get()), (5, -6, 1, 0xe9));
    assert_eq!((row.mac, row.v4, row.v6[15], row.ratio.get()), ([0, 1, 2, 3, 4, 5], [10, 0, 0, 1], 1, 0.5));
    assert!(fixed::FIXED.get(8).is_none());

    let row = mixed::MIXED.get("kEY").unwrap().unwrap();
    assert_eq!((row.type_, row.self_, row.max_speed, row.max_speed_4), (255, -2, 300, -70000));
    assert_eq!((row.column_2nd, row.column_6, row.int, row.column_8, row.ratio), (5, -6, true, 'é', 0.5));
    assert_eq!((row.mac, row.v4, row.v6), ([0, 1, 2, 3, 4, 5], Ipv4Addr::new(10, 0, 0, 1), Ipv6Addr::LOCALHOST));
    assert_eq!((row.name, row.raw, row.ip), ("hello", &[0, 255][..], IpAddr::V6(Ipv6Addr::LOCALHOST)));

    let row = packed::PACKED.get("kEY").unwrap().unwrap();
    assert_eq!((row.max_speed_4, row.column_8, row.ip), (-70000, 'é', IpAddr::V6(Ipv6Addr::LOCALHOST)));
    assert!(row.name == "hello" && row.raw == &[0, 255][..]);
    let mut buffer = [0; packed::PACKED.longest_key()];
    assert_eq!((buffer.len(), packed::PACKED.key_at(0).unwrap().copy_to(&mut buffer)), (3, Ok("Key")));

    let (mut device, mut buffer) = (&include_bytes!("../stored.mph")[..], morphishash::storage::Buffer::<1024>::new());
    let (mut index, mut table) = ([0; stored::STORED_INDEX_SIZE], stored::StoredTable::open(&mut device, 0, &mut buffer).unwrap());
    table.load_index(&mut device, &mut index, &mut buffer).unwrap();
    assert!(table.get(&mut device, "other", &mut buffer).unwrap().is_none());
    assert_eq!(table.get(&mut device, "Key", &mut buffer).unwrap().unwrap().unwrap().name, "hello");

    assert_eq!(FUNCTION.index_of_member((2, "b")), 1);
    assert!(TABLE_1_SET.contains("1 a") && !TABLE_1_SET.contains("1 b"));
    assert_eq!(UNCHECKED.value_of_member(2), Ok('b'));
    print!("{}", PORTS.get(22).unwrap());
}
"#;

#[test]
fn rust() {
    let folder = with_tables();
    let builder = env!("CARGO_MANIFEST_DIR");
    let reader = format!("{builder}/../query-core");
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n\
         [dependencies]\nmorphishash = {{ path = {reader:?}, features = [\"postcard\"] }}\n\
         [build-dependencies]\nmorphishash-builder = {{ path = {builder:?}, default-features = false }}\n"
    );
    folder.write("Cargo.toml", manifest);
    folder.write("Cargo.lock", fs::read(format!("{builder}/../Cargo.lock")).unwrap());
    folder.write("build.rs", BUILD_SCRIPT);
    folder.write("src/main.rs", PROGRAM);
    for arguments in [
        format!("fixed.csv -o fixed.mph --emit-rust src/fixed.rs --key-type u32 --value-type {FIXED_TYPES}"),
        format!(
            "mixed.csv -o src/mixed.mph --emit-rust src/mixed.rs --ignore-case --layout rs --value-type {FIXED_TYPES},str,hex,ip"
        ),
        format!(
            "mixed.csv -o packed.mph --emit-rust src/packed.rs --ignore-case --compress --value-type {FIXED_TYPES},str,hex,ip"
        ),
        format!(
            "mixed.csv -o stored.mph --emit-rust src/stored.rs --block-size 128 --value-type {FIXED_TYPES},str,hex,ip"
        ),
        "pairs.txt -o function.mph --emit-rust src/function.rs --key-type u8,str --check none --keep-order".into(),
        "pairs.txt -o 1'é{set}.mph --emit-rust src/set.rs --check 32 --section __DATA,tables".into(),
        "pairs.txt -o unchecked.mph --emit-rust src/unchecked.rs --key-type u8 --value-type char --check none".into(),
    ] {
        folder.ok(&format!("build {arguments}"));
    }
    assert!(text(&folder.read("src/set.rs")).contains("#[unsafe(link_section = \"__DATA,tables\")]"));
    let mut cargo = folder.command(env!("CARGO"), "run --offline");
    cargo.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/emitted"));
    for service in ["ssh", "changed "] {
        folder.write("ports.csv", format!("port,service\n22,{service}\n"));
        let output = succeed(&mut cargo);
        assert_eq!(text(&output.stdout), service);
        assert_eq!(text(&output.stderr).contains("ports.csv:2: \"changed \" keeps its white space"), service != "ssh");
    }
    assert!(!text(&folder.read("Cargo.lock")).contains("clap"));
}

const C_PROGRAM: &str = r#"
#include <stdio.h>
#include <string.h>
#include "out/my-table.h"

extern const unsigned char __start_tables[];

int main(void) {
    size_t at = 0;
    const struct my_table_row *row;
    while (memcmp(my_table_blob + at, "\xff\xfe\x2c\x01", 4) != 0) at++;
    row = (const struct my_table_row *)(my_table_blob + at);
    if (row->self_ != -2 || row->max_speed_4 != -70000 || row->int_ != 1 || row->ratio != 0.5f) return 1;
    if (memcmp(__start_tables, my_table_blob, sizeof my_table_blob) != 0) return 2;
    if ((MY_TABLE_VALUE_TYPE & 0xff) != my_table_blob[16]) return 3;
    return fwrite(my_table_blob, sizeof my_table_blob, 1, stdout) != 1;
}
"#;

/// `cc` is installed wherever Rust links on Linux.
#[test]
#[cfg(all(target_os = "linux", target_endian = "little"))]
fn c() {
    let folder = with_tables();
    folder.write("out/main.c", C_PROGRAM);
    folder.ok(&format!("build fixed.csv --emit-c out/my-table --section tables --value-type {FIXED_TYPES}"));
    succeed(
        &mut folder.command("cc", "-std=c99 -Wall -Wextra -pedantic -Werror -I. out/main.c out/my-table.c -o user"),
    );
    let printed = succeed(&mut Command::new(folder.path("user"))).stdout;
    assert_eq!(printed, build("t.csv", folder.read("fixed.csv"), &format!("--value-type {FIXED_TYPES}")));
}

#[test]
fn a_c_header_lists_the_fields_of_a_row_of_varying_size() {
    let folder = Folder::with("t.csv", "id,name,count,mac\n1,a,2,0:1:2:3:4:5\n");
    folder.ok("build t.csv --emit-c t --value-type str,u16,mac");
    let header = text(&folder.read("t.h")).replace(" \\\n", "").replace("    ", " ");
    let fields = "T_FIELDS { {0, 0, 0, MPH_TYPE_STR, 0}, {0, 0, 0, MPH_TYPE_U16, 0}, {0, 0, 6, MPH_TYPE_ARRAY, 0},}\n";
    assert!(["T_COLUMNS 3\n", fields, "T_FIELD_COUNT 1\n"].iter().all(|part| header.contains(part)), "{header}");
}
