//! `--ranges`: each way to write a range, the refusals, and the subcommands on a range table.

use std::net::Ipv4Addr;

use morphishash_builder::Builder;

use crate::{Folder, build, build_with_warnings, refuse, text};

/// The rows of the table that a file gives, with spaces between them. The build must give no warning.
#[track_caller]
fn rows(name: &str, contents: &str, flags: &str) -> String {
    let (blob, warnings) = build_with_warnings(name, contents, &format!("--ranges {flags}"));
    assert_eq!(warnings, "", "{contents:?}");
    let dump = Folder::with("t.mph", blob).ok("dump t.mph --format csv --verbatim");
    dump.lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_range_in_one_field_has_many_spellings() {
    let csv = "code,name\n1,first\n2-9,free\n10 – 12,b\n0x20..0x2f,c\n48..=49,d\n64/2,e\n128/0xc0,f\n";
    let expected = "1,first 2..9,free 10..12,b 32..47,c 48..49,d 64..127,e 128..191,f";
    assert_eq!(rows("in.csv", csv, "--key-type u8"), expected);
    assert_eq!(rows("in.txt", "-128--5 a\n-4 - 4 , b\n5..127: c\n", "--key-type i8"), "-128..-5,a -4..4,b 5..127,c");
    let whole = format!("0..{}", u128::MAX);
    assert_eq!(rows("in.txt", &whole, "--key-type u128"), whole);
    assert_eq!(rows("in.json", r#"{"1-5": "a", "7": "b"}"#, "--key-type u64"), "1..5,a 7,b");

    let lines = "1.0.0.0 - 1.0.0.255 AU\n2.0.0.0/8 FR\n3.0.0.0 255.255.0.0 US\n4.0.0.1 DE\n::1-::2 lo\n";
    let expected = "1.0.0.0-1.0.0.255,AU 2.0.0.0-2.255.255.255,FR 3.0.0.0-3.0.255.255,US 4.0.0.1,DE ::1-::2,lo";
    assert_eq!(rows("in.txt", lines, "--key-type ip"), expected);
    assert_eq!(rows("in.txt", lines, "--key-type cidr"), expected);
}

#[test]
fn unicode_and_kernel_lists_need_no_flags_for_their_syntax() {
    let properties = "# Scripts\n\n0030..0039    ; Common # Nd  [10]\n0041..005A; Latin\n00AA;Latin# Lo\n\
                      D800..DB7F; High Surrogates\nU+10FFFF ; Last\n";
    let expected = "U+0030..U+0039,Common U+0041..U+005A,Latin U+00AA,Latin U+10FFFF,Last";
    assert_eq!(rows("in.txt", properties, "--key-type char"), expected);
    let letters = "a-z lower\n0-9 digit\n!-/ mark\n:-; colon\né C# accent\n";
    let expected =
        "U+0021..U+002F,mark U+0030..U+0039,digit U+003A..U+003B,colon U+0061..U+007A,lower U+00E9,C# accent";
    assert_eq!(rows("in.txt", letters, "--key-type char"), expected);

    let data = "0041;A;Lu\n4E00;<CJK Ideograph, First>;Lo\n9FFF;<CJK Ideograph, Last>;Lo\nA001;B;Lo\n";
    let flags = "--key-type char --delimiter ; --no-header --key 1 --value 3";
    assert_eq!(rows("in.txt", data, flags), "U+0041,Lu U+4E00..U+9FFF,Lo U+A001,Lo");

    let maps = "10-20 r--p\n20-30 r-xp\n";
    assert_eq!(rows("maps", maps, "--key-type u64 --radix 16 --range-end exclusive"), "16..31,r--p 32..47,r-xp");
    refuse("maps", maps, "--ranges --key-type u64 --radix 16", &["overlap in part", "`--range-end exclusive`"]);
    let memory = "00000000-00000fff : Reserved\n00001000-0009ffff : System RAM\n  00002000-00002fff : Kernel code\n";
    let expected = "0..4095,Reserved 4096..8191,System RAM 8192..12287,Kernel code 12288..655359,System RAM";
    assert_eq!(rows("iomem", memory, "--key-type u64 --radix 16"), expected);
}

#[test]
fn a_range_in_two_columns_says_what_the_second_holds() {
    let ends = "192.0.2.0-192.0.2.99,north 192.0.2.100-192.0.2.255,south";
    let csv = "first,last,site\n192.0.2.0,192.0.2.99,north\n192.0.2.100,192.0.2.255,south\n";
    assert_eq!(rows("in.csv", csv, "--key-type cidr --key first,last --value site"), ends);
    let integers = "3221225984,3221226083,north\n3221226084,3221226239,south\n";
    assert_eq!(rows("in.csv", integers, "--key-type ipv4 --no-header --key 1,2 --value 3"), ends);
    let counts = "start|count|site\n192.0.2.0|100|north\n192.0.2.100|156|south\n";
    assert_eq!(rows("in.csv", counts, "--key-type cidr --key 1,2 --range-end count --value site"), ends);

    let two = "--key-type cidr --key 1,2 --value 3";
    assert_eq!(rows("in.txt", "224.0.0.0 239.255.255.255 group\n", two), "224.0.0.0-239.255.255.255,group");
    let block = "10.0.0.0-10.255.255.255,x";
    assert_eq!(rows("in.txt", "10.0.0.0 0.255.255.255 x\n", &format!("{two} --range-end wildcard")), block);
    assert_eq!(rows("in.txt", "10.0.0.0\t8\tx\n", "--key-type cidr --prefix-length 2"), block);
    assert_eq!(rows("in.csv", "net,mask,port\n10.0.0.0,255.0.0.0,x\n", "--key-type ipv4 --prefix-length mask"), block);
    let flags = "--key-type u8 --key 1,2 --value 3 --range-end exclusive";
    assert_eq!(rows("in.txt", "0 16 low\n16 256 high\n", flags), "0..15,low 16..255,high");
}

#[test]
fn inner_ranges_win_and_equal_neighbours_merge() {
    let routes = "default wan\n10.0.0.0/8 lan\n10.1.0.0/16 lan\n11.0.0.0/8 lan\n";
    let expected = "0.0.0.0-9.255.255.255,wan 10.0.0.0-11.255.255.255,lan 12.0.0.0-255.255.255.255,wan";
    assert_eq!(rows("in.txt", routes, "--key-type cidr"), expected);
    assert_eq!(
        rows("in.txt", "default x\n2001:db8::/32 x\n", "--key-type cidr"),
        format!("::-{},x", ["ffff"; 8].join(":"))
    );
    assert_eq!(
        rows("in.txt", "192.0.2.0/25 ; REF1\n192.0.2.128/25 ; REF2\n", "--key-type cidr"),
        "192.0.2.0-192.0.2.255"
    );
    assert_eq!(rows("in.txt", "1-5\n4-9\n", "--key-type u8 --on-duplicate merge"), "1..9");

    let runs: String = (0..10_000).map(|key| format!("{key},{}\n", key / 1000)).collect();
    let blob = build("in.csv", format!("k,v\n{runs}"), "--ranges --key-type u16 --value-type u8");
    let library = Builder::new().ranges((0..10).map(|run| (run * 1000..run * 1000 + 1000_u16, run as u8)));
    assert!(blob == library.unwrap().as_bytes() && blob.len() < 110, "{}", blob.len());

    let routes: String = (0..4096).map(|at| format!("10.{}.{}.0/24 r{}\n", at / 256, at % 256, at / 1024)).collect();
    let expected = (0..4).map(|at| format!("10.{}.0.0-10.{}.255.255,r{at}", 4 * at, 4 * at + 3));
    assert_eq!(rows("in.txt", &routes, "--key-type cidr"), expected.collect::<Vec<_>>().join(" "));
}

#[test]
fn faulty_ranges_are_refused_with_their_lines() {
    for (contents, flags, words) in [
        ("1-5 a\n# note\n9 b\n4-7 c\n", "u8", &["in.txt:4:", "1..5 on line 1 and 4..7 on line 4 overlap in part"][..]),
        ("1-5\n5-7\n", "u8", &["overlap in part", "`--on-duplicate merge`"]),
        ("1 a\n9-8 b\n", "u8", &["in.txt:2:", "9..8 ends before it starts"]),
        ("1-5 a\n1..5 b\n", "u8", &["duplicate range 1..5, on line 1 and on line 2"]),
        ("1-300 a\n", "u8", &["in.txt:1:", "\"300\""]),
        ("1-5 a\n6-9\n", "u8", &["in.txt:2:", "6..9 has no value"]),
        ("1-5\n6-9 a\n", "u8", &["in.txt:2:", "line 1 has none"]),
        ("1-5,a\n", "u8", &["`--format csv`"]),
        ("65-90 a\n", "char", &["\"65\" is not a character or a code point"]),
        ("0-0x1f a\n", "char", &["may be a digit or a code point"]),
        ("10.0.0.1-::1 a\n", "ip", &["both an IPv4 and an IPv6 end"]),
        ("10.0.0.1/8 a\n", "ipv4", &["host bits", "10.0.0.0/8"]),
        ("::/0 a\n", "ipv4", &["`--key-type ip`"]),
        ("1 2 a\n", "ip --key 1,2", &["`--key-type ipv4`"]),
        ("10.0.0.0 255.0.0.0 a\n", "ipv4 --key 1,2", &["looks like a netmask", "`--prefix-length`"]),
        ("10.0.0.0 256 a\n", "ipv4 --key 1,2", &["`--range-end count`"]),
        ("200 57 a\n", "u8 --key 1,2 --range-end count", &["past the highest key"]),
        ("200 0 a\n", "u8 --key 1,2 --range-end count", &["leaves the range empty"]),
        ("1-5 a\n", "u8 --range-end count", &["both columns"]),
        ("1 2 3\n", "u8 --key 1,2,3", &["one column or two"]),
        ("a-z\n", "str", &["cannot have keys of type str"]),
        ("1-5\n", "u8 --layout rs", &["no hash index", "`--layout`"]),
        ("1-5\n", "u8 --check 8", &["always exact"]),
    ] {
        refuse("in.txt", contents, &format!("--ranges --key-type {flags}"), words);
    }
    refuse("in.txt", "1-5\n", "--ranges", &["need a key type"]);
    refuse("in.txt", "1 5\n", "--key-type u8 --key 1,2 --range-end count", &["`--ranges`"]);
    refuse("in.csv", "start,size\n0,16\n16,32\n", "--ranges --key-type u8 --key 1,2", &["`--range-end count`"]);
}

#[test]
fn an_end_that_is_taken_for_a_value_is_noticed() {
    let warnings = |contents: &str, flags: &str| build_with_warnings("in.csv", contents, flags).1;
    assert!(warnings("first,last,name\n1,5,a\n6,9,b\n", "--ranges --key-type u8").contains("both columns"));
    assert!(warnings("key,name\n1024-1279,a\n", "--ranges --key-type char").contains("read as hexadecimal"));
    let csv = "first,last,site\n192.0.2.0,192.0.2.99,north\n192.0.2.100,192.0.2.255,south\n";
    refuse("in.csv", csv, "--ranges --key-type ipv4 --value site", &["last address", "both columns"]);
}

#[test]
fn other_kinds_of_table_point_to_the_flag() {
    refuse("in.csv", "code,name\n1,first\n2-9,free\n", "--key-type u8", &["in.csv:3:", "`--ranges`"]);
    refuse("in.txt", "0041..005A\n", "--key-type char", &["`--ranges`"]);
    refuse("in.txt", "1.0.0.0-1.0.0.255 AU\n", "--key-type cidr", &["`--ranges`"]);
    refuse("in.txt", "1.0.0.0 - 1.0.0.255 AU\n2.0.0.0 - 2.0.0.255 FR\n", "--key-type cidr", &["`--ranges`"]);
}

#[test]
fn the_subcommands_read_a_range_table() {
    let folder = Folder::with("ports.csv", "port,name,secure\n0-1023,system,no\n443,https,yes\n");
    assert!(folder.ok("build ports.csv --ranges --key-type u16 --value-type str,bool -o t.mph").contains("3 ranges"));
    assert_eq!(folder.ok("get t.mph 443 0x1f"), "443\thttps\ttrue\n0x1f\tsystem\tfalse\n");
    assert_eq!(folder.ok("get t.mph --range 500"), "500\tsystem\tfalse\t444..1023\n");
    let missing = folder.run("get t.mph 1024 0", b"");
    assert_eq!((missing.status.code(), text(&missing.stdout).as_str()), (Some(1), "0\tsystem\tfalse\n"));
    folder.fails("get t.mph 70000", &["70000"]);
    folder.fails("get t.mph --all 1", &["--all"]);
    let report = folder.ok("inspect t.mph");
    assert!(report.contains("Ranges<u16, Postcard<Row<'static>>>") && report.contains(" ranges, format"), "{report}");
    assert!(!report.contains("bits/key"), "{report}");

    folder.ok("verify t.mph ports.csv");
    folder.ok("verify t.mph ports.csv --ranges --key-type u16");
    folder.fails("verify t.mph ports.csv --key-type u32", &["the keys are u16"]);
    for (other, words) in [
        ("0-1023,system,no\n443,https,no\n", &["other.csv:3:", "does not answer 443"][..]),
        ("0-1024,system,no\n443,https,yes\n", &["other.csv:2:", "does not answer 1024"]),
        ("0-1000,system,no\n443,https,yes\n", &["holds 1001, which other.csv lacks"]),
    ] {
        folder.write("other.csv", format!("port,name,secure\n{other}"));
        folder.fails("verify t.mph other.csv", words);
    }
}

#[test]
fn a_dump_builds_the_same_table() {
    for (contents, flags) in [
        ("-9--2 a\n0 =b\n5..127 c d\n", "--key-type i8"),
        ("-9--2\n5\n", "--key-type i64"),
        ("0000..10FFFF ; 1\n0020 ; 2\n", "--key-type char --value-type u8"),
        ("10.0.0.0/8\n10.9.9.9\n12.0.0.0\n2001:db8::/32\n", "--key-type cidr"),
    ] {
        let folder = Folder::with("t.mph", build("in.txt", contents, &format!("--ranges {flags}")));
        for format in ["", "--format csv", "--format tsv", "--format json", "--format jsonl", "--format lines"] {
            let dump = folder.ok(&format!("dump t.mph {format}"));
            let again = build_with_warnings("dump", &dump, &format!("--ranges {flags} {format}"));
            assert_eq!(again, (folder.read("t.mph"), String::new()), "{dump}");
        }
    }
}

#[test]
fn the_command_and_the_library_build_the_same_bytes() {
    let ranges = [Ipv4Addr::new(10, 0, 0, 0)..=Ipv4Addr::new(10, 0, 0, 255)];
    let library = Builder::new().range_set(ranges).unwrap();
    assert_eq!(build("in.txt", "10.0.0.0/24\n", "--ranges --key-type ipv4"), library.as_bytes());
}

#[test]
fn ranges_are_joined_before_they_are_nested() {
    assert_eq!(
        rows("in.txt", "0-60 y\n50-90 y\n55-70 z\n", "--key-type u8 --on-duplicate merge"),
        "0..54,y 55..70,z 71..90,y"
    );
    assert_eq!(
        rows("in.txt", "30-90 y\n0-40 y\n20-35 z\n", "--key-type u8 --on-duplicate merge"),
        "0..19,y 20..35,z 36..90,y"
    );
}
