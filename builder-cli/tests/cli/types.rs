//! A column's type gives the same bytes as the Rust type that it stands for.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash_builder::Builder;

use crate::*;

/// Each text is both a key and its value.
macro_rules! assert_same {
    ($($name:literal: $($text:expr => $value:expr),+;)*) => {$(
        let rows: String = [$($text.to_string()),+].iter().map(|text| format!("{text},{text}\n")).collect();
        let flags = concat!("--no-header --key-type ", $name, " --value-type ", $name);
        assert_eq!(build("t.csv", rows, flags), map([$(($value, $value)),+]), $name);
    )*};
}

macro_rules! assert_integers {
    ($($type:ident $name:literal)*) => {$(
        assert_same! { $name: $type::MIN => $type::MIN, $type::MAX => $type::MAX, "0b1_01" => 5 as $type; }
    )*};
}

#[test]
fn integers() {
    assert_integers!(u8 "u8" u16 "u16" u32 "u32" u64 "u64" u128 "u128" i8 "i8" i16 "i16" i32 "i32" i64 "i64" i128 "i128");
    assert_same! { "i32": "-0x10" => -16, "−3" => -3, "1 000" => 1000, "2'000" => 2000, "010" => 10, "U+20AC" => 0x20ac; }
}

#[test]
fn a_list_of_keys_reads_as_a_column_does() {
    let numbers = "0\n007\n127\r\n\n-128\n 5\n0x10\r9\n";
    assert_eq!(build("t.txt", numbers, "--key-type i8"), set([0_i8, 7, 127, -128, 5, 16, 9]));
    assert_eq!(build("t.txt", "1\n10\n", "--key-type u8 --radix 16"), set([1_u8, 16]));
    assert_eq!(build("t.txt", format!("1\n{}\n", u64::MAX), "--key-type u64"), set([1, u64::MAX]));
    refuse("t.txt", "1\n2\n18446744073709551616\n", "--key-type u64", &["t.txt:3:", "out of range"]);
    refuse("t.txt", "1\n2\n128\n", "--key-type i8", &["t.txt:3:", "out of range"]);
    refuse("t.txt", b"a\nb\nc\xe9d\n", "", &["t.txt:3:", "--encoding"]);
}

#[test]
fn other_scalars() {
    let (mac, uuid) = ([0, 0x1b, 0x63, 4, 0x45, 0xe6], 0x123e4567_e89b_12d3_a456_426614174000_u128.to_be_bytes());
    assert_same! {
        "str": "é" => "é", "007" => "007";
        "bytes": "ab" => &b"ab"[..];
        "bool": "TRUE" => true, "no" => false;
        "char": "é" => 'é', "\" \"" => ' ';
        "mac": "00:1B:63:04:45:E6" => mac;
        "mac": "0:1b:63:4:45:e6" => mac;
        "mac": "00-1b-63-04-45-e6" => mac;
        "mac": "001b.6304.45e6" => mac;
        "uuid": "123e4567-e89b-12d3-a456-426614174000" => uuid;
        "uuid": "{123E4567E89B12D3A456426614174000}" => uuid;
        "hex3": "0x0a0b0c" => [10_u8, 11, 12];
        "hex9": "ff".repeat(9) => [255_u8; 9];
        "ipv4": "10.0.0.1" => Ipv4Addr::new(10, 0, 0, 1);
        "ipv6": "::1" => Ipv6Addr::LOCALHOST;
        "ip": "::1" => IpAddr::from(Ipv6Addr::LOCALHOST), "127.0.0.1" => IpAddr::from(Ipv4Addr::LOCALHOST);
    }
    assert_eq!(build("t.txt", b"\xfe\xfd\n", "--key-type bytes"), set([&b"\xfe\xfd"[..]]));
    assert_eq!(build("t.txt", "a -0.1\nb inf\n", "--value-type f32"), map([("a", -0.1_f32), ("b", f32::INFINITY)]));
    assert_eq!(build("t.txt", "a 1e-300\n", "--value-type f64"), map([("a", 1e-300_f64)]));
}

#[test]
fn tuples() {
    assert_eq!(build("t.csv", "a,b\n1,2\n", "--key a --key b --key-type u16"), set([(1_u16, 2_u16)]));
    assert_eq!(build("t.csv", "a,b\nab,c\na,bc\n", "--key a,b"), set([("ab", "c"), ("a", "bc")]));
    assert_eq!(
        build("t.txt", "-1 ::1 7\n", "--key-type i128,ip,u64"),
        set([(-1_i128, IpAddr::from(Ipv6Addr::LOCALHOST), 7_u64)])
    );
    // 65 and 97 are `A` and `a`, but as numbers they must stay distinct.
    let folded = Builder::new().ignore_case(true).set([(65_u8, "Key"), (97, "key")]).unwrap();
    assert_eq!(build("t.txt", "65 Key\n97 key\n", "--key-type u8,str --ignore-case"), folded.as_bytes());
}

#[test]
fn a_schema_section_takes_a_few_bytes() {
    let folder = Folder::with("t.mph", build("t.csv", "id,name,size\n1,a,2\n", ""));
    let report = folder.inspect("t.mph");
    let schema = report["sections"].as_array().unwrap().iter().find(|section| section["name"] == "schema");
    assert_eq!(schema.unwrap()["bytes"], 20);
}

#[test]
fn a_field_that_is_not_of_its_type_names_its_line() {
    for (of, field, cause) in [
        ("u8", "256", "out of range for u8 (0 to 255)"),
        ("u8", "-1", "out of range"),
        ("i8", "-129", "(-128 to 127)"),
        ("i8", "0x80", "out of range"),
        ("u128", "340282366920938463463374607431768211456", "out of range"),
        ("u8", "1.5", "not an integer"),
        ("u64", "1.23457E+15", "rounded"),
        ("u8", "0x", "not a number"),
        ("u8", "--1", "not a number"),
        ("u16", "1 2", "groups of three"),
        ("u8", "", "empty"),
        ("f32", "1e39", "out of range"),
        ("f32", "--1", "not a number"),
        ("bool", "2", "true or false"),
        ("char", "ab", "one character"),
        ("mac", "00:1b:63:04:45", "MAC address"),
        ("uuid", "123e4567", "UUID"),
        ("hex", "abc", "pairs"),
        ("ipv4", "10.0.0.010", "leading zeros"),
    ] {
        refuse(
            "t.csv",
            format!("k,v\n\na,{field}\n"),
            &format!("--value-type {of}"),
            &["t.csv:3: column \"v\"", cause],
        );
    }
}
