//! Reads the rows of a range table, and builds it.

use morphishash::raw::ranges::Point;
use morphishash_construct::Error as Cause;
use morphishash_construct::ranges::{Rows, Span};

use super::key::RangeType;
use super::watch::Watch;
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::{Error, MEMORY_FULL};
use crate::input::line_numbers::LineNumbers;
use crate::input::options::{Input, KeyKind, tell_cargo_to_warn};
use crate::input::reader::Reader;
use crate::input::routes::default::DefaultRows;
use crate::input::routes::line::is_default;
use crate::message::{Message, Warning};
use crate::schema::{ColumnType, KeyType, Schema, ValueRows};

const ALL_IPV4: Span = Span { first: Point::U32(0), last: Point::U32(u32::MAX) };
const ALL_IPV6: Span = Span { first: Point::U128(0), last: Point::U128(u128::MAX) };

/// All the ranges of an input.
pub(crate) struct LoadedRanges {
    of: RangeType,
    pub(crate) spans: Vec<Span>,
    pub(crate) values: Option<ValueRows>,
    pub(crate) lines: LineNumbers,
    pub(crate) warnings: Vec<Warning>,
    /// How the input was read, and which columns were used.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command has a summary"))]
    pub(crate) summary: String,
}

impl LoadedRanges {
    pub(crate) fn read(input: &Input) -> Result<Self, Error> {
        let of = RangeType::of(&input.key_types)?;
        let input = &Input { key_kind: KeyKind::Range, ..input.clone() };
        let mut reader = Reader::open(input)?;
        reader.check_range_columns()?;
        let keys = reader.columns.keys;
        let key_width = reader.columns.places[..keys].iter().max().map_or(0, |last| last + 1);
        let (mut spans, mut values, mut lines) = (Vec::new(), reader.value_rows()?, LineNumbers::default());
        let (mut watch, mut defaults) = (Watch::new(of), DefaultRows::default());
        let mut first_of_pair: Option<Point> = None;
        let may_be_set = input.may_lack_values() && input.value_types.is_empty();
        while reader.advance()? {
            lines.push(reader.row.line).map_err(|error| error.in_file(input.name()))?;
            spans.try_reserve(1).map_err(|_| reader.row_fault(MEMORY_FULL))?;
            if reader.row.len() < key_width {
                return Err(reader.row_fault("the line lacks a column of its range: add it, after a space or a tab"));
            }
            let has_value = reader.columns.places.len() > keys && reader.row.len() >= reader.columns.width();
            let span = if of.is_address() && keys == 1 && is_default(reader.field(0).0) {
                let is_ipv6 = match of.column() {
                    ColumnType::Ip => reader.default_is_ipv6(),
                    only => Some(only == ColumnType::Ipv6),
                };
                if is_ipv6.is_none() {
                    defaults.push(spans.len()).map_err(|cause| reader.row_fault(cause))?;
                }
                if is_ipv6 == Some(true) { ALL_IPV6 } else { ALL_IPV4 }
            } else {
                let mut span = reader.span(of)?;
                // UnicodeData.txt writes a large range as two rows, whose names end in `, First>` and `, Last>`.
                let is_named = |ending: &[u8]| reader.row.fields().nth(1).is_some_and(|name| name.ends_with(ending));
                if let Some(first) = first_of_pair.take().filter(|&first| first < span.first && is_named(b", Last>")) {
                    span.first = first;
                } else if is_named(b", First>") {
                    first_of_pair = Some(span.first);
                }
                watch.see(&reader, span, has_value);
                span
            };
            values.take_if(|_| spans.is_empty() && may_be_set && !has_value);
            let shown = || of.show(span, input.notation());
            match &mut values {
                Some(values) if has_value => reader.push_value(values)?,
                Some(_) => return Err(reader.missing_value(shown())),
                None if has_value => return Err(reader.unexpected_value(shown(), lines.get(0))),
                None => {}
            }
            spans.push(span);
        }
        watch.report(&mut reader.findings).map_err(|error| error.in_file(input.name()))?;
        values.take_if(|_| spans.is_empty() && may_be_set && reader.is_lines());
        let is_ipv6 = |span: &Span| span.first >= ALL_IPV6.first;
        defaults
            .resolve(&mut spans, ALL_IPV6, is_ipv6, values.as_mut(), &mut lines, &mut reader.findings)
            .map_err(|error| error.in_file(input.name()))?;
        let (mut warnings, summary) = (reader.warnings(), reader.summary(values.is_some()));
        warnings.extend(spans.is_empty().then(|| Warning::new(input.name(), None, "there are no ranges")));
        Ok(Self { of, spans, values, lines, warnings, summary })
    }

    /// Passes the rows to `work`. If it fails because of duplicate or overlapping rows, their lines are added to the
    /// error.
    pub(crate) fn with_rows<T>(
        &self,
        input: &Input,
        work: impl FnOnce(&Rows<'_>) -> Result<T, Cause>,
    ) -> Result<T, Error> {
        let (key, value) = (KeyType(vec![self.of.column()]), self.values.as_ref().map(|values| values.of.clone()));
        let rows = Rows {
            key_type: key.tag(),
            form: self.of.form(),
            spans: &self.spans,
            values: self.values.as_ref().map(|values| &values.values),
            schema: &Schema { key: Some(key), value }.encode(),
            describe: &|span| self.of.show(span, input.notation()),
        };
        work(&rows).map_err(|cause| match cause {
            Cause::DuplicateKey { key, rows: same } => {
                self.lines.duplicate_row(input, &format!("range {key}"), "", same, rows.values)
            }
            Cause::Overlap { ranges: [earlier, later], rows: [first, second] } => {
                let [one, other] = [first, second].map(|row| self.spans[row]);
                let remedy = match rows.values.is_none_or(|values| values.agree(first, second)) {
                    false if one.last == other.first || other.last == one.first => {
                        "shorten one, or use `--range-end exclusive` if each range stops before its end"
                    }
                    true => "shorten one, or use `--on-duplicate merge` to join them",
                    false => "their values differ, so shorten one, or split it where the other begins or ends",
                };
                let [first, second] = [first, second].map(|row| self.lines.get(row));
                let cause =
                    format!("the ranges {earlier} on line {first} and {later} on line {second} overlap in part");
                Error::input(second, Message::with_remedy(cause, remedy)).in_file(input.name())
            }
            other => other.into(),
        })
    }
}

impl Builder {
    /// Builds a range table from a file, as `--ranges` does: a blob for [`morphishash::Ranges`], or for a
    /// [`morphishash::RangeSet`] if there are no values.
    ///
    /// The input needs a key type. For prefixes of both families, that is [`ColumnType::Ip`]. In a build script, this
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
    /// If the file cannot be read or is malformed, if the key type is not an integer, `char` or an address, or for any
    /// reason that [`ranges`](Self::ranges) fails.
    pub fn ranges_file(&self, input: Input) -> Result<Blob, Error> {
        input.tell_cargo_to_watch();
        let loaded = LoadedRanges::read(&input)?;
        tell_cargo_to_warn(&loaded.warnings);
        loaded.with_rows(&input, |rows| self.range_table(rows))
    }
}
