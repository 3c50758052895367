//! What the subcommands do with a range table.

use std::cmp::Reverse;
use std::path::Path;

use morphishash::raw::kind;
use morphishash::raw::ranges::{Cursor, RawRange, RawRanges};
use morphishash_construct::cells::Cell;
use morphishash_construct::ranges::{Span, first_difference, flatten};

use super::interface::{Built, Contents, Kind};
use crate::cli::flags::InputFlags;
use crate::cli::listing::{Listing, headings};
use crate::cli::lookup::{Lookup, print_column};
use crate::cli::savings;
use crate::cli::stored::{Stored, read_value};
use crate::cli::terminal::{self, Failure, Stdout};
use crate::emit::{Description, Parameter, RowWriter};
use crate::error::{Error, ErrorKind};
use crate::input::{Input, LoadedRanges, RangeType};
use crate::schema::{ColumnType, Datum, KeyType, Schema, ValueType};

pub(super) const KIND: Kind = Kind {
    code: kind::RANGES,
    plural: "range tables",
    get_flags: &["--prefix"],
    build: |builder, path, flags| {
        let input = input_of(path, flags)?;
        let loaded = load(&input)?;
        Ok(Built { blob: loaded.with_rows(&input, |rows| builder.range_table(rows))?, reading: Some(loaded.summary) })
    },
    open: |stored| Ok(Box::new(RangeTable::open(stored)?)),
};

/// The input that the flags describe. Prefixes are ranges of addresses, so `cidr` means `ip`.
fn input_of(path: &Path, flags: &InputFlags) -> Result<Input, Error> {
    let parse =
        |name: &String| if name.trim().eq_ignore_ascii_case("cidr") { Ok(ColumnType::Ip) } else { name.parse() };
    Ok(Input { key_types: flags.key_type.iter().map(parse).collect::<Result<_, _>>()?, ..flags.with_text_keys(path)? })
}

/// Reads an input of ranges, and shows its warnings.
fn load(input: &Input) -> Result<LoadedRanges, Error> {
    let loaded = LoadedRanges::read(input)?;
    loaded.warnings.iter().for_each(|warning| terminal::say("warning", warning));
    Ok(loaded)
}

fn span_of(range: RawRange) -> Span {
    Span { first: range.first, last: range.last }
}

struct RangeTable<'a> {
    stored: &'a Stored,
    raw: RawRanges<'a>,
    key: RangeType,
    value: Option<ValueType>,
    value_tag: u32,
}

impl<'a> RangeTable<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawRanges::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        let (header, Schema { key, value }) = (stored.header()?, stored.schema()?);
        let key = key.filter(|key| key.0.len() == 1).and_then(|key| RangeType::of(&key.0).ok());
        let key = key.filter(|key| key.form() == header.key_format).ok_or_else(|| stored.damaged())?;
        Ok(Self { stored, raw, key, value, value_tag: header.value_type.get() })
    }

    /// Passes each column of a row's value to `take`. A set has none.
    fn value(&self, row: u32, take: impl FnMut(ColumnType, Datum<'_>)) -> Result<(), Error> {
        let Some(values) = self.raw.values() else { return Ok(()) };
        let mut buffer = Vec::new();
        let cell = Cell::of_value(values, row, &mut buffer);
        cell.and_then(|cell| read_value(self.value.as_ref(), cell, take)).ok_or_else(|| self.stored.damaged())
    }

    fn ranges(&self) -> Vec<RawRange> {
        let mut cursor = Cursor::default();
        std::iter::from_fn(|| self.raw.next_range(&mut cursor)).collect()
    }

    /// Gives an input the table's types where the flags name none, and refuses it if they name others.
    fn load_alike(&self, input: &mut Input) -> Result<LoadedRanges, Error> {
        let refuse = |message: String| Err(self.stored.refusal(message));
        let columns = match &self.value {
            Some(value) => &value.columns[..],
            None if self.raw.values().is_none() => &[],
            None => return refuse("the values have a type that was defined in Rust: verify it with no input".into()),
        };
        if input.key_types.iter().any(|&given| given != self.key.column()) {
            return refuse(format!("the keys are {}: check `--key-type`", self.key.column()));
        } else if input.key_types.is_empty() {
            input.key_types.push(self.key.column());
        }
        if input.value_types.is_empty() {
            input.value_types = columns.to_vec();
        }
        let loaded = load(input)?;
        let given = loaded.values.iter().flat_map(|values| &values.of.columns);
        match columns {
            _ if given.map(|of| of.tag()).eq(columns.iter().map(|of| of.tag())) => Ok(loaded),
            [] => refuse("the table has no values: choose only its ranges, with `--key`".into()),
            _ => refuse(format!("the values are {}: check `--value` and `--value-type`", ColumnType::list(columns))),
        }
    }
}

impl Contents for RangeTable<'_> {
    fn describe(&self) -> Description<'_> {
        let (name, parameters): (_, &[_]) = match self.raw.values() {
            Some(_) => ("Ranges", &[Parameter::Key, Parameter::Value]),
            None => ("RangeSet", &[Parameter::Key]),
        };
        Description {
            key: Some(KeyType(vec![self.key.column()])),
            value: self.value.clone(),
            value_tag: self.raw.values().map(|_| self.value_tag),
            ..Description::new(self.raw.blob(), self.raw.len(), name, parameters)
        }
    }

    fn compress_saves(&self) -> Option<i64> {
        savings::on_values(self.stored, self.raw.values(), self.value.as_ref(), self.raw.len())
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        lookup.answer_each(false, out, |key, answer| {
            let point = self.key.point(&String::from_utf8_lossy(key), lookup.notation());
            let point = point.map_err(|fault| Error::new(ErrorKind::Input, fault))?;
            let Some(range) = self.raw.find_range(point) else { return Ok(false) };
            self.value(range.row, print_column(answer, lookup.notation()))?;
            if lookup.prefix {
                answer.extend(format!("\t{}", self.key.show(span_of(range), lookup.notation())).bytes());
            }
            Ok(true)
        })
    }

    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure> {
        let names = headings(vec!["key".into()], self.value.as_ref(), self.raw.values().is_some());
        let ranges = self.ranges();
        let fill = |at: u32, writer: &mut RowWriter| {
            let range = ranges[at as usize];
            writer.field(ColumnType::Str, Datum::Bytes(self.key.show(span_of(range), listing.notation()).as_bytes()));
            self.value(range.row, |column, datum| writer.field(column, datum))
        };
        listing.write_rows(names, ranges.len() as u32, fill, out).map(drop)
    }

    fn check(&self) -> Result<(), Error> {
        let ranges = self.ranges();
        ranges.iter().try_for_each(|range| self.value(range.row, |_, _| {}))?;
        let is_lost =
            |&range: &RawRange| [range.first, range.last].iter().any(|&end| self.raw.find_range(end) != Some(range));
        if ranges.len() != self.raw.len() as usize || ranges.iter().any(is_lost) {
            return Err(self.stored.damaged());
        }
        Ok(())
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        self.check()?;
        let mut input = input_of(path, flags)?;
        let loaded = self.load_alike(&mut input)?;
        let difference = loaded.with_rows(&input, |rows| {
            Ok(first_difference(&self.raw, &flatten(rows, flags.on_duplicate())?, rows.values))
        })?;
        let Some(point) = difference else { return Ok(()) };
        let key = self.key.show_point(point, input.notation());
        let holding = loaded.spans.iter().enumerate().filter(|(_, span)| (span.first..=span.last).contains(&point));
        Err(match holding.min_by_key(|(_, span)| (Reverse(span.first), span.last)) {
            Some((row, _)) => {
                let message =
                    format!("the table does not answer {key} as this line does: build it again, or check the flags");
                Error::input(loaded.lines.get(row), message).in_file(input.name())
            }
            None => self
                .stored
                .refusal(format!("the table holds {key}, which {} lacks: build it again", input.name().display())),
        })
    }
}
