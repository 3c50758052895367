//! What the subcommands do with a routing table.

use std::net::IpAddr;
use std::path::Path;

use morphishash::raw::routes::RawRoutes;
use morphishash::raw::{LayoutKind, kind};
use morphishash::{AnyLayout, Prefix};
use morphishash_construct::cells::Cell;
use morphishash_construct::routes::{distinct, first_wrong};

use super::interface::{Built, Contents, Kind};
use crate::cli::flags::InputFlags;
use crate::cli::listing::{Listing, headings};
use crate::cli::lookup::{Lookup, next_answer, print_column};
use crate::cli::savings;
use crate::cli::stored::{Stored, read_value};
use crate::cli::terminal::{self, Failure, Stdout, counted};
use crate::emit::{Description, Parameter, RowWriter};
use crate::error::{Error, ErrorKind};
use crate::input::{Input, LoadedRoutes};
use crate::schema::{ColumnType, Datum, ValueType, quoted};

pub(super) const KIND: Kind = Kind {
    code: kind::ROUTES,
    plural: "routing tables",
    get_flags: &["--prefix", "--all"],
    build: |builder, path, flags| {
        let input = flags.with_text_keys(path)?;
        let loaded = load(&input)?;
        Ok(Built { blob: loaded.build(builder, &input)?, reading: Some(loaded.summary) })
    },
    open: |stored| Ok(Box::new(RouteTable::open(stored)?)),
};

/// Reads an input of routes, and shows its warnings.
fn load(input: &Input) -> Result<LoadedRoutes, Error> {
    let loaded = LoadedRoutes::read(input)?;
    loaded.warnings.iter().for_each(|warning| terminal::say("warning", warning));
    Ok(loaded)
}

/// A key of `get`.
enum Asked {
    /// Answered by the longest prefix that holds it.
    Address(IpAddr),
    /// Answered by the route with exactly this prefix.
    Prefix(Prefix),
}

impl Asked {
    fn parse(key: &[u8]) -> Result<Self, Error> {
        let text = String::from_utf8_lossy(key);
        let asked = match text.trim() {
            prefix if prefix.contains('/') => prefix.parse().map(Self::Prefix).map_err(|fault| format!(": {fault}")),
            address => address.parse().map(Self::Address).map_err(|_| {
                " is not an IP address or a prefix: write it as in 10.0.0.1, 2001:db8::1 or 10.0.0.0/8".to_owned()
            }),
        };
        asked.map_err(|fault| Error::new(ErrorKind::Input, format!("{}{fault}", quoted(key))))
    }
}

struct RouteTable<'a> {
    stored: &'a Stored,
    raw: RawRoutes<'a>,
    value: Option<ValueType>,
    value_tag: u32,
}

impl<'a> RouteTable<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawRoutes::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        Ok(Self { stored, raw, value: stored.schema()?.value, value_tag: stored.header()?.value_type.get() })
    }

    fn value(&self, row: u32, take: impl FnMut(ColumnType, Datum<'_>)) -> Result<(), Error> {
        let mut buffer = Vec::new();
        let cell = self.raw.values().and_then(|values| Cell::of_value(values, row, &mut buffer));
        cell.and_then(|cell| read_value(self.value.as_ref(), cell, take)).ok_or_else(|| self.stored.damaged())
    }

    /// The prefixes that hold an address and their rows, the longest first.
    fn matches(&self, address: IpAddr) -> impl Iterator<Item = (Prefix, u32)> {
        let mut matches = self.raw.matches(address);
        std::iter::from_fn(move || matches.next_match::<AnyLayout>())
    }

    /// The prefixes and their rows, sorted.
    fn routes(&self) -> Vec<(Prefix, u32)> {
        let mut routes: Vec<_> = (0..self.raw.rows()).filter_map(|row| Some((self.raw.prefix(row)?, row))).collect();
        routes.sort_unstable();
        routes
    }
}

impl Contents for RouteTable<'_> {
    fn describe(&self) -> Description<'_> {
        let description = Description {
            // A table with no routes has no index, and opens with any layout.
            layout: Some(LayoutKind::Flat),
            value: self.value.clone(),
            value_tag: Some(self.value_tag),
            ..Description::new(self.raw.blob(), self.raw.len(), "Routes", &[Parameter::Value, Parameter::Layout])
        };
        match self.raw.index() {
            Some(index) => description.with_index(index),
            None => description,
        }
    }

    fn compress_saves(&self) -> Option<i64> {
        savings::on_values(self.stored, self.raw.values(), self.value.as_ref(), self.raw.rows())
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        lookup.answer_each(false, out, |key, answer| {
            let asked = Asked::parse(key)?;
            let mut print = |(prefix, row): (Prefix, u32)| {
                next_answer(answer, key);
                self.value(row, print_column(answer, lookup.notation()))?;
                if lookup.prefix || lookup.all {
                    answer.extend(format!("\t{prefix}").bytes());
                }
                Ok::<(), Error>(())
            };
            match asked {
                Asked::Address(address) if lookup.all => self.matches(address).try_for_each(print)?,
                Asked::Address(address) => self.raw.longest_match::<AnyLayout>(address).map_or(Ok(()), &mut print)?,
                Asked::Prefix(asked) if lookup.all => {
                    let mut covering =
                        self.matches(asked.address()).filter(|(prefix, _)| prefix.length() <= asked.length());
                    covering.try_for_each(print)?;
                }
                Asked::Prefix(prefix) => {
                    self.raw.find::<AnyLayout>(prefix).map_or(Ok(()), |row| print((prefix, row)))?
                }
            }
            Ok(!answer.is_empty())
        })
    }

    fn dump(&self, listing: &Listing, out: &mut Stdout) -> Result<(), Failure> {
        let names = headings(vec!["prefix".into()], self.value.as_ref(), true);
        let routes = self.routes();
        let fill = |at: u32, writer: &mut RowWriter| {
            let (prefix, row) = routes[at as usize];
            writer.field(ColumnType::Str, Datum::Bytes(prefix.to_string().as_bytes()));
            self.value(row, |column, datum| writer.field(column, datum))
        };
        listing.write_rows(names, routes.len() as u32, fill, out).map(drop)
    }

    fn check(&self) -> Result<(), Error> {
        let stored = self.routes();
        stored.iter().try_for_each(|&(_, row)| self.value(row, |_, _| {}))?;
        let is_lost = |&(prefix, row): &(Prefix, u32)| self.raw.find::<AnyLayout>(prefix) != Some(row);
        if stored.len() != self.raw.len() as usize || stored.iter().any(is_lost) {
            return Err(self.stored.damaged());
        }
        Ok(())
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        self.check()?;
        let mut input = flags.with_text_keys(path)?;
        let message = "the values have a type that was defined in Rust, and so no text form: verify it with no input";
        let columns = &self.value.as_ref().ok_or_else(|| self.stored.refusal(message))?.columns;
        if input.value_types.is_empty() {
            input.value_types.clone_from(columns);
        }
        let loaded = load(&input)?;
        if !loaded.values.of.columns.iter().map(|of| of.tag()).eq(columns.iter().map(|of| of.tag())) {
            let types = ColumnType::list(columns);
            return Err(self.stored.refusal(format!("the values are {types}: check `--value` and `--value-type`")));
        }
        let routes = distinct(&loaded.prefixes, &loaded.values.values, flags.on_duplicate())
            .map_err(|error| loaded.locate(&input, error.into()))?;
        if let extra @ 1.. = (self.raw.len() as usize).saturating_sub(routes.len()) {
            let (extra, input) = (counted(extra, "route"), input.name().display());
            return Err(self.stored.refusal(format!("the table has {extra} that {input} lacks: build it again")));
        }
        let Some((prefix, row)) = first_wrong(&self.raw, &routes, &loaded.values.values, 1) else { return Ok(()) };
        let message =
            format!("the table does not route {prefix} as this line does: build it again, or check the flags");
        Err(Error::input(loaded.lines.get(row as usize), message).in_file(input.name()))
    }
}
