//! Headers, titles, delimiters and the choice of columns.

use super::{quiet, routes, warned};
use crate::{Folder, build, map, refuse, set, text};

#[test]
fn a_first_row_that_is_plainly_data_is_refused() {
    for (file, flags) in [
        ("0.0.0.0/0,uplink\n10.0.0.0/8,backbone\n", "--key-type cidr"),
        ("default,uplink\n10.0.0.0/8,backbone\n", "--key-type cidr"),
        ("2001:db8::/32,AA\n", "--key-type cidr"),
        ("AA,192.0.2.0/24\nBB,198.51.100.0/24\n", "--key 1"),
        ("00:1b:63:84:45:e6,printer\n00:1b:63:84:45:e7,camera\n", ""),
        ("ff,reset\n0a,start\n", "--key-type u8 --radix 16"),
        ("reset,ff\nstart,0a\n", "--value-type u8 --value-radix 16"),
    ] {
        refuse("t.csv", file, flags, &["t.csv:1:", "like data", "--no-header"]);
        quiet("t.csv", file, &format!("{flags} --no-header"));
    }
    assert_eq!(quiet("t.csv", "year,2024\na,1\n", "--header"), map([("a", "1")]));
}

#[test]
fn a_first_row_with_the_shape_of_the_others_gets_a_warning() {
    for (file, flags) in [
        ("\"X0100\",\"Pump stalled\"\n\"X0101\",\"Fan stalled\"\n", ""),
        ("AA,Aland\nBB,Bland\n", ""),
        ("eth0,lan\neth10,wan\n", ""),
        ("key1,value1\nkey2,value2\n", ""),
        ("Europe/Oslo,north\nEurope/Rome,south\n", ""),
        ("ann@example.com,Ann\nbo@example.org,Bo\n", ""),
        ("2024-01-01,New Year\n2024-05-01,May Day\n", ""),
        ("EPERM,Not permitted\nENOENT,No such file\n", ""),
        ("ff,reset\n0a,start\n", ""),
        ("ann,admin\nbo,guest\ncy,admin\n", ""),
        ("ann,30\nbo,25\n", "--key 1"),
        ("lamp,on\nfan,off\n", "--value-type bool"),
    ] {
        let table = warned("t.csv", file, flags, &["t.csv:1:", "--no-header", "--header"]);
        assert_eq!(quiet("t.csv", file, &format!("{flags} --header")), table);
    }
}

#[test]
fn ordinary_headers_get_no_warning() {
    for file in [
        "fruit,colour\napple,red\nlime,green\n",
        "english,german\none,eins\n",
        "ID,Name\nAA,Aland\nBB,Bland\n",
        "ISO2,Country\nAA,Aland\n",
        "ipv4,host\n10.0.0.1,a1\n",
        "col1,col2\nabc1,abc2\n",
        "word,kind\nword,noun\n",
        "Befehl,Nr.\nreboot,1\nstatus,2\n",
        "MNEMONIC,CYCLES\nADD,1\nMUL,4\n",
        "Read/Write,Register\nread,status\n",
        "#code,name\nAA,Aland\n",
    ] {
        quiet("t.csv", file, "");
    }
    quiet("t.csv", "x,y\n1,no\n", "--key-type u8 --value-type bool");
}

#[test]
fn the_summary_says_which_columns_were_used() {
    for (name, file, flags, summary) in [
        ("t.csv", "Name,Code\nab,cd\n", "", r#"CSV with a header on line 1; key: "Name"; value: "Code""#),
        ("t.csv", "Name,Code\nab,cd\n", "--key code", r#"key: "Code"; value: none"#),
        ("t.tsv", "a\tb\n", "--no-header", "TSV with no header; key: column 1; value: column 2"),
        ("t.txt", "a\n", "", "lines; key: the whole line; value: none"),
        ("t.txt", "::/0 a b\n", "--key-type cidr", "key: column 1; value: the line from column 2 on"),
        ("t.json", r#"[{"k":"a","v":1}]"#, "", r#"JSON; key: "k"; value: "v""#),
    ] {
        let said = Folder::with(name, file).ok(&format!("build {name} -o t.mph {flags}"));
        assert!(said.contains(summary), "{said}");
    }
}

#[test]
fn a_header_may_be_a_comment() {
    let (file, lands) =
        ("# made-up lands\n#code\tname\nAA\tAland\nBB\tBland\n", map([("AA", "Aland"), ("BB", "Bland")]));
    assert_eq!(build("t.tab", file, ""), lands);
    assert_eq!(quiet("t.tab", file, "--comment #"), lands);
    assert_eq!(quiet("t.tab", file, "--comment # --key code --value name"), lands);
    let feed = quiet("t.csv", "# prefix,country\n10.0.0.0/8,AA\n", "--comment # --key-type cidr");
    assert_eq!(feed, routes([("10.0.0.0/8", "AA")]));
    warned("t.csv", "#name,action\nreboot,restart\nstatus,show\n", "--comment #", &["t.csv:2:", "--no-header"]);
    assert_eq!(quiet("t.csv", "# name, then code\nname,code\na,b\n", "--comment #"), map([("a", "b")]));
    warned("t.csv", "# made by hand, do not edit\nname,code\na,b\n", "", &["t.csv:1:", "--comment"]);
}

#[test]
fn a_header_that_is_repeated_gets_a_warning() {
    let joined = "name,code\na,b\nname,code\nc,d\n";
    let table = warned("t.csv", joined, "", &["t.csv:3:", "repeats the header", "--header"]);
    assert_eq!(table, map([("a", "b"), ("name", "code"), ("c", "d")]));
    assert_eq!(quiet("t.csv", joined, "--header"), table);
    assert_eq!(quiet("t.csv", "word\nname\nword\n", ""), set(["name", "word"]));
}

#[test]
fn a_narrow_header_is_not_a_title() {
    let commands = map([("reboot", "restart"), ("status", "show"), ("flash", "write")]);
    assert_eq!(quiet("t.csv", "name,\nreboot,restart\nstatus,show\nflash,write\n", ""), commands);
    let unclear = "Befehl,\nreboot,restart\nstatus,show\nflash,write\n";
    warned("t.csv", unclear, "", &["line 2 is read as the header", "--header"]);
    assert_eq!(quiet("t.csv", unclear, "--header"), commands);
    let names = "name\nSmith; John\nDoe; Jane\nRoe; Rick\n";
    assert_eq!(quiet("t.csv", names, ""), set(["Smith; John", "Doe; Jane", "Roe; Rick"]));
}

#[test]
fn a_heading_that_is_a_number_wins_over_the_position() {
    let (file, spi) = ("pin,0,1,2,3\nPA0,gpio,uart,spi,i2c\n", map([("PA0", "spi")]));
    assert_eq!(warned("t.csv", file, "--key pin --value 2", &["heading \"2\""]), spi);
    assert_eq!(quiet("t.csv", file, "--key pin --value 0"), map([("PA0", "gpio")]));
    assert_eq!(build("t.json", r#"[{"pin":"PA0","0":"gpio","2":"spi"}]"#, "--key pin --value 2"), spi);
}

#[test]
fn a_tie_between_delimiters_is_never_silent() {
    let file = "alice,read;write\nbob,read;exec\n";
    refuse("t.csv", file, "--no-header", &["t.csv:1:", "--delimiter"]);
    assert_eq!(quiet("t.csv", file, "--no-header --delimiter ,"), map([("alice", "read;write"), ("bob", "read;exec")]));
    assert_eq!(quiet("t.csv", "a;1,5\nb;2,5\n", "--no-header"), map([("a", "1,5"), ("b", "2,5")]));
    for file in ["Doe, Jane;x\n", "a,b|c\n", "a,b\tc\n"] {
        warned("t.csv", file, "--no-header", &["--delimiter"]);
    }
}

#[test]
fn a_dump_reads_back_whatever_it_holds() {
    for (name, file, chosen, types) in [
        ("t.json", r#"["key,a"]"#, "", ""),
        ("t.json", r#"["[1,2]"]"#, "", ""),
        ("t.csv", "k,face,beef\na,1,2\n", "--key k", "--value-type u16 --radix 16"),
    ] {
        let folder = Folder::with(name, file);
        folder.ok(&format!("build {name} -o t.mph {chosen} {types}"));
        let output = folder.run(&format!("build - -o u.mph {types}"), folder.ok("dump t.mph --radix 16").as_bytes());
        assert_eq!(text(&output.stderr), "");
        assert_eq!(folder.read("u.mph"), folder.read("t.mph"));
    }
}

#[test]
fn a_heading_that_makes_a_poor_field_name_gets_a_warning() {
    warned("t.csv", "k,größe,höhe\na,1,2\n", "", &["\"größe\"", "gr_e"]);
    quiet("t.csv", "k,größe\na,1\n", "");
}
