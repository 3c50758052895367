//! Runs the Rust and shell snippets of the README and of every page under `docs/`. CONTRIBUTING.md says how to write one.

#![cfg(all(feature = "cli", unix))]

mod folder;
mod marker;
mod page;

use std::fs;
use std::path::{Path, PathBuf};

use folder::Folder;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            pages.extend(pages_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages.sort();
    pages
}

/// Runs a page's snippets in order in a new folder. An error starts with the number of the line at fault.
fn follow(page: &str, text: &str) -> Result<(), String> {
    let folder = Folder::new();
    for snippet in page::parse(page, text)? {
        folder.run(&snippet.action).map_err(|cause| format!("{}: {cause}", snippet.line))?;
    }
    Ok(())
}

#[test]
fn every_snippet_runs() {
    let only = std::env::var("PAGE").unwrap_or_default();
    let mut pages = pages_under(&Path::new(ROOT).join("docs"));
    pages.push(Path::new(ROOT).join("README.md"));
    pages.retain(|path| only.is_empty() || path.ends_with(&only));
    assert!(!pages.is_empty(), "docs/ has no page {only}");

    let mut failures = Vec::new();
    for path in pages {
        let page = path.strip_prefix(ROOT).unwrap().to_str().unwrap();
        if let Err(error) = follow(page, &fs::read_to_string(&path).unwrap()) {
            failures.push(format!("{page}:{error}"));
        }
    }
    assert!(failures.is_empty(), "\n{}\n\nSee \"Snippets in the manual\" in CONTRIBUTING.md.", failures.join("\n\n"));
}

#[test]
fn a_faulty_snippet_is_reported_with_its_line() {
    let cases = [
        ("```sh\nfalse | cat\ntrue\n```", "1: the snippet failed"),
        ("```sh\necho \\\n  one    # prints two\n```", r#"printed "one", but the page shows "two""#),
        ("```console\n$ echo one\ntwo\n```", r#"printed "one", but the page shows "two""#),
        ("`a.txt`:\n```text\none\n```\n```console\n$ cat a.txt\ntwo\n```", "5: `cat a.txt` printed"),
        ("```rust\nassert_eq!(1 + 1, 3, \"no sum\");\n```", "no sum"),
        ("`build.rs`:\n```rust\npanic!(\"no table\");\n```", "no table"),
        ("`other.rs`:\n```rust\n```", "2: nothing would compile other.rs"),
        ("```bash\ntrue\n```", "1: unknown language"),
        ("Run this:\n\n    true", "3: an indented block"),
        ("```sh\ntrue", "1: the block is not closed"),
        ("<!-- tested by tests/parts/missing -->\n```sh\n```", "2: CI does not run tests/parts/missing"),
        ("<!-- tested by fuzz/run -->\n```sh\n```", "2: CI does not run fuzz/run"),
        ("<!-- tested by .ci/run -->\n```sh\ncargo test\ncargo bench\n```", "neither has `cargo bench`"),
        ("<!-- tested by .ci/run -->\n```console\n$ cargo test\nAll is well\n```", "neither has `All is well`"),
        ("<!-- tested by .ci/run -->\n```rust\nfn main() {}\n```", "neither has `fn main() {}`"),
        ("<!-- tested by .ci/run -->\n```sh\ncargo test\n```\n```sh\nfalse\n```", "5: the snippet failed"),
        ("<!-- not run: it fails -->\n```sh\nfalse\n```\n```sh\nfalse\n```", "5: the snippet failed"),
        ("<!-- not run: -->\n```sh\nfalse\n```", "2: the snippet failed"),
        ("<!-- not run: it fails -->\nText\n```sh\n```", "2: a block must directly follow"),
    ];
    for (text, expected) in cases {
        let error = follow("page.md", text).expect_err(text);
        assert!(error.contains(expected), "{text}\n{error}");
    }
}
