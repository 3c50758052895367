//! A table and its own lookup functions in freestanding C99, which need no library.
//!
//! The index and the hash are those of the blob, so C gives the same answers as the reader. Keys and values are decoded
//! and stored again column by column, in arrays that C can read with little code.

mod fields;
mod hash;
pub(crate) mod index;
mod interface;
mod key;
pub(crate) mod numbers;
mod packed;
mod ranges;
mod sections;
pub(crate) mod source;
mod strings;
mod table;
mod values;

use std::path::Path;

use morphishash::raw::ranges::RawRanges;
use morphishash::raw::{EXACT, Frame, LayoutKind, RawTable, UNCHECKED, ValueColumn, kind};
use morphishash_construct::cells::Cell;

use self::fields::{Field, Row};
use self::interface::Interface;
use self::key::Key;
use self::source::{Source, TYPES, named};
use self::strings::Packing;
use self::values::Values;
use super::c::{BANNER, section_attribute};
use super::description::{Description, identifier};
use crate::error::{Error, ErrorKind};

/// The generated code holds bit positions in a `uint32_t`, which limits the data to this size.
const MAX_DATA_BYTES: usize = 1 << 29;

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
        (kind::RANGES, Some(_)) | (_, Some(LayoutKind::Sorted)) => {
            "this layout has no standalone form: choose another `--layout`"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Options, message))
}

/// The text of the source file and of its header, which is at `header`.
pub(crate) fn standalone(table: &Description<'_>, header: &Path, section: Option<&str>) -> Result<[String; 2], Error> {
    let failed = || Error::new(ErrorKind::Failed, "the table that was just built cannot be read back");
    let blob = Frame::open(table.blob).map_err(|_| failed())?.header;
    check_standalone(blob.kind, table)?;
    let packing = if table.is_compressed() { Packing::Packed } else { Packing::Plain };
    let (name, placement) = (identifier(header), section.map(section_attribute).transpose()?);

    let mut source = Source::default();
    let write = if blob.kind == kind::RANGES { write_ranges } else { write_table };
    let declarations = write(&mut source, table, packing).ok_or_else(failed)?;
    if source.data_bytes() >= MAX_DATA_BYTES {
        let message = "a standalone table must be under 512 MiB: write a blob with `-o`, and use the C library";
        return Err(Error::new(ErrorKind::Options, message));
    }
    let header = format!(
        "{BANNER}\n\n#ifndef $STANDALONE_H\n#define $STANDALONE_H\n\n{TYPES}\n\
         #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n{declarations}\n#ifdef __cplusplus\n}}\n#endif\n\n#endif\n"
    );
    let header = named(&header, &name);
    // The header is repeated and not included, as C has no escapes in the name of an included file.
    let size = format!("/* The arrays below take {} bytes. */", source.data_bytes());
    Ok([format!("{header}\n{size}\n\n{}", source.render(&name, placement.as_deref())), header])
}

/// Adds a function, a set or a map, and returns the header's declarations.
fn write_table(source: &mut Source, table: &Description<'_>, packing: Packing) -> Option<String> {
    let (raw, of) = (RawTable::open(table.blob).ok()?, table.key.as_ref()?);
    let find = if raw.is_empty() { None } else { Some(table::write(source, &raw, of, packing)?) };
    let comments = [
        Some(match raw.check() {
            UNCHECKED => "The index of a key that you know to be in the table.",
            _ => "The index of a key, or -1 if it is not in the table.",
        }),
        raw.keeps_order().then_some("The index is the key's row in the input, from 0."),
        table.ignores_case.then_some("ASCII letter case is ignored."),
    ];
    let interface = Interface {
        key: Key::new(of),
        values: match raw.values() {
            Some(column) => Some(read_values(table, column, 0..raw.len(), packing)?),
            None => None,
        },
        count: raw.len(),
        count_comment: "The number of keys. Their indices are 0 to $COUNT - 1.",
        find_comment: comments.into_iter().flatten().map(String::from).collect(),
        check: raw.check(),
    };
    interface.write(source, find)
}

/// Adds a range table, and returns the header's declarations.
fn write_ranges(source: &mut Source, table: &Description<'_>, packing: Packing) -> Option<String> {
    let (raw, key) = (RawRanges::open(table.blob).ok()?, Key::new(table.key.as_ref()?));
    let list = ranges::list(&raw);
    let find = (!list.is_empty()).then(|| ranges::write(source, &list, &key.0[0]));
    let interface = Interface {
        key,
        values: match raw.values() {
            Some(column) => Some(read_values(table, column, list.iter().map(|range| range.row), packing)?),
            None => None,
        },
        count: raw.len(),
        count_comment: "The number of ranges, after merging. Their indices are 0 to $COUNT - 1, in ascending order.",
        find_comment: vec!["The index of the range that holds a key, or -1 if none does.".into()],
        check: EXACT,
    };
    interface.write(source, find)
}

/// The values in these rows of a column.
fn read_values<'a>(
    table: &'a Description<'_>,
    column: &ValueColumn<'_>,
    rows: impl Iterator<Item = u32>,
    packing: Packing,
) -> Option<Values<'a>> {
    let (of, mut buffer) = (table.value.as_ref()?, Vec::new());
    let read = |row| {
        let mut fields = Row::new();
        of.read(Cell::of_value(column, row, &mut buffer)?, |column, datum| fields.push(Field::new(column, datum)))?;
        Some(fields)
    };
    Some(Values { of, rows: rows.map(read).collect::<Option<_>>()?, packing })
}
