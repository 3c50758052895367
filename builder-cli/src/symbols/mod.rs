//! Builds symbol tables: a set of the names, then the columns, then a check of every symbol through the reader.

mod columns;
#[cfg(feature = "elf")]
pub(crate) mod elf;
mod list;
pub(crate) mod text;

use columns::Row;
pub use list::{SymbolEntry, SymbolList};
use morphishash::raw::symbols::{KEY_TYPE, NAMES, RawSymbols};
use morphishash::raw::{EXACT, NO_VALUES, Subject, kind};
use morphishash::{AnyLayout, Exact};

use crate::encode::Contents;
use crate::index::BuiltIndex;
use crate::keys::Keys;
use crate::{Blob, Builder, Check, Error, ErrorKind, OnDuplicate};

impl Builder {
    /// Builds a blob for [`morphishash::Symbols`].
    ///
    /// Every symbol of a repeated name is kept, unless [`on_duplicate`](Self::on_duplicate) has been called. With
    /// [`Check::Fingerprint`] the names are dropped, and the table resolves no addresses.
    ///
    /// # Errors
    ///
    /// If a name is empty, the blob is over a limit, or the builder has [`Check::None`], keeps the order or ignores case.
    pub fn symbols(&self, symbols: impl IntoIterator<Item = SymbolEntry>) -> Result<Blob, Error> {
        self.symbol_table(symbols.into_iter().collect())
    }

    /// Not generic, so that a build script runs it with this crate's profile.
    fn symbol_table(&self, mut list: SymbolList) -> Result<Blob, Error> {
        self.refuse_order_and_case("a symbol table")?;
        if self.check == Check::None {
            let message =
                "a symbol table with no check would give an address for any name: choose exact, or a fingerprint";
            return Err(Error::new(ErrorKind::Options, message));
        }
        if let Some(item) = list.0.iter().position(|symbol| symbol.name.is_empty()) {
            return Err(Error::new(
                ErrorKind::Input,
                format!("item {item} (counted from 0) has no name: leave it out"),
            ));
        }
        let check = self.check.code()?;
        crate::build_script::warn_if_slow(list.0.len());
        if self.chose_on_duplicate {
            list.drop_repeats(self.on_duplicate)?;
        }

        let sorted = by_name(&list);
        let groups: Vec<&[Row<'_>]> = sorted.chunk_by(same_name).collect();
        let names: Vec<&str> = groups.iter().map(|group| group[0].1.name()).collect();
        let keys = Keys { rows: &names, format: NAMES };
        let index = BuiltIndex::new(self, keys)?;
        let slots = index.rows_by_slot(keys, self.thread_count())?;
        let mut rows: Vec<Row<'_>> = slots.iter().map(|&name| groups[name as usize][0]).collect();
        let mut repeats = Vec::new();
        for (slot, &name) in (0_u32..).zip(&slots) {
            for &row in &groups[name as usize][1..] {
                rows.push(row);
                repeats.extend(slot.to_le_bytes());
            }
        }

        let mut sections = self.table_sections(&index, keys, None)?;
        sections.bytes(Subject::REPEATS, 0, &repeats);
        columns::fields(&mut sections, &rows);
        if check == EXACT {
            columns::by_address(&mut sections, &rows);
        }
        let contents = Contents {
            kind: kind::SYMBOLS,
            key_type: KEY_TYPE,
            value_type: NO_VALUES,
            key_format: NAMES.code(),
            check,
        };
        let blob = Blob::new(self, sections.into_blob(contents)?, rows.len())?;
        match first_wrong(&RawSymbols::open(blob.as_bytes()).map_err(Error::unreadable)?, &sorted) {
            None => Ok(blob),
            Some(name) => Err(Error::new(
                ErrorKind::Failed,
                format!("the new table gives a wrong answer for the symbol {name:?}: please report this bug"),
            )),
        }
    }
}

impl SymbolList {
    /// Leaves one symbol of each name.
    pub(crate) fn drop_repeats(&mut self, rule: OnDuplicate) -> Result<(), Error> {
        let mut rows: Vec<Row<'_>> = self.0.iter().enumerate().collect();
        rows.sort_by_key(|&(_, symbol)| symbol.name());
        let mut kept = vec![false; rows.len()];
        for group in rows.chunk_by(same_name) {
            let (position, _) = match (rule, group) {
                (OnDuplicate::Error, [(first, symbol), (second, _), ..]) => {
                    return Err(Error::duplicate(&format!("{:?}", symbol.name), *first, *second));
                }
                (OnDuplicate::Last, _) => group[group.len() - 1],
                _ => group[0],
            };
            kept[position] = true;
        }
        self.retain_marked(&kept);
        Ok(())
    }
}

fn same_name(a: &Row<'_>, b: &Row<'_>) -> bool {
    a.1.name == b.1.name
}

/// The symbols in order of name, and those of one name in the order that a table gives them.
pub(crate) fn by_name(list: &SymbolList) -> Vec<Row<'_>> {
    let mut rows: Vec<Row<'_>> = list.0.iter().enumerate().collect();
    rows.sort_by_key(|&(_, symbol)| (symbol.name(), symbol.binding));
    rows
}

/// The first name whose symbols the table does not give, by name or, if it holds names, by address.
pub(crate) fn first_wrong<'a>(table: &RawSymbols<'_>, by_name: &[Row<'a>]) -> Option<&'a str> {
    let check = table.names().check();
    // One walk for each address, as thousands of symbols may share one.
    let mut addresses: Vec<u64> = by_name.iter().map(|(_, symbol)| symbol.address).collect();
    addresses.sort_unstable();
    let mut located = std::collections::HashSet::new();
    for same in addresses.chunk_by(|a, b| a == b) {
        let here = table.locate(same[0]).take(same.len()).filter(|found| found.offset() == 0);
        located.extend(here.map(|found| (same[0], found.symbol().name())));
    }
    let right = |group: &[Row<'_>]| {
        let name = group[0].1.name();
        let mut stored = table.named::<AnyLayout, Exact>(name.as_bytes(), check);
        let resolves = |symbol: &SymbolEntry| check != EXACT || located.contains(&(symbol.address, name));
        group.iter().all(|(_, symbol)| stored.next().is_some_and(|stored| symbol.is(&stored)) && resolves(symbol))
            && stored.next().is_none()
    };
    by_name.chunk_by(same_name).find(|group| !right(group)).map(|group| group[0].1.name())
}
