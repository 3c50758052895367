//! Compares a function, a set or a map with the rows of an input.

use morphishash::raw::RawTable;
use morphishash_construct::duplicates::{self, OnDuplicate};
use morphishash_construct::keys::{KeyRows, Keys};

use super::values::StoredValues;
use crate::cli::lookup::print_column;
use crate::cli::stored::Stored;
use crate::cli::terminal::counted;
use crate::error::{Error, ErrorKind};
use crate::input::{Input, Loaded};
use crate::schema::{ColumnType, KeyType, quoted};

/// A table with its types, and the input that it should hold.
pub(super) struct Comparison<'a> {
    pub(super) stored: &'a Stored,
    pub(super) raw: &'a RawTable<'a>,
    pub(super) key: &'a KeyType,
    pub(super) values: &'a StoredValues<'a>,
    pub(super) loaded: &'a Loaded,
    pub(super) input: &'a Input,
}

impl Comparison<'_> {
    pub(super) fn check(&self, ignore_case: bool, on_duplicate: OnDuplicate) -> Result<(), Error> {
        self.check_types(ignore_case)?;
        self.check_rows(on_duplicate)
    }

    fn check_types(&self, ignore_case: bool) -> Result<(), Error> {
        let (key, loaded) = (self.key, self.loaded);
        if key.tag() != loaded.keys.of.tag() {
            let [stored, given] = [key, &loaded.keys.of].map(|key| ColumnType::list(&key.0));
            let message = format!("the keys are {stored}, not {given}: check `--key` and `--key-type`");
            return Err(self.stored.refusal(message));
        }
        if (ignore_case || loaded.ignore_case) && !self.raw.key_format().ignores_case() {
            let message = "the table does not ignore letter case: build it again with `--ignore-case`";
            return Err(self.stored.refusal(message));
        }
        self.values.check_types(loaded.values.as_ref().map(|values| &values.of))
    }

    fn check_rows(&self, on_duplicate: OnDuplicate) -> Result<(), Error> {
        const UNCLAIMED: u32 = u32::MAX;
        let (raw, keys) = (self.raw, &self.loaded.keys);
        // For each of the table's rows, the input's row that it should hold.
        let mut owners = vec![UNCLAIMED; raw.len() as usize];
        for row in 0..keys.len() {
            let found = raw.find(&keys.key(row)).ok_or_else(|| self.mismatch(row, "is not in the table"))?;
            let owner = &mut owners[found as usize];
            match on_duplicate {
                _ if *owner == UNCLAIMED => *owner = row as u32,
                _ if !(Keys { rows: keys, format: raw.key_format() }).equal(*owner as usize, row) => {
                    let other = self.loaded.lines.get(*owner as usize);
                    return Err(self.mismatch(
                        row,
                        &format!("has the same index as the key on line {other}, so one of them is not in the table"),
                    ));
                }
                rule => {
                    let agree = |a, b| self.loaded.values.as_ref().is_none_or(|given| given.values.agree(a, b));
                    let chosen = duplicates::choose(rule, [*owner as usize, row], agree);
                    *owner = chosen.map_err(|[first, second]| self.loaded.duplicate(self.input, first, second))? as u32;
                }
            }
        }
        let extra = owners.iter().filter(|&&owner| owner == UNCLAIMED).count();
        if extra > 0 {
            let (extra, input) = (counted(extra, "key"), self.input.name().display());
            return Err(self.stored.refusal(format!("the table has {extra} that {input} lacks: build it again")));
        }
        if let Some(pair) = owners.windows(2).find(|pair| raw.keeps_order() && pair[0] > pair[1]) {
            return Err(self.mismatch(pair[0] as usize, "is at a different position in the table's order"));
        }
        let (Some(stored), Some(given)) = (raw.values(), &self.loaded.values) else { return Ok(()) };
        let rows = owners.iter().map(|&row| row as usize).zip(0..);
        let wrong = rows.filter(|&(row, found)| !given.values.cells.get(row).is_value(stored, found));
        let Some((row, found)) = wrong.min() else { return Ok(()) };
        let (mut in_input, mut in_table, notation) = (Vec::new(), Vec::new(), self.input.notation());
        given.of.read(given.values.cells.get(row), print_column(&mut in_input, notation));
        self.values.read(found, print_column(&mut in_table, notation))?;
        // Each text starts with a tab.
        let [expected, found] = [in_input, in_table].map(|text| quoted(text.get(1..).unwrap_or_default()));
        Err(self.mismatch(row, &format!("has the value {expected} here, but {found} in the table")))
    }

    fn mismatch(&self, row: usize, fault: &str) -> Error {
        let key = self.loaded.keys.describe(row, self.input.notation());
        let message = format!("the key {key} {fault}: build the table again, or check the flags");
        Error::new(ErrorKind::Input, message).on_line(self.loaded.lines.get(row)).in_file(self.input.name())
    }
}
