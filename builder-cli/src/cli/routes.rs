//! What the subcommands do with a routing table.

use std::net::IpAddr;

use morphishash::raw::routes::RawRoutes;
use morphishash::{AnyLayout, Prefix};
use morphishash_construct::cells::Cell;
use morphishash_construct::routes::{distinct, first_wrong};

use super::dump::Dump;
use super::flags::InputFlags;
use super::get::{Get, next_answer, print_column};
use super::stored::Stored;
use super::table::read_value;
use super::terminal::{self, Failure, Stdout, counted};
use crate::emit::{self, Description, RowWriter};
use crate::input::LoadedRoutes;
use crate::schema::{ColumnType, Datum, ValueType, quoted};
use crate::{Error, ErrorKind, Input};

/// Reads an input of routes, and shows its warnings.
pub(super) fn load(input: &Input) -> Result<LoadedRoutes, Error> {
    let loaded = LoadedRoutes::read(input)?;
    loaded.warnings.iter().for_each(|warning| terminal::say("warning", warning));
    Ok(loaded)
}

pub(super) struct RouteTable<'a> {
    stored: &'a Stored,
    raw: RawRoutes<'a>,
    value: Option<ValueType>,
}

impl<'a> RouteTable<'a> {
    pub(super) fn open(stored: &'a Stored) -> Result<Self, Error> {
        let raw = RawRoutes::open(&stored.bytes).map_err(|cause| stored.refusal(cause))?;
        Ok(Self { stored, raw, value: stored.schema()?.value })
    }

    fn damaged(&self) -> Error {
        self.stored.refusal(morphishash::Error::Damaged)
    }

    fn value(&self, row: u32, take: impl FnMut(ColumnType, Datum<'_>)) -> Result<(), Error> {
        let cell = self.raw.values().and_then(|values| Cell::of_value(values, row));
        cell.and_then(|cell| read_value(self.value.as_ref(), cell, take)).ok_or_else(|| self.damaged())
    }

    /// The prefixes and their rows, sorted.
    fn routes(&self) -> Vec<(Prefix, u32)> {
        let mut routes: Vec<_> = (0..self.raw.rows()).filter_map(|row| Some((self.raw.prefix(row)?, row))).collect();
        routes.sort_unstable();
        routes
    }

    pub(super) fn describe(&self) -> Result<Description<'a>, Error> {
        let leaf_shape = self.raw.index().and_then(|index| index.rs_leaf_shape());
        Ok(Description {
            blob: self.raw.blob(),
            keys: self.raw.len() as usize,
            leaf_shape,
            keeps_order: false,
            rust_type: "Routes",
            parameters: [emit::VALUE.into()].into_iter().chain(leaf_shape.map(|_| "morphishash::Rs".into())).collect(),
            value: self.value.clone(),
            value_tag: Some(self.stored.header()?.value_type.get()),
        })
    }

    pub(super) fn get(&self, get: &Get, out: &mut Stdout) -> Result<bool, Failure> {
        get.answer_each(false, out, |key, answer| {
            let address: IpAddr = String::from_utf8_lossy(key).trim().parse().map_err(|_| {
                let remedy = "write one as in 10.0.0.1 or 2001:db8::1, with no length";
                Error::new(ErrorKind::Input, format!("{} is not an IP address: {remedy}", quoted(key)))
            })?;
            let mut print = |(prefix, row): (Prefix, u32)| {
                next_answer(answer, key);
                self.value(row, print_column(answer, get.notation()))?;
                if get.prefix || get.all {
                    answer.extend(format!("\t{prefix}").bytes());
                }
                Ok::<(), Error>(())
            };
            if get.all {
                let mut matches = self.raw.matches(address);
                std::iter::from_fn(|| matches.next_match::<AnyLayout>()).try_for_each(print)?;
            } else {
                self.raw.longest_match::<AnyLayout>(address).map_or(Ok(()), &mut print)?;
            }
            Ok(!answer.is_empty())
        })
    }

    pub(super) fn dump(&self, dump: &Dump, out: &mut Stdout) -> Result<(), Failure> {
        let mut names = self.value.as_ref().map(|value| value.names.clone()).unwrap_or_default();
        if names.is_empty() {
            names.push("value".into());
        }
        // No field's name starts with an underscore.
        names.insert(0, if names.iter().any(|name| name == "prefix") { "_prefix" } else { "prefix" }.into());
        let routes = self.routes();
        let fill = |at: u32, writer: &mut RowWriter| {
            let (prefix, row) = routes[at as usize];
            writer.field(ColumnType::Str, Datum::Bytes(prefix.to_string().as_bytes()));
            self.value(row, |column, datum| writer.field(column, datum))
        };
        dump.write_rows(names, routes.len() as u32, fill, out).map(drop)
    }

    /// Checks that every route leads back to its row, and that those of `input` are all there are.
    pub(super) fn verify(&self, input: Option<Input>, flags: &InputFlags) -> Result<(), Error> {
        let stored = self.routes();
        stored.iter().try_for_each(|&(_, row)| self.value(row, |_, _| {}))?;
        let is_lost = |&(prefix, row): &(Prefix, u32)| self.raw.find::<AnyLayout>(prefix) != Some(row);
        if stored.len() != self.raw.len() as usize || stored.iter().any(is_lost) {
            return Err(self.damaged());
        }
        let Some(mut input) = input else { return Ok(()) };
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
        if let extra @ 1.. = stored.len().saturating_sub(routes.len()) {
            let (extra, input) = (counted(extra, "route"), input.name().display());
            return Err(self.stored.refusal(format!("the table has {extra} that {input} lacks: build it again")));
        }
        let Some((prefix, row)) = first_wrong(&self.raw, &routes, &loaded.values.values, 1) else { return Ok(()) };
        let message =
            format!("the table does not route {prefix} as this line does: build it again, or check the flags");
        Err(Error::input(loaded.lines.get(row as usize), message).in_file(input.name()))
    }
}
