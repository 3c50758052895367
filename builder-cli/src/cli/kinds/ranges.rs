//! What the subcommands do with a range table.

use std::cmp::Reverse;
use std::path::Path;

use morphishash::raw::kind;
use morphishash::raw::ranges::{Cursor, RawRange, RawRanges};
use morphishash_construct::choose;
use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::ranges::{self, Span, first_difference, flatten};

use super::interface::{Built, Contents, Kind};
use super::reading::{Reading, warn};
use super::sample::{Sample, Sampler};
use super::values::StoredValues;
use crate::cli::flags::{InputFlags, is_cidr};
use crate::cli::listing::Listing;
use crate::cli::lookup::{Lookup, print_column};
use crate::cli::stored::Stored;
use crate::cli::terminal::{Failure, Stdout};
use crate::emit::RowWriter;
use crate::error::{Error, ErrorKind};
use crate::input::{Input, LoadedRanges, RangeType};
use crate::schema::{ColumnType, Datum};

pub(super) const KIND: Kind = Kind {
    code: kind::RANGES,
    plural: "range tables",
    entry: "range",
    is_asked_for: |flags| {
        if flags.ranges && (flags.has_symbol_format() || flags.symbols.are_given()) {
            let message = "a symbol table already finds the symbol that holds an address: remove `--ranges`, or the flags for symbols";
            return Err(Error::new(ErrorKind::Options, message));
        }
        Ok(flags.ranges)
    },
    // A key type does not need `--ranges` beside it.
    verify_accepts: &[kind::TABLE, kind::ROUTES],
    has_tuple_keys: false,
    get_flags: &["--prefix"],
    build: |builder, path, flags| {
        let input = input_of(path, flags)?;
        let loaded = warn(LoadedRanges::read_ranges(&input, flags.on_duplicate())?);
        let blob = loaded.with_rows(&input, |rows| builder.range_table(rows))?;
        let reading = Reading::new(&loaded, &input, &format!("range of {}", input.key_types[0]));
        Ok(Built { reading: Some(reading.with_advice(None, &loaded, &input, builder, &blob)), blob })
    },
    open: |stored| Ok(Box::new(RangeTable::open(stored)?)),
};

/// The input that the flags describe. Prefixes are ranges of addresses, so `cidr` means `ip`.
fn input_of(path: &Path, flags: &InputFlags) -> Result<Input, Error> {
    let parse = |name: &String| if is_cidr(name) { Ok(ColumnType::Ip) } else { name.parse() };
    Ok(Input { key_types: flags.key_type.iter().map(parse).collect::<Result<_, _>>()?, ..flags.with_text_keys(path)? })
}

fn span_of(range: RawRange) -> Span {
    Span { first: range.first, last: range.last }
}

struct RangeTable<'a> {
    stored: &'a Stored,
    raw: RawRanges<'a>,
    key: RangeType,
    values: StoredValues<'a>,
}

impl<'a> RangeTable<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawRanges::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        let (header, key) = (stored.header()?, stored.schema()?.key);
        let key = key.filter(|key| key.0.len() == 1).and_then(|key| RangeType::of(&key.0).ok());
        let key = key.filter(|key| key.form() == header.key_format).ok_or_else(|| stored.damaged())?;
        Ok(Self { stored, values: StoredValues::new(stored, raw.values())?, raw, key })
    }

    fn ranges(&self) -> Vec<RawRange> {
        let mut cursor = Cursor::default();
        std::iter::from_fn(|| self.raw.next_range(&mut cursor)).collect()
    }

    /// Reads an input with the table's types. It is an error if the flags name other types.
    fn load_with_own_types(&self, input: &mut Input, rule: OnDuplicate) -> Result<LoadedRanges, Error> {
        self.values.supply_types(input)?;
        if input.key_types.iter().any(|&given| given != self.key.column()) {
            return Err(self.stored.refusal(format!("the keys are {}: check `--key-type`", self.key.column())));
        } else if input.key_types.is_empty() {
            input.key_types.push(self.key.column());
        }
        let loaded = warn(LoadedRanges::read_ranges(input, rule)?);
        self.values.check_types(loaded.values.as_ref().map(|values| &values.of))?;
        Ok(loaded)
    }
}

impl Contents for RangeTable<'_> {
    fn sample(&self, mut sampler: Sampler) -> Option<Sample> {
        let all = self.ranges();
        let chosen = sampler.rows(all.len() as u32).map(|at| all[at as usize]);
        let (spans, rows): (Vec<_>, Vec<_>) = chosen.map(|range| (span_of(range), range.row)).unzip();
        let values = Some(self.values.sample(&rows, &mut sampler)?).filter(|_| self.values.exist());
        let (key_type, form) = (self.key.stored().tag(), self.key.form());
        Some(Box::new(move |options| {
            let (values, describe) = (values.as_ref(), &|_| String::new());
            choose::ranges(options, &ranges::Rows { key_type, form, spans: &spans, values, schema: &[], describe }).ok()
        }))
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        lookup.answer_each(false, out, |key, answer| {
            let point = self.key.point(&String::from_utf8_lossy(key), lookup.notation());
            let point = point.map_err(|fault| Error::new(ErrorKind::Input, fault))?;
            let Some(range) = self.raw.find_range(point) else { return Ok(false) };
            self.values.read(range.row, print_column(answer, lookup.notation()))?;
            if lookup.prefix {
                answer.extend(format!("\t{}", self.key.show(span_of(range), lookup.notation())).bytes());
            }
            Ok(true)
        })
    }

    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure> {
        let names = self.values.headings(vec!["key".into()]);
        let ranges = self.ranges();
        let fill = |at: u32, writer: &mut RowWriter| {
            let range = ranges[at as usize];
            writer.field(ColumnType::Str, Datum::Bytes(self.key.show(span_of(range), listing.notation()).as_bytes()));
            self.values.read(range.row, |column, datum| writer.field(column, datum))
        };
        listing.write_rows(names, ranges.len() as u32, fill, out).map(drop)
    }

    fn check(&self) -> Result<(), Error> {
        let ranges = self.ranges();
        ranges.iter().try_for_each(|range| self.values.read(range.row, |_, _| {}))?;
        let is_not_found =
            |&range: &RawRange| [range.first, range.last].iter().any(|&end| self.raw.find_range(end) != Some(range));
        if ranges.len() != self.raw.len() as usize || ranges.iter().any(is_not_found) {
            return Err(self.stored.damaged());
        }
        Ok(())
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        self.check()?;
        let mut input = input_of(path, flags)?;
        let loaded = self.load_with_own_types(&mut input, flags.on_duplicate())?;
        let difference = loaded.with_rows(&input, |rows| {
            Ok(first_difference(&self.raw, &flatten(rows, flags.on_duplicate())?, rows.values))
        })?;
        let Some(point) = difference else { return Ok(()) };
        let key = self.key.show_point(point, input.notation());
        let holding =
            loaded.keys.spans.iter().enumerate().filter(|(_, span)| (span.first..=span.last).contains(&point));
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
