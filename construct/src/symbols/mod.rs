//! Builds symbol tables: a set of the names, then the columns, then a check of every symbol through the reader.

mod columns;
mod compressed;
mod entry;
mod order;

pub use entry::{Row, SymbolEntry, retain};
use morphishash::raw::symbols::{COMPRESSED_KEY_TYPE, KEY_TYPE, NAMES, RawCompressedSymbols, RawSymbols};
use morphishash::raw::{EXACT, NO_VALUES, Subject, kind};
use morphishash::{AnyLayout, Exact, Locations, Namesakes, SymbolStore};

use crate::duplicates::{self, OnDuplicate};
use crate::encode::Contents;
use crate::index::BuiltIndex;
use crate::keys::Keys;
use crate::{Blob, Error, Options, Setting, table};

/// Builds a symbol table. Every symbol of a repeated name is kept, unless the options have a rule for duplicates.
///
/// # Errors
///
/// If a name is empty, the blob is over a limit, or an option does not apply to symbols.
#[inline]
pub fn build(options: &Options, mut list: Vec<SymbolEntry>) -> Result<Blob, Error> {
    options.refuse(
        "a symbol table",
        &[Setting::FastLayout, Setting::SortedLayout, Setting::WideHash, Setting::BlockSize],
    )?;
    options.refuse("a symbol table", &[Setting::KeepOrder, Setting::IgnoreCase, Setting::NoCheck])?;
    if options.compress {
        options.refuse("a compressed symbol table", &[Setting::InexactCheck])?;
    }
    if options.plain_keys || options.plain_values {
        options.refuse_unpacked(None)?;
    }
    if let Some(row) = list.iter().position(|symbol| symbol.name.is_empty()) {
        return Err(Error::UnnamedSymbol(row));
    }
    let check = options.check.code()?;
    if let Some(rule) = options.on_duplicate {
        drop_repeats(&mut list, rule)?;
    }

    let sorted = by_name(&list);
    let groups: Vec<&[Row<'_>]> = sorted.chunk_by(same_name).collect();
    let names: Vec<&str> = groups.iter().map(|group| group[0].1.name()).collect();
    let keys = Keys { rows: &names, format: NAMES };
    let index = BuiltIndex::new(options, keys, None)?;
    let slots = index.rows_by_slot(keys, options.thread_count())?;
    let mut rows: Vec<Row<'_>> = slots.iter().map(|&name| groups[name as usize][0]).collect();
    let mut repeats = Vec::new();
    for (slot, &name) in (0_u32..).zip(&slots) {
        for &row in &groups[name as usize][1..] {
            rows.push(row);
            repeats.extend(slot.to_le_bytes());
        }
    }

    let mut sections =
        if options.compress { index.sections.clone() } else { table::sections(options, &index, keys, None)? };
    sections.bytes(Subject::REPEATS, 0, &repeats);
    if options.compress {
        compressed::add(&mut sections, &rows, options.thread_count());
    } else {
        columns::fields(&mut sections, &rows);
        if check == EXACT {
            columns::by_address(&mut sections, &rows);
        }
    }
    let key_type = if options.compress { COMPRESSED_KEY_TYPE } else { KEY_TYPE };
    let contents = Contents { kind: kind::SYMBOLS, key_type, value_type: NO_VALUES, key_format: NAMES.code(), check };
    let blob = Blob::new(options, sections.into_blob(contents)?, rows.len())?;
    let wrong = match options.compress {
        true => RawCompressedSymbols::open(&blob.bytes).map(|table| first_wrong(&table, check, &sorted)),
        false => RawSymbols::open(&blob.bytes).map(|table| first_wrong(&table, check, &sorted)),
    };
    match wrong.map_err(Error::Unreadable)? {
        None => Ok(blob),
        Some(name) => Err(Error::WrongAnswer(format!("the symbol {name:?}"))),
    }
}

/// Leaves one symbol of each name.
///
/// # Errors
///
/// If the rule refuses two symbols that have the same name.
#[inline]
pub fn drop_repeats(list: &mut Vec<SymbolEntry>, rule: OnDuplicate) -> Result<(), Error> {
    let rows = duplicates::distinct(rule, list.iter().map(SymbolEntry::name), |a, b| list[a] == list[b])
        .map_err(|rows| Error::DuplicateKey { key: format!("{:?}", list[rows[0]].name), rows })?;
    let mut kept = vec![false; list.len()];
    rows.into_iter().for_each(|(_, row)| kept[row] = true);
    retain(list, &kept);
    Ok(())
}

#[inline]
fn same_name(a: &Row<'_>, b: &Row<'_>) -> bool {
    a.1.name == b.1.name
}

/// The symbols in order of name, and those of one name in the order that a table returns them.
#[inline]
pub fn by_name(list: &[SymbolEntry]) -> Vec<Row<'_>> {
    let mut rows: Vec<Row<'_>> = list.iter().enumerate().collect();
    rows.sort_by_key(|&(_, symbol)| (symbol.name(), symbol.binding));
    rows
}

/// The first name for which the table gives a wrong answer. Lookups by address are checked too if it stores its names.
#[inline]
pub fn first_wrong<'a, 'b>(table: &impl SymbolStore<'b>, check: u8, by_name: &[Row<'a>]) -> Option<&'a str> {
    // One walk for each address, as thousands of symbols may share one.
    let mut addresses: Vec<u64> = by_name.iter().map(|(_, symbol)| symbol.address).collect();
    addresses.sort_unstable();
    let mut located = std::collections::HashSet::new();
    for same in addresses.chunk_by(|a, b| a == b) {
        let here = Locations::new(table, same[0]).take(same.len()).filter(|found| found.offset() == 0);
        located.extend(here.map(|found| (same[0], found.symbol().name().to_string())));
    }
    let right = |group: &[Row<'_>]| {
        let name = group[0].1.name();
        let mut stored = Namesakes::<Exact, _>::new::<AnyLayout>(table, name.as_bytes(), check);
        let resolves = |symbol: &SymbolEntry| check != EXACT || located.contains(&(symbol.address, name.into()));
        group.iter().all(|(_, symbol)| stored.next().is_some_and(|stored| symbol.is(&stored)) && resolves(symbol))
            && stored.next().is_none()
    };
    by_name.chunk_by(same_name).find(|group| !right(group)).map(|group| group[0].1.name())
}
