//! Arrays, nesting and similar names in JSON.

use super::{quiet, routes, warned};
use crate::{build, map, refuse, set};

#[test]
fn a_key_that_names_an_array_gives_a_row_for_each_element() {
    let expected = routes([("192.0.2.0/24", "east"), ("198.51.100.0/24", "west"), ("2001:db8::/32", "west")]);
    let shapes = [
        (r#"{"east":[A],"none":[],"west":[B,C]}"#, "--key value --value key"),
        (r#"{"east":[{"net":A}],"west":[{"net":B},{"net":C}]}"#, "--key net --value key"),
        (
            r#"[{"n":"x","p":{"nets":[]}},{"n":"east","p":{"nets":[A]}},{"n":"west","p":{"nets":[B,C]}}]"#,
            "--key p.nets --value n",
        ),
        (r#"[{"n":"east","c":[{"net":A,"t":[1,2]}]},{"n":"west","c":[{"net":B},{"net":C}]}]"#, "--key c.net --value n"),
        (
            r#"[{"c":[{"net":A,"n":"east"},{"net":B,"n":"west"}]},{"c":[{"n":"west","net":C}]}]"#,
            "--key c.net --value c.n",
        ),
        (r#"[{"r":[{"n":"east","c":[A]},{"n":"x","c":[]},{"n":"west","c":[B,C]}]}]"#, "--key r.c --value r.n"),
        (r#"[{"n":"east","v4":[A]},{"n":"west","v4":[B],"v6":[C]}]"#, "--key v4|v6 --value n"),
        (r#"[{"n":"east","v4":A,"v6":null},{"n":"west","v4":B,"v6":C}]"#, "--key v4|v6 --value n"),
        (
            r#"{"a":[{"v4":A,"n":"east"},{"v4":B,"n":"west"}],"b":[{"v6":C,"n":"west"}]}"#,
            "--rows b --rows a --key v4|v6 --value n",
        ),
    ];
    for (shape, flags) in shapes {
        let file = shape
            .replace('A', "\"192.0.2.0/24\"")
            .replace('B', "\"198.51.100.0/24\"")
            .replace('C', "\"2001:db8::/32\"");
        assert_eq!(quiet("t.json", file, &format!("--key-type cidr {flags}")), expected, "{shape}");
    }
    warned("t.json", r#"{"east":["a"],"west":["b","c"]}"#, "--key 2 --value 1", &["one element", "--key \"value\""]);
    refuse("t.json", r#"[{"c":[{"k":"a"},{"j":"b"}]}]"#, "--key c.k", &["\"c.k\" is missing"]);
    refuse("t.json", r#"[{"k":"a","v":[1,2]}]"#, "--key k --value v", &["is an array", "\"v.1\""]);
}

#[test]
fn any_key_column_may_lie_in_an_array() {
    let file = r#"[{"group":2,"items":[{"id":1,"name":"desk"},{"id":2,"name":"rack"}]},{"group":3,"items":[]}]"#;
    let build = |key: &str| quiet("t.json", file, &format!("--key {key} --value items.name --key-type u8"));
    assert_eq!(build("group,items.id"), map([((2_u8, 1_u8), "desk"), ((2, 2), "rack")]));
    assert_eq!(build("items.id,group"), map([((1_u8, 2_u8), "desk"), ((2, 2), "rack")]));
}

#[test]
fn a_key_under_two_names_is_refused_with_advice_that_works() {
    let file = r#"{"nets":[{"v4":"192.0.2.0/24","site":"a"},{"v6":"2001:db8::/32","site":"b"}]}"#;
    refuse("t.json", file.replacen('{', r#"{"version":"1","#, 1), "--key-type cidr", &["\"version\"", "--rows"]);
    let flags = "--rows nets --key-type cidr --value site --key";
    refuse("t.json", file, &format!("{flags} v4"), &["--key \"v4|v6\"", "--skip-incomplete"]);
    assert_eq!(
        quiet("t.json", file, &format!("{flags} v4|v6")),
        routes([("192.0.2.0/24", "a"), ("2001:db8::/32", "b")])
    );
    refuse("t.json", file, "--rows nets --key site --value sight --default x", &["no row", "\"sight\""]);
}

#[test]
fn rows_may_come_from_several_members_at_any_depth() {
    let file = r#"{"ok":true,"result":{"four":["192.0.2.0/24"],"six":["2001:db8::/32"]}}"#;
    let both = quiet("t.json", file, "--key-type cidr --rows result.four --rows result.six");
    assert_eq!(both, routes([("192.0.2.0/24", true), ("2001:db8::/32", true)]));
    refuse("t.json", file, "--rows result.four --rows result.five", &["no member \"result.five\"", "\"result.six\""]);
    assert_eq!(quiet("t.json", r#"{"r":[{"c":["a"]},{"c":["b"]}]}"#, "--rows r.c"), set(["a", "b"]));
    let large = format!(r#"{{"log":["{0}","{0}"],"items":["a"]}}"#, "x".repeat(9 << 20));
    assert_eq!(quiet("t.json", large, "--rows items"), set(["a"]));
}

#[test]
fn nested_objects_become_dotted_keys() {
    let file = r#"{"title":"Hallo","menu":{"open":"Auf","recent":["A",{"b":"B"}],"none":{}}}"#;
    refuse("t.json", file, "", &["--flatten"]);
    let expected = map([("title", "Hallo"), ("menu.open", "Auf"), ("menu.recent.1", "A"), ("menu.recent.2.b", "B")]);
    assert_eq!(quiet("t.json", file, "--flatten"), expected);
    assert_eq!(quiet("t.json", format!("{{\"de\":{file}}}"), "--flatten --rows de"), expected);
    let wrapper = r#"{"commands":{"reboot":1,"status":2}}"#;
    warned("t.json", wrapper, "", &["--rows"]);
    assert_eq!(quiet("t.json", wrapper, "--rows commands"), map([("reboot", "1"), ("status", "2")]));
    quiet("t.json", r#"{"reboot":1}"#, "");
}

#[test]
fn a_similar_name_never_silently_stands_for_another() {
    for file in [
        "{\"name\":\"a\",\"id\":1,\"_id\":901}\n{\"name\":\"b\",\"_id\":902}\n",
        "{\"name\":\"a\",\"id\":1,\"ID\":901}\n{\"name\":\"b\",\"ID\":902}\n",
        "{\"name\":\"a\",\"id\":1}\n{\"name\":\"b\",\"_id\":902}\n",
        "{\"name\":\"b\",\"_id\":902}\n{\"name\":\"a\",\"id\":1}\n",
    ] {
        refuse("t.jsonl", file, "--key name --value id", &["\"id\" is missing"]);
        assert_eq!(build("t.jsonl", file, "--key name --value id --skip-incomplete"), map([("a", "1")]));
    }
    assert_eq!(warned("t.json", r#"[{"_id":"a"}]"#, "--key id", &["\"_id\" is read in place of \"id\""]), set(["a"]));
    assert_eq!(quiet("t.json", r#"[{"Part No":"a"}]"#, "--key part_no"), set(["a"]));

    assert_eq!(quiet("t.json", r#"{"_items":["old"],"items":["new"]}"#, "--rows items"), set(["new"]));
    assert_eq!(quiet("t.json", r#"{"Items":["a"],"end":1}"#, "--rows items"), set(["a"]));
    warned("t.json", r#"{"_items":["a"]}"#, "--rows items", &["\"_items\" is read in place of"]);
    refuse("t.json", r#"{"Items":["a"],"ITEMS":["b"]}"#, "--rows items", &["\"Items\", \"ITEMS\""]);
}

#[test]
fn fields_that_the_first_row_lacks_are_not_dropped_silently() {
    for (second, flags) in [(r#""v":2,"w":3"#, "--key k"), (r#""w":3"#, "--default 2")] {
        let file = format!("{{\"k\":\"a\",\"v\":1}}\n{{\"k\":\"b\",{second}}}\n");
        let flags = format!("{flags} --value-type u8");
        let table = warned("t.jsonl", &file, &flags, &["t.jsonl:2:", "left out", "--value"]);
        assert_eq!(table, map([("a", 1_u8), ("b", 2)]));
        assert_eq!(quiet("t.jsonl", &file, &format!("{flags} --value v")), table);
    }
}

#[test]
fn a_member_may_have_a_field_called_key() {
    let file = r#"{"a":{"key":"x","v":1}}"#;
    refuse("t.json", file, "--key key --value v", &["by its number"]);
    assert_eq!(quiet("t.json", file, "--key 1 --value v"), map([("a", "1")]));
    assert_eq!(quiet("t.json", file, "--key 2 --value v"), map([("x", "1")]));
}

#[test]
fn an_integer_may_have_an_exponent_if_it_is_exact() {
    assert_eq!(quiet("t.json", "[1e3, 2.5E+1, -120e-1]", "--key-type i32"), set([1000, 25, -12]));
    for number in ["1e-1", "1.23457e+18", "1e999999999999"] {
        refuse("t.json", format!("[{number}]"), "--key-type u64", &["exponent"]);
    }
}

#[test]
fn wide_rows_may_order_their_fields_differently() {
    const WIDTH: usize = 1000;
    let row = |row: usize, shift: usize| {
        let fields = (0..WIDTH).map(|at| (at + shift) % WIDTH).map(|at| format!(",\"c{at}\":{}", at + row));
        format!("{{\"k\":\"k{row}\"{}}}\n", fields.collect::<String>())
    };
    let [ordered, rotated] = [0, 7].map(|step| (0..20).map(|at| row(at, at * step)).collect::<String>());
    assert_eq!(quiet("t.jsonl", rotated, "--value-type u16"), quiet("t.jsonl", ordered, "--value-type u16"));
}
