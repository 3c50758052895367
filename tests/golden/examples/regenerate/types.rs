//! The blobs for each key type and value type.

use morphishash_builder::{Builder, ColumnType, Input};
use morphishash_golden::types::*;

use crate::file::golden;

/// Writes maps of the default layout and check.
macro_rules! maps {
    ($($name:literal, $key:literal, $value:literal, $rows:expr, $absent:expr;)*) => {$(
        let rows = $rows;
        golden!($name, $key, $value, map(rows.clone())).rows(&rows).absent($absent).write();
    )*};
}

pub(crate) fn write() {
    numbers();
    strings();
    addresses();
    structs();
    tuples();
    schema();
}

fn numbers() {
    maps! {
        "u32-to-i8", "u32", "i8", [(0, i8::MIN), (1, -1), (0x1d6b_0002, 0), (u32::MAX, i8::MAX)], [2_u32, 0x0200_6b1d];
        "u64-to-i16", "u64", "i16", [(1_u64, -300_i16), (1 << 32, 300), (1 << 44 | 1, -1), (77, 0)], [0_u64, 1 << 45 | 1];
        "u128-to-i32", "u128", "i32", [(0, i32::MIN), (1 << 100, 5), (u128::MAX, i32::MAX)], [1_u128, 1 << 101];
        "i8-to-i64", "i8", "i64", [(i8::MIN, -1_i64 << 61), (-1, -1), (0, 0), (i8::MAX, 1 << 61)], [1_i8, -127];
        "i16-to-u16", "i16", "u16", [(-2_i16, 65535_u16), (-1, 65535), (3, 65535)], [0_i16, i16::MIN];
        "i32-to-u32", "i32", "u32", [(i32::MIN, 9_u32), (-1, 100_000_000), (7, 10), (i32::MAX, 1 << 26)], [0_i32, -7];
        "i64-to-u128", "i64", "u128", [(i64::MIN, 1), (-1, u128::MAX), (i64::MAX, 1 << 70)], [0_i64, u32::MAX.into()];
        "i128-to-i128", "i128", "i128", [(i128::MIN, -2), (-1, i128::MAX), (1, i128::MIN)], [0_i128, i128::MAX];
        "bool-to-char", "bool", "char", [(true, '✓')], [false];
        "char-to-bool", "char", "bool", [('\0', true), ('é', false), (char::MAX, true)], ['e', 'É'];
        "integers-to-array3", "tuple(u16,i8)", "array(u8,3)",
        [((1_u16, -1_i8), *b"abc"), ((0x100, 0), [0; 3]), ((0, 1), [0xff, 0, 1])], [(1_u16, 0_i8), (0, -1)];
    }
}

fn strings() {
    let bytes = |key: &'static [u8], value: &'static [u8]| (key, value);
    maps! {
        "str-to-str", "str", "str",
        [("", "none"), ("a", ""), ("ab", "2"), ("abc", "três"), ("abcd", "四"), ("größer-als-acht", "long")], ["A", "abcde"];
        "bytes-to-bytes", "sequence(u8)", "sequence(u8)",
        [bytes(b"", b"\xff"), bytes(b"\0", b""), bytes(b"\0\0\0\0", b"\0\x01"), bytes(b"\x80\xfe", b"\xc3")],
        [&b"\0\0"[..], b"\x80"];
        "array6-to-f32", "array(u8,6)", "f32",
        [([2, 0, 0, 0, 0, 1], 1.5), ([0xff; 6], -0.0), ([2, 1, 2, 3, 4, 5], f32::INFINITY)], [[1, 0, 0, 0, 0, 2]];
        "array9-to-f64", "array(u8,9)", "f64",
        [(*b"123456789", 0.1), ([0; 9], f64::MIN), ([0xff; 9], f64::MIN_POSITIVE)], [*b"023456789"];
    }
}

fn addresses() {
    let v4 = |last| Ipv4Addr::new(192, 0, 2, last);
    let v6 = |last| Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, last);
    let (ip4, ip6) = (|last| IpAddr::V4(v4(last)), |last| IpAddr::V6(v6(last)));
    maps! {
        "ipv4-to-ipv6", "ipv4", "ipv6", [(v4(1), v6(1)), (v4(200), Ipv6Addr::LOCALHOST)], [v4(2)];
        "ipv6-to-ip", "ipv6", "ip", [(v6(1), ip4(1)), (v6(0xffff), ip6(2))], [v6(2)];
        "ip-to-ipv4", "ip", "ipv4", [(ip4(1), v4(9)), (ip6(1), Ipv4Addr::BROADCAST)], [ip4(2), ip6(2)];
    }
}

fn structs() {
    let service = |name, ports: &[u16], retry| Postcard(Service { name, ports: ports.try_into().unwrap(), retry });
    let register = |address: u32, reset: u16, name: &[u8; 2]| {
        Record(Register { address: address.into(), reset: reset.into(), name: *name })
    };
    let pin = |port, line| Pin { port, line };
    // Its length takes two bytes.
    let long = "0123456789".repeat(13);
    maps! {
        "strings-to-postcard", "tuple(str,str)",
        "postcard(struct(name:str,ports:sequence(u16),retry:option(enum(Never:struct(),After:struct(0:i32)))))",
        [
            (("ab", "c"), service("web", &[80, 8080], Some(Retry::After(-300)))),
            (("a", "bc"), service("", &[], None)),
            (("", long.as_str()), service("log", &[514], Some(Retry::Never))),
        ],
        [("abc", ""), ("", "abc")];
        "struct-to-record", "struct(port:enum(A:struct(),B:struct()),line:u16)",
        "record(struct(address:le(u32),reset:be(u16),name:array(u8,2)))",
        [(pin(Port::A, 1), register(0x4000_0c04, 0x1234, b"CR")), (pin(Port::B, 0), register(0x5000_0000, 1, b"SR"))],
        [pin(Port::B, 1)];
    }
}

fn tuples() {
    maps! {
        "u8-to-enum", "u8", "enum(A:struct(),B:struct())", [(1_u8, Port::B), (2, Port::A), (9, Port::B)], [0_u8];
        "u8-to-integer-tuple", "u8", "tuple(enum(A:struct(),B:struct()),tuple(i16,f32))",
        [(1_u8, (Port::B, (-2_i16, 1.5_f32))), (2, (Port::A, (300, -0.0)))], [0_u8];
        "u8-to-string-tuple", "u8", "tuple(str,i128)", [(1_u8, ("größe", -1_i128)), (2, ("", 1 << 70))], [0_u8];
    }
}

fn schema() {
    let boards = Input::new(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/regenerate/boards.csv"))
        .key("serial")
        .key_type(ColumnType::Array(6))
        .value("trim")
        .value_type(ColumnType::I16)
        .value("tested")
        .value_type(ColumnType::Bool);
    let board = |trim: i16, tested| Board { trim: trim.into(), tested };
    golden!("schema", "array(u8,6)", "record(struct(trim:le(i16),tested:u8))", file(boards))
        .rows(&[([0, 0, 0, 0, 0, 1], board(-3, 1)), ([0xa0, 0, 0, 0, 0, 0xff], board(300, 0))])
        .absent([[0; 6]])
        .write();
}
