//! Lists of routes that do not use plain CIDR notation.

use super::{quiet, routes, warned};
use crate::{Folder, build, refuse};

const CIDR: &str = "--key-type cidr";

#[test]
fn a_length_in_another_field_is_refused_with_advice_that_works() {
    let expected = routes([("192.0.2.0/24", "a"), ("10.0.0.0/8", "b")]);
    for (name, file, flags, column) in [
        ("t.txt", "192.0.2.0\t24\ta\n10.0.0.0\t8\tb\n", "", "2"),
        ("t.txt", "192.0.2.0 /24 a\n10.0.0.0 /8 b\n", "", "2"),
        ("t.txt", "192.0.2.0 a 255.255.255.0 UG 0\n10.0.0.0 b 255.0.0.0 U 0\n", "--value 2", "3"),
        ("t.csv", "net,hop,bits\n192.0.2.0,a,24\n10.0.0.0,b,8\n", "--key net --value hop", "3"),
        (
            "t.json",
            r#"[{"n":"192.0.2.0","len":24,"h":"a"},{"n":"10.0.0.0","len":8,"h":"b"}]"#,
            "--key n --value h",
            "len",
        ),
    ] {
        refuse(name, file, &format!("{CIDR} {flags}"), &["single address", "--prefix-length", column]);
        assert_eq!(quiet(name, file, &format!("{CIDR} {flags} --prefix-length {column}")), expected, "{file}");
    }
    let table = "0.0.0.0   192.0.2.1  0.0.0.0      UG 0 eth0\n10.8.0.0  192.0.2.9  255.255.0.0  UG 0 eth0\n";
    refuse("t.txt", table, CIDR, &["netmask", "--prefix-length 3"]);
    let hops = quiet("t.txt", table, "--key-type cidr --prefix-length 3 --value 2");
    assert_eq!(hops, routes([("0.0.0.0/0", "192.0.2.1"), ("10.8.0.0/16", "192.0.2.9")]));
    warned("t.txt", "10.0.0.0 8\n", CIDR, &["--prefix-length 2"]);
    assert_eq!(quiet("t.txt", "10.0.0.0 8\n", "--key-type cidr --prefix-length 2"), routes([("10.0.0.0/8", true)]));
}

#[test]
fn a_column_of_netmasks_is_joined_to_its_addresses() {
    let folder = Folder::with("t.csv", "network,netmask,port\n0.0.0.0,0.0.0.0,wan\n10.1.0.0,255.255.0.0,eth1\n");
    assert!(folder.ok("build t.csv --key-type cidr -o t.mph").contains("prefix length: \"netmask\""));
    assert_eq!(folder.read("t.mph"), routes([("0.0.0.0/0", "wan"), ("10.1.0.0/16", "eth1")]));
    folder.ok("verify t.mph t.csv");
}

#[test]
fn ranges_counts_and_wildcards_are_refused_with_advice_that_works() {
    for (name, file, chosen, remedy) in [
        (
            "t.csv",
            "first,last,site\n192.0.2.0,192.0.2.99,north\n192.0.2.100,192.0.2.255,south\n",
            "--value site",
            "--ranges",
        ),
        ("t.txt", "192.0.2.0 192.0.2.255 north\n", "", "--ranges"),
        (
            "t.csv",
            "start|count|cc\n192.0.2.0|256|north\n198.51.100.0|768|b\n2001:db8::|32|c\n",
            "--value cc",
            "--range-end count",
        ),
        ("t.txt", "192.0.2.0 0.0.0.255 north\n", "", "--range-end wildcard"),
    ] {
        refuse(name, file, &format!("{CIDR} {chosen}"), &["--ranges", remedy, "--key", "--value"]);
        let flags = format!("{CIDR} --ranges {} --key 1,2 --value 3", remedy.trim_start_matches("--ranges"));
        assert_eq!(Folder::with("t.mph", build(name, file, &flags)).ok("get t.mph 192.0.2.7"), "192.0.2.7\tnorth\n");
    }
    for file in ["1.0.0.0 - 1.0.0.255 a\n", "1.0.0.0-1.0.0.255 a\n", "2001:db8:: 2001:db8::ffff a\n"] {
        refuse("t.txt", file, CIDR, &["--ranges"]);
    }
    warned("t.txt", "10.0.0.0 a\n192.0.2.0 b\n", CIDR, &["look like networks"]);
}

#[test]
fn lists_of_hosts_get_no_warning() {
    for file in [
        "10.0.0.1\n10.0.0.2\n",
        "10.0.0.1 24\n10.0.0.2 8\n",
        "10.0.0.1 10.0.0.254 eth0\n10.0.0.2 10.0.0.254 eth0\n",
        "10.0.0.1 192.168.0.1\n10.0.0.2 192.168.0.2\n",
        "8.8.8.8 15169 dns\n1.1.1.1 13335 dns\n",
        "10.0.0.0/32 8 a\n",
        "10.0.0.0/8 #00ff00\n",
    ] {
        quiet("t.txt", file, CIDR);
    }
    quiet("t.csv", "ip,netmask,host\n10.0.0.5,255.255.255.0,a\n10.0.0.6,255.255.255.0,b\n", CIDR);
}

#[test]
fn default_is_a_route_of_the_family_that_the_file_shows() {
    let four = "default via 192.0.2.1 dev eth0 \n192.0.2.0/24 dev eth0 scope link\nblackhole 10.0.0.0/8 proto static\n";
    let expected = [
        ("0.0.0.0/0", "via 192.0.2.1 dev eth0"),
        ("192.0.2.0/24", "dev eth0 scope link"),
        ("10.0.0.0/8", "blackhole proto static"),
    ];
    assert_eq!(quiet("t.txt", four, CIDR), routes(expected));
    assert_eq!(quiet("t.txt", "default via fe80::1\n", CIDR), routes([("::/0", "via fe80::1")]));
    assert_eq!(quiet("t.txt", "default via inet6 fe80::1\n", CIDR), routes([("0.0.0.0/0", "via inet6 fe80::1")]));
    assert_eq!(quiet("t.txt", "default a\nfe80::/64 b\n", CIDR), routes([("::/0", "a"), ("fe80::/64", "b")]));
    assert_eq!(quiet("t.json", r#"{"default":"a"}"#, CIDR), routes([("0.0.0.0/0", "a")]));
    let both = warned("t.txt", "default a\n::1 b\n10.0.0.1 c\n", CIDR, &["t.txt:1:", "both"]);
    assert_eq!(both, routes([("0.0.0.0/0", "a"), ("::/0", "a"), ("::1", "b"), ("10.0.0.1", "c")]));
    refuse("t.txt", "default proto static\n\tnexthop via 192.0.2.1\n", CIDR, &["t.txt:2:", "ip -oneline route"]);
}

#[test]
fn comments_and_padding_in_values_are_pointed_out() {
    warned("t.txt", "10.0.0.0/8 backbone #main line\n", CIDR, &["t.txt:1:", "\"#main line\""]);
    let ranges = warned("t.txt", "1-5 low #few\n", "--ranges --key-type u8", &["t.txt:1:", "\"#few\""]);
    assert_eq!(Folder::with("t.mph", ranges).ok("get t.mph 3"), "3\tlow #few\n");
    warned("t.txt", "10.1.0.0/16 lab #\n", CIDR, &["comment"]);
    warned("t.csv", "prefix,hop\n10.0.0.0/8, backbone \n", CIDR, &["t.csv:2:", "--trim"]);
    let (list, advice) = ("; a list\n192.0.2.0/24 ; REF1\n", "--delimiter ; --no-header --trim --comment ;");
    refuse("t.txt", list, "--key-type cidr --value-type str", &["read as a comment", "--delimiter ';'"]);
    assert_eq!(quiet("t.txt", list, &format!("{CIDR} --value-type str {advice}")), routes([("192.0.2.0/24", "REF1")]));
    let filled = build("t.txt", "10.0.0.0/8\n11.0.0.0/8 a\n", "--key-type cidr --default b");
    assert_eq!(filled, routes([("10.0.0.0/8", "b"), ("11.0.0.0/8", "a")]));
}
