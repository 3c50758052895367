//! What the subcommands do with a routing table.

use std::net::IpAddr;
use std::path::Path;

use morphishash::raw::kind;
use morphishash::raw::routes::RawRoutes;
use morphishash::{AnyLayout, Prefix};
use morphishash_construct::choose;
use morphishash_construct::routes::{distinct, first_wrong};

use super::interface::{Built, Contents, Kind};
use super::reading::{Reading, warn};
use super::sample::{Sample, Sampler};
use super::values::StoredValues;
use crate::cli::flags::{InputFlags, is_cidr};
use crate::cli::listing::Listing;
use crate::cli::lookup::{Lookup, next_answer, print_column};
use crate::cli::stored::Stored;
use crate::cli::terminal::{Failure, Stdout, counted};
use crate::emit::RowWriter;
use crate::error::{Error, ErrorKind};
use crate::input::LoadedRoutes;
use crate::schema::{ColumnType, Datum, quoted};

pub(super) const KIND: Kind = Kind {
    code: kind::ROUTES,
    plural: "routing tables",
    entry: "key",
    is_asked_for: |flags| {
        let is_asked_for = flags.key_type.iter().any(|name| is_cidr(name));
        if is_asked_for && flags.key_type.len() > 1 {
            return Err(Error::new(ErrorKind::Options, "a route's key is one prefix: give `--key-type cidr` alone"));
        }
        Ok(is_asked_for)
    },
    verify_accepts: &[],
    has_tuple_keys: false,
    get_flags: &["--prefix", "--all"],
    build: |builder, path, flags| {
        let input = flags.with_text_keys(path)?;
        let loaded = warn(LoadedRoutes::read_routes(&input)?);
        let (blob, reading) = (loaded.build_routes(builder, &input)?, Reading::new(&loaded, &input, "cidr"));
        Ok(Built { reading: Some(reading.with_advice(None, &loaded, &input, builder, &blob)), blob })
    },
    open: |stored| Ok(Box::new(RouteTable::open(stored)?)),
};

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
    values: StoredValues<'a>,
}

impl<'a> RouteTable<'a> {
    fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawRoutes::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        Ok(Self { stored, values: StoredValues::new(stored, raw.values())?, raw })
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
    fn sample(&self, mut sampler: Sampler) -> Option<Sample> {
        let all = self.routes();
        let (prefixes, rows): (Vec<_>, Vec<_>) = sampler.rows(all.len() as u32).map(|at| all[at as usize]).unzip();
        let values = self.values.sample(&rows, &mut sampler).filter(|_| self.values.exist())?;
        Some(Box::new(move |options| choose::routes(options, &prefixes, &values, &[]).ok()))
    }

    fn get(&self, lookup: &Lookup, out: &mut Stdout) -> Result<bool, Failure> {
        lookup.answer_each(false, out, |key, answer| {
            let asked = Asked::parse(key)?;
            let mut print = |(prefix, row): (Prefix, u32)| {
                next_answer(answer, key);
                self.values.read(row, print_column(answer, lookup.notation()))?;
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
        let names = self.values.headings(vec!["prefix".into()]);
        let routes = self.routes();
        let fill = |at: u32, writer: &mut RowWriter| {
            let (prefix, row) = routes[at as usize];
            writer.field(ColumnType::Str, Datum::Bytes(prefix.to_string().as_bytes()));
            self.values.read(row, |column, datum| writer.field(column, datum))
        };
        listing.write_rows(names, routes.len() as u32, fill, out).map(drop)
    }

    fn check(&self) -> Result<(), Error> {
        let stored = self.routes();
        stored.iter().try_for_each(|&(_, row)| self.values.read(row, |_, _| {}))?;
        let is_not_found = |&(prefix, row): &(Prefix, u32)| self.raw.find::<AnyLayout>(prefix) != Some(row);
        if stored.len() != self.raw.len() as usize || stored.iter().any(is_not_found) {
            return Err(self.stored.damaged());
        }
        Ok(())
    }

    fn compare(&self, path: &Path, flags: &InputFlags) -> Result<(), Error> {
        self.check()?;
        let mut input = flags.with_text_keys(path)?;
        self.values.supply_types(&mut input)?;
        let loaded = warn(LoadedRoutes::read_routes(&input)?);
        self.values.check_types(Some(&loaded.route_values().of))?;
        let routes = distinct(&loaded.keys.prefixes, &loaded.route_values().values, flags.on_duplicate())
            .map_err(|error| loaded.locate(&input, error.into()))?;
        if let extra @ 1.. = (self.raw.len() as usize).saturating_sub(routes.len()) {
            let (extra, input) = (counted(extra, "route"), input.name().display());
            return Err(self.stored.refusal(format!("the table has {extra} that {input} lacks: build it again")));
        }
        let Some((prefix, row)) = first_wrong(&self.raw, &routes, &loaded.route_values().values, 1) else {
            return Ok(());
        };
        let message =
            format!("the table does not route {prefix} as this line does: build it again, or check the flags");
        Err(Error::input(loaded.lines.get(row as usize), message).in_file(input.name()))
    }
}
