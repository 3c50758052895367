//! `--key-type cidr`.

use morphishash_builder::{Builder, Input, ToValue};

use crate::{Folder, build, refuse, text};

const CIDR: &str = "--key-type cidr";
const ROUTES: &str = "\
# A small network
; with two kinds of comment
0.0.0.0/0 wan
10.0.0.0/8\t\tcore # the backbone
  10.1.0.0/255.255.0.0   lab two
10.2.0.0 255.255.0.0 office

10.1.2.3 printer
::/0 wan6
2001:db8::1/128 host6
";

fn library<V: ToValue, const N: usize>(rows: [(&str, V); N]) -> Vec<u8> {
    Builder::new().routes(rows.map(|(prefix, value)| (prefix.parse().unwrap(), value))).unwrap().into_bytes()
}

fn built() -> Folder {
    let folder = Folder::with("routes.txt", ROUTES);
    folder.ok("build routes.txt --key-type cidr -o r.mph");
    folder
}

#[test]
fn addresses_get_their_longest_match() {
    let folder = built();
    assert_eq!(
        folder.ok("get r.mph 8.8.8.8 10.9.9.9 10.1.2.2 10.1.2.3 10.2.255.255 2001:db8::1 2001:db8::2"),
        "8.8.8.8\twan\n10.9.9.9\tcore\n10.1.2.2\tlab two\n10.1.2.3\tprinter\n10.2.255.255\toffice\n\
         2001:db8::1\thost6\n2001:db8::2\twan6\n"
    );
    assert_eq!(folder.ok("get r.mph --prefix 10.2.0.1"), "10.2.0.1\toffice\t10.2.0.0/16\n");
    assert_eq!(folder.ok("get r.mph --all 10.9.9.9"), "10.9.9.9\tcore\t10.0.0.0/8\n10.9.9.9\twan\t0.0.0.0/0\n");
    folder.fails("get r.mph 10.0.0", &["10.0.0", "not an IP address"]);
    folder.fails("get r.mph --address 10", &["--address", "symbol tables"]);
    assert!(folder.ok("inspect r.mph").contains("Routes<&str>"));
    assert_eq!(
        Builder::new().routes_file(Input::new(folder.path("routes.txt"))).unwrap().as_bytes(),
        folder.read("r.mph")
    );
}

#[test]
fn a_list_of_prefixes_alone_has_the_value_true() {
    let folder = Folder::with("drop.txt", "192.0.2.0/24 ; SBL1\n198.51.100.0 255.255.255.0\n");
    folder.ok("build drop.txt --key-type cidr -o r.mph");
    assert_eq!(folder.read("r.mph"), library([("192.0.2.0/24", true), ("198.51.100.0/24", true)]));
    folder.ok("verify r.mph drop.txt");
    let output = folder.run("get r.mph", b"192.0.3.0\n192.0.2.255\n");
    assert_eq!((output.status.code(), text(&output.stdout).as_str()), (Some(1), "192.0.2.255\ttrue\n"));
}

#[test]
fn every_format_gives_the_same_table() {
    let expected = library([("10.0.0.0/8", 7_u32), ("::1", 9)]);
    for (name, contents, flags) in [
        ("r.txt", "\u{feff}10.0.0.0/8 7\r\n::1\t0x9", ""),
        ("r.txt", "7 10.0.0.0/8\n9 ::1\n", "--key 2 --value 1 --format lines"),
        ("r.csv", "asn;network\n7; 10.0.0.0/8\n9;::1/128\n", "--key network --value asn"),
        ("r.json", r#"{"10.0.0.0/8": 7, "::1": 9}"#, ""),
    ] {
        assert_eq!(build(name, contents, &format!("{CIDR} --value-type u32 {flags}")), expected, "{contents}");
    }
    let hop = std::net::Ipv4Addr::UNSPECIFIED;
    let hops = build(
        "r.txt",
        "10.0.0.1 0.0.0.0\n0.0.0.0 0.0.0.0 0.0.0.0\n0.0.0.0 128.0.0.0 0.0.0.0\n",
        "--key-type cidr --value-type ipv4",
    );
    assert_eq!(hops, library([("10.0.0.1", hop), ("0.0.0.0/0", hop), ("0.0.0.0/1", hop)]));
}

#[test]
fn faults_name_their_line() {
    for (contents, words) in [
        ("# routes\n10.0.0.0/8 a\n10.1.2.3/16 b\n", &["r.txt:3", "host bits", "10.1.0.0/16"][..]),
        ("10.0.0.0/33 a\n", &["r.txt:1", "0 to 32"]),
        ("10.0.0.0 255.0.255.0 a\n", &["r.txt:1", "netmask"]),
        ("Routes of May\n", &["r.txt:1", "not an IP address", "--skip-lines"]),
        ("10.0.0.0/8,a\n", &["r.txt:1", "--format csv"]),
        ("10.0.0.0/8 a\n11.0.0.0/8\n", &["r.txt:2", "no value"]),
        ("10.0.0.0/8\n11.0.0.0/8 a\n", &["r.txt:2", "line 1 has none"]),
        ("10.0.0.0/8 a\n\n10.0.0.0/255.0.0.0 b\n", &["10.0.0.0/8", "line 1", "line 3"]),
    ] {
        refuse("r.txt", contents, CIDR, words);
    }
    refuse("r.txt", "7\n", "--key-type cidr --key 2 --value 1 --format lines", &["r.txt:1", "no prefix"]);
    refuse("r.txt", ROUTES, "--key-type cidr --check 16", &["always exact"]);
    assert!(crate::build_with_warnings("r.txt", "# none\n", CIDR).1.contains("no routes"));
    refuse("r.txt", ROUTES, "--key-type cidr,u8", &["cidr"]);
}

#[test]
fn a_dump_builds_the_same_table() {
    let folder = Folder::with("r.csv", "prefix,hop,metric\n10.0.0.0/8,192.0.2.1,5\n2001:db8::/32,192.0.2.2,1\n");
    let flags = "--key-type cidr --value-type ipv4,u8";
    folder.ok(&format!("build r.csv -o r.mph --layout rs {flags}"));
    assert_eq!(folder.ok("get r.mph 10.0.0.1"), "10.0.0.1\t192.0.2.1\t5\n");
    assert_eq!(folder.ok("dump r.mph").as_bytes(), folder.read("r.csv"));
}

#[test]
fn verify_finds_each_difference() {
    let folder = built();
    folder.ok("verify r.mph");
    folder.ok("verify r.mph routes.txt --key-type cidr");
    for (changed, words) in [
        (ROUTES.replace("printer", "scanner"), ["other.txt:8", "10.1.2.3/32"]),
        (format!("{ROUTES}11.0.0.0/8 wan\n"), ["other.txt:11", "11.0.0.0/8"]),
        (ROUTES.replace("10.1.2.3 printer", ""), ["1 route", "lacks"]),
    ] {
        folder.write("other.txt", changed);
        folder.fails("verify r.mph other.txt", &words);
    }
}
