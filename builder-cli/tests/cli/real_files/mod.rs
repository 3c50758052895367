//! Realistic files give the right table, or a message whose advice works. Clean files give no warning.

mod accounting;
mod advice;
mod comments;
mod formats;
mod headers;
mod incomplete;
mod json;
mod reports;
mod routes;
mod selection;
mod unicode;

use morphishash_builder::{Builder, ToValue};

use crate::{Folder, build_with_warnings};

/// The table of a file that must build with no warning.
#[track_caller]
pub(crate) fn quiet(name: &str, contents: impl AsRef<[u8]>, flags: &str) -> Vec<u8> {
    let (table, warnings) = build_with_warnings(name, &contents, flags);
    assert_eq!(warnings, "", "{:?}", crate::text(contents.as_ref()));
    table
}

/// The table of a file that must build with warnings that hold these words.
#[track_caller]
pub(crate) fn warned(name: &str, contents: impl AsRef<[u8]>, flags: &str, words: &[&str]) -> Vec<u8> {
    let (table, warnings) = build_with_warnings(name, &contents, flags);
    let file = crate::text(contents.as_ref());
    assert!(words.iter().all(|word| warnings.contains(word)), "{file:?}: expected {words:?} in {warnings:?}");
    table
}

/// The rows of a table as sorted lines of CSV, with spaces between them.
#[track_caller]
fn rows(table: Vec<u8>) -> String {
    let dump = Folder::with("t.mph", table).ok("dump t.mph --format csv --verbatim");
    let mut rows: Vec<_> = dump.lines().skip(1).collect();
    rows.sort_unstable();
    rows.join(" ")
}

/// The bytes of a routing table that the library builds.
fn routes<V: ToValue, const N: usize>(rows: [(&str, V); N]) -> Vec<u8> {
    Builder::new().routes(rows.map(|(prefix, value)| (prefix.parse().unwrap(), value))).unwrap().into_bytes()
}
