//! Reads the rows of a range table, and builds it.

use std::cmp::Reverse;

use morphishash_construct::Error as Cause;
use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::ranges::Rows;

use super::loaded::{self, Loaded};
use super::spans::{SpanCollector, Spans};
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::Error;
use crate::input::options::{Input, KeyKind};
use crate::input::span::RangeType;
use crate::message::{Message, Warning, message};
use crate::schema::{ColumnType, KeyType, Schema};

/// All the ranges of an input.
pub(crate) type LoadedRanges = Loaded<Spans>;

impl LoadedRanges {
    /// Reads every range, for a table that has this rule for duplicates.
    pub(crate) fn read_ranges(input: &Input, rule: OnDuplicate) -> Result<Self, Error> {
        let of = RangeType::of(&input.key_types)?;
        let mut loaded = loaded::read::<SpanCollector>(&Input { key_kind: KeyKind::Range, ..input.clone() }, "ranges")?;
        // Prefixes of addresses are meant to nest.
        let may_mislead = matches!(rule, OnDuplicate::First | OnDuplicate::Last) && !of.is_address();
        let nested = (may_mislead && of.column() != ColumnType::Mac).then(|| loaded.overruled(rule)).flatten();
        if let Some([outer, inner]) = nested {
            let (range, line) = (of.show(loaded.keys.spans[inner], input.notation()), loaded.lines.get(outer));
            let warning = message!(
                "{range} lies inside the range on line {line}, and wins over it, as {} only applies to equal ranges: if the \
                 file lists several properties, choose the rows of one with {}",
                Message::advice("`--on-duplicate`"),
                loaded.where_like(outer)
            );
            loaded.warnings.push(Warning::new(input.name(), loaded.lines.get(inner), warning));
        }
        Ok(loaded)
    }

    /// A row that `rule` would prefer, and a row with another value that wins because it lies inside that one.
    fn overruled(&self, rule: OnDuplicate) -> Option<[usize; 2]> {
        let spans = &self.keys.spans;
        let (mut rows, mut open): (Vec<_>, Vec<usize>) = ((0..spans.len()).collect(), Vec::new());
        rows.sort_by_key(|&row| (spans[row].first, Reverse(spans[row].last)));
        rows.into_iter().find_map(|inner| {
            while open.pop_if(|outer| spans[*outer].last < spans[inner].last).is_some() {}
            let outer =
                open.last().copied().filter(|&outer| spans[outer] != spans[inner] && !self.agree([outer, inner]));
            open.push(inner);
            outer.filter(|&outer| (outer < inner) == (rule == OnDuplicate::First)).map(|outer| [outer, inner])
        })
    }

    /// Passes the rows to `work`. If it fails because of duplicate or overlapping rows, their lines are added to the
    /// error.
    pub(crate) fn with_rows<T>(
        &self,
        input: &Input,
        work: impl FnOnce(&Rows<'_>) -> Result<T, Cause>,
    ) -> Result<T, Error> {
        let Spans { of, spans } = &self.keys;
        let value = self.values.as_ref().map(|values| values.of.clone());
        let schema = Schema { key: Some(KeyType(vec![of.column()])), value };
        let rows = Rows {
            key_type: of.stored().tag(),
            form: of.form(),
            spans,
            values: self.values.as_ref().map(|values| &values.values),
            schema: &if of.stored() == of.column() { schema.encode() } else { schema.section() },
            describe: &|span| of.show(span, input.notation()),
        };
        work(&rows).map_err(|cause| match cause {
            Cause::DuplicateKey { key, rows: same } => self.duplicate_rows(input, &format!("range {key}"), "", same),
            Cause::Overlap { ranges: [earlier, later], rows: [first, second] } => {
                let [one, other] = [first, second].map(|row| spans[row]);
                let remedy = match self.agree([first, second]) {
                    true => Message::advice("shorten one, or use `--on-duplicate merge` to join them"),
                    false if one.last == other.first || other.last == one.first => {
                        Message::advice("shorten one, or use `--range-end exclusive` if each range stops before its end")
                    }
                    false => message!(
                        "their values differ, so shorten one; if the file lists several properties, choose the rows of one \
                         with {}",
                        self.where_like(first)
                    ),
                };
                let [first, second] = [first, second].map(|row| self.lines.get(row));
                let cause =
                    format!("the ranges {earlier} on line {first} and {later} on line {second} overlap in part");
                Error::input(second, message!("{cause}: {}", remedy)).in_file(input.name())
            }
            other => other.into(),
        })
    }
}

impl Builder {
    /// Builds a range table from a file, as `--ranges` does: a blob for [`morphishash::Ranges`], or for a
    /// [`morphishash::RangeSet`] if there are no values.
    ///
    /// The input needs a key type. For prefixes of both families, that is [`ColumnType::Ip`]. A table of
    /// [`ColumnType::Mac`] is opened with keys of type `u64`. In a build script, this
    /// tells Cargo to run again when the file changes, and to show any warnings about the file.
    ///
    /// ```
    /// use morphishash_builder::{Builder, ColumnType, Input};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("protocols.csv");
    ///
    /// std::fs::write(&path, "number,name\n6,TCP\n148-252,unassigned\n")?;
    /// let blob = Builder::new().ranges_file(Input::new(path).key_type(ColumnType::U8))?;
    ///
    /// let protocols = morphishash::Ranges::<u8, &str>::open(blob.as_bytes())?;
    /// assert_eq!(protocols.get(200), Some("unassigned"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is malformed, if the key type is not an integer, `char`, a MAC or an IP address, or for any
    /// reason that [`ranges`](Self::ranges) fails.
    pub fn ranges_file(&self, input: Input) -> Result<Blob, Error> {
        let rule = self.options.on_duplicate.unwrap_or_default();
        let loaded = Loaded::for_cargo(&input, |input| Loaded::read_ranges(input, rule))?;
        loaded.with_rows(&input, |rows| self.range_table(rows))
    }
}
