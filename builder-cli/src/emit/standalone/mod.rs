//! A table and its own lookup functions in freestanding C99, which need no library.
//!
//! The index, the hash and the sorted keys are those of the blob, so C gives the same answers as the reader. Other keys and
//! values are stored column by column, as `morphishash_construct::arrays` chooses. Nothing here chooses an encoding.

mod advice;
mod blob_values;
mod fields;
mod hash;
pub(crate) mod index;
mod interface;
mod key;
mod literal;
pub(crate) mod numbers;
mod packed;
mod pages;
mod ranges;
mod sections;
mod sorted;
pub(crate) mod source;
mod stored;
mod strings;
mod table;
mod values;

use std::ffi::OsString;
use std::path::Path;

use morphishash::raw::ranges::{RangesHeader, RawRanges};
use morphishash::raw::{EXACT, Frame, LayoutKind, RawTable, Subject, UNCHECKED, ValueColumn, kind};
use zerocopy::FromBytes;

pub(crate) use self::advice::Advice;
use self::blob_values::{BlobValues, Need};
use self::interface::{Bodies, Form, Interface};
use self::key::Key;
use self::sections::section;
use self::source::{Source, TYPES, constant, named};
use self::values::Values;
use super::c::{BANNER, section_attribute};
use super::description::{Description, identifier};
use crate::error::{Error, ErrorKind};

/// The generated code holds bit positions in a `uint32_t`, which limits the data to this size.
const MAX_DATA_BYTES: usize = 1 << 29;
/// The width after which the list of flags wraps.
const FLAGS_WIDTH: usize = 90;

/// Refuses a kind of table or a layout that has no standalone form.
fn check_standalone(kind: u8, table: &Description<'_>) -> Result<(), Error> {
    let message = match (kind, table.layout) {
        _ if table.block_size().is_some() => {
            "a table for storage has no standalone form: remove `--block-size`, or leave out `--standalone` and use the C \
             library"
        }
        (kind::ROUTES, _) => {
            "routes have no standalone form: add `--ranges` if the best match is enough, or else leave out \
             `--standalone` and use the C library"
        }
        (kind::SYMBOLS, _) => "symbols have no standalone form: leave out `--standalone` and use the C library",
        (_, Some(LayoutKind::Rs)) => {
            "the rs layout has no standalone form: choose another `--layout`, or leave out `--standalone` and use the C \
             library"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Options, message))
}

/// What a table was built from, for the comment at the top of its files.
#[derive(Default)]
pub(crate) struct Origin {
    /// The input's name without its folder, or `-`.
    pub(crate) input: OsString,
    /// The flags that affect the table, each with its value.
    pub(crate) flags: Vec<OsString>,
}

impl Origin {
    fn comment(&self) -> String {
        let word = |word: &OsString| literal::word(word.as_encoded_bytes());
        let input = if self.input == "-" { "standard input".into() } else { word(&self.input) };
        let mut lines = vec![String::from(if self.flags.is_empty() { " * Flags: none" } else { " * Flags:" })];
        for word in self.flags.iter().map(word) {
            match lines.last_mut() {
                Some(line) if line.len() < FLAGS_WIDTH || !word.starts_with("--") => *line += &format!(" {word}"),
                _ => lines.push(format!(" *        {word}")),
            }
        }
        format!("/* Input: {input}\n{} */", lines.join("\n"))
    }
}

/// The text of the source file and of its header, which is at `header`, and what to tell the user about them.
pub(crate) fn standalone(
    table: &Description<'_>,
    header: &Path,
    section: Option<&str>,
    origin: &Origin,
) -> Result<([String; 2], Vec<Advice>), Error> {
    let failed = || Error::new(ErrorKind::Failed, "the table that was just built cannot be read back");
    let blob = Frame::open(table.blob).map_err(|_| failed())?.header;
    check_standalone(blob.kind, table)?;
    let (name, placement) = (identifier(header), section.map(section_attribute).transpose()?);

    let mut source = Source::default();
    let write = if blob.kind == kind::RANGES { write_ranges } else { write_table };
    let declarations = write(&mut source, table).ok_or_else(failed)?;
    if source.data_bytes() >= MAX_DATA_BYTES {
        let message = "a standalone table must be under 512 MiB: write a blob with `-o`, and use the C library";
        return Err(Error::new(ErrorKind::Options, message));
    }
    let header = format!(
        "#ifndef $STANDALONE_H\n#define $STANDALONE_H\n\n{TYPES}\n\
         #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n{declarations}\n#ifdef __cplusplus\n}}\n#endif\n\n#endif\n"
    );
    let header = format!("{BANNER}\n{}\n\n{}", origin.comment(), named(&header, &name));
    // The header is repeated and not included, as C has no escapes in the name of an included file.
    let size = format!("/* The arrays below take {} bytes. */", source.data_bytes());
    let has_chosen = origin.flags.iter().any(|flag| flag == "--layout" || flag == "--optimize");
    let files = [format!("{header}\n{size}\n\n{}", source.render(&name, placement.as_deref())), header];
    Ok((files, advice::of(table, &source, &name, has_chosen)))
}

/// Adds a function, a set or a map, and returns the header's declarations.
fn write_table(source: &mut Source, table: &Description<'_>) -> Option<String> {
    let (raw, of) = (RawTable::open(table.blob).ok()?, table.key.as_ref()?);
    let form = if table.layout == Some(LayoutKind::Sorted) { Form::Sorted } else { Form::Hashed };
    // A blob cannot pack the strings of a key of several columns, but C stores each column apart, and so it can.
    let is_packed = if raw.key_format().is_string() { raw.key_format().is_packed() } else { table.is_compressed() };
    let bodies = match form {
        _ if raw.is_empty() => Bodies::default(),
        Form::Sorted => sorted::write(source, &raw, of)?,
        _ => table::write(source, &raw, of, is_packed)?,
    };
    let comments = [
        Some(match raw.check() {
            UNCHECKED => "The index of a key that you know to be in the table.",
            _ => "The index of a key, or -1 if it is not in the table.",
        }),
        raw.keeps_order().then_some("The index is the key's row in the input, from 0."),
        table.ignores_case.then_some("ASCII letter case is ignored."),
    ];
    let need = if form == Form::Sorted { Need::Speed } else { Need::Size };
    let values = match raw.values() {
        Some(column) => Some(read_values(table, column, raw.len(), need)?),
        None => None,
    };
    let interface = Interface {
        form,
        key: Key::new(of),
        values,
        count: raw.len(),
        longest_key: if raw.check() == EXACT { stored::longest(&raw, of) } else { None },
        find_comment: comments.into_iter().flatten().map(String::from).collect(),
        check: raw.check(),
    };
    interface.write(source, bodies)
}

/// Adds a range table, and returns the header's declarations.
fn write_ranges(source: &mut Source, table: &Description<'_>) -> Option<String> {
    let (raw, key) = (RawRanges::open(table.blob).ok()?, Key::new(table.key.as_ref()?));
    let list = ranges::list(&raw);
    let (values, is_gap) = match raw.values() {
        Some(column) if raw.layout() == LayoutKind::Fast && !list.is_empty() => {
            let (header, _) = RangesHeader::ref_from_prefix(section(table.blob, Subject::RANGES)?.payload).ok()?;
            let values = read_values(table, column, raw.rows(), Need::Marks(header.gap.get()))?;
            let is_gap = format!("{} == {}", values.mark(), constant(header.gap.get()));
            (Some(values), Some(is_gap))
        }
        Some(column) => (Some(read_values(table, column, raw.len(), Need::Size)?), None),
        None => (None, None),
    };
    let bodies =
        if list.is_empty() { Bodies::default() } else { ranges::write(source, &raw, &list, &key.0[0], is_gap)? };
    let interface = Interface {
        form: Form::Ranges,
        key,
        values,
        count: raw.len(),
        longest_key: None,
        find_comment: vec!["The index of the range that holds a key, or -1 if none does.".into()],
        check: EXACT,
    };
    interface.write(source, bodies)
}

fn read_values<'a>(table: &'a Description<'_>, column: &ValueColumn<'_>, rows: u32, need: Need) -> Option<Values<'a>> {
    Some(Values { of: table.value.as_ref()?, stored: BlobValues::read(table, column, rows, need)? })
}
