//! Tests that need a whole crate: generated source, when Cargo runs a build script again, and the compiler's errors.

use crate::*;

const BUILD_SCRIPT: &str = r#"
use morphishash_builder::{Builder, Error, Goal, Input, OnDuplicate};

fn main() -> Result<(), Error> {
    if option_env!("ONLY_NAMED").is_some() {
        morphishash_builder::watch_only_named_files();
    }
    let builder = Builder::new();
    builder.file(Input::new("words.txt"))?.write("src/words.mph")?;
    builder.set([std::fs::read_to_string("data/own.txt").unwrap()])?.write_to_out_dir("own.mph")?;
    builder.map([("a", 1)])?.write_to_out_dir("default.mph")?;
    let chosen = builder.clone().optimize(Goal::Size).map([(7_u16, (1_u8, "seven"))])?;
    assert!(chosen.declaration().write_to_out_dir("chosen.rs").unwrap_err().to_string().contains("`Declaration::value_type`"));
    chosen.declaration().value_type("(u8, &str)").write_to_out_dir("chosen.rs")?;
    builder.const_set([-1_i8, 5])?.write_to_out_dir("set.rs")?;
    builder.const_map::<u8, &str>([])?.write_to_out_dir("empty.rs")?;

    let rows = [("\"\\\n", "Some(|n| n + 1) // A comment."), ("b", "Some(unused)"), ("B", "None"), ("a", "Some(u8::reverse_bits)")];
    let builder = builder.ignore_case(true).keep_order(true);
    assert_eq!(builder.clone().on_duplicate(OnDuplicate::Merge).const_map(rows).unwrap_err().duplicate_rows(), Some((1, 2)));
    builder.on_duplicate(OnDuplicate::Last).const_map(rows)?.write_to_out_dir("map.rs")
}
"#;

const PROGRAM: &str = r#"
#![deny(warnings)]
use morphishash::{ConstMap, ConstSet, IgnoreCase, Set, include_table};

static MAP: ConstMap<IgnoreCase<&str>, Option<fn(u8) -> u8>> = include!(concat!(env!("OUT_DIR"), "/map.rs"));
static SET: ConstSet<i8> = include!(concat!(env!("OUT_DIR"), "/set.rs"));
static EMPTY: ConstMap<u8, String> = include!(concat!(env!("OUT_DIR"), "/empty.rs"));
static OWN: Set<&str> = include_table!(Set, concat!(env!("OUT_DIR"), "/own.mph"));
static WORDS: Set<&str> = include_table!(#[cfg_attr(target_os = "linux", unsafe(link_section = "tables"))] Set, "words.mph");
include!(concat!(env!("OUT_DIR"), "/chosen.rs"));

fn main() {
    assert_eq!(CHOSEN.get(7), Some((1, "seven".into())));
    let results = MAP.entries().map(|(key, value)| (key, value.map(|function| function(1))));
    assert!(results.eq([("\"\\\n", Some(2)), ("B", None), ("a", Some(0x80))]));
    assert!(SET.contains(&-1) && !SET.contains(&1) && EMPTY.get(&0).is_none() && WORDS.contains("word"));
    #[cfg(target_os = "linux")]
    {
        extern "C" {
            static __start_tables: u8;
        }
        assert_eq!(WORDS.as_bytes().as_ptr(), &raw const __start_tables);
    }
    print!("{OWN:?}");
}
"#;

const MISTAKES: &str = r#"use morphishash::{ConstSet, Map, include_table};
static DEFAULT: Map<&str, u8> = include_table!(Map, concat!(env!("OUT_DIR"), "/default.mph"));
static TWICE: ConstSet<&str> = morphishash_macros::set! {
    "a",
    "b" | "a",
};
static FAST: Map<&str, i32, morphishash::Fast> = include_table!(Map, concat!(env!("OUT_DIR"), "/default.mph"));
fn main() {}
"#;

#[test]
fn a_crate_with_a_build_script_and_macros() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let [reader, macros, builder] = ["query-core", "macros", "builder-cli"].map(|name| format!("{root}/{name}"));
    // The features and the target directory are those of the test of emitted code, so the two share their dependencies.
    let manifest = format!(
        "[package]\nname = \"user-crate\"\nedition = \"2021\"\n[workspace]\n\
         [dependencies]\nmorphishash = {{ path = {reader:?}, features = [\"postcard\"] }}\n\
         morphishash-macros = {{ path = {macros:?} }}\n\
         [build-dependencies]\nmorphishash-builder = {{ path = {builder:?}, default-features = false }}\n"
    );
    let folder = Folder::with("Cargo.toml", manifest);
    folder.write("Cargo.lock", fs::read(format!("{root}/Cargo.lock")).unwrap());
    folder.write("build.rs", BUILD_SCRIPT);
    folder.write("src/main.rs", PROGRAM);
    folder.write("words.txt", "word\n");
    let mut cargo = folder.command(env!("CARGO"), "run --offline --color never");
    cargo.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/emitted"));
    let run = |cargo: &mut Command| {
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "{}", text(&output.stderr));
        (text(&output.stdout), text(&output.stderr).contains("Compiling"))
    };

    for own in ["first", "second"] {
        folder.write("data/own.txt", own);
        assert_eq!(run(&mut cargo), (format!("{{{own:?}}}"), true));
    }
    folder.write("target/CACHEDIR.TAG", "");
    folder.write(".git/index", "");
    assert!(!run(&mut cargo).1, "the script ran again although no source had changed");

    run(cargo.env("ONLY_NAMED", "1"));
    folder.write("data/own.txt", "third");
    assert_eq!(run(&mut cargo), (r#"{"second"}"#.into(), false));

    folder.write("src/main.rs", MISTAKES);
    let errors = text(&cargo.output().unwrap().stderr);
    let expected = [
        "Declare it as `Map<&str, i32>`. The blob's values are `i32`",
        "the check comes before the layout",
        "Map<'_, &str, u8>",
        "the key \"a\" occurs twice: remove one\n --> src/main.rs:5:11",
        "the key \"a\" first occurs here\n --> src/main.rs:4:5",
    ];
    assert!(expected.iter().all(|part| errors.contains(part)), "{errors}");
}
