//! Following a message's advice, on the input that caused it, ends in the right table.

use super::{quiet, rows};
use crate::{Folder, text};

/// The warnings or the error about a file, which must name each of these pieces of advice.
#[track_caller]
fn assert_advises(name: &str, file: &str, flags: &str, advice: &[&str]) {
    let said = text(&Folder::with(name, file).run(&format!("build {name} -o t.mph {flags}"), b"").stderr);
    assert!(
        advice.iter().all(|advice| said.contains(&format!("`{advice}`"))),
        "{file:?}: expected {advice:?} in {said:?}"
    );
}

#[test]
fn the_flags_that_a_message_names_give_the_right_table() {
    const SPANS: &str = "start,end,name\n100,199,pump\n300,399,fan\n";
    const REGIONS: &str = "start,size,name\n0x1000,0x100,flash\n0x2000,0x20,ram\n";
    const BLOCKS: &str = r#"[["b100","b1ff"],["0170","018f"],["0c40","0c4f"]]"#;
    const TRAITS: &str = "0100..010F ; Round\n0200 ; Round\n0104..0105 ; Blue\n0200 ; Blue\n";
    const ROUND: &str = "U+0100..U+010F,Round U+0200,Round";
    const HOSTS: &str = "0.0.0.0 a.example b.example # not c.example\n0.0.0.0 d.example\n";
    const BLOCK: &str = "0041;A;Lu\n4E00;<Block, First>;Lo\n4E0F;<Block, Last>;Lo\n";
    #[rustfmt::skip]
    let cases: &[(&str, &str, &str, &[&str], &str)] = &[
        ("t.csv", SPANS, "--ranges --key-type u16 --value name", &["--key 1,2"], "100..199,pump 300..399,fan"),
        ("t.csv", SPANS, "--ranges --key-type u16", &["--key 1,2 --value 3"], "100..199,pump 300..399,fan"),
        ("t.csv", REGIONS, "--ranges --key-type u32", &["--key 1,2 --value 3 --range-end count"], "4096..4351,flash 8192..8223,ram"),
        ("t.csv", "a,b\n300,399\n100,199\n", "--ranges --key-type u32", &["--key 1,2"], "100..199 300..399"),
        ("t.csv", "id,id_end,v\n1,,a\n3,,b\n5,9,c\n", "--ranges --key-type u8 --value v", &["--key 1,2"], "1,a 3,b 5..9,c"),
        ("t.json", BLOCKS, "--ranges --key-type u16 --radix 16", &["--key 1,2"], "3136..3151 368..399 45312..45567"),
        ("t.txt", "1.0.0.0 1.0.0.99 a\n1.0.0.100 1.0.0.200 b\n", "--ranges --key-type ipv4", &["--key 1,2 --value 3"], "1.0.0.0-1.0.0.99,a 1.0.0.100-1.0.0.200,b"),
        ("t.txt", "1.0.0.0 1.0.0.255 a b\n", "--key-type cidr", &["--ranges --key 1,2 --value 3"], "1.0.0.0-1.0.0.255,a b"),
        ("geo", "# made up\n#\n10,19,AA\n30,39,AA\n50,59,AA\n", "--ranges --key-type u8 --key 1,2 --value 3", &["--no-header"], "10..19,AA 30..39,AA 50..59,AA"),
        ("t.properties", "hint=Set speed=0\nok=OK\n", "", &["--delimiter '='", "--no-header", "--trim"], "hint,Set speed=0 ok,OK"),
        ("t.txt", "url: http://a.example\nok: OK\n", "", &["--delimiter ':'", "--no-header", "--trim"], "ok,OK url,http://a.example"),
        ("t.txt", "#note\na=b\n", "--delimiter = --no-header --key 1 --value 2", &["--comment '#'"], "a,b"),
        ("t.csv", "k,v\na,b\n# not this, or this\n", "", &["--comment '#'"], "a,b"),
        ("hosts", HOSTS, "--key 2", &["--comment '#'", "--split-keys"], "a.example b.example d.example"),
        ("t.txt", TRAITS, "--ranges --key-type char", &["--where 2=Round"], ROUND),
        ("t.txt", TRAITS, "--ranges --key-type char --on-duplicate first", &["--where 2=Round"], ROUND),
        ("t.txt", "1-5 a\n4-9 b\n", "--ranges --key-type u8", &["--where 2=a"], "1..5,a"),
        ("t.txt", BLOCK, "--key-type u32 --radix 16 --key 1 --value 3 --no-header", &["--ranges"], "19968..19983,Lo 65,Lu"),
        ("t.txt", BLOCK, "--key 1 --value 3 --no-header", &["--ranges", "--key-type char"], "U+0041,Lu U+4E00..U+4E0F,Lo"),
        ("t.txt", "a 1 000\n", "--value-type u16", &["--decimal-mark point"], "a,1000"),
        ("t.txt", "a 1 000\n", "--key 1 --value 2 --value-type u16", &["--decimal-mark point"], "a,1000"),
        ("t.txt", "a 255 191\n", "--key 1 --value 2 --value-type u32", &["--format lines"], "a,255"),
        ("t.csv", "ports,name\n\"80,443\",web\n", "--key-type u32", &["--split-keys"], "443,web 80,web"),
        ("t.csv", "ports,name\n80 443,web\n", "--key-type u32", &["--split-keys"], "443,web 80,web"),
        ("t.csv", "name,number\nopen,2\nolder,NONE\n", "--value-type u8 --default 0", &["--null NONE"], "older,0 open,2"),
        ("t.txt", "02:00:5e a\n", "--key-type mac --value-type str", &["--ranges"], "02:00:5e:00:00:00..02:00:5e:ff:ff:ff,a"),
    ];
    for &(name, file, flags, advice, expected) in cases {
        assert_advises(name, file, flags, advice);
        assert_eq!(
            rows(quiet(name, file, &format!("{flags} {}", advice.join(" ").replace('\'', "")))),
            expected,
            "{file:?}"
        );
    }
}

#[test]
fn advice_that_replaces_a_flag_or_skips_rows_works_too() {
    let networks = "mcc,mnc,name\n999,00,North\n999,000,South\n";
    crate::refuse(
        "t.csv",
        networks,
        "--key mcc,mnc --key-type u16 --value name",
        &["\"999,00\"", "\"999,000\"", "--key-type str"],
    );
    assert_eq!(
        rows(quiet("t.csv", networks, "--key mcc,mnc --key-type str --value name")),
        "999,00,North 999,000,South"
    );

    assert_advises("t.txt", "amber 255 191\n", "--value-type u32", &["--value-type"]);
    assert_eq!(rows(quiet("t.txt", "amber 255 191\n", "--value-type u32,u32")), "amber,255,191");
    assert_advises("t.txt", "100 200\n", "--key-type u32", &["--value-type"]);
    assert_eq!(rows(quiet("t.txt", "100 200\n", "--key-type u32 --value-type u32")), "100,200");

    let fields = "code,name\nNRF,North\n\\N,South\n\\N,East\n";
    assert_advises("t.csv", fields, "", &[r"--null '\N' --skip-incomplete"]);
    assert_eq!(rows(crate::build("t.csv", fields, r"--null \N --skip-incomplete")), "NRF,North");

    let long = format!("{{\"east\":{:?}}}", (0..70_000).map(|number| format!("s{number}")).collect::<Vec<_>>());
    assert_advises("t.json", &long, "--key value --value key", &["--rows east"]);
    assert!(Folder::with("t.json", long).ok("build t.json -o t.mph --key value --rows east").contains("70000 keys"));
}

#[test]
#[cfg(unix)]
fn the_commands_that_a_message_names_convert_the_file() {
    const DEFAULTS: &str = "# @missing: 0000..10FFFF; L\n# @missing: 0590..05FF; R\n0041..005A ; L\n05F0..0601 ; N\n";
    for (name, file, of, chosen, expected) in [
        ("t.dat", "192.000.002.000 - 192.000.002.127 , 000 , lab\n", "ipv4", "", "192.0.2.0-192.0.2.127,\"000 , lab\""),
        ("t.p2p", "Lab: two:192.0.2.0-192.0.2.9\n", "ipv4", "", "192.0.2.0-192.0.2.9,Lab: two"),
        (
            "t.p2p",
            "Lab: two:192.0.2.0-192.0.2.9\n",
            "ipv4",
            "--delimiter : --key 2 --no-header",
            "192.0.2.0-192.0.2.9,Lab: two",
        ),
        (
            "t.csv",
            "Prefix,Owner\n000/8,None\n010/8,North\n",
            "cidr",
            "",
            "0.0.0.0-0.255.255.255,None 10.0.0.0-10.255.255.255,North",
        ),
        ("t.txt", DEFAULTS, "char", "", "U+0000..U+058F,L U+0590..U+05FF,R U+0600..U+D7FF,L U+E000..U+10FFFF,L"),
    ] {
        let (folder, flags) = (Folder::with(name, file), format!("--ranges --key-type {of}"));
        let said = text(&folder.run(&format!("build {name} -o t.mph {flags} {chosen}"), b"").stderr);
        let command = said.split('`').find(|piece| piece.starts_with("sed ")).expect(&said);
        let converted = folder.command("sh", "-c").arg(format!("{command} {name}")).output().unwrap();
        assert_eq!(rows(quiet(name, converted.stdout, &flags)), expected);
    }
}

#[test]
fn files_in_other_formats_are_refused_with_a_way_to_convert_them() {
    let catalogue = "#: menu.c:1\nmsgid \"Open\"\nmsgstr \"Auf\"\n";
    crate::refuse("de.po", catalogue, "--comment #", &["gettext", "po2csv"]);
    super::warned("de.txt", catalogue, "", &["gettext"]);
    crate::refuse("t.json", r#"[{"192.0.2.0/24":{"asn":1}}]"#, "--ranges --key-type cidr", &["`jq add`"]);
    assert_eq!(
        rows(quiet("t.json", r#"{"192.0.2.0/24":{"asn":1},"::1":{"asn":2}}"#, "--key-type cidr")),
        "192.0.2.0/24,1 ::1/128,2"
    );
}
