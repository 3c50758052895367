//! Recognises files that are not text, by their first bytes.

use std::path::Path;

use super::options::Format;
use crate::error::{Error, ErrorKind};
use crate::message::{Caller, Message};

/// How each kind of compressed file starts, what it is called, and the command that unpacks it.
const COMPRESSED: [(&[u8], &str, &str); 4] = [
    (b"\x1f\x8b\x08", "a gzip", "zcat"),
    (b"\xfd7zXZ", "an xz", "xzcat"),
    (b"\x28\xb5\x2f\xfd", "a zstd", "zstdcat"),
    (b"\x04\x22\x4d\x18", "an lz4", "lz4cat"),
];

/// Other binary files that are given by mistake: the magic bytes of each, and the error message.
const OTHERS: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "this is a zip archive or a spreadsheet: unpack it, or save it as CSV"),
    (b"7z\xbc\xaf\x27\x1c", "this is a 7-Zip archive: unpack it"),
    (b"\xd0\xcf\x11\xe0", "this is a spreadsheet: save it as CSV"),
    (b"SQLite format 3\0", "this is an SQLite database: export a table as CSV"),
    (b"\xde\x12\x04\x95", "this is a compiled gettext catalogue: convert it to CSV, as `msgunfmt` and `po2csv` do"),
    (b"\x7fELF", "this is an ELF file: use `--format elf`"),
    (&morphishash::raw::MAGIC, "this is a built table: `morphis dump` writes its rows"),
];

fn compression(start: &[u8]) -> Option<(&'static str, &'static str)> {
    // The magic bytes of bzip2 are plain text, so check all of them: `BZh`, a digit, and the header of a block.
    let is_bzip2 = start.starts_with(b"BZh") && start.get(4..).is_some_and(|rest| rest.starts_with(b"1AY&SY"));
    let known = COMPRESSED.iter().find(|(magic, ..)| start.starts_with(magic)).map(|&(_, name, tool)| (name, tool));
    known.or(is_bzip2.then_some(("a bzip2", "bzcat")))
}

/// Refuses the file at `path` if it starts like one that is not text.
pub(super) fn refuse_binary(start: &[u8], path: &Path) -> Result<(), Error> {
    let message = if let Some((name, tool)) = compression(start) {
        // A pipe has no extension, so the advice must carry the format.
        let format = match path.file_stem().and_then(|stem| Format::of_path(Path::new(stem))) {
            Some(Format::Csv) => " and `--format csv`",
            Some(Format::Tsv) => " and `--format tsv`",
            Some(Format::Json) => " and `--format json`",
            Some(Format::JsonLines) => " and `--format jsonl`",
            Some(Format::Gperf) => " and `--format gperf`",
            Some(Format::Lines) | None => ", and `--format` unless it holds lines",
        };
        Message::new(|caller| match caller {
            Caller::Command => format!("this is {name} file: pipe it through `{tool}`, with `-` for the input{format}"),
            Caller::Library => format!("this is {name} file: unpack it first"),
        })
    } else if let Some((_, advice)) = OTHERS.iter().find(|(magic, _)| start.starts_with(magic)) {
        Message::advice(advice)
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Input, message))
}
