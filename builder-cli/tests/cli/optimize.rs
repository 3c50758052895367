//! `--optimize`: what it chooses, what it keeps, and what never depends on the rows.

use crate::{Folder, build, build_with_warnings, refuse};

/// The flags that a build names in its summary, and the type that it declares. Those flags must give the same table.
#[track_caller]
fn chosen(input: &str, goal: &str, flags: &str) -> (String, String) {
    let folder = Folder::with("in.txt", input);
    let summary = folder.ok(&format!("build in.txt -o t.mph --optimize {goal} {flags}"));
    let chosen = summary.split("; ").find_map(|part| part.strip_prefix("chose ")).expect(&summary).trim();
    let is_chosen = |flag: &&str| chosen.split(' ').any(|word| word == *flag);
    let others: Vec<_> = flags.split(' ').filter(|flag| !is_chosen(flag)).collect();
    assert_eq!(build("in.txt", input, &format!("{chosen} {}", others.join(" "))), folder.read("t.mph"), "{chosen}");
    (chosen.into(), folder.inspect("t.mph")["rust_type"].as_str().unwrap().into())
}

fn rows(count: u32, row: impl Fn(u32) -> String) -> String {
    (0..count).map(|number| row(number) + "\n").collect()
}

fn scattered(number: u32) -> u32 {
    morphishash::raw::mix(number + 1)
}

fn paths(count: u32) -> String {
    rows(count, |number| format!("/sys/devices/platform/soc/serial{}/port{number} driver{}", number / 9, number % 5))
}

#[test]
fn each_shape_of_integer_keys_gets_its_layout() {
    let (dense, types) = (rows(300, |number| format!("{} 7", 1000 + number)), "--key-type u32 --value-type u8");
    let sparse = rows(300, |number| format!("{} 7", scattered(number)));
    for goal in ["size", "speed"] {
        assert_eq!(chosen(&dense, goal, types), ("--layout sorted".into(), "Map<u32, u8, Exact, Sorted>".into()));
    }
    assert_eq!(chosen(&sparse, "speed", types).0, "--layout fast");
    assert_eq!(chosen(&dense, "size", &format!("{types} --keep-order")).0, "--layout fast");
    assert_eq!(chosen(&dense, "size", &format!("{types} --check 8")).1, "Map<u32, u8, Fingerprint<8>, Fast>");

    let many = rows(9000, |number| scattered(number).to_string());
    assert_eq!(chosen(&many, "size", "--key-type u32 --check none").1, "Function<u32>");
}

#[test]
fn the_type_of_the_values_depends_only_on_the_flags() {
    let types = "--value-type str";
    assert_eq!(chosen(&paths(1), "size", types).1, "Map<&str, Compressed<&str>, Exact, Sorted>");
    assert_eq!(chosen(&paths(200), "size", types).1, "Map<Compressed<&str>, Compressed<&str>, Exact, Sorted>");
    for count in [1, 200] {
        assert_eq!(chosen(&paths(count), "speed", types).1, "Map<&str, &str, Exact, Fast>");
        assert!(chosen(&paths(count), "size", "--value-type str --plain-values").1.contains("&str, Exact"));
        assert!(chosen(&paths(count), "size", "--value-type str --plain-keys").1.starts_with("Map<&str, Compressed<"));
    }
}

#[test]
fn the_flags_that_are_given_are_kept() {
    let input = paths(200);
    let with = |goal, flags: &str| chosen(&input, goal, &format!("--value-type str {flags}")).0;
    assert_eq!(with("size", "--layout rs"), "--layout rs --compress");
    assert_eq!(with("size", "--leaf-size 16"), "--layout rs --compress");
    assert_eq!(with("speed", "--compress"), "--layout fast --compress");
    assert_eq!(with("speed", "--layout sorted"), "--layout sorted");
    assert_eq!(with("size", "--wide-hash"), "--layout fast --compress");
    assert!(with("size", "--block-size 512").starts_with("--layout fast"));
    refuse("in.txt", "1\n", "--key-type u8 --optimize size --compress", &["no text to compress"]);
    refuse("in.txt", &input, "--optimize size --max-bytes 100", &["more than the limit of 100"]);
    refuse("in.txt", "a\nb\na\n", "--optimize size", &["in.txt:3", "\"a\""]);
}

#[test]
fn ranges_routes_and_symbols_have_goals_too() {
    let routes = rows(100, |number| format!("10.{number}.0.0/16 gateway-{number}.example.net"));
    assert_eq!(chosen(&routes, "speed", "--key-type cidr --ranges").1, "Ranges<IpAddr, &str, Fast>");
    assert_eq!(chosen(&routes, "size", "--key-type cidr --ranges").0, "--layout fast --compress");
    assert_eq!(chosen(&routes, "size", "--key-type cidr").1, "Routes<Compressed<&str>>");
    let symbols = rows(50, |number| format!("{:08x} T driver_probe_{number}", 0xc000 + 24 * number));
    assert_eq!(chosen(&symbols, "size", "--format symbols").1, "CompressedSymbols");
    assert_eq!(chosen(&symbols, "size", "--format symbols --plain-keys").1, "Symbols");
    assert_eq!(chosen(&symbols, "speed", "--format symbols").1, "Symbols");
}

#[test]
fn plain_strings_need_something_to_compress() {
    assert!(build_with_warnings("in.txt", "a\n", "--plain-keys").1.contains("`--plain-keys` has no effect"));
    refuse("in.txt", "a\n", "--compress --plain-keys", &["strings all stay plain", "remove `--compress`"]);
}

#[test]
fn inspect_names_the_choice_of_each_goal() {
    let (input, types) = (paths(200), "--value-type str");
    let folder = Folder::with("t.mph", build("in.txt", &input, types));
    let report = folder.inspect("t.mph");
    for (best, goal) in report["best"].as_array().unwrap().iter().zip(["size", "speed"]) {
        let real = build("in.txt", &input, &format!("{types} --optimize {goal}"));
        assert_eq!((&best["goal"], &best["bytes"]), (&goal.into(), &real.len().into()));
        assert_eq!(build("in.txt", &input, &format!("{types} {}", best["flags"].as_str().unwrap())), real);
    }
    let shown = folder.ok("inspect t.mph");
    assert!(
        shown.lines().any(|line| line.starts_with("--optimize size") && line.ends_with("sorted --compress")),
        "{shown}"
    );
}

#[test]
fn dump_lists_sorted_rows_in_order_and_filters_by_prefix() {
    let folder = Folder::with("in.txt", "read\nwrite\nReset\nre\n");
    for flags in ["--layout sorted", "--layout sorted --compress"] {
        folder.ok(&format!("build in.txt -o t.mph --ignore-case {flags}"));
        assert_eq!(folder.ok("dump t.mph"), "re\nread\nReset\nwrite\n");
        assert_eq!(folder.ok("dump t.mph --starting-with RE"), "re\nread\nReset\n");
        assert_eq!(
            (folder.ok("dump t.mph --starting-with x"), folder.ok("get t.mph reset")),
            ("".into(), "reset\t2\n".into())
        );
        folder.ok("verify t.mph in.txt --ignore-case");
    }
    folder.ok("build in.txt -o t.mph --keep-order");
    assert_eq!(folder.ok("dump t.mph --starting-with re"), "read\nre\n");
    folder.write("t.mph", build("in.txt", "1\n", "--key-type u8 --layout sorted"));
    folder.fails("dump t.mph --starting-with 1", &["keys are strings"]);
}
