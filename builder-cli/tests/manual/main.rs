//! Runs the Rust and shell snippets of the README and of every page under `docs/`. CONTRIBUTING.md says how to write one.

#![cfg(all(feature = "cli", unix))]

mod folder;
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
fn follow(text: &str) -> Result<(), String> {
    let folder = Folder::new();
    for snippet in page::parse(text)? {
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
        if let Err(error) = follow(&fs::read_to_string(&path).unwrap()) {
            failures.push(format!("{}:{error}", path.strip_prefix(ROOT).unwrap().display()));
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
        ("<!-- tested by tests/missing -->\n```sh\n```", "1: tests/missing is not a file"),
        ("<!-- tested by tests/run -->\n```sh\nfalse\n```\n```sh\nfalse\n```", "5: the snippet failed"),
    ];
    for (text, expected) in cases {
        let error = follow(text).expect_err(text);
        assert!(error.contains(expected), "{text}\n{error}");
    }
}
