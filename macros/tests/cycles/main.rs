//! Checks that sibling modules import each other in one direction only, in every crate of the repository and at every
//! level of its tree. The test is in this crate because this one already depends on a parser of Rust's tokens.
//!
//! A use of an item counts for the module that defines it, however it is re-exported. A module may use the items of the
//! modules that contain it. Doc comments and `#[cfg(test)]` code do not count.

mod graph;
mod modules;

use std::fs;
use std::path::Path;

#[test]
fn no_crate_has_an_import_cycle() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let roots = graph::crate_roots(repository);
    assert!(roots.contains(&repository.join("query-core/src/lib.rs")), "the reader is not among {roots:?}");
    let mut report = String::new();
    for root in roots {
        for cycle in graph::cycles(&root) {
            report += &format!("\n{}: {cycle}\n", root.strip_prefix(repository).unwrap().display());
        }
    }
    assert!(report.is_empty(), "these modules import each other:\n{report}\nMove what they share to a lower module.");
}

/// The first line of each cycle in a crate of these files, of which the first is the root.
fn cycles_in(name: &str, files: &[(&str, &str)]) -> Vec<String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cycles").join(name);
    for (file, text) in files {
        fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
        fs::write(folder.join(file), text).unwrap();
    }
    graph::cycles(&folder.join(files[0].0)).iter().map(|cycle| cycle.lines().next().unwrap().into()).collect()
}

/// The cycles in a crate where `a` uses `b`, and `b` has this code.
fn cycles_with(name: &str, code: &str) -> Vec<String> {
    let root = "mod a; mod b; pub use a::A as Renamed; struct Root; fn a() {}
        pub mod raw { pub use crate::a::A; pub use crate::b::B; pub mod all { pub use crate::a::*; } }";
    let (a, b) = ("pub struct A(crate::b::B); pub fn make() {}", format!("pub struct B; {code}"));
    cycles_in(name, &[("lib.rs", root), ("a.rs", a), ("b/mod.rs", &b)])
}

#[test]
fn every_way_to_name_a_sibling_is_found() {
    for code in [
        "use crate::a::A;",
        "use super::a::{self, A as Other};",
        "use crate::{Root, a::{A}};",
        "use crate::a::*;",
        "use crate::Renamed;",
        "use crate::raw::A;",
        "use crate::raw::all::A;",
        "use crate::raw; type T = raw::A;",
        "use super::*; type T = Vec<Renamed>;",
        "fn f() { use crate::a; a::make() }",
        "fn f() { for _ in 0..crate::a::MADE_BY_A_MACRO {} }",
        "macro_rules! m { () => { $crate::a::make() } }",
        "mod inner { use super::super::a::A; }",
        "#[cfg(test)] mod tests {} use crate::a::A;",
        "#[cfg(any(test, feature = \"x\"))] use crate::a::A;",
    ] {
        assert_eq!(cycles_with("found", code), ["a, b"], "{code}");
    }
}

#[test]
fn comments_tests_and_parents_make_no_cycle() {
    for code in [
        "/// See [`crate::a::A`].\nfn f() {} // crate::a::A",
        "const TEXT: &str = \"crate::a::A\";",
        "#[cfg(test)] mod tests { use crate::a::A; }",
        "impl B { #[cfg(test)] fn f(a: crate::a::A) {} }",
        "use crate::Root;",
        "use crate::raw::B as Same;",
        "use other::a::A;",
        "use super::*; fn f(a: B) { a.make() }",
        "mod inner { use super::B; pub struct Inner; } use inner::Inner;",
    ] {
        assert_eq!(cycles_with("none", code), [""; 0], "{code}");
    }
}

#[test]
fn a_long_cycle_is_found_at_any_depth() {
    let files = [
        ("main.rs", "mod outer;"),
        ("outer.rs", "mod a; mod b; mod c; mod user { use super::C; } use c::C;"),
        ("outer/a.rs", "pub struct A(super::b::deep::B);"),
        ("outer/b/mod.rs", "pub mod deep;"),
        ("outer/b/deep.rs", "pub struct B(crate::outer::C);"),
        ("outer/c.rs", "pub struct C(Box<super::a::A>);"),
    ];
    assert_eq!(cycles_in("long", &files), ["outer::a, outer::b, outer::c"]);
}
